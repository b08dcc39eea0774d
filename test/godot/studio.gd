@tool
extends "editor_suite.gd"
## The bottom panel's sound page.


func bursts(samples):
	var outline = Sound.outline(samples)
	return range(1, outline.size()).filter(func(i): return outline[i] > 0.01 and outline[i - 1] <= 0.01).size() + int(outline[0] > 0.01)


## Finds a handle by the cursor that it gives, and drags it.
func drag_handle(picture, is_wanted, by):
	var plot = part(picture)
	for x in range(int(plot.size.x), 0, -4):
		for y in range(0, int(plot.size.y), 4):
			mouse(plot, Vector2(x, y))
			if plot.mouse_default_cursor_shape == Control.CURSOR_MOVE and is_wanted.call(Vector2(x, y) / plot.size):
				mouse(plot, Vector2(x, y), true)
				for step in [0.5, 1.0]:
					mouse(plot, Vector2(x, y) + step * by * plot.size)
					await frames()
				mouse(plot, Vector2(x, y) + by * plot.size, false)
				return await frames()
	check(false, "no handle in " + picture)


func test_it_opens_for_a_synth_and_plays_each_edit_unless_told_not_to():
	var synth = await edit()
	check(panel().is_visible_in_tree())
	equal(Sound.peak(await listen(0.3)), 0.0)
	part("PlainLength").value = 0.8
	near(Sound.pitch(await listen(0.3)), 440.0, 1.0)
	check(part("Waveform").get_node("Playhead").visible)
	await press("Stop")
	await press("Autoplay", false)
	part("PlainVolume").value = 0.7
	equal(Sound.peak(await listen_settled()), 0.0)
	await press("Autoplay")
	saved_text()


func test_the_loop_repeats_a_sound_without_sustain_and_follows_edits():
	var synth = await edit({"sustain": 0.0, "decay": 0.08})
	await press("Loop")
	above(bursts(await listen(2.0)), 2)
	with(synth, {"frequency": 220.0, "amplitude": 0.1})
	near(Sound.peak(await listen_settled(1.0)), 0.1, 0.01)
	EditorInterface.edit_node(synth.get_parent())
	equal(Sound.peak(await listen_settled(0.5)), 0.0)
	await press("Loop", false)
	await press("Stop")


func test_loop_is_the_patchs_own_and_a_slider_steers_what_is_held():
	var player = await add_player(with(SynthPatch.new(), {"duration": 0.05, "amplitude": 0.3}))
	await press("Loop")
	check(player.stream.loop)
	equal(bursts(await listen(1.0)), 1)
	part("PlainPitch").value = 300.0
	near(Sound.pitch(await listen_settled()), 300.0, 1.0)
	check("loop = true" in saved_text())
	await press("Blip")
	await press("Keep")
	check(player.stream.loop, "another sound leaves the loop on")
	await press("Play")
	player.stream.loop = false
	await listen(0.5)
	equal([Sound.peak(await listen_settled()), part("Loop").button_pressed], [0.0, false])
	saved_text()


func test_length_is_in_seconds_and_makes_natural_presets_longer():
	for title in ["violin", "piano", "marimba", "crash", "rain", "thunder", "whoosh"]:
		var player = await add_player(preset("natural/" + title).duplicate())
		await listen(0.3)
		var heard = func(): return Sound.outline(baked(player.stream)).size() * 1000.0 / rate
		var before = heard.call()
		near(part("PlainLength").value, before, 0.35 * before, title)
		part("PlainLength").value *= 0.7
		near(heard.call() / before, 0.7, 0.17, title)
		player.free()
	await add_player(preset("natural/impact_wood").duplicate())
	await listen(0.3)
	check(part("PlainLength").read_only, "nothing stretches an impact")
	await press("Stop")
	saved_text()


func test_the_keyboard_takes_the_mouse_keys_and_midi():
	await edit()
	var keyboard = part("Keyboard")
	var key = func(code, is_pressed): get_viewport().push_input(with(InputEventKey.new(), {"physical_keycode": code, "keycode": code, "pressed": is_pressed}))
	var midi = func(message): get_viewport().push_input(with(InputEventMIDI.new(), {"message": message, "pitch": 57, "velocity": 127}))
	var corner = Vector2(2.0, keyboard.size.y - 2.0)
	keyboard.grab_focus()
	for each in [[mouse.bind(keyboard, corner, true), mouse.bind(keyboard, corner, false), 130.81], [key.bind(KEY_H, true), key.bind(KEY_H, false), 440.0], [func(): [KEY_X, KEY_H].map(key.bind(true)), key.bind(KEY_H, false), 880.0], [midi.bind(9), midi.bind(8), 220.0]]:
		each[0].call()
		near(Sound.pitch(await listen_settled(0.1)), each[2], 0.2)
		each[1].call()
		equal(Sound.peak(await listen_settled(0.05)), 0.0)
	await press("OctaveDown")


func title():
	return "%s [%s]" % [part("Title").text.replace(scene_path.get_file(), "SCENE"), part("SaveStatus").text]


func sketch():
	return EditorInterface.get_inspector().get_edited_object()


func add_player(stream = null):
	var level = (await edit()).get_parent()
	var player = with(AudioStreamPlayer.new(), {"name": "Player", "stream": stream})
	level.add_child(player)
	player.owner = level
	EditorInterface.get_selection().clear()
	EditorInterface.get_selection().add_node(player)
	await frames(5)
	return player


## Writes a patch as a user's file, and opens it.
func open_file(patch, path):
	ResourceSaver.save(patch, path)
	EditorInterface.get_resource_filesystem().scan()
	await listen(0.4)
	var loaded = load(path)
	EditorInterface.edit_resource(loaded)
	await frames(5)
	return loaded


## As Ctrl+S and running the game do, this writes the scene and every edited resource.
func on_disk(path):
	saved_text()
	return FileAccess.get_file_as_string(path)


func test_a_preset_is_found_played_named_kept_and_undone_in_one_step():
	var synth = await edit()
	var before = saved_text()
	await search("Browser", "fm piano")
	equal(title(), "Sketch: Electric Piano FM [in no file]")
	# The natural one comes first, and then its classic namesake.
	for step in 2:
		part("List").gui_input.emit(with(InputEventKey.new(), {"keycode": KEY_DOWN, "pressed": true}))
	above(Sound.peak(await listen(0.6)), 0.05)
	equal(title(), "Sketch: FM Piano [in no file]")
	await search("Browser", "coin")
	part("Ring").value = 1.5
	await frames()
	equal([saved_text(), part("Keep").text], [before, "Keep in LeadSynth"])
	await press("Keep")
	equal([synth.graph.data, synth.get("lines/ring")], [preset("coin").graph.data, 1.5])
	equal([title(), sketch()], ["LeadSynth in SCENE: Coin (edited) [not saved]", synth])
	await undo(synth)
	equal(saved_text(), before)
	await frames()
	equal(title(), "LeadSynth in SCENE [saved]")


func test_the_history_steps_back_through_generated_sounds_and_edits():
	await edit()
	var pitches = []
	for button in ["Coin", "Laser", "Explosion", "Power Up", "Hit", "Jump", "Blip", "Random", "Mutate"]:
		await press(button)
		pitches.append(sketch().frequency)
	sketch().frequency = 123.0
	pitches.append(123.0)
	var found = [123.0]
	for step in 9:
		await press("Back")
		found.push_front(sketch().frequency)
	equal(found, pitches)
	await press("Forward")
	equal(sketch().frequency, pitches[1])
	saved_text()


func test_trying_sounds_changes_no_file_until_one_is_kept():
	await edit()
	for original in [SynthPatch.generate(SynthPatch.KIND_COIN, 1), preset("coin").duplicate(true)]:
		var path = "res://tried_%s.tres" % (original.graph != null)
		var coin = await open_file(original, path)
		var before = [on_disk(path), coin.bake(8000).data]
		await listen(0.3)
		equal(title(), path.get_file() + " [saved]")
		for button in ["Laser", "Mutate", "Back", "Forward", "Jump"]:
			await press(button)
		await search("Browser", "kick")
		await answer("Load", preset("laser").resource_path)
		part("PlainVolume").value = 0.9
		equal([on_disk(path), coin.bake(8000).data], before)
		await press("Sketch", false)
		equal([title(), sketch()], [path.get_file() + " [saved]", coin])
		await press("Sketch")
		await press("Keep")
		equal([coin.frequency, coin.amplitude, part("SaveStatus").text], [preset("laser").frequency, 0.9, "not saved"])
		check("amplitude = 0.9" in on_disk(path))
		await listen(0.3)
		equal(part("SaveStatus").text, "saved")


func test_save_as_leaves_the_old_file_and_goes_on_with_the_new_one():
	await edit()
	var old = await open_file(preset("coin").duplicate(true), "res://old.tres")
	var before = [on_disk("res://old.tres"), old.bake(8000).data]
	part("Ring").value = 1.25
	await answer("SaveAs", "res://new.tres")
	equal(title(), "new.tres [saved]")
	part("PlainVolume").value = 0.75
	await frames()
	equal(title(), "new.tres [not saved]")
	equal([on_disk("res://old.tres"), old.bake(8000).data], before)
	check("lines/ring = 1.25" in on_disk("res://new.tres") and "amplitude = 0.75" in on_disk("res://new.tres"))


func test_selecting_a_player_shows_its_patch():
	var player = await add_player(with(SynthPatch.new(), {"amplitude": 0.4}))
	equal([part("Title").text.get_slice(" ", 0), part("PlainVolume").value], ["Player", 0.4])
	part("PlainVolume").value = 0.6
	equal(player.stream.amplitude, 0.6)
	player.stream = preset("kick")
	await frames(5)
	equal(title(), "kick.tres [edits go to a copy]")
	await press("Blip")
	equal(player.stream, preset("kick"))
	var frequency = sketch().frequency
	await press("Keep")
	equal([player.stream.frequency, player.stream.resource_path], [frequency, ""])
	player.stream = null
	await frames(5)
	check(title().begins_with("Sketch"), title())
	saved_text()


func test_an_edited_preset_is_offered_under_its_own_name():
	await edit()
	EditorInterface.edit_resource(preset("kick"))
	await frames(5)
	part("PlainVolume").value = 0.9
	await press("SaveAs")
	equal(part("FilePrompt").current_file, "kick.tres")
	part("FilePrompt").hide()


func test_a_group_of_the_list_stays_open_when_a_file_is_saved():
	await edit()
	await search("Browser", "")
	await answer("SaveAs", "res://first.tres")
	var group = func(): return part("Browser").get_node("List").get_root().get_child(0)
	group.call().collapsed = false
	await press("Blip")
	await answer("ExportWav", "res://blip.wav")
	await listen(0.5)
	equal([group.call().get_text(0), group.call().collapsed], ["This Project", false])


func test_a_coins_decay_lengthens_it_and_a_jumps_dots_are_spread():
	await edit()
	var coin = await open_file(SynthPatch.generate(SynthPatch.KIND_COIN, 3), "res://short.tres")
	var seconds = coin.get_length()
	await drag_handle("Envelope", func(place): return place.y > 0.7 and place.x > 0.5, Vector2(0.3, 0.0))
	above(coin.get_length(), 1.25 * seconds)
	equal([coin.duration, coin.sustain], [coin.decay, 0.0])
	var jump = await open_file(SynthPatch.generate(SynthPatch.KIND_JUMP, 3), "res://leap.tres")
	var release = jump.release
	await drag_handle("Envelope", func(place): return place.y > 0.7 and place.x > 0.7 and place.x < 0.9, Vector2(-0.1, 0.0))
	check(jump.release < release and jump.release > 0.3 * release and jump.mod_release == 60.0, str(jump.release))
	saved_text()


func test_the_demos_have_the_panels_keys():
	await edit()
	var demo = preload("res://scenes/parts/piano_keys.gd").new()
	var notes = []
	demo.pressed.connect(notes.append)
	part("Keyboard").grab_focus()
	for code in [KEY_A, KEY_P, KEY_X, KEY_Y, KEY_Z, KEY_K]:
		var event = with(InputEventKey.new(), {"physical_keycode": code, "keycode": code, "pressed": true})
		demo._unhandled_key_input(event)
		get_viewport().push_input(event)
		if code not in [KEY_X, KEY_Z]:
			near(Sound.pitch(await listen_settled(0.1)), 440.0 * 2.0 ** ((notes[-1] - 69) / 12.0), 1.0)
		get_viewport().push_input(with(event.duplicate(), {"pressed": false}))
	demo.free()


func test_handles_shape_the_envelope_and_the_filter():
	var synth = await edit({"attack": 0.01, "decay": 0.1, "sustain": 0.5, "release": 0.5})
	await drag_handle("Envelope", func(place): return place.y > 0.7, Vector2(-0.2, 0.0))
	near(synth.release, 0.32, 0.08)
	await drag_handle("Filter", func(_place): return true, Vector2(-0.2, -0.1))
	equal(synth.filter_mode, Synth.FILTER_LOWPASS)
	check(synth.filter_cutoff < 1000.0 and synth.filter_resonance > 0.1, str([synth.filter_cutoff, synth.filter_resonance]))
	await undo(synth)
	await undo(synth)
	equal([synth.release, synth.filter_mode, synth.filter_resonance], [0.5, Synth.FILTER_OFF, 0.0])
	saved_text()


func test_a_sketch_is_saved_put_on_a_player_and_edited_there():
	var player = await add_player()
	await press("Laser")
	await answer("SaveAs", "res://zap.tres")
	await press("ToPlayer")
	var zap = load("res://zap.tres")
	equal([player.stream, title()], [zap, "zap.tres [saved]"])
	await drag_handle("Filter", func(_place): return true, Vector2(-0.2, -0.1))
	check("filter_cutoff = %d" % zap.filter_cutoff in on_disk("res://zap.tres") and zap.filter_resonance > 0.1)
	var frequency = zap.frequency
	await press("Explosion")
	equal(zap.frequency, frequency)
	await answer("SaveAs", "res://zap.tres")
	check(zap.frequency != frequency and 'path="res://zap.tres"' in saved_text())
	await press("Blip")
	await press("ToPlayer")
	part("PlainVolume").value = 0.8
	await frames()
	equal([player.stream.amplitude, title()], [0.8, "Player in SCENE: Blip (edited) [not saved]"])
	await search("Browser", "zap")
	equal(part("Title").text, "Sketch: Zap")
	saved_text()


func test_a_patch_is_loaded_or_dropped():
	await edit()
	await answer("Load", preset("laser").resource_path)
	equal(sketch().frequency, preset("laser").frequency)
	var target = part("Waveform").get_global_rect().get_center()
	panel().force_drag({"type": "files", "files": PackedStringArray([preset("jump").resource_path])}, null)
	get_viewport().push_input(with(InputEventMouseMotion.new(), {"position": target}), true)
	get_viewport().push_input(with(InputEventMouseButton.new(), {"position": target, "button_index": 1}), true)
	await frames()
	equal(sketch().frequency, preset("jump").frequency)
	saved_text()


func test_an_export_has_the_presets_duration_and_no_silent_tail():
	await edit()
	for name in ["power_up", "laser", "coin"]:
		await search("Browser", "game " + name)
		await answer("ExportWav", "res://%s.wav" % name)
		var wav = AudioStreamWAV.load_from_file("res://%s.wav" % name, {"compress/mode": 0})
		equal(wav.data, preset(name).bake().data.slice(0, wav.data.size()))
		var rest = preset(name).bake().data.slice(wav.data.size())
		check(range(0, rest.size(), 2).all(func(at): return absi(rest.decode_s16(at)) <= 10), name)
		above(absi(wav.data.decode_s16(wav.data.size() - 2)), 10)
	saved_text()


func test_a_shipped_preset_is_never_changed():
	var level = (await edit()).get_parent()
	var coin = preset("coin")
	var before = [FileAccess.get_file_as_string(coin.resource_path), coin.bake().data]
	EditorInterface.edit_resource(coin)
	await frames(5)
	var editors = EditorInterface.get_inspector().find_children("*", "EditorProperty", true, false)
	check(editors.size() > 5 and editors.all(func(each): return each.read_only or each.get_edited_property().get_slice("_", 0).get_slice("/", 0) in ["script", "resource", "metadata"]))
	await search("Browser", "game laser")
	equal(part("Title").text, "Sketch: Laser")
	await answer("SaveAs", coin.resource_path)

	var player = with(AudioStreamPlayer.new(), {"stream": coin})
	level.add_child(player)
	player.owner = level
	EditorInterface.edit_node(player)
	await frames(5)
	EditorInterface.get_inspector().find_children("*", "EditorResourcePicker", true, false)[0].resource_selected.emit(coin, false)
	await frames(5)
	inspector_part("EditaCopy").pressed.emit()
	await frames(5)
	part("Ring").value = 2.0
	check(player.stream != coin and player.stream.get_length() > 1.5)
	saved_text()
	equal([FileAccess.get_file_as_string(coin.resource_path), coin.bake().data], before)


func test_the_list_has_the_presets_of_the_projects_soundfonts():
	await edit()
	await search("Browser", "high sine")
	near(Sound.pitch(await listen(0.3)), 523.25, 2.0)
