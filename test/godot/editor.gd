@tool
extends "editor_suite.gd"
## The inspector, the help and the importer.


func shown_editors():
	return EditorInterface.get_inspector().find_children("*", "EditorProperty", true, false)


func shown_properties():
	return shown_editors().map(func(each): return String(each.get_edited_property()))


func test_the_strip_is_silent_until_asked_and_leaves_no_trace():
	var synth = await edit({"continuous": true})
	var before = saved_text()
	check(inspector_part("TimbrelStrip").is_visible_in_tree() and inspector_part("Wave") and inspector_part("Filter"))
	equal(Sound.peak(await listen(0.4)), 0.0)
	inspector_part("Play").pressed.emit()
	near(Sound.pitch(await listen(0.3)), 440.0, 1.0)
	equal(Sound.peak(await listen_settled()), 0.0)
	equal([saved_text(), synth.continuous], [before, true])


func test_labels_spell_fm_in_capitals():
	await edit({"fm_depth": 1.0})
	var labels = shown_editors().map(func(each): return each.label)
	check("To FM" in labels and "Velocity to FM" in labels and not labels.any(func(text): return "Fm" in text), str(labels))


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


func test_a_graph_has_a_noise_seed_only_if_it_has_noise():
	var synth = await edit({"graph": preset("coin").graph})
	check(inspector_part("EditGraph").is_visible_in_tree() and "noise_seed" not in shown_properties())
	synth.graph = preset("snare").graph
	await frames(5)
	check("noise_seed" in shown_properties())


func test_a_midi_file_imports_with_a_loop_and_patches():
	var song = SynthSequence.new()
	for title in ["Lead", "Bass Line"]:
		song.add_note(song.add_track(null, title), 0.0, "C4", 1.0)
	song.save_midi("res://Theme.MID")
	var files = EditorInterface.get_resource_filesystem()
	await imported()
	var settings = ConfigFile.new()
	settings.load("res://Theme.MID.import")
	equal([Array(settings.get_section_keys("params")), load("res://Theme.MID").loop], [["loop", "bank", "normalize", "reverb", "mute/0_lead", "mute/1_bass_line", "volume/0_lead", "volume/1_bass_line", "pan/0_lead", "pan/1_bass_line", "reverb_send/0_lead", "reverb_send/1_bass_line", "program/0_lead", "program/1_bass_line", "patches/0_lead", "patches/1_bass_line"], false])
	var options = {"loop": true, "normalize": true, "reverb": 0.5, "mute/0_lead": true, "volume/1_bass_line": 0.25}
	for option in options:
		settings.set_value("params", option, options[option])
	settings.set_value("params", "patches/1_bass_line", preset("bass_acid").resource_path)
	settings.save("res://Theme.MID.import")
	files.reimport_files(["res://Theme.MID"])
	var imported = ResourceLoader.load("res://Theme.MID", "", ResourceLoader.CACHE_MODE_IGNORE)
	equal([imported.loop, imported.get_track_patch(0) == null, imported.get_track_patch(1)], [true, true, preset("bass_acid")])
	equal(["reverb", "tracks/0/mute", "tracks/1/volume"].map(imported.get), [0.5, true, 0.25])
	near(imported.measure_loudness(), -18.0, 0.01)
	var loaded = SynthSequence.load_midi("res://Theme.MID")
	equal([loaded.loop, loaded.get_track_patch(1), loaded.resource_path], [true, preset("bass_acid"), ""])
	song.add_note(0, 1.0, "D4", 1.0)
	song.save_midi("res://Theme.MID")
	equal(SynthSequence.load_midi("res://Theme.MID").get_notes(0).size(), 2, "a file that has changed since its import")


func test_a_soundfont_imports_as_a_bank_that_a_midi_file_can_choose():
	for path in [SOUNDFONT, COMPRESSED_SOUNDFONT]:
		equal(EditorInterface.get_resource_filesystem().get_file_type(path), &"SynthBank")
	near(Sound.pitch(baked(load(COMPRESSED_SOUNDFONT).get_patch(0))), 261.63, 1.0)
	var song = SynthSequence.new()
	song.add_note(song.add_track(), 0.0, "A4", 1.0)
	song.save_midi("res://sine.mid")
	await imported()
	var settings = ConfigFile.new()
	settings.load("res://sine.mid.import")
	settings.set_value("params", "bank", SOUNDFONT)
	settings.save("res://sine.mid.import")
	EditorInterface.get_resource_filesystem().reimport_files(["res://sine.mid"])
	equal(ResourceLoader.load("res://sine.mid", "", ResourceLoader.CACHE_MODE_IGNORE).bank, load(SOUNDFONT))


func test_an_sfxr_file_imports_as_a_patch():
	# Version 102 and the waveform, and then the volume, the start frequency and the rest as floats.
	var values = PackedFloat32Array([0.5, 0.35, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.3, 0.2, 0]).to_byte_array()
	var filters = PackedFloat32Array([0, 1, 0, 0, 0, 0, 0, 0, 0, 0]).to_byte_array()
	var bytes = PackedInt32Array([102, 2]).to_byte_array() + values + PackedByteArray([0]) + filters
	for path in ["res://beep.sfs", "res://beep.sfxr"]:
		var file = FileAccess.open(path, FileAccess.WRITE)
		file.store_buffer(bytes)
		file.close()
	await imported()
	for path in ["res://beep.sfs", "res://beep.sfxr"]:
		near(Sound.pitch(baked(load(path))), 8 * 44100 * (0.35 ** 2 + 0.001) / 100, 1.0, path)


func test_a_bank_shows_a_place_for_each_instrument():
	await edit()
	EditorInterface.edit_resource(SynthBank.new())
	await frames(5)
	equal(["fallback", "programs/40_violin", "drums/36_bass_drum"].filter(shown_properties().has).size(), 3)


func test_the_piano_roll_plays_from_a_click_until_it_is_left():
	var synth = await edit()
	var song = SynthSequence.new()
	song.add_pattern(song.add_track(with(SynthPatch.new(), FLAT)), 0.0, "A3 A5", 16.0)
	EditorInterface.edit_resource(song)
	await frames(5)
	for each in [[0.7, 880.0], [0.2, 220.0]]:
		mouse(part("Ruler"), part("Ruler").size * each[0], true)
		near(Sound.pitch(await listen_settled()), each[1], 0.2)
	check(part("Notes").get_node("Playhead").visible)
	EditorInterface.edit_node(synth)
	equal(Sound.peak(await listen_settled()), 0.0)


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
	var graph = with(SynthGraph.new(), {"data": {"version": 4}})
	logged(["SynthGraph.data"])
	synth.graph = graph
	logged(["MonoSynth.graph"])
	await listen(0.8)
	equal(warnings_in_scene_dock("Update the addon").size(), 1)
	check('"version": 4' in saved_text())


func test_every_class_has_an_icon_and_complete_help():
	var icons = ConfigFile.new()
	icons.load("res://addons/timbrel/timbrel.gdextension")
	for type in ["Synth", "MonoSynth", "PolySynth", "SynthPatch", "SynthGraph", "SynthSignal", "SynthSequence", "SynthSequencer", "SynthBank"]:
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
