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
	part("Held").value = 0.6
	near(Sound.pitch(await listen(0.3)), 440.0, 1.0)
	check(part("Waveform").get_node("Playhead").visible)
	await press("Stop")
	await press("Autoplay", false)
	part("Held").value = 0.7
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


func test_a_preset_is_found_played_named_and_undone_in_one_step():
	var synth = await edit()
	var before = saved_text()
	await search("Browser", "fm piano")
	equal(part("Title").text, "LeadSynth: Electric Piano FM")
	part("List").gui_input.emit(with(InputEventKey.new(), {"keycode": KEY_DOWN, "pressed": true}))
	above(Sound.peak(await listen(0.6)), 0.05)
	equal(part("Title").text, "LeadSynth: FM Piano")
	await search("Browser", "coin")
	equal(synth.graph.data, preset("coin").graph.data)
	part("Ring").value = 1.5
	await frames()
	equal([synth.get("lines/ring"), part("Title").text], [1.5, "LeadSynth: Coin (edited)"])
	for step in 4:
		await undo(synth)
	equal([saved_text().replace("lines/ring = 0.4\n", ""), part("Title").text], [before, "LeadSynth"])


func test_the_history_steps_back_through_generated_sounds_and_edits():
	var synth = await edit()
	var pitches = [synth.frequency]
	for button in ["Coin", "Laser", "Explosion", "Power Up", "Hit", "Jump", "Blip", "Random", "Mutate"]:
		await press(button)
		pitches.append(synth.frequency)
	synth.frequency = 123.0
	pitches.append(123.0)
	var found = [123.0]
	for step in 10:
		await press("Back")
		found.push_front(synth.frequency)
	equal(found, pitches)
	await press("Forward")
	equal(synth.frequency, pitches[1])
	saved_text()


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


func test_a_sketch_is_saved_listed_and_put_on_a_player():
	var level = (await edit()).get_parent()
	var player = AudioStreamPlayer.new()
	level.add_child(player)
	player.owner = level
	EditorInterface.get_selection().clear()
	EditorInterface.get_selection().add_node(player)
	await frames(5)
	await press("Laser")
	await answer("SaveAs", "res://zap.tres")
	await press("ToPlayer")
	var zap = load("res://zap.tres")
	var frequency = zap.frequency
	equal(player.stream, zap)
	await press("Explosion")
	equal(zap.frequency, frequency)
	await answer("SaveAs", "res://zap.tres")
	check(zap.frequency != frequency and 'path="res://zap.tres"' in saved_text())
	await press("Blip")
	await search("Browser", "zap")
	equal(part("Title").text, "Sketch: Zap")


func test_a_patch_is_loaded_or_dropped():
	var synth = await edit()
	await answer("Load", preset("laser").resource_path)
	equal(synth.frequency, preset("laser").frequency)
	var target = part("Waveform").get_global_rect().get_center()
	panel().force_drag({"type": "files", "files": PackedStringArray([preset("jump").resource_path])}, null)
	get_viewport().push_input(with(InputEventMouseMotion.new(), {"position": target}), true)
	get_viewport().push_input(with(InputEventMouseButton.new(), {"position": target, "button_index": 1}), true)
	await frames()
	equal(synth.frequency, preset("jump").frequency)
	saved_text()


func test_an_export_has_the_presets_duration_and_no_silent_tail():
	await edit()
	for title in ["power_up", "laser", "coin"]:
		await search("Browser", "game " + title)
		await answer("ExportWav", "res://%s.wav" % title)
		var wav = AudioStreamWAV.load_from_file("res://%s.wav" % title, {"compress/mode": 0})
		equal(wav.data, preset(title).bake().data.slice(0, wav.data.size()))
		var rest = preset(title).bake().data.slice(wav.data.size())
		check(range(0, rest.size(), 2).all(func(at): return absi(rest.decode_s16(at)) <= 10), title)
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
