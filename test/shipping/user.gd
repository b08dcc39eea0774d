@tool
extends Node
## An autoload that takes the steps which its command line names in the editor, prints the last one's
## result, and quits. Godot cancels every coroutine when an extension comes or goes, so the steps
## follow each other from `_process`.

const ADDON = "res://addons/timbrel"

var steps = Array(OS.get_cmdline_user_args())
var idle_seconds = 0.0


func _process(delta):
	if not Engine.is_editor_hint() or get_tree().edited_scene_root == null or steps.is_empty():
		return
	idle_seconds = 0.0 if EditorInterface.get_resource_filesystem().is_scanning() else idle_seconds + delta
	if idle_seconds < 1.0:
		return
	idle_seconds = 0.0
	var step = steps.pop_front()
	EditorInterface.edit_node(get_tree().edited_scene_root.get_node("Lead"))
	await frames()
	var result = await call(step)
	if steps.is_empty():
		print("RESULT ", JSON.stringify(result))
		get_tree().root.get_child(0).notification(Node.NOTIFICATION_WM_CLOSE_REQUEST)


func frames():
	for i in 5:
		await get_tree().process_frame


func rename(from, to):
	DirAccess.rename_absolute(from, to)
	EditorInterface.get_resource_filesystem().scan()


func part(part_name):
	return EditorInterface.get_base_control().find_child("TimbrelPanel", true, false).find_child(part_name, true, false)


func press(button_name):
	part(button_name).pressed.emit()
	await frames()


func play():
	var level = get_tree().edited_scene_root
	await press("Play")
	EditorInterface.save_scene_as(level.scene_file_path, false)
	return level.get_node("Lead").get("frequency") == 123.0 and level.get_node("Player").stream.get_length() > 0.0


func delete():
	rename(ADDON, "res://.trash")


func move():
	rename(ADDON, "res://moved")


func put_back():
	rename("res://.trash", ADDON)


func sketch():
	await press("Laser")
	var laser = describe()
	part("Browser").get_node("Search").text = "coin"
	part("Browser").get_node("Search").text_changed.emit("coin")
	part("Browser").get_node("Search").text_submitted.emit("coin")
	await frames()
	var coin = describe()
	part("Ring").value = 1.5
	await frames()
	return [describe(), coin, laser]


func look_back():
	part("Sketch").button_pressed = true
	await frames()
	var found = [describe()]
	for step in 2:
		await press("Back")
		found.append(describe())
	return found


func describe():
	return [part("Title").text, hash(EditorInterface.get_inspector().get_edited_object().bake(8000).data)]
