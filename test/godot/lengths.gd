extends "suite.gd"
## The length of a patch, and starting far into one.


func patch_of(build, properties = {}):
	return with(SynthPatch.new(), properties.merged({"graph": graph_of(build)}))


func frames_from(patch, from_seconds, count):
	var playback = patch.instantiate_playback()
	playback.start(from_seconds)
	return Sound.left(playback.mix_audio(1.0, count))


func test_every_preset_has_the_length_of_its_bake():
	for file in preset_names():
		var patch = preset(file)
		var plain = with(patch.duplicate(), {"variation": 0.0})
		near(plain.get_length(), plain.bake().get_length(), 1e-9, file)
		if patch.variation > 0.0:
			# Each playback is another, and one length must hold all that is heard of them.
			var data = patch.bake(48000).data
			var rest = range(4 * int(48000 * patch.get_length()), data.size(), 2).map(data.decode_s16)
			below(Sound.peak(rest + [0]) / 32768.0, 1e-3, file)


func test_a_start_delay_is_silence_before_the_same_sound():
	var plain = preset("laser")
	var late = with(plain.duplicate(), {"start_delay": 0.25})
	near(late.get_length(), plain.get_length() + 0.25, 1e-9)
	near(late.bake().get_length(), late.get_length(), 1e-4)
	var whole = frames_from(late, 0.0, 16000)
	equal(Sound.peak(whole.slice(0, 12000)), 0.0)
	below(Sound.difference(whole.slice(12000), frames_from(plain, 0.0, 4000)), 1e-6)
	for seconds in [0.125, 0.3125]:
		below(Sound.difference(frames_from(late, seconds, 16000 - int(48000 * seconds)), whole.slice(int(48000 * seconds))), 1e-6, str(seconds))


func test_so_has_any_graph_that_ends():
	var sample = preset("kick").bake()
	var builds = {
		"a gate": func(g): return g.gate(),
		"echoes": func(g): return g.delay(g.multiply(g.cos(g.phasor(300.0)), g.gate()), 0.7, 0.6),
		"a ringing filter": func(g): return g.filter(Synth.FILTER_BANDPASS, g.gate(), 30.0, 1.0),
		"a sample": func(g): return g.sample(sample, 0.3),
		"a sample with vibrato": func(g): return g.sample(sample, g.add(0.4, g.multiply(g.cos(g.phasor(3.0)), 0.3))),
		"a release that audio sets": func(g): return g.envelope(0.0, 0.0, 1.0, g.add(g.phasor(2.0), 0.2)),
	}
	for title in builds:
		var patch = patch_of(builds[title])
		near(patch.get_length(), patch.bake().get_length(), 1e-9, title)


func test_the_length_follows_the_patch_and_its_graph():
	var patch = with(SynthPatch.new(), FLAT.merged({"duration": 86400.0}))
	near(patch.get_length(), 86400.002, 1e-9)
	with(patch, {"duration": 3600.0, "graph": graph_of(func(g): return g.envelope(0.0, 0.0, 1.0, 2.0))})
	near(patch.get_length(), 3602.0, 1e-9)
	patch.graph.output(patch.graph.delay(patch.graph.gate(), 0.5))
	near(patch.get_length(), 3601.05, 0.05)


func test_a_patch_that_never_ends_has_no_length_and_plays_on():
	for build in [func(g): return g.cos(g.phasor(440.0)), func(g): return g.oscillator(Synth.WAVEFORM_PINK_NOISE, 0.0)]:
		var patch = patch_of(build)
		equal(patch.get_length(), 0.0)
		above(Sound.peak(frames_from(patch, 5000.0, 4800)), 0.1)


func test_a_seek_lands_on_the_right_point_of_each_stage():
	var patch = patch_of(func(g): return g.envelope(40.0, 50.0, 0.5, 60.0), {"duration": 80000.0, "amplitude": 1.0})
	for point in [[10.0, 0.25], [65.0, 0.75], [700.0, 0.5], [79999.0, 0.5], [80045.0, 0.125]]:
		near(frames_from(patch, point[0], 1)[0], point[1], 1e-6, "at %s s" % point[0])
	equal(frames_from(patch, 80059.5, 48000).size(), 24000)


func test_a_seek_finds_the_level_and_pitch_of_the_stock_voice():
	var patch = with(SynthPatch.new(), {
		"duration": 9.0, "decay": 8.0, "sustain": 0.1, "release": 3.0, "envelope_curve": Synth.CURVE_EXPONENTIAL,
		"mod_to_pitch": 12.0, "mod_decay": 20.0, "mod_release": 4.0, "lfo_to_amplitude": 0.5, "lfo_rate": 0.3,
	})
	var whole = frames_from(patch, 0.0, 10.1 * rate)
	for seconds in [2.0, 6.0, 10.0]:
		var expected = whole.slice(seconds * rate, seconds * rate + 2400)
		var sought = frames_from(patch, seconds, 2400)
		near(Sound.peak(sought) / Sound.peak(expected), 1.0, 0.02, "level")
		near(Sound.pitch(sought) / Sound.pitch(expected), 1.0, 0.002, "pitch")


func test_a_seek_finds_its_place_in_a_sample():
	var fade = patch_of(func(g): return g.envelope(0.0, 20.0, 0.0, 0.0), {"duration": 20.0, "amplitude": 1.0}).bake(8000)
	near(frames_from(patch_of(func(g): return g.sample(fade, 0.5), {"amplitude": 1.0}), 30.0, 1)[0], 0.25, 0.001)
