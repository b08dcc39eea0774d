@tool
extends "input_suite.gd"
## A seeded random walk through the editor, by real mouse and key events. Each run of the editor is
## one leg of it, and walk.test.ts starts the next in the same project.

const Checks = preload("walk_checks.gd")
const FOLDER = "res://work/"
const PANEL_KEYS = ["ctrl+x", "ctrl+c", "ctrl+v", "ctrl+d", "ctrl+a", "Delete", "space", "Up", "shift+Down", "Right", "F2", "a", "g", "Escape"]
const SEARCHES = ["coin", "pad", "osc", "trumpet", "60", "mul"]
## This one asks the system for MIDI devices, and Godot logs an error where there are none.
const AVOIDED_BUTTONS = ["Midi"]
const STEPS = {"click_a_node": 5, "open_a_file": 3, "press_a_button": 14, "drag_a_slider": 5, "use_a_canvas": 9, "press_a_key": 7, "use_the_inspector": 7, "change_scene": 1, "close_a_scene": 1, "undo_or_redo": 6, "save": 3, "rename_a_file": 1, "move_a_file": 1, "delete_a_file": 1}

var random = RandomNumberGenerator.new()
var leg = int(OS.get_environment("WALK_LEG"))
var step_index = 0
var was_in_panel = false
## What the present step is aimed at: parts of the paths of files, and whether it may give a node another stream.
var aim = {"files": [], "streams": false}


func pick(list):
	return list[random.randi() % list.size()] if list else null


func any_share():
	return Vector2(random.randf_range(0.05, 0.95), random.randf_range(0.05, 0.95))


func new_name():
	return "file_%d_%d" % [leg, step_index]


func make_project():
	DirAccess.make_dir_recursive_absolute(FOLDER + "more")
	DirAccess.copy_absolute("res://addons/timbrel/songs/lantern_walk.mid", FOLDER + "walk.mid")
	var song = with(SynthSequence.new(), {"length_beats": 16.0})
	for patch in [preset("natural/pad_atmosphere"), preset("coin").duplicate(true), null]:
		song.add_pattern(song.add_track(patch), 0.0, "C4 E4 . G4", 1.0)
	var layers = with(AudioStreamSynchronized.new(), {"stream_count": 2, "stream_0/stream": preset("laser").duplicate(), "stream_1/stream": preset("kick")})
	var files = {"song": song, "coin": preset("coin").duplicate(true), "blast": layers, "graph": preset("coin").graph.duplicate()}
	for file in files:
		ResourceSaver.save(files[file], FOLDER + file + ".tres")
	await imported()
	for scene in ["first", "second"]:
		var streams = ["song.tres", "coin.tres", "blast.tres", "walk.mid"].map(func(file): return load(FOLDER + file))
		streams += [song.duplicate(), SynthPatch.new(), preset("kick"), preset("layered/explosion"), null]
		var nodes = streams.map(func(stream): return with(AudioStreamPlayer.new(), {"stream": stream}))
		nodes += [MonoSynth.new(), with(SynthSequencer.new(), {"sequence": load(FOLDER + "song.tres")})]
		var level = with(Node.new(), {"name": "Level"})
		for node in nodes:
			level.add_child(node, true)
			node.owner = level
		ResourceSaver.save(packed(level), FOLDER + scene + ".tscn")
		level.free()
	EditorInterface.get_resource_filesystem().scan()
	await settle_files()


func resource_files():
	return Checks.files_under(FOLDER).filter(func(path): return path.get_extension() in ["tres", "mid"])


## A click on a control that is scrolled or clipped away would land on something else.
func reachable(parent, type):
	return shown(parent, type).filter(func(each): return each.get_window() == get_window() and each.size.x > 4 and parent.get_global_rect().has_point(each.get_global_rect().get_center()))


func click_a_node():
	var node = pick(EditorInterface.get_edited_scene_root().get_children())
	await click_node(node)
	return node.name


func open_a_file():
	var path = pick(resource_files().filter(func(each): return each.ends_with(".tres")))
	if path:
		await open_file(path)
	return path


func press_a_button():
	var button = pick(reachable(panel(), "BaseButton").filter(func(each): return not each.disabled and each.name not in AVOIDED_BUTTONS))
	if not button:
		return await click_a_node()
	var what = button.name
	aim.streams = true
	await click(button)
	return what


func drag_a_slider(parent = panel()):
	var slider = pick(reachable(parent, "EditorSpinSlider"))
	if not slider:
		return "nothing"
	var what = slider.name
	aim.streams = true
	await scroll_to(slider)
	await drag_between(place_in(slider), place_in(slider) + Vector2(pick([-40, -15, 15, 40]), 0))
	return what


func use_a_canvas():
	if not panel().is_visible_in_tree():
		return await click_a_node()
	var canvas = pick(reachable(panel(), "Control").filter(func(each): return each.name in ["Notes", "Ruler", "Envelope", "Filter", "Keyboard", "List"] or each is GraphEdit))
	if not canvas:
		return "nothing"
	var what = canvas.name
	aim.streams = true
	var from = place_in(canvas, any_share())
	if random.randf() < 0.5:
		await click_at(from, pick([1, 1, 1, 3]))
	else:
		await drag_between(from, place_in(canvas, any_share()))
	return what


func press_a_key():
	var focused = get_viewport().gui_get_focus_owner()
	if not panel().is_visible_in_tree() or not (was_in_panel or focused and panel().is_ancestor_of(focused)):
		return await use_a_canvas()
	var key = pick(PANEL_KEYS)
	aim.streams = true
	await keys(key)
	return key


func use_the_inspector():
	var inspector = EditorInterface.get_inspector()
	var pickers = shown(inspector, "EditorResourcePicker").filter(func(each): return each.edited_resource)
	var choice = random.randf()
	if choice < 0.2:
		return await drag_a_slider(inspector)
	var widget = pick(pickers if choice < 0.6 and pickers else shown(inspector, "EditorInspectorSection"))
	if not widget:
		return "nothing"
	if widget is EditorResourcePicker:
		var what = str(widget.edited_resource)
		await click_picker(widget)
		return what
	var header = widget.get_screen_position() + Vector2(0.5 * widget.size.x, 8)
	if inspector.get_global_rect().has_point(header):
		await click_at(header)
	else:
		await scroll_to(widget)
	return "a section"


func change_scene():
	var path = FOLDER + pick(["first.tscn", "second.tscn"])
	aim.streams = true
	await open_file(path)
	return path


func close_a_scene():
	await save()
	if EditorInterface.get_open_scenes().size() > 1:
		await keys("ctrl+shift+w")
	return ""


func undo_or_redo():
	var key = pick(["ctrl+z", "ctrl+z", "ctrl+z ctrl+z", "ctrl+shift+z"])
	aim.streams = true
	await keys(key)
	return key


func save():
	aim.files = [FOLDER]
	await keys("ctrl+s")
	return ""


## Godot saves and reloads the scenes that use a file before it renames or moves that.
func rename_a_file():
	var path = pick(resource_files())
	aim = {"files": [FOLDER], "streams": true}
	if path:
		await rename_file(path, "%s.%s" % [new_name(), path.get_extension()])
	return path


func move_a_file():
	var path = pick(resource_files())
	aim = {"files": [FOLDER], "streams": true}
	if path:
		var folder = FOLDER if "/more/" in path else FOLDER + "more/"
		await place_of_file(path)
		var to = await place_of_file(folder)
		await click_file(path)
		await drag_between(await place_of_file(path), to)
	return path


## A scene that is not open would be left with a missing file, which Godot rightly complains of.
func delete_a_file():
	var is_used = func(path): return Checks.files_under(FOLDER).any(func(other): return other.get_extension() in ["tres", "tscn", "import"] and not other.begins_with(path) and other != EditorInterface.get_edited_scene_root().scene_file_path and path in FileAccess.get_file_as_string(other))
	await save()
	var path = pick(resource_files().filter(func(each): return not is_used.call(each)))
	if path and EditorInterface.get_open_scenes().size() == 1:
		await delete_file(path)
		await save()
		return path
	return "nothing"


## Answers or cancels whatever dialogs and menus a step has opened.
func answer_windows():
	for tries in 6:
		await settle_files()
		if open_windows().is_empty():
			return
		var window = open_windows()[-1]
		var is_ours = panel().is_ancestor_of(window)
		if window is FileDialog and is_ours and tries == 0 and window.file_mode == FileDialog.FILE_MODE_SAVE_FILE:
			aim.files.append(new_name())
			window.current_dir = FOLDER
			await type_path("%s.%s" % [new_name(), window.current_file.get_extension() if window.current_file else window.filters[0].get_slice(".", 1).get_slice(",", 0).get_slice(";", 0)])
		elif window is PopupMenu and is_ours and tries == 0:
			await keys("Down ".repeat(random.randi_range(1, 3)) + "Return")
		elif window is not FileDialog and is_ours and tries < 2 and window.gui_get_focus_owner() is LineEdit:
			await type_text(pick(SEARCHES))
			await keys("Down Return")
		elif window is ConfirmationDialog and not is_ours and aim.files == [FOLDER]:
			await click(window.get_ok_button())
		else:
			check(is_ours or window is Popup, "%s opened: %s" % [window.title, window.get("dialog_text")])
			await keys("Escape")
	check(false, "a window stays open")


## Saves the Song page's sketch under a name, and returns its contents.
func song_sketch(file_name):
	await click_node(EditorInterface.get_edited_scene_root().get_node("MonoSynth"))
	await click(part("Song"))
	if part("SongSketch").visible and not part("SongSketch").button_pressed:
		await click(part("SongSketch"))
	await click(part("SaveSongAs"))
	part("SongPrompt").current_dir = "res://"
	await type_path(file_name)
	return load("res://" + file_name)


func test_a_walk_crashes_nothing_and_changes_only_what_it_aims_at():
	random.seed = hash([OS.get_environment("WALK_SEED"), leg])
	if leg == 0:
		await make_project()
	await settle_files()
	while EditorInterface.get_edited_scene_root():
		EditorInterface.close_scene()
		await settle()
	await open_file(FOLDER + "first.tscn")
	if leg > 0:
		var sketch = await song_sketch("restored_%d.tres" % leg)
		equal(Checks.difference(sketch, load("res://sketch_%d.tres" % (leg - 1))), "", "what a restart changed in the sketch")
	var nodes = Checks.nodes_of_scene()
	for index in int(OS.get_environment("WALK_STEPS")):
		step_index = index
		var step = STEPS.keys()[random.rand_weighted(STEPS.values())]
		var before = {"files": Checks.checksums(FOLDER), "streams": Checks.streams_of_scene(), "title": Checks.title_of(panel())}
		aim = {"files": [], "streams": false}
		print("STEP ", index, " ", step, " on ", before.title)
		print("  ", await call(step))
		await answer_windows()
		if errors.all(func(error): return "A MIDI file cannot hold" in error):
			accept_errors()
		was_in_panel = step in ["press_a_button", "drag_a_slider", "use_a_canvas", "press_a_key"] and panel().get_global_rect().has_point(get_viewport().get_mouse_position())
		equal(Checks.nodes_of_scene(), nodes, "the scene's nodes")
		equal(Checks.changed(before.files, Checks.checksums(FOLDER)).filter(func(path): return not path.ends_with(".import") and not aim.files.any(func(aimed): return aimed in path)), [], "the other files that changed")
		var restreamed = Checks.changed(before.streams, Checks.streams_of_scene())
		var is_reload = aim.files == [FOLDER] or step in ["change_scene", "undo_or_redo"]
		check(is_reload or restreamed.size() <= int(aim.streams), "%s got other streams" % [restreamed])
		# The status compares a file five times a second, and so may lag by that much.
		if Checks.why_not_saved(panel()):
			await get_tree().create_timer(0.3).timeout
			equal(Checks.why_not_saved(panel()), "", "what \"%s\" hides" % Checks.title_of(panel()))
		if failures or errors:
			return
	await song_sketch("sketch_%d.tres" % leg)
	await save()
