@tool
extends "suite.gd"
## Runs in the editor, on a scene of its own for each test.

var scene_path = "res://level_%s.tscn" % get_instance_id()


func edit(properties = {}):
	var level = with(Node.new(), {"name": "Level"})
	level.add_child(with(MonoSynth.new(), properties.merged(FLAT).merged({"name": "LeadSynth"})))
	level.get_child(0).owner = level
	var scene = packed(level)
	level.free()
	ResourceSaver.save(scene, scene_path)
	EditorInterface.open_scene_from_path(scene_path)
	await frames(3)
	var synth = EditorInterface.get_edited_scene_root().get_child(0)
	EditorInterface.get_selection().clear()
	EditorInterface.get_selection().add_node(synth)
	await frames(5)
	await hush()
	return synth


func part(part_name):
	return EditorInterface.get_inspector().find_child(part_name, true, false)


func hold(is_on):
	part("Hold").button_pressed = is_on
	part("Hold").pressed.emit()


func click_key(is_pressed):
	var corner = Vector2(2.0, part("Keyboard").size.y - 2.0)
	part("Keyboard").gui_input.emit(with(InputEventMouseButton.new(), {"button_index": 1, "pressed": is_pressed, "position": corner}))


func shown_properties():
	return EditorInterface.get_inspector().find_children("*", "EditorProperty", true, false).map(func(each): return String(each.get_edited_property()))


func saved_text():
	EditorInterface.save_scene_as(scene_path, false)
	return FileAccess.get_file_as_string(scene_path)


func test_the_panel_is_silent_until_asked_and_leaves_no_trace():
	var synth = await edit({"continuous": true})
	var before = saved_text()
	check(part("TimbrelPanel").is_visible_in_tree() and part("Waveform") and part("Envelope") and part("Filter"))
	equal(Sound.peak(await listen(0.4)), 0.0)
	part("Play").pressed.emit()
	near(Sound.pitch(await listen(0.3)), 440.0, 1.0)
	part("Stop").pressed.emit()
	equal(Sound.peak(await listen_settled()), 0.0)
	equal([saved_text(), synth.continuous], [before, true])


func test_the_keyboard_plays_while_pressed():
	await edit()
	click_key(true)
	near(Sound.pitch(await listen_settled()), 130.81, 0.1)
	click_key(false)
	equal(Sound.peak(await listen_settled()), 0.0)


func test_edits_are_heard_on_a_held_note_until_the_selection_changes():
	var synth = await edit()
	hold(true)
	part("Play").pressed.emit()
	# The filter's properties appear, which rebuilds the inspector.
	with(synth, {"frequency": 220.0, "amplitude": 0.2, "filter_mode": Synth.FILTER_LOWPASS})
	var heard = await listen_settled()
	near(Sound.pitch(heard), 220.0, 0.1)
	near(Sound.peak(heard), 0.2, 0.002)
	EditorInterface.edit_node(synth.get_parent())
	equal(Sound.peak(await listen_settled()), 0.0)
	EditorInterface.edit_node(synth)
	await frames(3)
	hold(false)


func test_unused_properties_are_hidden_and_kept():
	var synth = await edit({"pulse_width": 0.2})
	check("frequency" in shown_properties() and "pulse_width" not in shown_properties())
	check("pulse_width = 0.2" in saved_text())
	synth.waveform = Synth.WAVEFORM_SQUARE
	await frames(5)
	check("pulse_width" in shown_properties())
	equal(["noise_seed", "unison_detune", "osc2_waveform", "arpeggio_rate"].filter(shown_properties().has), [])
	synth.apply_patch(preset("marimba"))
	await frames(5)
	equal(["lines/hardness", "decay", "sustain", "waveform"].filter(shown_properties().has), ["lines/hardness", "decay"])


func test_a_preset_is_one_step_to_undo():
	var synth = await edit()
	var before = saved_text()
	var menu = part("Presets").get_popup().get_node("Mallets")
	var titles = range(menu.item_count).map(menu.get_item_text)
	menu.index_pressed.emit(titles.find("Bell"))
	equal([synth.frequency, synth.graph.data], [523.25, load("res://addons/timbrel/presets/bell.tres").graph.data])
	await frames(5)
	var manager = EditorInterface.get_editor_undo_redo()
	manager.get_history_undo_redo(manager.get_object_history_id(synth)).undo()
	equal(saved_text(), before)


func test_one_click_saves_a_patch_or_a_wav_and_overwrites_nothing():
	await edit({"frequency": 333.0})
	for button in ["SavePatch", "SavePatch", "ExportWav"]:
		part(button).pressed.emit()
		await frames(10)
	equal([load("res://lead_synth.tres").frequency, load("res://lead_synth_2.tres").frequency], [333.0, 333.0])
	near(AudioStreamWAV.load_from_file("res://lead_synth.wav").get_length(), 0.252, 0.001)


func test_a_patch_has_the_panel_too():
	var patch = with(SynthPatch.new(), {"frequency": 660.0, "duration": 2.0})
	EditorInterface.edit_resource(patch)
	await frames(5)
	part("Play").pressed.emit()
	near(Sound.pitch(await listen_settled()), 660.0, 0.1)
	part("Stop").pressed.emit()


func warnings_in_scene_dock(words):
	var found = []
	for tree in EditorInterface.get_base_control().find_children("*", "Tree", true, false):
		var item = tree.get_root()
		while item:
			for button in item.get_button_count(0):
				found.append(item.get_button_tooltip_text(0, button).replace("\n", " "))
			item = item.get_next_in_tree()
	return found.filter(func(text): return words in text)


func test_a_wrong_player_path_gives_a_warning():
	var synth = await edit()
	equal(warnings_in_scene_dock("player path"), [])
	synth.player = ^".."
	await listen(0.8)
	check(warnings_in_scene_dock("player path").any(func(text): return "is a Node" in text))
	saved_text()


func test_a_graph_from_a_newer_release_gives_a_warning_and_is_saved_again():
	var synth = await edit()
	var graph = with(SynthGraph.new(), {"data": {"version": 2}})
	logged(["SynthGraph.data"])
	synth.graph = graph
	logged(["MonoSynth.graph"])
	await listen(0.8)
	equal(warnings_in_scene_dock("Update the addon").size(), 1)
	check('"version": 2' in saved_text())


func test_every_class_has_an_icon_and_complete_help():
	var icons = ConfigFile.new()
	icons.load("res://addons/timbrel/timbrel.gdextension")
	for type in ["Synth", "MonoSynth", "PolySynth", "SynthPatch", "SynthGraph", "SynthSignal"]:
		check(load("res://addons/timbrel/" + icons.get_value("icons", type)) is Texture2D, type)
		EditorInterface.get_script_editor().goto_help("class_name:" + type)
		await listen(0.5)
		var pages = EditorInterface.get_script_editor().find_children("*", "RichTextLabel", true, false)
		var text = "".join(pages.filter(func(page): return page.is_visible_in_tree()).map(func(page): return page.get_parsed_text()))
		check(type in text and "Description" in text and "no description" not in text, text.left(400))


## A headless editor draws no thumbnails, so this makes the calls that they do, in their order.
func test_a_thumbnail_mixes_only_the_start_of_a_long_patch():
	var patch = with(SynthPatch.new(), {"duration": 86400.0})
	var playback = patch.instantiate_playback()
	equal(patch.get_length(), 60.0)
	playback.start()
	equal(patch.get_length(), 86400.5)
