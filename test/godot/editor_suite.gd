@tool
extends "suite.gd"
## What the suites that run in the editor have: a scene of its own for each test, and the panel's parts.

var scene_path = "res://level_%s.tscn" % get_instance_id()


func edit(properties = {}):
	return await edit_node(with(MonoSynth.new(), properties.merged(FLAT).merged({"name": "LeadSynth"})))


func edit_player():
	return await edit_node(with(AudioStreamPlayer.new(), {"name": "Player"}))


## Opens a scene with that node, and returns the scene's copy of it, selected.
func edit_node(node):
	var level = with(Node.new(), {"name": "Level"})
	level.add_child(node)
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
	if not panel().is_visible_in_tree():
		EditorInterface.edit_resource(SynthPatch.new())
		await frames(5)
		EditorInterface.edit_node(synth)
		await frames(5)
	await press("Sound")
	await hush()
	return synth


func panel():
	return EditorInterface.get_base_control().find_child("TimbrelPanel", true, false)


func part(part_name):
	return panel().find_child(part_name, true, false)


## `page` is "Song", "Layers", or "" for the Sound page.
func title_of(page):
	return "%s: %s" % [part(page + "Title").text.replace(scene_path.get_file(), "SCENE"), part(page + "SaveStatus").text]


func inspector_part(part_name):
	return EditorInterface.get_inspector().find_child(part_name, true, false)


func press(button_name, is_on = true):
	var button = part(button_name)
	if button.toggle_mode:
		button.button_pressed = is_on
	button.pressed.emit()
	await frames(3)


func mouse(widget, position, is_pressed = null):
	var event = InputEventMouseMotion.new() if is_pressed == null else with(InputEventMouseButton.new(), {"button_index": 1, "pressed": is_pressed})
	widget.gui_input.emit(with(event, {"position": position}))


## Searches a list, and steps to the first that it finds.
func search(list_name, words):
	var field = part(list_name).get_node("Search")
	field.text = words
	field.text_changed.emit(words)
	part(list_name).get_node("List").deselect_all()
	field.gui_input.emit(with(InputEventKey.new(), {"keycode": KEY_DOWN, "pressed": true}))
	await frames(3)
	return field


func answer(button_name, path, prompt_name = "FilePrompt"):
	await press(button_name)
	check(part(prompt_name).visible, "it asks for a file")
	part(prompt_name).hide()
	part(prompt_name).file_selected.emit(path)
	await listen(0.4)


func answer_text(parent, text):
	var prompt = parent.find_child("TextPrompt", true, false)
	check(prompt.visible, "it asks for a text")
	prompt.get_node("Text").text = text
	prompt.hide()
	prompt.confirmed.emit()
	await frames(3)


func history_of(object):
	var manager = EditorInterface.get_editor_undo_redo()
	return manager.get_history_undo_redo(manager.get_object_history_id(object))


func undo(object):
	history_of(object).undo()
	await frames(3)


func saved_text():
	EditorInterface.save_scene_as(scene_path, false)
	return FileAccess.get_file_as_string(scene_path)


func reopened():
	saved_text()
	EditorInterface.reload_scene_from_path(scene_path)
	await frames(5)
	var synth = EditorInterface.get_edited_scene_root().get_child(0)
	EditorInterface.edit_node(synth)
	await frames(5)
	return synth


## Waits until the editor has found and imported the files that a test has written.
func imported():
	var files = EditorInterface.get_resource_filesystem()
	files.scan()
	await files.resources_reimported
	await listen(0.2)
