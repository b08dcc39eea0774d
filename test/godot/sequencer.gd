extends "suite.gd"
## SynthSequencer, and recording, on the running mixer.

var heard = []


## A steady level for as long as each note is held.
func clicks(steps, settings = {}):
	var song = with(SynthSequence.new(), {"bpm": 480.0}.merged(settings, true))
	var gate = with(SynthPatch.new(), {"graph": graph_of(func(g): return g.gate())})
	song.add_pattern(song.add_track(gate), 0.0, steps, 0.5)
	return song


func sequencer_for(song, settings = {}):
	var sequencer = with(SynthSequencer.new(), {"sequence": song}.merged(settings))
	sequencer.beat.connect(func(index): heard.append("beat %d" % index))
	sequencer.bar.connect(func(index): heard.append("bar %d" % index))
	sequencer.note_played.connect(func(track, note, _velocity): heard.append("note %d %d" % [track, note]))
	sequencer.marker.connect(heard.append)
	sequencer.looped.connect(heard.append.bind("looped"))
	sequencer.finished.connect(heard.append.bind("finished"))
	add_child(sequencer)
	return sequencer


func gaps(samples):
	var starts = range(1, samples.size()).filter(func(i): return samples[i] > 0.25 and samples[i - 1] <= 0.25)
	return range(1, starts.size()).map(func(i): return starts[i] - starts[i - 1])


func test_signals_come_once_and_in_order_and_then_it_rests():
	var song = clicks("60 . . . 62", {"beats_per_bar": 2})
	song.add_marker(1.5, "hit")
	var sequencer = sequencer_for(song, {"autoplay": true, "transpose": 2.0})
	check(sequencer.is_playing())
	await sequencer.finished
	equal(heard, ["bar 0", "beat 0", "note 0 62", "beat 1", "hit", "bar 1", "beat 2", "note 0 64", "beat 3", "finished"])
	await listen(0.2)
	check(not sequencer.is_playing() and not sequencer.is_processing_internal() and not sequencer.get_child(0, true).playing)


func test_a_stall_of_the_main_thread_loses_no_sound_and_no_signal():
	await hush()
	sequencer_for(clicks("60 . 60 .", {"loop": true, "length_beats": 2.0})).play()
	await frames()
	OS.delay_msec(700)
	var found = gaps(await listen(0.4))
	above(found.size(), 6)
	check(found.all(func(gap): return gap == 6000), str(found))
	var turn = ["bar 0", "beat 0", "note 0 60", "beat 1", "note 0 60", "looped"]
	equal(heard.slice(0, 18), turn + turn + turn)


func test_a_beat_is_told_when_it_is_heard():
	await hush()
	var sequencer = sequencer_for(clicks("60 . ".repeat(12)))
	var lates = []
	var mixed = []
	sequencer.beat.connect(func(index):
		lates.append((sequencer.get_beat() - index) / 8.0)
		mixed.append(capture.get_frames_available()))
	sequencer.play()
	await sequencer.finished
	var first = Array(await listen(0.01)).find_custom(func(x): return x > 0.25)
	equal(lates.size(), 12)
	above(lates.min(), -1e-9)
	lates.sort()
	below(lates[6], 0.04)
	for index in 12:
		above(mixed[index], first + 6000 * index - 512, "frames mixed by beat %d" % index)


func test_pause_seek_and_stop():
	var sequencer = sequencer_for(clicks("60" + " -".repeat(127)))
	sequencer.play(8.0)
	equal(sequencer.get_beat(), 8.0)
	near((await listen_settled(0.05))[-1], 0.5, 1e-3)
	equal(heard.slice(0, 2), ["bar 2", "beat 8"])
	sequencer.paused = true
	equal((await listen_settled(0.05))[-1], 0.0)
	var beat = sequencer.get_beat()
	await listen(0.15)
	equal([sequencer.get_beat(), sequencer.is_playing()], [beat, false])
	sequencer.seek(30.5)
	heard.clear()
	sequencer.paused = false
	near((await listen_settled(0.05))[-1], 0.5, 1e-3)
	equal(heard[0], "beat 31")
	sequencer.stop()
	heard.clear()
	equal([(await listen_settled(0.05))[-1], heard, sequencer.get_beat()], [0.0, [], 0.0])


func test_speed_layers_and_edits():
	var song = clicks("", {"loop": true, "length_beats": 1.0})
	var sequencer = sequencer_for(song, {"speed": 2.0})
	sequencer.play()
	equal(Sound.peak(await listen_settled(0.05)), 0.0)
	song.add_note(0, 0.0, 60, 0.5)
	equal(gaps(await listen_settled(0.3)).slice(0, 3), [3000, 3000, 3000])
	sequencer.set_track_volume(0, 0.5, 0.05)
	song.add_track()
	near(Sound.peak(await listen_settled()), 0.25, 1e-3)
	sequencer.set_track_volume(2, 1.0)
	logged(["track", "0 to 1"])


func test_a_queued_sequence_follows_on_the_bar_line():
	await hush()
	var sequencer = sequencer_for(clicks("60 . ".repeat(64)))
	var next = clicks(". 72")
	sequencer.play()
	await sequencer.beat
	sequencer.queue(clicks("1 1 1"))
	sequencer.queue(next)
	await sequencer.finished
	equal(sequencer.sequence, next)
	var found = gaps(await listen(0.01))
	equal([found[-1], found.size() % 4], [9000, 0])
	equal(heard.slice(-7), ["bar 0", "beat 0", "note 0 72", "beat 1", "beat 2", "beat 3", "finished"])


func test_a_fade_that_is_set_before_play_starts_with_it():
	var sequencer = sequencer_for(clicks("60" + " -".repeat(127)))
	await hush()
	sequencer.set_track_volume(0, 0.0)
	sequencer.set_track_volume(0, 1.0, 2.0)
	sequencer.play()
	var samples = Array(await listen(0.9))
	near(samples[samples.find_custom(func(x): return x > 0.0) + int(0.5 * rate)], 0.125, 0.01)


func test_notes_are_told_ahead_through_a_count_in_and_a_queue():
	var sequencer = sequencer_for(clicks("60 . . . 62", {"loop": true}), {"lookahead_beats": 2.0, "transpose": 1.0})
	var ahead = []
	sequencer.note_ahead.connect(func(_track, note, _velocity, beat): ahead.append([note, beat]))
	sequencer.play(-4.0)
	equal(sequencer.get_beat(), -4.0)
	sequencer.queue(clicks(". 72"), SynthSequencer.QUEUE_END)
	await sequencer.finished
	equal([ahead, heard.slice(0, 3)], [[[61.0, 0.0], [63.0, 2.0], [73.0, 0.5]], ["bar -1", "beat -4", "beat -3"]])
	sequencer.callv("queue", [clicks(""), 7])
	logged(["when", "QUEUE_BAR"])


func test_a_handler_may_stop_or_free_it():
	for action in ["stop", "queue_free"]:
		var sequencer = sequencer_for(clicks("60 62", {"bpm": 6000.0, "loop": true}))
		sequencer.bar.connect(func(_index): sequencer.call(action))
		heard.clear()
		sequencer.play()
		equal(Sound.peak(await listen_settled()), 0.0)
		check(heard == ["bar 0"] or action == "queue_free", str(heard))


func test_it_follows_the_tree_and_a_player_of_the_game():
	var player = with(AudioStreamPlayer.new(), {"name": "Radio", "volume_db": linear_to_db(0.5), "stream": preset("coin")})
	add_child(player)
	var sequencer = sequencer_for(clicks("60" + " -".repeat(255)), {"player": "../Radio"})
	sequencer.play()
	near((await listen_settled(0.05))[-1], 0.25, 1e-3)
	for each in [[func(): get_tree().paused = true, func(): get_tree().paused = false], [remove_child.bind(sequencer), add_child.bind(sequencer)]]:
		each[0].call()
		equal((await listen_settled(0.05))[-1], 0.0)
		var beat = sequencer.get_beat()
		await listen(0.3)
		near(sequencer.get_beat(), beat, 0.8)
		each[1].call()
		near((await listen_settled(0.05))[-1], 0.25, 1e-3)
	sequencer.stop()
	await listen(0.3)
	equal(player.stream, preset("coin"))


func test_a_thread_may_compose_and_steer():
	var song = clicks("60", {"loop": true})
	var sequencer = sequencer_for(song)
	var player = with(AudioStreamPlayer.new(), {"stream": song, "autoplay": true})
	add_child(player)
	var thread = Thread.new()
	thread.start(func():
		for i in 300:
			song.add_note(0, randf() * 4.0, 60, 0.1, 0.01)
			sequencer.play(randf() * 4.0)
			song.instantiate_playback().start()
	)
	while thread.is_alive():
		song.bpm = randf_range(400.0, 500.0)
		await frames(1)
	thread.wait_to_finish()
	await sequencer.looped
	equal(song.get_notes(0).size(), 301)


func test_a_live_recording_has_its_notes_on_their_frames(mode):
	var synth = live(mode, {"graph": graph_of(func(g): return g.gate())})
	await hush()
	synth.start_recording()
	for wait in [0.1, 0.6, 0.1]:
		synth.play_note(60, 0.02)
		await get_tree().create_timer(wait + 0.2).timeout
	var played = gaps(await listen(0.3))
	var song = synth.stop_recording()
	var playback = song.instantiate_playback()
	playback.start()
	equal(played.size(), 2)
	equal(gaps(PackedFloat32Array([0.0]) + Sound.left(playback.mix_audio(1.0, int(song.get_length() * rate)))), played)
