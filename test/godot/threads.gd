extends "suite.gd"
## No lock of Timbrel's is held across long work, or across anyone else's. A fault here hangs.

var handler_runs = 0


class WaitingLogger:
	extends Logger
	var wait

	func _log_error(_function, _file, _line, _code, _rationale, _notify, _type, _backtraces):
		wait.call()


func in_thread(work):
	var thread = Thread.new()
	thread.start(work)
	return thread


func long_patch():
	return with(preset("pad_strings").duplicate(), {"duration": 300.0})


func wait_for_a_thread_that_uses_timbrel(_argument = null):
	equal(in_thread(func(): return SynthPatch.new().duration).wait_to_finish(), 0.25)
	handler_runs += 1


## Counts calls, not time: under one long lock, none returns before the work is done.
func check_calls_go_on_during(work, title, least = 5):
	var synth = manual()
	var progress = {"is_working": false}
	var thread = in_thread(func():
		progress.is_working = true
		work.call()
		progress.is_working = false
	)
	var calls = 0
	while thread.is_alive():
		OS.delay_usec(500)
		var was_working = progress.is_working
		synth.frequency = 100.0 + calls
		calls += int(was_working and progress.is_working)
	thread.wait_to_finish()
	above(calls, least, title)


func test_calls_go_on_while_another_thread_does_long_work():
	var patch = long_patch()
	var wav = patch.bake()
	var rendered = with(PolySynth.new(), {"continuous": true})
	rendered.note_on(60)
	check_calls_go_on_during(patch.bake, "bake")
	check_calls_go_on_during(rendered.render.bind(2 ** 24), "render")
	check_calls_go_on_during(SynthGraph.new().sample.bind(wav), "sample")
	rendered.free()


## The notes are out of order, and the programs have not been played yet.
func test_calls_go_on_while_another_thread_prepares_saves_or_loads_a_song():
	var song = SynthSequence.new()
	for program in 128:
		song.set_track_program(song.add_track(), program)
	check_calls_go_on_during(song.instantiate_playback, "building instruments", 40)
	for track in 127:
		song.remove_track(0)
	for i in 40000:
		song.add_note(0, 40000 - i, 60, 1.0)
	check_calls_go_on_during(song.instantiate_playback, "sorting", 20)
	check_calls_go_on_during(song.save_midi.bind("user://long.mid"), "save_midi", 20)
	check_calls_go_on_during(SynthSequence.new().set_data.bind(song.data), "loading", 20)


func test_a_song_is_whole_after_threads_have_edited_saved_and_prepared_it_at_once():
	var song = SynthSequence.new()
	song.add_track(SynthPatch.new())
	var write = func(key):
		for i in 3000:
			song.add_note(0, 3000 - i, key, 1.0)
			if i % 500 == 499:
				song.remove_notes(0, 3000 - i, 3001 - i, key, key)
				with(SynthSequence.new(), {"data": song.data}).instantiate_playback()
				song.instantiate_playback()
	for thread in [60, 61, 62].map(func(key): return in_thread(write.bind(key))):
		thread.wait_to_finish()
	var beats = song.get_notes(0).map(func(note): return note.beat)
	var expected = []
	for beat in range(1, 3001):
		expected.append_array([] if beat % 500 == 1 else [float(beat), float(beat), float(beat)])
	equal(beats, expected)
	near(song.get_length(), 1502.0, 1e-6)


func test_a_synth_takes_calls_while_another_thread_renders_it():
	var synth = manual(FLAT)
	synth.note_on(69)
	var thread = in_thread(synth.render.bind(2 ** 24))
	while synth.get_cpu_load() == 0.0 and synth.get_active_voices() == 1 and thread.is_alive():
		synth.stop()
	var samples = thread.wait_to_finish()
	equal([samples.size(), samples[-1], synth.is_sounding()], [2 ** 24, Vector2.ZERO, false])


func test_containers_change_their_patches_while_threads_bake():
	var list = with(AudioStreamPlaylist.new(), {"stream_count": 1})
	var both = with(AudioStreamSynchronized.new(), {"stream_count": 1})
	var playbacks = [list.instantiate_playback(), both.instantiate_playback()]
	# On the web, a thread's file is read by the main thread, which is too busy here.
	var kick = preset("kick")
	var thread = in_thread(func(): return range(200).map(func(_i): return kick.bake()))
	var changes = 0
	while thread.is_alive():
		list.set_list_stream(0, SynthPatch.new())
		both.set_sync_stream(0, preset("coin").duplicate(true))
		changes += 1
	equal([thread.wait_to_finish().size(), playbacks.size()], [200, 2])
	above(changes, 1)


func test_calls_under_the_mixers_lock_get_by_a_thread_that_needs_it(mode):
	var synth = live(mode, {"continuous": true})
	await frames()
	var kick = preset("kick")
	AudioServer.lock()
	var threads = [in_thread(kick.bake), in_thread(synth.get_playback_time)]
	OS.delay_msec(100)
	synth.graph = graph_of(func(g): return g.cos(g.phasor(330.0)))
	SynthPatch.new().instantiate_playback().start()
	AudioServer.unlock()
	for thread in threads:
		check(thread.wait_to_finish() != null)
	near(Sound.pitch(await listen_settled()), 330.0, 0.1)


func test_no_handler_runs_under_the_lock(mode):
	var player = AudioStreamPlayer.new()
	add_child(player)
	var synth = synth_for(mode, {"player": player.get_path()})
	var logger = with(WaitingLogger.new(), {"wait": wait_for_a_thread_that_uses_timbrel})
	for step in [
		[synth.child_entered_tree, add_child.bind(synth)],
		[player.property_list_changed, synth.note_on.bind(69)],
		[player.property_list_changed, synth.set_player.bind(^"")],
	]:
		handler_runs = 0
		step[0].connect(wait_for_a_thread_that_uses_timbrel)
		step[1].call()
		await frames()
		step[0].disconnect(wait_for_a_thread_that_uses_timbrel)
		above(handler_runs, 0)
	handler_runs = 0
	OS.add_logger(logger)
	synth.note_on("no note")
	OS.remove_logger(logger)
	logged(["note cannot be"])
	equal(handler_runs, 1)


func test_a_handler_may_change_the_synth_whose_player_is_starting(mode):
	var player = AudioStreamPlayer.new()
	add_child(player)
	var synth = live(mode, {"player": player.get_path()})
	player.property_list_changed.connect(func():
		synth.stop()
		synth.output_mode = 1 - mode
		synth.note_on("A3")
	, CONNECT_ONE_SHOT)
	synth.note_on("A4")
	near(Sound.pitch(await listen_settled()), 220.0, 0.1)


func test_the_mixer_plays_on_while_its_memory_moves():
	var echoes = graph_of(func(g): return g.add(g.cos(g.phasor(110.0)), g.delay(0.0, 10.0)))
	var synth = live(Synth.OUTPUT_AUDIO_THREAD, {"graph": echoes, "max_voices": 1}, PolySynth.new())
	synth.note_on(60)
	await listen(0.2)
	var heard = PackedFloat32Array()
	for count in [2, 8, 200, 2]:
		synth.max_voices = count
		heard += await listen(0.1)
	near(Sound.pitch(heard), 110.0, 0.001)
	below(Sound.click(heard), 0.001)


## Copying this many echoes to a larger memory takes longer than the mixer waits.
func test_a_block_that_the_mixer_misses_makes_no_click():
	var echoes = graph_of(func(g): return g.add(g.cos(g.phasor(110.0)), g.delay(0.0, 10.0)))
	var song = with(SynthSequence.new(), {"length_beats": 4000.0})
	var track = song.add_track(with(SynthPatch.new(), FLAT.merged({"graph": echoes, "amplitude": 0.01})))
	for note in 64:
		song.add_note(track, 0.0, note, 1000.0)
	var playback = song.instantiate_playback()
	playback.start()
	playback.mix_audio(1.0, int(10.0 * rate))
	var edit = {"is_done": false}
	var thread = in_thread(func():
		var mixed = PackedVector2Array()
		while not edit.is_done:
			mixed.append_array(playback.mix_audio(1.0, 512))
			OS.delay_msec(1)
		return mixed + playback.mix_audio(1.0, 512)
	)
	await get_tree().create_timer(0.05).timeout
	for note in 3:
		song.add_note(track, 2000.0, note, 1.0)
		await frames()
	edit.is_done = true
	var heard = Sound.left(thread.wait_to_finish())
	above(Sound.peak(heard), 0.3)
	below(Sound.click(heard), Sound.NO_CLICK)
