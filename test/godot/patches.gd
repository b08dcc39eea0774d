extends "suite.gd"


func beep(properties = {}):
	return with(SynthPatch.new(), properties.merged(FLAT).merged({"duration": 0.2, "amplitude": 0.25}))


func playing(stream, player = AudioStreamPlayer.new()):
	player.stream = stream
	add_child(player)
	player.play()
	return player


func pcm_left(wav):
	var data = wav.data
	return range(0, data.size(), 4).map(func(offset): return data.decode_s16(offset) / 32768.0)


func test_a_patch_plays_one_note_in_any_player_and_finishes():
	add_child(Camera3D.new())
	for player in [AudioStreamPlayer.new(), AudioStreamPlayer2D.new(), with(AudioStreamPlayer3D.new(), {"position": Vector3.FORWARD})]:
		await hush()
		await playing(beep(), player).finished
		var heard = await listen(0.05)
		near(Sound.rises(heard, Sound.peak(heard) / 4).size(), 88, 1, "cycles through %s" % player.get_class())


func test_notes_overlap_with_max_polyphony():
	var player = with(AudioStreamPlayer.new(), {"max_polyphony": 3})
	playing(beep({"duration": 5.0, "graph": graph_of(func(g): return g.gate())}), player)
	player.play()
	player.play()
	near(Sound.peak(await listen_settled()), 0.75, 1e-6)


func test_a_patch_plays_in_a_randomizer_and_a_playlist():
	var randomizer = with(AudioStreamRandomizer.new(), {"random_pitch": 1.5})
	randomizer.add_stream(0, beep())
	var pitches = []
	seed(1)
	for i in 3:
		await hush()
		await playing(randomizer).finished
		pitches.append(Sound.pitch(await listen(0.05)))
	check(pitches.min() > 440.0 / 1.5 and pitches.max() < 440.0 * 1.5 and pitches.max() - pitches.min() > 10.0, str(pitches))

	var playlist = with(AudioStreamPlaylist.new(), {"stream_count": 1, "loop": true, "fade_time": 0.0})
	playlist.set_list_stream(0, beep({"duration": 0.05, "release": 0.05}))
	playing(playlist)
	above(Sound.peak(await listen_settled(0.3)), 0.2, "a later round")


func test_a_patch_can_start_part_way():
	var playback = beep({"duration": 1.0}).instantiate_playback()
	playback.start(0.75)
	var samples = Sound.left(playback.mix_audio(1.0, 24000))
	equal(samples.size(), 12096)
	near(Sound.rises(samples, 0.1).size(), 110, 1, "cycles")
	equal(playback.mix_audio(1.0, 512).size(), 0)
	check(not playback.is_playing())


func test_bake_renders_the_whole_note():
	var patch = with(SynthPatch.new(), {"waveform": Synth.WAVEFORM_SAWTOOTH})
	var wav = patch.bake(22050)
	var synth = manual({"sample_rate": 22050})
	synth.apply_patch(patch)
	synth.trigger(patch.duration)
	equal([wav.mix_rate, wav.stereo, patch.bake().mix_rate, patch.get_length()], [22050, true, 48000, 0.75])
	below(Sound.difference(pcm_left(wav), Sound.left(synth.render(5513 + 11025))), 1.0 / 32768.0)


func test_a_bake_has_a_limit():
	equal(beep({"duration": 601.0}).bake(), null)
	logged(["SynthPatch.bake()", "600 s"])
	equal(beep({"graph": graph_of(func(_g): return 0.5)}).bake(8000), null)
	logged(["SynthPatch.bake()", "600 s"])


func test_copying_in_and_out_loses_nothing():
	var patch = with(SynthPatch.new(), {"graph": graph_of(func(g): return g.gate())})
	var names = ["graph"]
	for property in ClassDB.class_get_property_list("SynthPatch", true):
		if property.type in [TYPE_INT, TYPE_FLOAT] and property.name not in ["duration", "start_delay", "max_instances"]:
			patch.set(property.name, 1 if property.type == TYPE_INT else patch.get(property.name) + 0.1 / 3.0)
			names.append(property.name)
	above(names.size(), 31)
	for synth in [manual(), manual({}, PolySynth.new())]:
		synth.apply_patch(patch)
		ResourceSaver.save(synth.to_patch(), "res://copy.tres")
		var copy = ResourceLoader.load("res://copy.tres", "", ResourceLoader.CACHE_MODE_IGNORE)
		equal(copy.graph.data, patch.graph.data)
		for property in names:
			equal(synth.get(property), patch.get(property), property)
			if property != "graph":
				near(copy.get(property), patch.get(property), 1e-12, property)


func test_every_preset_loads_and_sounds():
	above(preset_names().size(), 350)
	for each in preset_names():
		above(Sound.peak(pcm_left(preset(each).bake(22050))), 0.05, each)


## The files of format 1 and their sound. Add to these, and never change them.
func test_released_files_open_and_sound_the_same():
	var folder = "res://test/fixtures/format-1/"
	var scene = load(folder + "scene.tscn").instantiate()
	var synths = {"mono": scene.get_node("Mono"), "poly": scene.get_node("Poly"), "patch": manual(), "graph": manual()}
	synths.patch.apply_patch(load(folder + "patch.tres"))
	synths.graph.graph = load(folder + "graph.tres")
	equal([synths.mono.bus, synths.mono.player, synths.mono.latency, synths.poly.max_voices], [&"Music", ^"../Player", 0.08, 5])
	for each in synths:
		synths[each].sample_rate = 16000
		synths[each].play_note(57, 0.1)
		synths[each].play_note(64, 0.1, 0.6, 0.05)
		var expected = FileAccess.get_file_as_bytes(folder + each + ".f32").to_float32_array()
		above(Sound.peak(expected), 0.05)
		below(Sound.difference(synths[each].render(4000).to_byte_array().to_float32_array(), expected), 1e-4, each)
	scene.free()


func test_a_graph_of_format_2_opens_and_sounds_the_same():
	var folder = "res://test/fixtures/format-2/"
	var synth = manual({"graph": load(folder + "graph.tres"), "sample_rate": 16000})
	synth.play_note(57, 0.1)
	synth.play_note(64, 0.1, 0.6, 0.05)
	var expected = FileAccess.get_file_as_bytes(folder + "graph.f32").to_float32_array()
	above(Sound.peak(expected), 0.05)
	below(Sound.difference(synth.render(4000).to_byte_array().to_float32_array(), expected), 1e-4)
