extends "suite.gd"
## Runs at several mix rates.


func test_a4_is_440_hz_whatever_the_sample_rate(mode):
	var synth = live(mode, {"latency": 0.3})
	synth.note_on("A4")
	for sample_rate in [0, 96000, 11025]:
		synth.sample_rate = sample_rate
		await listen(0.2)
		near(Sound.pitch(await listen_settled()), 440.0, 0.05, "at %s Hz" % sample_rate)


func test_a_patch_is_in_tune():
	var player = AudioStreamPlayer.new()
	player.stream = with(SynthPatch.new(), {"duration": 5.0})
	add_child(player)
	player.play()
	near(Sound.pitch(await listen_settled()), 440.0, 0.05)
