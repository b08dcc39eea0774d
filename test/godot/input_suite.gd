@tool
extends "editor_suite.gd"
## What the suites that use real mouse and key events have. xdotool sends those through the X
## server, so that they meet the editor's own focus, shortcuts and dialogs.

## The editor takes two clicks within 400 ms at one place for a double click.
const DOUBLE_CLICK_MSEC = 450

var last_click = {"place": Vector2.INF, "msec": 0}
@onready var progress = get_tree().root.find_children("*", "ProgressDialog", true, false)[0]


func _ready():
	OS.low_processor_usage_mode = false
	OS.execute("xdotool", ["windowfocus", str(DisplayServer.window_get_native_handle(DisplayServer.WINDOW_HANDLE))])


func send(words):
	equal(OS.execute("xdotool", words.map(func(word): return str(word))), 0, "xdotool's status")
	await settle()


## Godot runs frames of its own inside a save or an import, while its progress dialog is up.
func settle():
	var quiet_frames = 0
	while quiet_frames < 4:
		await frames(1)
		quiet_frames = 0 if progress.is_visible_in_tree() else quiet_frames + 1
	# A toast would lie over the panel, and take the next click.
	EditorInterface.get_editor_toaster().get_child(0).hide()


func point_at(place):
	await send(["mousemove", roundi(place.x), roundi(place.y)])


## `share` is the place within the control, from (0, 0) to (1, 1).
func place_in(widget, share = Vector2(0.5, 0.5)):
	return widget.get_screen_position() + widget.size * share


func click_at(place, button = 1):
	while place.distance_to(last_click.place) < 8.0 and Time.get_ticks_msec() < last_click.msec + DOUBLE_CLICK_MSEC:
		await frames(1)
	await send(["mousemove", roundi(place.x), roundi(place.y), "click", button])
	last_click = {"place": place, "msec": Time.get_ticks_msec()}


func click(widget, share = Vector2(0.5, 0.5), button = 1):
	await scroll_to(widget)
	if is_instance_valid(widget):
		await click_at(place_in(widget, share), button)


func drag_between(from, to, button = 1):
	await send(["mousemove", roundi(from.x), roundi(from.y), "mousedown", button])
	for share in [0.3, 0.6, 1.0]:
		await point_at(from.lerp(to, share))
	await send(["mouseup", button])


func keys(names):
	await send(["key"] + Array(names.split(" ")))


func type_text(text):
	await send(["type", "--delay", 1, text])


func scroll_to(widget):
	var parent = widget.get_parent()
	var has_scrolled = false
	while parent is Control:
		if parent is ScrollContainer and not parent.get_global_rect().encloses(widget.get_global_rect()):
			parent.ensure_control_visible(widget)
			has_scrolled = true
		parent = parent.get_parent()
	if has_scrolled:
		await frames(2)


func shown(parent, type, pattern = "*"):
	return parent.find_children(pattern, type, true, false).filter(func(each): return each.is_visible_in_tree() and not each.is_queued_for_deletion())


## The dialogs and menus that are open, with the topmost last.
func open_windows():
	return get_tree().root.get_embedded_subwindows().filter(func(each): return not each.get_flag(Window.FLAG_MOUSE_PASSTHROUGH))


func items_of(tree):
	var items = []
	var item = tree.get_root()
	while item:
		items.append(item)
		item = item.get_next_in_tree()
	return items


func place_of_item(tree, item):
	item.uncollapse_tree()
	tree.scroll_to_item(item)
	await frames(2)
	var area = tree.get_item_area_rect(item, 0)
	return tree.get_screen_position() + Vector2(tree.size.x * 0.45, area.get_center().y)


func click_node(node):
	var tree = shown(shown(EditorInterface.get_base_control(), "SceneTreeDock")[0], "Tree")[0]
	var item = items_of(tree).filter(func(each): return each.get_metadata(0) == node.get_path())[0]
	# A click on the node that is already selected would start to rename it.
	EditorInterface.get_selection().clear()
	await frames(2)
	await click_at(await place_of_item(tree, item))
	await frames(4)


func place_of_file(path):
	var tree = shown(EditorInterface.get_file_system_dock(), "Tree")[0]
	await settle_files()
	return await place_of_item(tree, items_of(tree).filter(func(each): return str(each.get_metadata(0)) == path)[0])


## An import may rebuild the dock between finding the file and the click.
func click_file(path):
	for tries in 3:
		shown(EditorInterface.get_file_system_dock(), "Tree")[0].deselect_all()
		await click_at(await place_of_file(path))
		if EditorInterface.get_selected_paths() == PackedStringArray([path]):
			return
	check(false, "%s cannot be selected" % path)


func open_file(path):
	await click_file(path)
	await keys("Return")
	await settle()


func rename_file(path, file_name):
	await click_file(path)
	await keys("F2")
	await keys("ctrl+a")
	await type_text(file_name)
	await keys("Return")
	await settle_files()


func delete_file(path):
	await click_file(path)
	await keys("Delete")
	await click(open_windows()[-1].get_ok_button())
	await settle_files()


func settle_files():
	await settle()
	while EditorInterface.get_resource_filesystem().is_scanning():
		await settle()


## Clicks the inspector's field for a property of `object`, which unfolds the resource in it.
func click_property(object, property):
	await unfold_to(object, property)
	var field = shown(EditorInterface.get_inspector(), "EditorProperty").filter(func(each): return each.get_edited_object() == object and each.get_edited_property() == property)[0]
	await click_picker(shown(field, "EditorResourcePicker")[0])


## The button that unfolds a resource is the one that stretches.
func click_picker(picker):
	await click(picker.get_children(true).filter(func(each): return each is Button and each.size_flags_horizontal & Control.SIZE_EXPAND)[0])
	await settle()


## Clicks the headers of the inspector's folded sections that lead to a property of `object`.
func unfold_to(object, property):
	var parent = EditorInterface.get_inspector().find_children("*", "EditorProperty", true, false).filter(func(each): return each.get_edited_object() == object and each.get_edited_property() == property)[0]
	var sections = []
	while parent is Control:
		if not parent.visible:
			sections.push_front(parent.get_parent())
		parent = parent.get_parent()
	for section in sections:
		await click(section)


## Types a path into the file dialog that is open.
func type_path(path):
	await frames(4)
	await keys("ctrl+a")
	await type_text(path)
	await keys("Return")
	await settle_files()
