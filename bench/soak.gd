extends SceneTree
## A busy game: music in both modes, from a sequencer and from a MIDI file on each kind of bank, edits, effects in every
## container, synths that come and go, sweeps, pauses, slow motion, and a thread that bakes.
## Prints a line a minute, and one for each frame with an underrun. The arguments are the minutes and a SoundFont.

const SoakControl := preload("soak_control.gd")
const SONG := "res://addons/timbrel/songs/lantern_walk.mid"
const PRESETS := "res://addons/timbrel/presets/"
const STEP_SECONDS := 0.125
## For the trend of memory after the first third, in which the allocator's pools fill up.
const MOST_MB_PER_MINUTE := 1.0
## Memory swings by more than a leak would add in a shorter run.
const FEWEST_MINUTES_FOR_TREND := 10.0


class ErrorCount:
	extends Logger
	var count := 0

	func _log_error(_function: String, _file: String, _line: int, _code: String, _rationale: String, _notify: bool, _type: int, _backtraces: Array[ScriptBacktrace]) -> void:
		count += 1


var errors := ErrorCount.new()
var patches: Array[SynthPatch] = []
var band: Array[Synth] = []
var starts: Array[float] = []
var next_step := 0
var level := Node.new()
var underruns := 0
## The underruns of each living synth that have been counted.
var counted: Dictionary[Synth, int] = {}
var notes := 0
var baker := Thread.new()
var sequencer := SynthSequencer.new()
var music := AudioStreamPlayer.new()
var banks: Array[SynthBank] = []
var control := SoakControl.new()


func _initialize() -> void:
	OS.add_logger(errors)
	Engine.max_fps = 60
	seed(1)
	await process_frame
	for folder: String in [PRESETS, PRESETS + "natural/"]:
		for file in DirAccess.get_files_at(folder):
			patches.append(load(folder + file))
	root.add_child(level)
	for i in 8:
		band.append(add_synth(PolySynth.new(), root))
		starts.append(band[i].get_time() + 0.5)
	root.add_child(sequencer)
	sequencer.note_played.connect(func(_track: int, _note: float, _velocity: float) -> void: notes += 1)
	sequencer.queue(compose())
	banks = [null, load("res://addons/timbrel/banks/classic.tres"), SynthBank.load_soundfont(OS.get_cmdline_user_args()[1])]
	root.add_child(music)
	play_song()
	root.add_child(control)
	quit(await play(float(OS.get_cmdline_user_args()[0])))


func play(minutes: float) -> int:
	var start := Time.get_ticks_msec()
	var reports := 0
	# The minute, and the memory then.
	var readings: Array[Vector2] = []
	var frame_start := start
	var act_ms := 0
	var roll := 0
	# A frame's milliseconds, those of its action, and its roll. An underrun is counted in the frame after its cause.
	var last_frame := Vector3i.ZERO
	var longest := Vector3i.ZERO
	while Time.get_ticks_msec() - start < 60000.0 * minutes:
		await process_frame
		var now := Time.get_ticks_msec()
		count_underruns(longest)
		var frame := Vector3i(now - frame_start, act_ms, roll)
		longest = frame if frame.x > last_frame.x else last_frame
		last_frame = frame
		frame_start = now
		roll = randi() % 3600
		schedule_music()
		act(roll)
		act_ms = Time.get_ticks_msec() - now
		if now - start > 20000.0 * minutes and Engine.get_process_frames() % 60 == 0:
			readings.append(Vector2((now - start) / 60000.0, megabytes()))
		if now - start > 60000 * (reports + 1):
			reports += 1
			report("Minute %s" % reports)
	if baker.is_started():
		baker.wait_to_finish()
	var trend := slope(readings)
	report("End, with a trend of %.2f MB a minute" % trend)
	# Until the last effect and passing synth have gone.
	await create_timer(2.5).timeout
	for node: Node in band + [level, sequencer, music, control]:
		node.free()
	control = null
	await create_timer(0.3).timeout
	return int(errors.count > 0 or (minutes >= FEWEST_MINUTES_FOR_TREND and trend > MOST_MB_PER_MINUTE))


## Of the straight line with the least squared error.
func slope(points: Array[Vector2]) -> float:
	var mean := Vector2.ZERO
	for point in points:
		mean += point / points.size()
	var covariance := 0.0
	var variance := 0.0
	for point in points:
		covariance += (point.x - mean.x) * (point.y - mean.y)
		variance += (point.x - mean.x) ** 2
	return covariance / variance


## `frame` has the milliseconds of the longer of the last two frames, those of its action, and its roll.
func count_underruns(frame: Vector3i) -> void:
	for synth in counted:
		var fresh := synth.get_underruns() - counted[synth]
		if fresh == 0:
			continue
		counted[synth] += fresh
		underruns += fresh
		print("Underrun %s, in a synth %.2f s old at a speed of %s. The control has had %s. A frame took %s ms, %s of them for roll %s." % [underruns, synth.get_time(), AudioServer.playback_speed_scale, control.underruns, frame.x, frame.y, frame.z])


func report(title: String) -> void:
	var objects := int(Performance.get_monitor(Performance.OBJECT_COUNT))
	print("%s: %s notes, %s underruns, %s of the control, %s errors, %.1f MB, %s objects" % [title, notes, underruns, control.underruns, errors.count, megabytes(), objects])


func megabytes() -> float:
	if OS.get_name() != "Linux":
		return OS.get_static_memory_usage() / 1e6
	return 4096e-6 * FileAccess.open("/proc/self/statm", FileAccess.READ).get_line().split(" ")[1].to_int()


func add_synth(synth: Synth, parent: Node) -> Synth:
	synth.output_mode = (randi() % 2) as Synth.OutputMode
	synth.apply_patch(patches.pick_random())
	synth.note_started.connect(func(_note: float) -> void: notes += 1)
	parent.add_child(synth)
	counted[synth] = 0
	return synth


func compose() -> SynthSequence:
	var song := SynthSequence.new()
	song.loop = true
	song.add_pattern(song.add_track(patches.pick_random()), 0.0, "C3 . Eb3 G3 - . C4 .", 0.5)
	song.add_pattern(song.add_track(), 0.0, "36 42 38 46", 1.0)
	song.set_track_program(1, randi_range(120, 128))
	return song


func play_song() -> void:
	var song := SynthSequence.load_midi(SONG)
	song.loop = true
	song.bank = banks.pick_random()
	music.stream = song
	music.play(randf() * 20.0)


func schedule_music() -> void:
	while starts[0] + next_step * STEP_SECONDS < band[0].get_time() + 0.3:
		for i in band.size():
			if randi() % 3 == 0:
				band[i].play_note(randi_range(36, 84), 0.2, 0.3, starts[i] + next_step * STEP_SECONDS)
		next_step += 1


## `roll` is one of the 3,600 frames of a minute, so each range says how often its thing happens.
func act(roll: int) -> void:
	var synth: PolySynth = band.pick_random()
	if roll < 600:
		play_effect()
	elif roll < 800:
		play_passing_synth()
	elif roll < 830:
		synth.apply_patch(patches.pick_random())
	elif roll < 850:
		synth.max_voices = randi_range(4, 64)
	elif roll < 860:
		synth.latency = randf_range(0.05, 0.5)
	elif roll < 890 and not baker.is_alive():
		if baker.is_started():
			baker.wait_to_finish()
		baker.start(patches.pick_random().bake)
	elif roll >= 3560:
		sequencer.sequence.clear_track(0)
		sequencer.sequence.add_note(0, randf() * 3.0, randi_range(40, 80), 0.5)
	elif roll >= 3550:
		sequencer.queue(compose())
	elif roll >= 3540:
		sequencer.seek(randf() * 4.0)
	elif roll >= 3520:
		music.stream.set("tracks/0/volume", randf())
	elif roll >= 3510:
		(music.stream as SynthSequence).add_note(0, randf() * 32.0, randi_range(40, 80), 0.5)
	elif roll >= 3508:
		play_song()
	elif roll == 890:
		for player in root.find_children("*", "AudioStreamPlayer", true, false):
			player.stop()
	elif roll == 891:
		AudioServer.playback_speed_scale = [0.5, 1.0, 1.0].pick_random()
	elif roll == 892:
		paused = true
		await create_timer(0.3).timeout
		paused = false


func play_effect() -> void:
	var player: Node = AudioStreamPlayer2D.new() if randi() % 2 else AudioStreamPlayer.new()
	player.stream = any_stream()
	level.add_child(player)
	player.play()
	create_timer(randf() * 2.0).timeout.connect(player.queue_free)


func play_passing_synth() -> void:
	var synth := add_synth(MonoSynth.new(), level)
	synth.trigger(0.2)
	await create_timer(randf() * 2.0).timeout
	counted.erase(synth)
	synth.queue_free()


func any_stream() -> AudioStream:
	var patch: SynthPatch = patches.pick_random()
	match randi() % 5:
		0:
			var list := AudioStreamPlaylist.new()
			list.stream_count = 1
			list.set_list_stream(0, patch.duplicate())
			return list
		1:
			var randomizer := AudioStreamRandomizer.new()
			randomizer.random_pitch = 1.3
			randomizer.add_stream(0, patch)
			return randomizer
		2:
			var music := AudioStreamInteractive.new()
			music.clip_count = 2
			for clip in 2:
				music.set_clip_stream(clip, patches.pick_random())
				music.set_clip_auto_advance(clip, AudioStreamInteractive.AUTO_ADVANCE_ENABLED)
				music.set_clip_auto_advance_next_clip(clip, 1 - clip)
			return music
	return patch
