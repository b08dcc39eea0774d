@tool
## What the random walk looks at after each step. None of it relies on the panel's own bookkeeping.


static func files_under(folder):
	var paths = Array(DirAccess.get_files_at(folder)).map(func(file): return folder + file)
	for inner in DirAccess.get_directories_at(folder):
		paths += files_under(folder + inner + "/")
	return paths


## The addon's presets count too, by their times, since there are too many to read at each step.
static func checksums(folder):
	var sums = {}
	for path in files_under(folder):
		sums[path] = FileAccess.get_md5(path)
	for path in files_under("res://addons/timbrel/presets/"):
		sums[path] = FileAccess.get_modified_time(path)
	return sums


static func changed(before, after):
	return before.merged(after).keys().filter(func(key): return before.get(key) != after.get(key))


static func nodes_of_scene():
	return EditorInterface.get_edited_scene_root().find_children("*", "", true, true).map(func(node): return "%s %s" % [node.name, node.get_class()])


static func streams_of_scene():
	var streams = {}
	for node in EditorInterface.get_edited_scene_root().get_children():
		var stream = node.get("sequence") if node is SynthSequencer else node.get("stream")
		streams[node.name] = stream.get_instance_id() if stream else 0
	return streams


## Returns what the visible page says, such as "Player in first.tscn: saved".
static func title_of(panel):
	for page in ["Song", "Layers", ""]:
		var label = panel.find_child(page + "Title", true, false)
		if label and label.is_visible_in_tree():
			return "%s: %s" % [label.text.get_slice(":", 0), panel.find_child(page + "SaveStatus", true, false).text]
	return "no panel"


## If the panel says "saved", this returns how its file differs from what is in memory, or "".
static func why_not_saved(panel):
	var title = title_of(panel)
	if not title.ends_with(": saved"):
		return ""
	var file = title.get_slice(":", 0).rsplit(" in ")[-1]
	var paths = (files_under("res://work/") + ["res://" + file]).filter(func(path): return path.get_file() == file and FileAccess.file_exists(path))
	if paths.is_empty():
		return "there is no such file"
	var stored = ResourceLoader.load(paths[0], "", ResourceLoader.CACHE_MODE_IGNORE)
	if stored is not PackedScene:
		return difference(load(paths[0]), stored)
	var level = stored.instantiate()
	var live = EditorInterface.get_edited_scene_root().get_children()
	var found = difference(live, level.get_children())
	level.free()
	return found


## Returns the first place where two values would be saved differently, or "".
static func difference(a, b):
	var parts = []
	if a is Resource and b is Resource and (not a.is_built_in() or not b.is_built_in()) and a == b:
		return ""
	if a is Object and b is Object:
		var stored = a.get_property_list().filter(func(each): return each.usage & PROPERTY_USAGE_STORAGE)
		parts = stored.map(func(each): return each.name)
	elif a is Dictionary and b is Dictionary and a.size() == b.size():
		parts = a.keys()
	elif typeof(a) >= TYPE_ARRAY and typeof(a) != TYPE_PACKED_BYTE_ARRAY and typeof(a) == typeof(b) and a.size() == b.size():
		parts = range(a.size())
	elif typeof(a) in [TYPE_FLOAT, TYPE_INT] and typeof(b) in [TYPE_FLOAT, TYPE_INT]:
		return "" if absf(a - b) <= 1e-4 * absf(a) else " is %s, not %s" % [a, b]
	else:
		return "" if typeof(a) == typeof(b) and a == b else " is %s, not %s" % [str(a).left(80), str(b).left(80)]
	for key in parts:
		var found = difference(a.get(key), b.get(key))
		if found:
			return "/%s%s" % [key, found]
	return ""
