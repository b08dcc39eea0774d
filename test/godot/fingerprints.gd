extends "suite.gd"
## Prints a digest of each sound, for other platforms' to be compared with.


func fingerprint(title, stream, frames):
	var playback = stream.instantiate_playback()
	playback.start()
	var mixed = playback.mix_audio(1.0, frames) + playback.mix_audio(1.1, 1024)
	above(Sound.peak(Sound.left(mixed)), 0.0, title)
	print("SOUND ", title, " ", mixed.to_byte_array().hex_encode().md5_text())


func test_every_preset_generated_effects_and_a_song_on_each_kind_of_bank():
	for each in preset_names():
		fingerprint(each, preset(each), 20480)
	for kind in 8:
		fingerprint("kind_%d" % kind, SynthPatch.generate(kind, 5), 2048)
	fingerprint("sfxr", SynthPatch.from_sfxr(SFXR_JSON), 20480)
	var source = "() => { let y = 0.1; return (x) => (y = Math.tanh(Math.sin(7 * x + y) + Math.exp(-x) ** 1.5 * Math.random()) % 0.7 + ((x * 1e12) >>> 28) / 99); }"
	fingerprint("code", with(SynthPatch.new(), {"graph": graph_of(func(g): return g.code(source, [g.phasor(110.0)]))}), 20480)
	var soundfont = SynthBank.load_soundfont(SOUNDFONT)
	for info in soundfont.get_programs():
		if info.program < 128:
			fingerprint("soundfont_%d_%d" % [info.program, info.variation], soundfont.get_patch(info.program, info.variation), 20480)
	var banks = {"soundfont": soundfont}
	for bank_name in ["natural", "classic"]:
		banks[bank_name] = load("res://addons/timbrel/banks/%s.tres" % bank_name)
	for bank_name in banks:
		var song = SynthSequence.load_midi("res://addons/timbrel/songs/lantern_walk.mid")
		song.bank = banks[bank_name]
		# The small SoundFont has only a few programs.
		for track in song.get_track_count() if bank_name == "soundfont" else 0:
			song.set_track_program(track, 0)
		fingerprint("song_on_" + bank_name, song, 240000)
