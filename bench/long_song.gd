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
	player.free()

	var sequencer := SynthSequencer.new()
	sequencer.sequence = song
	root.add_child(sequencer)
	await wait(0.1)
	figures.sequencer_ms = microseconds(sequencer.play) / 1e3
	sequencer.free()

	var playback := song.instantiate_playback()
	playback.start()
	figures.seek_ms = 0.0
	for place in 40:
		var turns: Array[float] = []
		for turn in 3:
			playback.mix_audio(1.0, 512)
			turns.append(microseconds(playback.seek.bind(song.get_length() * place / 40.0)) / 1e3)
		figures.seek_ms = maxf(figures.seek_ms, median(turns))
	await wait(0.3)
