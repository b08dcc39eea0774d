extends "suite.gd"


func tone_graph():
	return graph_of(func(g): return g.multiply(g.cos(g.phasor(440.0)), g.line("level", 0.0)))


func full_graph():
	var g = SynthGraph.new()
	var sampled = g.sample(sine_wav(8000, 300.0), g.multiply(g.pitch(), 1.0 / 440.0))
	var source = g.add(g.add(g.oscillator(Synth.WAVEFORM_SQUARE, g.pitch()), g.cos(g.phasor(0.1 + 0.2))), sampled)
	source = g.mix(source, g.string(g.wavetable(PackedFloat32Array([0, 1, 0.3, -1]), g.pitch()), 200.0, g.property("decay")), 0.1)
	var shaped = g.tanh(g.filter(Synth.FILTER_LOWPASS, source, g.line("cutoff", 900.0), 0.3))
	var voice = g.multiply(shaped, g.multiply(g.envelope(0.01, 0.1, 0.5, 0.05), g.velocity()))
	g.output(g.multiply(voice, g.gate()), g.delay(voice, 0.01, 0.5))
	return g


func sine_wav(mix_rate, hertz):
	var data = PackedByteArray()
	data.resize(mix_rate)
	for i in mix_rate / 2:
		data.encode_s16(2 * i, roundi(16384 * sin(TAU * hertz * i / mix_rate)))
	return with(AudioStreamWAV.new(), {"format": AudioStreamWAV.FORMAT_16_BITS, "mix_rate": mix_rate, "data": data})


func note_from(graph):
	var synth = manual({"graph": graph, "amplitude": 1.0})
	synth.trigger(0.2)
	return synth.render(30000)


func test_a_line_ramps_a_continuous_tone():
	var synth = manual({"graph": tone_graph(), "continuous": true})
	synth.ramp("level", 1.0, 1.0)
	var ideal = range(48000).map(func(i): return 0.5 * cos(TAU * 440.0 * i / 48000.0) * i / 48000.0)
	below(Sound.difference(Sound.left(synth.render(48000)), ideal), 1e-6)


func test_a_sample_plays_at_its_pitch_from_any_rate():
	for mix_rate in [8000, 44100, 48000, 96000]:
		var wav = sine_wav(mix_rate, 500.0)
		var samples = Sound.left(note_from(graph_of(func(g): return g.sample(wav))))
		var ideal = range(23900).map(func(i): return 0.5 * sin(TAU * 500.0 * i / 48000.0))
		below(Sound.difference(samples.slice(20, 23900), ideal.slice(20)), 0.002, "error at %s Hz" % mix_rate)
		equal(Sound.peak(samples.slice(24001)), 0.0)
		near(Sound.pitch(Sound.left(note_from(graph_of(func(g): return g.sample(wav, 1.5)))).slice(0, 15000)), 750.0, 0.1)


func test_a_sample_may_be_compressed_or_a_patch():
	var streams = [AudioStreamOggVorbis.load_from_file("res://test/fixtures/a440.ogg"), SynthPatch.new()]
	sine_wav(22050, 440.0).save_to_wav("res://tone.wav")
	streams.append(AudioStreamWAV.load_from_file("res://tone.wav", {"compress/mode": 2}))
	for stream in streams:
		near(Sound.pitch(Sound.left(note_from(graph_of(func(g): return g.sample(stream)))).slice(2000, 9000)), 440.0, 0.2)


func sampled(stream):
	return Sound.left(note_from(graph_of(func(g): return g.sample(stream))))


func test_a_sample_is_the_same_whatever_its_loop_and_the_servers_speed():
	var wav = preset("laser").bake(22050)
	var ogg = AudioStreamOggVorbis.load_from_file("res://test/fixtures/a440.ogg")
	var list = with(AudioStreamPlaylist.new(), {"stream_count": 2, "stream_0": wav, "stream_1": preset("kick")})
	var both = with(AudioStreamSynchronized.new(), {"stream_count": 2, "stream_0/stream": wav, "stream_1/stream": preset("kick")})
	var streams = [wav, ogg, preset("coin"), list, both]
	var expected = streams.map(sampled)
	with(wav, {"loop_begin": 1000, "loop_end": 2000})
	with(ogg, {"loop": true, "loop_offset": 0.05})
	for loop_mode in [1, 2, 3]:
		wav.loop_mode = loop_mode
		AudioServer.playback_speed_scale = [0.3, 1.0, 2.5][loop_mode - 1]
		for i in streams.size():
			above(Sound.peak(expected[i]), 0.1)
			below(Sound.difference(sampled(streams[i]), expected[i]), 1e-6, streams[i].get_class())
		equal([wav.loop_mode, ogg.loop], [loop_mode, true])
	AudioServer.playback_speed_scale = 1.0


func test_a_looped_sample_follows_the_streams_loop_points():
	var ramp = PackedByteArray()
	ramp.resize(2000)
	for i in 1000:
		ramp.encode_s16(2 * i, 16 * i)
	var wav = with(AudioStreamWAV.new(), {"format": 1, "mix_rate": 48000, "data": ramp, "loop_begin": 200, "loop_end": 600})
	# For each loop mode: the lowest and highest frame that repeats, and the frames in one round.
	for each in [[0, 0, 999, 1000], [1, 200, 599, 400], [3, 200, 599, 400]]:
		wav.loop_mode = each[0]
		var frames = Array(Sound.left(note_from(graph_of(func(g): return g.sample(wav, 1.0, true)))).slice(3000, 9000)).map(func(x): return roundi(x * 2048))
		near(frames.min(), each[1], 1)
		near(frames.max(), each[2], 1)
		equal(frames.slice(0, 1000), frames.slice(each[3], each[3] + 1000))
	var ogg = with(AudioStreamOggVorbis.load_from_file("res://test/fixtures/a440.ogg"), {"loop": true, "loop_offset": 0.05})
	var synth = manual({"graph": graph_of(func(g): return g.sample(ogg, 1.0, true)), "continuous": true})
	synth.render(int(3 * ogg.get_length() * rate))
	near(Sound.pitch(Sound.left(synth.render(24000))), 440.0, 3.0)


func test_a_graph_survives_a_scene_a_binary_file_and_duplication():
	var graph = full_graph()
	var expected = note_from(graph)
	above(Sound.peak(Sound.right(expected)), 0.3)
	ResourceSaver.save(packed(manual({"graph": graph})), "res://graph.tscn")
	ResourceSaver.save(graph, "res://graph.res")
	var loaded = load("res://graph.tscn").instantiate()
	for copy in [loaded.graph, load("res://graph.res"), graph.duplicate(), graph.duplicate(true)]:
		check(copy != graph and note_from(copy) == expected)
	loaded.free()


func test_a_new_output_reaches_the_synths_that_play_the_graph():
	var graph = graph_of(func(_g): return 0.5)
	var synth = manual({"graph": graph, "continuous": true})
	equal(synth.render(10)[-1].x, 0.25)
	graph.output(1.0, -1.0)
	equal(synth.render(480)[-1], Vector2(0.5, -0.5))


func test_mistakes_get_clear_errors_and_the_old_sound_goes_on():
	var old = graph_of(func(g): return g.cos(g.phasor(440.0)))
	var synth = manual({"graph": old, "continuous": true})
	var g = SynthGraph.new()
	equal(g.cos(old.pitch()), null)
	logged(["SynthGraph.cos()", "another graph"])
	g.add(SynthSignal.new(), 1.0)
	logged(["SynthGraph.add()", "a cannot be"])
	g.phasor(NAN)
	logged(["SynthGraph.phasor()", "hz cannot be NaN"])
	g.delay(0.0, 10.5)
	logged(["SynthGraph.delay()", "10.5", "limit is 10"])
	g.line("attack")
	logged(["SynthGraph.line()", "sound property"])
	g.callv("oscillator", [9, 440.0])
	logged(["SynthGraph.oscillator()", "WAVEFORM_SINE"])
	g.sample(AudioStreamGenerator.new())
	logged(["SynthGraph.sample()", "with a length"])
	synth.graph = g
	logged(["MonoSynth.graph", "no output"])
	for i in 1024:
		g.pitch()
	g.gate()
	logged(["SynthGraph.gate()", "1024"])

	var hungry = graph_of(func(each): return each.delay(each.delay(each.gate(), 10.0), 10.0))
	var poly = manual({"max_voices": 256}, PolySynth.new())
	poly.graph = hungry
	logged(["PolySynth.graph", "512 MB"])
	check(synth.graph == old and poly.graph == null)
	near(Sound.pitch(Sound.left(synth.render(4800))), 440.0, 0.1)


func test_damaged_data_is_refused_and_kept():
	for damage in [
		[{"version": 4}, "Update the addon"],
		[{"version": null}, "version cannot be null"],
		[{"signals": 3}, "signals cannot be 3"],
		[{"signals": [["theremin"]]}, '"theremin"'],
		[{"signals": [["cos", [0]]]}, "earlier signal"],
		[{"signals": [["cos"]]}, "cycles cannot be"],
		[{"signals": [["sample", null, 1.0]]}, "stream cannot be null"],
		[{"output": [[99], [0]]}, "earlier signal"],
	]:
		var data = tone_graph().data.merged(damage[0], true)
		var graph = with(SynthGraph.new(), {"data": data})
		logged(["SynthGraph.data", damage[1]])
		equal(graph.data, data)
		equal(with(manual(), {"graph": graph}).graph, null)
		logged(["MonoSynth.graph", damage[1]])

		var working = tone_graph()
		working.data = data
		logged(["SynthGraph.data"])
		equal(working.data, tone_graph().data)


func test_a_scene_keeps_a_graph_that_it_cannot_play():
	var graph = full_graph()
	for edit in [['"version": 1', '"version": 4', ["SynthGraph.data", "MonoSynth.graph"]], ['"output": [', '"output": [], "x": [', ["MonoSynth.graph"]]]:
		var synth = reloaded(packed(manual({"graph": graph})), "res://newer.tscn", edit[0], edit[1], edit[2])
		equal([synth.graph.data.signals.size(), synth.to_patch().graph], [graph.data.signals.size(), synth.graph])
		synth.trigger()
		near(Sound.pitch(Sound.left(synth.render(9600).slice(6000))), 440.0, 0.1, "the stock voice")
		synth.graph.data = graph_of(func(_g): return 0.5).data
		equal(synth.render(480)[-1].x, 0.25, "once mended")

	var opened = reloaded(packed(manual({"graph": graph})), "res://newer.tscn", '"version": 1', '"version": 4', ["SynthGraph.data", "MonoSynth.graph"])
	var saved_again = reloaded(packed(opened), "res://again.tscn", '"version": 4', '"version": 1', [])
	check(note_from(saved_again.graph) == note_from(graph))


func test_a_patch_keeps_a_graph_that_it_cannot_play():
	var patch = with(SynthPatch.new(), {"graph": full_graph()})
	var opened = reloaded(patch, "res://newer.tres", '"version": 1', '"version": 4', ["SynthGraph.data", "SynthPatch.graph"])
	check(opened.bake().data == SynthPatch.new().bake().data, "the stock voice")
	var synth = manual({"pan": 1.0})
	synth.apply_patch(opened)
	logged(["MonoSynth.apply_patch()", "Update the addon"])
	check(synth.graph == null and synth.pan == 1.0)
	check(reloaded(opened, "res://again.tres", '"version": 4', '"version": 1', []).bake().data == patch.bake().data)


func test_a_graph_that_a_synth_takes_also_loads_with_its_scene():
	var g = SynthGraph.new()
	var echo = g.gate()
	var synth = manual({"max_voices": 2, "sample_rate": 8000, "graph": graph_of(func(_g): return 0.0)}, PolySynth.new())
	while errors.is_empty():
		echo = g.delay(echo, 10.0)
		g.output(echo)
		synth.graph = g.duplicate()
	logged(["PolySynth.graph", "512 MB"])
	var copy = packed(synth).instantiate()
	add_child(copy)
	equal([copy.graph, copy.max_voices], [synth.graph, 2])


func test_the_largest_graph_plays():
	var g = SynthGraph.new()
	var sum = g.gate()
	for i in 1023:
		sum = g.add(sum, -1.0 / 2046.0)
	g.output(sum)
	near(note_from(g)[100].x, 0.5, 1e-6)
