extends "measure.gd"
## What it costs the main thread to give a sound its own values, for the worst of all presets.

const FOLDERS: Array[String] = ["res://addons/timbrel/presets/", "res://addons/timbrel/presets/natural/"]
const ROUNDS := 5
const ENGINES := 64
const FRAMES := 200


func measure() -> void:
	Engine.max_fps = 0
	var firsts: Array[float] = []
	var shots: Array[float] = []
	var writes: Array[float] = []
	for folder in FOLDERS:
		for file in DirAccess.get_files_at(folder):
			var player := new_player(load(folder + file))
			await process_frame
			firsts.append(microseconds(player.play))
			var write := writer(player.stream)
			writes.append(await each_frame(ROUNDS, write))
			shots.append(await each_frame(ROUNDS, func() -> void:
				write.call()
				player.play()
			))
			player.free()
	figures = {
		"first_ms": firsts.max() / 1000.0,
		"shot_ms": shots.max() / 1000.0,
		"write_ms": writes.max() / 1000.0,
		"engines_ms": await steer_engines() / 1000.0,
	}


func new_player(stream: AudioStream) -> AudioStreamPlayer:
	var player := AudioStreamPlayer.new()
	player.stream = stream
	root.add_child(player)
	return player


## Each call gives the patch's first line a new value, or its frequency if it has no line.
func writer(patch: SynthPatch) -> Callable:
	var lines := patch.get_property_list().filter(func(each: Dictionary) -> bool: return each.name.begins_with("lines/"))
	var property: StringName = lines[0].name if lines else "frequency"
	var value: float = patch.get(property)
	return func() -> void: patch.set(property, value * randf_range(0.99, 1.0))


## One call a frame, as in a game. Returns the median in microseconds.
func each_frame(count: int, work: Callable) -> float:
	var times: Array[float] = []
	for i in count:
		await process_frame
		times.append(microseconds(work))
	return median(times)


func steer_engines() -> float:
	var players: Array[AudioStreamPlayer] = []
	for i in ENGINES:
		players.append(new_player(load(FOLDERS[1] + "engine.tres")))
		players[i]["parameters/looping"] = true
		players[i].play()
	var cost := await each_frame(FRAMES, func() -> void:
		for player in players:
			player["parameters/rpm"] = randf_range(1000.0, 5000.0)
			player["parameters/roughness"] = randf_range(1.0, 4.0)
	)
	for player in players:
		player.free()
	await wait(0.05)
	return cost
