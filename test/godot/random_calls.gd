extends "suite.gd"
## A seeded walk through the API, with good and bad values alike.

const CALLS = 20000
const CLASSES = ["MonoSynth", "PolySynth", "SynthGraph", "SynthSequence", "SynthSequencer", "SynthBank"]
## These render a whole song, which may be an hour long.
const SLOW_METHODS = ["bake", "bake_loop", "measure_loudness"]

var random = RandomNumberGenerator.new()
var synths = []
var players = []
var graphs = []
var handles = []
var bakers = []
var patches = []
var songs = []
var banks = []
var sequencer
var methods_of = {}


func pick(values):
	return values[random.randi() % values.size()]


func any_value():
	return pick([
		null, NAN, INF, -1, 0, 1, 2, 3, 1e30, -1e30, 0.001, true, "", "C4", &"pan", "x", Vector2.ONE, [], {},
		pick(graphs), pick(handles), pick(players).get_path(), pick(synths).to_patch(), midi_event(),
	])


func midi_event():
	return with(InputEventMIDI.new(), {
		"message": pick([8, 9, 9, 9, 11, 11, 14, 255]), "channel": random.randi() % 18 - 1, "pitch": random.randi() % 200, "velocity": random.randi() % 128,
		"controller_number": pick([64, 120, 121, 123, 126]), "controller_value": random.randi() % 128,
	})


## Mostly one that fits.
func value_for(info):
	if random.randf() < 0.1:
		return any_value()
	match info.name if info.name != "value" else info.class_name:
		"time": return pick([-1.0, -1.0, pick(synths).get_time() + random.randf()])
		"note": return random.randf() * 127
		"parameter", "name": return pick(["frequency", "amplitude", "filter_cutoff", "sustain", "x"])
		"frames": return random.randi() % 2000
		"patch": return pick([pick(synths).to_patch(), pick(patches)])
		"bank", &"SynthBank": return pick(banks + [null])
		"sequence", &"SynthSequence": return pick(songs)
		"beat", "beats", "from_beat": return random.randf() * 4
		"steps": return "C4 [E4 G4] - . x"
		"path": return "user://walk.mid"
		"event": return midi_event()
		"stream": return with(SynthPatch.new(), {"duration": 0.01, "release": 0.0})
		"cycle": return PackedFloat32Array([0, 1, random.randf(), -1])
		"seconds": return random.randf() / 10
		&"SynthGraph": return pick(graphs + [null])
	match info.type:
		TYPE_NIL: return pick([pick(handles), handles[-1], random.randf() * 500])
		TYPE_INT: return random.randi() % 3
		TYPE_PACKED_FLOAT32_ARRAY: return PackedFloat32Array([0, 7, -12]).slice(random.randi() % 4)
		TYPE_BOOL: return random.randf() < 0.5
		TYPE_DICTIONARY: return pick(songs).data
		TYPE_NODE_PATH: return pick([^"", pick(players).get_path()])
	return random.randf() ** 4 * pick([1, 1, 5000])


func call_something(object, types):
	var methods = []
	for type in types:
		if type not in methods_of:
			methods_of[type] = ClassDB.class_get_method_list(type, true).filter(func(each): return each.name not in SLOW_METHODS)
		methods += methods_of[type]
	var method = pick(methods)
	if object is Synth and random.randf() < 0.2:
		method = pick(methods.filter(func(each): return each.name in ["note_on", "play_note", "render"]))
	var result = object.callv(method.name, method.args.map(value_for))
	if result is SynthSignal:
		handles = handles.slice(-6) + [result]
	if result is SynthSequence:
		songs = songs.slice(-2) + [result]
	if result is PackedVector2Array:
		check(Array(result).all(func(frame): return absf(frame.x) <= 1.0 and absf(frame.y) <= 1.0), "within -1 to 1")


func new_synth():
	return live(random.randi() % 3, {"latency": 0.02}, MonoSynth.new() if random.randf() < 0.5 else PolySynth.new())


func change_the_scene():
	var index = random.randi() % synths.size()
	match random.randi() % 12:
		0:
			synths[index].free()
			synths[index] = new_synth()
		1:
			if synths[index].is_inside_tree():
				remove_child(synths[index])
			else:
				add_child(synths[index])
		2:
			get_tree().paused = random.randf() < 0.3
		3:
			players.pop_front().free()
			players.append(ClassDB.instantiate(pick(["AudioStreamPlayer", "AudioStreamPlayer2D", "AudioStreamPlayer3D"])))
			add_child(players[-1])
		4:
			graphs = graphs.slice(-2) + [SynthGraph.new()]
			handles = [graphs[-1].pitch()]
		5:
			var player = pick(players)
			player.stream = synths[index].to_patch()
			player.play()
		6:
			var player = pick(players)
			player.stream = container()
			player.play(random.randf() ** 4 * 100.0)
		7:
			sweep()
		8:
			AudioServer.playback_speed_scale = pick([1.0, 1.0, 0.1, 0.7, 3.0])
		9:
			if bakers.size() > 2:
				bakers.pop_front().wait_to_finish()
			bakers.append(Thread.new())
			bakers[-1].start(pick(patches).bake.bind(8000))
		10:
			var other = Node.new()
			synths[index].replace_by(other)
			other.replace_by(synths[index])
			other.free()
		11:
			with(pick(patches), {"duration": random.randf() ** 3, "release": random.randf() / 10})
			for player in players:
				if player.has_stream_playback() and player.get_stream_playback() is AudioStreamPlaybackInteractive:
					player.get_stream_playback().switch_to_clip(random.randi() % 2)


func container():
	var children = [pick(patches + songs), pick(patches + songs)]
	match random.randi() % 4:
		0: return with(AudioStreamPlaylist.new(), {"stream_count": 2, "stream_0": children[0], "stream_1": children[1]})
		1: return with(AudioStreamSynchronized.new(), {"stream_count": 2, "stream_0/stream": children[0], "stream_1/stream": children[1]})
		2: return with(AudioStreamRandomizer.new(), {"streams_count": 1, "stream_0/stream": children[0], "random_pitch": 2.0})
	var music = with(AudioStreamInteractive.new(), {"clip_count": 2, "clip_0/stream": children[0], "clip_1/stream": children[1]})
	music.add_transition(-1, -1, music.TRANSITION_FROM_TIME_END, music.TRANSITION_TO_TIME_START, music.FADE_CROSS, 0.1)
	return music


func sweep():
	var change = pick([{"playing": false}, {"playing": true}, {"stream_paused": true}, {"stream_paused": false}, {"stream": null}, {"pitch_scale": 1.5}])
	for player in players + find_children("*", "AudioStreamPlayer", true, false):
		with(player, change)


func test_nothing_crashes_and_every_error_is_a_clear_one():
	random.seed = 2026
	players = [AudioStreamPlayer.new(), AudioStreamPlayer.new()]
	players.map(add_child)
	synths = range(5).map(func(_i): return new_synth())
	patches = ["coin", "kick", "snare", "laser"].map(func(each): return preset(each).duplicate())
	graphs = [SynthGraph.new()]
	handles = [graphs[0].gate()]
	songs = [SynthSequence.new(), SynthSequence.new()]
	banks = [SynthBank.new(), SynthBank.load_soundfont(SOUNDFONT), with(SynthBank.new(), {"fallback": SynthBank.load_soundfont(SOUNDFONT)})]
	patches += [SynthPatch.from_sfxr(SFXR_JSON), SynthBank.load_soundfont(SOUNDFONT).get_patch(0)]
	sequencer = SynthSequencer.new()
	add_child(sequencer)
	for i in CALLS:
		var roll = random.randf()
		if roll < 0.04:
			change_the_scene()
		elif roll < 0.25:
			call_something(graphs[-1], ["SynthGraph"])
		elif roll < 0.35:
			call_something(pick(songs), ["SynthSequence"])
		elif roll < 0.42:
			call_something(sequencer, ["SynthSequencer"])
		elif roll < 0.45:
			call_something(pick(banks), ["SynthBank"])
		else:
			var synth = pick(synths)
			call_something(synth, ["Synth", synth.get_class()])
		if i % 40 == 0:
			await frames(1)
	get_tree().paused = false
	AudioServer.playback_speed_scale = 1.0
	for baker in bakers:
		baker.wait_to_finish()
	for synth in synths:
		synth.free()
	var heard = await listen(0.2)
	check(Sound.peak(heard) > 0.01 and not Array(heard).any(func(sample): return not is_finite(sample)))

	# An error from a fault rather than from bad input carries a stack trace.
	var is_clear = func(error): return error.get_slice(".", 0).get_slice(":", 0) in CLASSES and "\n" not in error
	equal(errors.filter(func(error): return not is_clear.call(error) or "engine failed" in error), [])
	accept_errors()
