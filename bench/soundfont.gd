extends "measure.gd"
## What a large SoundFont costs to load and to play many times over. The arguments are it and a song.


func measure() -> void:
	var paths := OS.get_cmdline_user_args()[0].split(",")
	var start := Time.get_ticks_usec()
	var bank := SynthBank.load_soundfont(paths[0])
	figures.load_ms = (Time.get_ticks_usec() - start) / 1e3

	var song := SynthSequence.load_midi(paths[1])
	song.bank = bank
	figures.start_ms = microseconds(play.bind(song)) / 1e3
	await wait(1.0)
	var before := resident_kilobytes()
	for i in 8:
		play(song)
		var piano := PolySynth.new()
		root.add_child(piano)
		piano.apply_patch(bank.get_patch(0))
		piano.play_note(48 + 3 * i, 5.0)
	await wait(5.0)
	figures.megabytes = (resident_kilobytes() - before) / 1024.0
	for child in root.get_children():
		child.free()
	await wait(0.3)


func play(song: SynthSequence) -> void:
	var player := AudioStreamPlayer.new()
	root.add_child(player)
	player.stream = song
	player.play()
