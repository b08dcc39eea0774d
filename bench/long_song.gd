extends "measure.gd"
## What a long MIDI file costs to load, to start, to seek in and to keep.


func measure() -> void:
	var path := OS.get_cmdline_user_args()[0]
	var before := resident_kilobytes()
	var start := Time.get_ticks_usec()
	var song := SynthSequence.load_midi(path)
	figures.load_ms = (Time.get_ticks_usec() - start) / 1e3

	var player := AudioStreamPlayer.new()
	root.add_child(player)
	player.stream = song
	figures.start_ms = microseconds(player.play) / 1e3
	await wait(2.0)
	figures.megabytes = (resident_kilobytes() - before) / 1024.0
	figures.restart_ms = await median_of_frames(func(_i: int) -> void: player.play())
	figures.tween_ms = await median_of_frames(func(i: int) -> void: song.set("tracks/0/volume", 1.0 - i / 100.0))
	var tween_all := func(i: int) -> void:
		for track in song.get_track_count():
			song.set("tracks/%d/volume" % track, 1.0 - i / 100.0)
	figures.tweens_ms = await median_of_frames(tween_all) / song.get_track_count()
	# A sequence gives its edits to its playbacks at the end of the frame, or when a script mixes one before that.
	var edit_and_publish := func(i: int) -> void:
		song.add_note(i % song.get_track_count(), 600.0 + i, 60, 1.0)
		player.get_stream_playback().mix_audio(1.0, 1)
	player.play(0.9 * song.get_length())
	player.stream_paused = true
	figures.edit_ms = await median_of_frames(edit_and_publish)
	player.free()

	var sequencer := SynthSequencer.new()
	sequencer.sequence = song
	root.add_child(sequencer)
	await wait(0.1)
	figures.sequencer_ms = microseconds(sequencer.play) / 1e3
	sequencer.free()

	figures.seek_ms = worst_seek_ms(song)
	var graph := SynthGraph.new()
	var tone := graph.multiply(graph.oscillator(Synth.WAVEFORM_SAWTOOTH, graph.pitch()), graph.envelope(0.01, 0.2, 0.3, 0.1))
	graph.output(graph.add(tone, graph.delay(tone, 0.375, 0.6)))
	var echo := SynthPatch.new()
	echo.graph = graph
	for track in song.get_track_count():
		song.set_track_patch(track, echo)
	figures.echo_seek_ms = worst_seek_ms(song)
	await wait(0.3)


func median_of_frames(work: Callable) -> float:
	var times: Array[float] = []
	for i in 41:
		await process_frame
		times.append(microseconds(work.bind(i)) / 1e3)
	return median(times)


func worst_seek_ms(song: SynthSequence) -> float:
	var playback := song.instantiate_playback()
	playback.start()
	var worst := 0.0
	for place in 40:
		var rounds: Array[float] = []
		for _round in 3:
			playback.mix_audio(1.0, 512)
			rounds.append(microseconds(playback.seek.bind(song.get_length() * place / 40.0)) / 1e3)
		worst = maxf(worst, median(rounds))
	return worst
