extends "suite.gd"
## SynthSequence and recording, without real time.

const FIXTURES = "res://test/fixtures/sequence-%d/sequence.%s"


func tune(patch = preset("piano")):
	var song = SynthSequence.new()
	song.add_pattern(song.add_track(patch, "Keys"), 0.0, "C4 [E4 G4] . x", 1.0 / 3.0)
	return song


func played(song, seconds):
	var playback = song.instantiate_playback()
	playback.start()
	return playback.mix_audio(1.0, int(seconds * rate))


func stereo_difference(a, b):
	var count = mini(a.size(), b.size())
	return Sound.difference(a.slice(0, count).to_byte_array().to_float32_array(), b.slice(0, count).to_byte_array().to_float32_array())


func test_defaults_and_questions():
	var song = SynthSequence.new()
	equal([song.bpm, song.beats_per_bar, song.length_beats, song.loop, song.loop_start_beat, song.max_voices], [120.0, 4, 0.0, false, 0.0, 64])
	equal([song.get_length(), song.get_track_count(), song.add_track()], [0.0, 0, 0])
	song.add_note(0, 4.5, "A4", 0.5, 0.25)
	song.add_note(0, 1.0, 60, 1.0)
	var notes: Array[Dictionary] = song.get_notes(0)
	equal(notes, [{"beat": 1.0, "beats": 1.0, "note": 60.0, "velocity": 1.0}, {"beat": 4.5, "beats": 0.5, "note": 69.0, "velocity": 0.25}])
	song.set_tempo(4.0, 60.0)
	equal([song.get_length(), song.beat_to_seconds(5.0), song.seconds_to_beat(3.0)], [6.0, 3.0, 5.0])
	song.set("tracks/0/name", "Lead")
	song.set("tracks/0/patch", preset("coin"))
	equal([song.get_track_name(0), song.get_track_patch(0), song.get("tracks/0/volume")], ["Lead", preset("coin"), 1.0])


func test_bad_input_changes_nothing():
	var song = tune()
	var before = song.data
	var calls = [
		[["add_note", 3, 0.0, 60, 1.0], ["track", "3", "0 to 0"]],
		[["add_note", 0, NAN, 60, 1.0], ["beat", "NaN"]],
		[["add_note", 0, 0.0, "H2", 1.0], ["note", "H2"]],
		[["add_pattern", 0, 0.0, "C4 what"], ["Step 2", "what"]],
		[["add_pattern", 0, 0.0, "C4", 0.0], ["step_beats"]],
		[["add_ramp", 0, 0.0, "nothing", 1.0, 1.0], ["parameter", "beating"]],
		[["set_tempo", 0.0, INF], ["bpm"]],
		[["set_track_patch", 0, AudioStreamWAV.new()], ["SynthPatch"]],
		[["remove_track", 1], ["track", "0 to 0"]],
		[["remove_notes", 0, 0.0, NAN], ["to_beat"]],
		[["set", "tracks/0/reverb", "much"], ["tracks/0/reverb"]],
		[["load_midi", "res://none.mid"], ["none.mid", "no such file"]],
		[["load_midi", "res://test/godot/suite.gd"], ["not a MIDI file"]],
		[["save_midi", "res://no/such/folder.mid"], ["folder.mid", "cannot be written"]],
		[["set_data", {"version": 1, "tracks": 5}], ["damaged"]],
	]
	for each in calls:
		song.callv(each[0][0], each[0].slice(1))
		logged(each[1])
	equal(song.data, before)


func test_it_saves_and_duplicates_whole():
	var song = with(tune(with(SynthPatch.new(), {"waveform": 2})), {"bpm": 133.7, "beats_per_bar": 3, "loop": true, "tracks/0/pan": -0.5})
	with(song, {"volume_db": -3.0, "reverb": 1.5, "reverb_decay": 0.7, "chorus": 0.5, "tracks/0/reverb": 0.4, "tracks/0/chorus": 0.6})
	song.add_ramp(0, 0.1, "detune", 300.0, 1.0)
	song.set_tempo(0.7, 99.1)
	song.add_pattern(song.add_track(), 0.0, "36 42 38")
	song.set_track_program(1, 128)
	song.add_track(preset("bell"))
	var player = with(AudioStreamPlayer.new(), {"stream": song})
	var copies = [song.duplicate(), song.duplicate(true), reloaded(song, "res://song.tres"), reloaded(packed(player), "res://song.tscn").stream]
	ResourceSaver.save(song, "res://song.res")
	for copy in copies + [load("res://song.res")]:
		equal(played(copy, 2.0), played(song, 2.0))
		equal([copy.bpm, copy.beats_per_bar, copy.get_notes(0)], [133.7, 3, song.get_notes(0)])
	player.free()


func test_a_long_track_takes_few_bytes_for_each_note():
	var song = tune()
	for i in 5000:
		song.add_note(0, i * 0.25, 40 + (i * i) % 37, 0.25 * (1 + i % 3), (i % 100) / 127.0)
	ResourceSaver.save(song, "res://long.tres")
	below(FileAccess.get_size("res://long.tres") / 5000.0, 12.0)


func test_newer_or_damaged_data_is_kept():
	for each in [['"version": 2', '"version": 3'], ['"voices": -1', '"voices": "many"']]:
		var song = reloaded(tune(), "res://song.tres", each[0], each[1], ["SynthSequence.data"])
		song.add_track()
		logged(["add_track", "sequence"])
		ResourceSaver.save(song, "res://again.tres")
		check(each[1] in FileAccess.get_file_as_string("res://again.tres"))


func test_each_format_sounds_as_it_did():
	for version in [1, 2]:
		var kept = FileAccess.get_file_as_bytes(FIXTURES % [version, "s16"])
		var song = load(FIXTURES % [version, "tres"])
		for each in [song, reloaded(song, "res://saved_again.tres")]:
			var now = each.bake(8000).data
			equal(now.size(), kept.size())
			var largest = 0
			for at in range(0, mini(now.size(), kept.size()), 2):
				largest = maxi(largest, absi(now.decode_s16(at) - kept.decode_s16(at)))
			below(largest, 8)


func test_notes_tracks_and_markers_are_found_and_removed():
	var song = tune()
	song.add_note(song.add_track(null, "Bass"), 0.0, 36, 1.0)
	song.add_marker(2.0, "hit")
	song.remove_notes(0, 0.0, INF, 64.0, 64.0)
	equal(song.get_notes(0, 0.1, 1.0).map(func(note): return note.note), [67.0])
	song.remove_track(0)
	var markers: Array[Dictionary] = song.get_markers()
	equal([song.get("tracks/0/name"), song.get("tracks/1/name"), markers], ["Bass", null, [{"beat": 2.0, "text": "hit"}]])


func test_a_playback_counts_its_loops_and_has_a_looping_parameter():
	for each in [[true, null, 3], [true, false, 0], [false, true, 3], [false, null, 0]]:
		var song = with(tune(with(SynthPatch.new(), FLAT)), {"loop": each[0], "length_beats": 1.0})
		var player = with(AudioStreamPlayer.new(), {"stream": song, "parameters/looping": each[1]})
		add_child(player)
		player.play()
		player.stream_paused = true
		await listen(0.1)
		var playback = player.get_stream_playback()
		playback.start()
		playback.mix_audio(1.0, int(1.75 * rate))
		equal([playback.get_loop_count(), playback.is_playing()], [each[2], each[2] > 0], str(each))


func test_a_baked_loop_plays_as_the_sequence_does():
	var song = with(tune(with(SynthPatch.new(), {"release": 0.8, "amplitude": 0.1})), {"loop": true, "length_beats": 2.0, "tracks/0/reverb": 0.5})
	var wav = song.bake_loop()
	equal([wav.loop_mode, wav.loop_end - wav.loop_begin], [AudioStreamWAV.LOOP_FORWARD, int(rate)])
	# Godot's resampler puts a WAV two frames late.
	below(stereo_difference(played(wav, 8.0).slice(2), played(song, 8.0)), 0.001)


func test_a_position_never_passes_the_length_as_godot_rounds_it():
	for bpm in range(90, 130):
		var song = with(tune(preset("pad_warm")), {"bpm": bpm, "length_beats": 997.0})
		song.add_note(0, 996.0, 60, 1.0)
		var playback = song.instantiate_playback()
		playback.start(song.get_length() - 0.01)
		playback.mix_audio(1.0, 1024)
		var position = playback.get_playback_position()
		check(position <= (Vector2(997.0, 0.0) * (60.0 / bpm)).x and position > song.get_length() - 0.001, str(bpm))


func test_a_tween_of_the_mixer_is_heard_at_once():
	var song = tune(with(SynthPatch.new(), FLAT))
	song.add_note(0, 4.0, "A4", 8.0)
	var playback = song.instantiate_playback()
	playback.start(2.5)
	for each in [["tracks/0/volume", 0.5, 0.25], ["volume_db", linear_to_db(0.5), 0.125], ["tracks/0/mute", true, 0.0]]:
		song.set(each[0], each[1])
		near(Sound.peak(Sound.left(playback.mix_audio(1.0, 4800)).slice(1000)), each[2], 1e-3, each[0])


func test_a_track_with_a_sample_rings_out_after_it_is_removed():
	var graph = graph_of(func(g): return g.multiply(g.sample(AudioStreamOggVorbis.load_from_file("res://test/fixtures/a440.ogg")), g.envelope(0.0, 0.0, 1.0, 5.0)))
	var song = SynthSequence.new()
	song.add_note(song.add_track(with(SynthPatch.new(), {"graph": graph})), 0.0, "A4", 4.0)
	var playback = song.instantiate_playback()
	playback.start()
	playback.mix_audio(1.0, 2400)
	song.remove_track(0)
	song.add_note(song.add_track(), 3.0, 60, 1.0)
	near(Sound.pitch(Sound.left(playback.mix_audio(1.0, 4800))), 440.0, 1.0)


func test_a_midi_file_reads_back():
	var song = tune()
	equal(song.save_midi("res://tune.MID"), OK)
	logged(["save_midi", "cannot hold", "patches"])
	for copy in [SynthSequence.load_midi("res://tune.MID"), SynthSequence.load_midi_buffer(FileAccess.get_file_as_bytes("res://tune.MID"))]:
		equal([copy.get_track_name(0), copy.get_notes(0).map(func(note): return note.note)], ["Keys", [60.0, 64.0, 67.0, 60.0]])
		above(Sound.peak(Sound.left(played(copy, 1.0))), 0.02)
	equal(SynthSequence.load_midi_buffer(FileAccess.get_file_as_bytes("res://tune.MID").slice(0, -8)).get_notes(0).size(), 4)
	logged(["cut short"])


func test_a_playback_follows_new_notes_and_its_patch():
	var patch = with(SynthPatch.new(), FLAT)
	var song = with(SynthSequence.new(), {"loop": true})
	song.add_track(patch)
	var playbacks = [song.instantiate_playback(), song.instantiate_playback()]
	for playback in playbacks:
		playback.start()
		equal(Sound.peak(Sound.left(playback.mix_audio(1.0, 12000))), 0.0)
	song.add_note(0, 1.0, "A4", 2.0)
	for playback in playbacks:
		equal(Array(Sound.left(playback.mix_audio(1.0, 24000))).find_custom(func(x): return x != 0.0), 12001)
	patch.amplitude = 0.125
	near(Sound.peak(Sound.left(playbacks[1].mix_audio(1.0, 4800)).slice(1000)), 0.125, 1e-3)


func test_an_interactive_stream_changes_on_its_beats_and_bars():
	var silent = with(SynthSequence.new(), {"bpm": 150.0, "beats_per_bar": 3, "length_beats": 12.0, "loop": true})
	for each in [[AudioStreamInteractive.TRANSITION_FROM_TIME_NEXT_BEAT, 0.4], [AudioStreamInteractive.TRANSITION_FROM_TIME_NEXT_BAR, 1.2], [AudioStreamInteractive.TRANSITION_FROM_TIME_END, 4.8]]:
		var music = with(AudioStreamInteractive.new(), {"clip_count": 2})
		music.set_clip_stream(0, silent)
		music.set_clip_stream(1, tune(with(SynthPatch.new(), FLAT)))
		music.add_transition(0, 1, each[0], AudioStreamInteractive.TRANSITION_TO_TIME_START, AudioStreamInteractive.FADE_DISABLED, 1.0)
		var playback = music.instantiate_playback()
		playback.start()
		var samples = Sound.left(playback.mix_audio(1.0, 4096))
		playback.switch_to_clip(1)
		while samples.size() < 5.0 * rate:
			samples += Sound.left(playback.mix_audio(1.0, 512))
		near(Array(samples).find_custom(func(x): return x != 0.0) / rate, each[1], 0.001)


func perform(synth):
	var samples = synth.render(1000)
	var midi = func(properties): synth.handle_midi(with(InputEventMIDI.new(), properties))
	var steps = [
		func(): synth.note_on("C4", 0.8),
		func(): synth.play_note(67.5, 0.11, 0.6, synth.get_time() + 0.013),
		func(): synth.ramp("filter_cutoff", 400.0, 0.3),
		func(): with(synth, {"pan": -0.4, "amplitude": 0.15, "waveform": 3, "release": 0.3}),
		func(): synth.trigger(0.05),
		func(): synth.frequency = 333.0,
		func(): midi.call({"message": MIDI_MESSAGE_CONTROL_CHANGE, "controller_number": 64, "controller_value": 127}),
		func(): midi.call({"message": MIDI_MESSAGE_NOTE_ON, "pitch": 72, "velocity": 90}),
		func(): midi.call({"message": MIDI_MESSAGE_PITCH_BEND, "pitch": 2000}),
		func(): midi.call({"message": MIDI_MESSAGE_NOTE_OFF, "pitch": 72}),
		func(): synth.arpeggio = [0, 7, 12],
		func(): synth.ramp("pan", 0.7, 0.1),
		func(): synth.note_off("C4"),
		func(): synth.stop(),
		func(): synth.play_note("E3", 0.02),
	]
	for step in steps:
		step.call()
		samples += synth.render(1777)
	return samples + synth.render(20000)


func test_a_recording_replays_what_was_played():
	var sound = {"waveform": 2, "filter_mode": 1, "noise_level": 0.3, "variation": 0.5, "glide": 0.05, "amplitude": 0.2}
	for synth in [MonoSynth.new(), PolySynth.new(), with(PolySynth.new(), {"max_voices": 2})]:
		manual(sound, synth).play_note("A4", 0.01)
		synth.render(30001)
		synth.start_recording()
		var samples = perform(synth)
		var song = synth.stop_recording()
		equal([song.get_track_count(), song.get_notes(0).size(), song.get_track_patch(0).waveform], [1, 5, 2])
		near(song.get_length() * rate, samples.size(), 0.01)
		for each in [song, reloaded(song, "res://recording.tres")]:
			below(stereo_difference(played(each, song.get_length()), samples), 0.001, synth.get_class())


func test_a_recording_has_lines_and_a_continuous_tone():
	var synth = manual({"graph": graph_of(func(g): return g.oscillator(0, g.line("hz", 200.0))), "continuous": true})
	synth.start_recording()
	synth.ramp("hz", 900.0, 0.1)
	var samples = synth.render(9000)
	below(stereo_difference(played(synth.stop_recording(), 9000 / rate), samples), 0.001)
	equal(synth.stop_recording(), null)
	logged(["start_recording"])


func test_the_order_of_writing_changes_nothing():
	var songs = [range(40), range(39, -1, -1), range(40).map(func(i): return i * 7 % 40)].map(func(order):
		var song = SynthSequence.new()
		song.add_note(song.add_track(SynthPatch.new()), 39.0, 60, 1.0)
		for i in order:
			song.set_tempo(i, 50.0)
			song.set_tempo(i, 100.0 + i)
			song.add_marker(i, "first")
			song.add_marker(i, "second")
			if i % 16 == 0:
				near(song.get_length(), song.beat_to_seconds(40.0), 1e-9)
		return song
	)
	for song in songs:
		equal([song.data.tempos, song.get_markers()], [songs[0].data.tempos, songs[0].get_markers()])
		near(song.get_length(), range(40).reduce(func(sum, i): return sum + 60.0 / (100.0 + i), 0.0), 1e-9)
