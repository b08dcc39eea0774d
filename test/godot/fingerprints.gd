extends "suite.gd"
## Prints a digest of each sound, for other platforms' to be compared with.


func fingerprint(title, stream, frames):
	var playback = stream.instantiate_playback()
	playback.start()
	var mixed = playback.mix_audio(1.0, frames) + playback.mix_audio(1.1, 1024)
	above(Sound.peak(Sound.left(mixed)), 0.0, title)
	print("SOUND ", title, " ", mixed.to_byte_array().hex_encode().md5_text())


func test_every_preset_a_generated_effect_and_a_song():
	for each in preset_names():
		fingerprint(each, preset(each), 20480)
	for kind in 8:
		fingerprint("kind_%d" % kind, SynthPatch.generate(kind, 5), 2048)
	fingerprint("song", SynthSequence.load_midi("res://scenes/music/lantern_walk.mid"), 240000)
