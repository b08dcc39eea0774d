extends "suite.gd"
## Patches that loop, and that follow a player's parameters and their playback's ramps.

const BLOCK = 512


## A sine whose pitch and level are lines.
func tone(properties = {}):
	var graph = graph_of(func(g):
		var sine = g.oscillator(Synth.WAVEFORM_SINE, g.line("hertz", 200.0, 50.0, 2000.0))
		return g.multiply(g.multiply(sine, g.line("level", 0.5, 0.0, 1.0)), g.envelope(0.005, 0.0, 1.0, 0.05)))
	return with(SynthPatch.new(), {"graph": graph, "duration": 0.1, "amplitude": 1.0}.merged(properties, true))


func player_of(stream, parameters = {}, player = AudioStreamPlayer.new()):
	player.stream = stream
	add_child(player)
	for key in parameters:
		player["parameters/" + key] = parameters[key]
	return player


## A player's playback that the mixer leaves alone, so that the test can mix it.
func paused_playback(player):
	AudioServer.lock()
	player.play()
	var playback = player.get_stream_playback()
	player.stream_paused = true
	AudioServer.unlock()
	# The mixer takes one more block to fade it.
	await listen(0.05)
	return playback


func started(stream, from_seconds = 0.0):
	var playback = stream.instantiate_playback()
	playback.start(from_seconds)
	return playback


func mix(playback, seconds, scale = 1.0):
	var samples = PackedFloat32Array()
	while playback.is_playing() and samples.size() < seconds * rate:
		samples += Sound.left(playback.mix_audio(scale, BLOCK))
	return samples


func tail(samples, seconds = 0.2):
	return samples.slice(-int(seconds * rate))


func test_a_loop_holds_a_sound_that_sustains_until_it_is_released():
	var playback = started(tone({"loop": true}))
	var held = mix(playback, 3.0)
	near(Sound.peak(tail(held)), Sound.peak(held), 0.001)
	playback.release()
	var released = mix(playback, 1.0)
	near(released.size() / rate, 0.05, 0.002, "the release")
	below(Sound.click(held + released), 0.001)
	check(not playback.is_playing())


func test_a_loop_starts_a_sound_again_that_dies_away():
	var playback = started(with(SynthPatch.new(), {"attack": 0.0, "decay": 0.1, "sustain": 0.0, "duration": 0.2, "loop": true}))
	var starts = Sound.onsets(mix(playback, 2.0))
	above(starts.size(), 8)
	for i in range(2, starts.size()):
		near(starts[i] - starts[i - 1], starts[1] - starts[0], 1, "the period")
	near(playback.get_loop_count(), starts.size() - 1, 1)


func test_every_looping_preset_still_sounds_long_after_its_length():
	for title in ["rain", "wind", "fire", "engine", "helicopter", "waves", "water_stream", "siren", "bird", "footstep"]:
		var patch = with(preset("natural/" + title).duplicate(), {"loop": true})
		var playback = started(patch)
		for i in int(12.0 * rate / 4096):
			playback.mix_audio(1.0, 4096)
		above(Sound.peak(mix(playback, 3.0)), 0.01, title)


func test_a_loop_can_seek_and_change_speed():
	var patch = tone({"loop": true})
	var playback = started(patch, 100.0)
	near(Sound.pitch(mix(playback, 0.3)), 200.0, 0.5)
	playback.seek(5.0)
	near(Sound.pitch(tail(mix(playback, 0.3, 1.5))), 300.0, 0.5)


func test_two_emitters_of_one_loop_differ():
	for title in ["rain", "wind", "fire", "engine"]:
		var patch = with(preset("natural/" + title).duplicate(), {"loop": true})
		above(Sound.difference(mix(started(patch), 1.0), mix(started(patch), 1.0)), 0.01, title)
		patch.variation = 0.0
		equal(Sound.difference(mix(started(patch), 0.2), mix(started(patch), 0.2)), 0.0, title)


func test_a_players_parameter_is_heard_in_the_next_block_and_null_gives_it_back():
	var patch = tone()
	var player = player_of(patch, {"looping": true, "hertz": 400.0})
	var playback = await paused_playback(player)
	var before = mix(playback, 0.3)
	near(Sound.pitch(before), 400.0, 0.5)
	player["parameters/level"] = 0.0
	below(Sound.peak(mix(playback, 0.001).slice(-110)), 0.8 * Sound.peak(before))
	player["parameters/level"] = null
	player["parameters/hertz"] = 1e9
	var after = tail(mix(playback, 0.3))
	near(Sound.pitch(after), 2000.0, 1.0, "a value beyond the range")
	near(Sound.peak(after), Sound.peak(before), 0.01)
	equal(patch.get("lines/hertz"), 200.0)
	player["parameters/looping"] = false
	below(mix(playback, 1.0).size() / rate, 0.06)


func test_a_value_that_is_written_in_every_frame_makes_no_steps():
	var player = player_of(tone({"loop": true}))
	var playback = await paused_playback(player)
	var samples = PackedFloat32Array()
	for frame in 60:
		player["parameters/level"] = float(frame % 2)
		samples += Sound.left(playback.mix_audio(1.0, int(rate / 60.0)))
	above(Sound.peak(samples), 0.3)
	# The sine itself bends by 0.0008 at full level. A jump of the level would show at up to 1.
	below(Sound.click(samples), 0.003)


func test_many_writes_between_two_blocks_leave_the_last():
	var player = player_of(tone({"loop": true}))
	var playback = await paused_playback(player)
	for i in 5000:
		player["parameters/hertz"] = 100.0 + i / 10.0
	near(Sound.pitch(tail(mix(playback, 0.3))), 599.9, 0.5)


func test_velocity_reaches_the_next_note():
	var patch = with(SynthPatch.new(), FLAT.merged({"loop": true}))
	var peaks = []
	for velocity in [null, 0.5]:
		peaks.append(Sound.peak(mix(await paused_playback(player_of(patch, {"velocity": velocity})), 0.1)))
	below(peaks[1], 0.6 * peaks[0])
	above(peaks[1], 0.2 * peaks[0])


func test_a_ramp_moves_one_playback_alone():
	var patch = tone({"loop": true})
	var playbacks = [started(patch), started(patch)]
	playbacks[0].ramp("hertz", 600.0, 1.0)
	near(Sound.pitch(tail(mix(playbacks[0], 0.55), 0.1)), 400.0, 8.0, "half way")
	near(Sound.pitch(tail(mix(playbacks[0], 1.0))), 600.0, 0.5)
	near(Sound.pitch(mix(playbacks[1], 0.3)), 200.0, 0.5)
	near(Sound.pitch(mix(started(patch), 0.3)), 200.0, 0.5)


func test_a_ramp_before_the_first_block_is_as_the_patchs_own_value():
	var patch = with(preset("natural/impact_metal").duplicate(), {"variation": 0.0})
	var playbacks = [started(patch), patch.instantiate_playback()]
	for playback in playbacks:
		playback.ramp("size", 2.0, 0.0)
	# A 2D or 3D player starts its playback later than `play()`.
	playbacks[1].start()
	var wanted = mix(started(with(patch, {"lines/size": 2.0})), 0.3)
	for playback in playbacks:
		below(Sound.difference(mix(playback, 0.3), wanted), 1e-5)


func test_every_line_of_an_endless_effect_is_heard_while_it_plays():
	for title in ["engine", "wind", "rain", "fire", "water_stream", "waves", "helicopter", "siren", "applause"]:
		var patch = with(preset("natural/" + title).duplicate(), {"variation": 0.0, "loop": true})
		var plain = started(patch)
		mix(plain, 0.5)
		var unsteered = mix(plain, 0.5)
		for line in patch.get_property_list().filter(func(each): return each.name.begins_with("lines/")):
			var playback = started(patch)
			mix(playback, 0.5)
			playback.ramp(line.name.get_file(), float(line.hint_string.get_slice(",", 1)), 0.02)
			above(Sound.difference(mix(playback, 0.5), unsteered), 0.001, title + " " + line.name)


func test_a_playback_keeps_the_sound_that_it_started_with():
	var patch = tone({"loop": true})
	var playback = started(patch)
	patch.set("lines/hertz", 500.0)
	near(Sound.pitch(mix(playback, 0.3)), 200.0, 0.5)
	near(Sound.pitch(mix(started(patch), 0.3)), 500.0, 0.5)


func test_each_kind_of_player_follows_a_tween_and_finishes_when_released():
	add_child(with(Camera3D.new(), {"current": true}))
	for player in [AudioStreamPlayer.new(), AudioStreamPlayer2D.new(), AudioStreamPlayer3D.new()]:
		player_of(tone(), {"looping": true, "hertz": 200.0}, player).play()
		await create_tween().tween_property(player, "parameters/hertz", 700.0, 0.15).finished
		await listen(0.15)
		near(Sound.pitch(await listen(0.1)), 700.0, 2.0, player.get_class())
		player.get_stream_playback().release()
		await player.finished


func test_an_animation_steers_all_of_a_players_playbacks():
	var player = with(player_of(tone({"loop": true, "amplitude": 0.3})), {"name": "Motor", "max_polyphony": 3})
	for i in 3:
		player.play()
	var animation = with(Animation.new(), {"length": 0.1})
	animation.track_set_path(animation.add_track(Animation.TYPE_VALUE), "Motor:parameters/level")
	animation.track_insert_key(0, 0.0, 1.0)
	animation.track_insert_key(0, 0.1, 0.0)
	var animator = AnimationPlayer.new()
	add_child(animator)
	animator.add_animation_library("", AnimationLibrary.new())
	animator.get_animation_library("").add_animation("fade", animation)
	above(Sound.peak(await listen(0.1)), 0.05)
	animator.play("fade")
	await animator.animation_finished
	await listen(0.15)
	below(Sound.peak(await listen(0.1)), 1e-4)
	check(player.playing)


func test_a_players_parameters_are_saved_and_do_not_bring_one_patchs_default_to_the_next():
	var player = player_of(tone({"loop": true}), {"level": 0.25})
	var copy = packed(player).instantiate()
	add_child(copy)
	equal([copy["parameters/level"], copy["parameters/hertz"]], [0.25, null])
	var graph = graph_of(func(g): return g.oscillator(Synth.WAVEFORM_SINE, g.line("hertz", 900.0)))
	player.stream = with(SynthPatch.new(), {"graph": graph, "loop": true})
	near(Sound.pitch(mix(await paused_playback(player), 0.3)), 900.0, 0.5)


func test_a_player_lists_the_lines_of_a_graph_that_its_patch_gets_later():
	var player = player_of(SynthPatch.new())
	player.stream.graph = tone().graph
	var listed = player.get_property_list().filter(func(each): return each.name == "parameters/hertz")
	equal(listed.map(func(each): return each.hint_string), ["50,2000,0.001"])


func test_one_instance_too_many_fades_out_the_oldest():
	var patch = tone({"loop": true, "max_instances": 2})
	var playbacks = [started(patch), started(patch)]
	var before = mix(playbacks[0], 0.1)
	playbacks.append(started(patch))
	var fade = mix(playbacks[0], 1.0)
	below(fade.size() / rate, 0.03)
	below(Sound.click(before + fade), Sound.NO_CLICK)
	playbacks[2].stop()
	playbacks.append(started(patch))
	for index in [1, 3]:
		above(Sound.peak(tail(mix(playbacks[index], 0.3))), 0.1, "a stopped one does not count")


func test_a_loop_goes_on_inside_godots_own_streams():
	var patch = tone({"loop": true})
	var synchronized = with(AudioStreamSynchronized.new(), {"stream_count": 1, "stream_0/stream": patch})
	var randomizer = AudioStreamRandomizer.new()
	randomizer.add_stream(0, patch)
	var interactive = with(AudioStreamInteractive.new(), {"clip_count": 1, "clip_0/stream": patch})
	var playlist = with(AudioStreamPlaylist.new(), {"stream_count": 1, "stream_0": patch, "loop": true})
	var polyphonic = started(AudioStreamPolyphonic.new())
	polyphonic.play_stream(patch)
	for playback in [synchronized, randomizer, interactive, playlist].map(started) + [polyphonic]:
		var samples = mix(playback, 2.0)
		above(samples.size() / rate, 1.99, playback.get_class())
		above(Sound.peak(tail(samples)), 0.2, playback.get_class())


func test_a_baked_loop_has_no_seam():
	var wav = tone().bake_loop()
	equal([wav.loop_mode, wav.loop_begin > 0], [AudioStreamWAV.LOOP_FORWARD, true])
	var samples = mix(started(wav), 3.0 * wav.get_length()).slice(int(rate))
	below(Sound.click(samples), 0.001)
	near(Sound.outline(samples).slice(0, -1).min(), Sound.outline(samples).slice(0, -1).max(), 0.02)
	wav = preset("natural/rain").bake_loop()
	var levels = Sound.outline(mix(started(wav), wav.get_length() + 0.5).slice(wav.loop_end - 20000))
	above(levels.slice(0, -1).min(), 0.3 * levels.max(), "rain around its seam")
	equal(preset("coin").bake_loop().loop_begin, 0)


func test_slips_get_messages():
	var patch = tone({"loop": true})
	patch.set("lines/herz", 300.0)
	logged(["herz", 'Did you mean "hertz"'])
	var playback = started(patch)
	playback.ramp("levle", 1.0, 0.0)
	logged(["SynthPlayback.ramp", 'Did you mean "level"'])
	playback.ramp("filter_cutoff", 100.0, 0.0)
	logged(["does not read filter_cutoff"])
	var player = player_of(patch)
	playback = await paused_playback(player)
	for value in [NAN, "high"]:
		player["parameters/hertz"] = value
		logged(["finite number"])
	near(Sound.pitch(mix(playback, 0.3)), 200.0, 0.5)
	var song = SynthSequence.new()
	song.add_ramp(song.add_track(), 0.0, "filter_cutoff", 100.0, 1.0)
	logged(["does not read filter_cutoff"])
	started(song).release()
	logged(["SynthSequencer"])
