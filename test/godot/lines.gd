extends "suite.gd"
## A graph's lines as properties, and the properties that it reads.


func level_graph():
	return graph_of(func(g): return g.multiply(g.line("level", 0.5, 0.0, 2.0), g.gate()))


func lines_of(object):
	return object.get_property_list().filter(func(each): return each.name.begins_with("lines/"))


func level_heard(synth):
	synth.trigger()
	return 2.0 * synth.render(2000)[-1].x


func test_lines_come_and_go_with_the_graph():
	for holder in [manual(), SynthPatch.new()]:
		equal(lines_of(holder), [])
		holder.graph = level_graph()
		equal(lines_of(holder).map(func(each): return [each.name, each.hint_string]), [["lines/level", "0,2,0.001"]])
		holder.set("lines/level", 7)
		equal([holder.get("lines/level"), holder.property_get_revert("lines/level")], [2.0, 0.5])
		holder.set("lines/level", NAN)
		logged(["lines/level", "NaN"])
		holder.graph = null
		equal([lines_of(holder), holder.get("lines/level")], [[], null])


func test_a_line_is_saved_duplicated_and_copied():
	var synth = manual({"graph": level_graph(), "lines/level": 0.25})
	var patched = manual()
	patched.apply_patch(reloaded(synth.to_patch(), "res://line.tres").duplicate())
	var twin = synth.duplicate()
	add_child(twin)
	for each in [synth, patched, twin, reloaded(packed(synth), "res://line.tscn")]:
		equal([each.get("lines/level"), level_heard(each)], [0.25, 0.25])


func test_a_line_outlasts_a_graph_that_cannot_be_played():
	var synth = manual({"graph": level_graph(), "lines/level": 0.25})
	var opened = reloaded(packed(synth), "res://newer.tscn", '"version": 1', '"version": 9', ["SynthGraph.data", "MonoSynth.graph"])
	equal(level_heard(reloaded(packed(opened), "res://again.tscn", '"version": 9', '"version": 1')), 0.25)
	opened = reloaded(synth.to_patch(), "res://newer.tres", '"version": 1', '"version": 9', ["SynthGraph.data", "SynthPatch.graph"])
	equal(reloaded(opened, "res://again.tres", '"version": 9', '"version": 1').get("lines/level"), 0.25)


func test_a_line_is_animated_and_ramped():
	var synth = manual({"name": "Synth", "graph": level_graph()})
	var animation = Animation.new()
	animation.track_set_path(animation.add_track(Animation.TYPE_VALUE), "Synth:lines/level")
	animation.track_insert_key(0, 0.0, 0.0)
	animation.track_insert_key(0, 1.0, 1.0)
	var player = AnimationPlayer.new()
	add_child(player)
	player.add_animation_library("", AnimationLibrary.new())
	player.get_animation_library("").add_animation("swell", animation)
	player.play("swell")
	player.seek(0.75, true)
	equal(level_heard(synth), 0.75)
	synth.ramp("lines/level", 0.25, 1.0)
	synth.render(24000)
	near(synth.get("lines/level"), 0.5, 1e-6)


func test_a_ramp_that_the_graph_does_not_read_warns_once():
	var synth = manual({"graph": graph_of(func(g): return g.property("sustain"))})
	for parameter in ["sustain", "amplitude", "filter_cutoff", "filter_cutoff"]:
		synth.ramp(parameter, 0.5, 0.1)
	logged(["MonoSynth.ramp()", "does not read filter_cutoff"])


func test_a_reload_in_place_drops_what_the_file_no_longer_has():
	var song = with(SynthSequence.new(), {"loop": true})
	song.add_track()
	var graph = graph_of(func(g): return g.line("level", 0.25))
	var patch = with(SynthPatch.new(), {"graph": graph, "lines/level": 0.75, "decay": 3.0})
	for each in [[patch, with(SynthPatch.new(), {"graph": graph}), ["lines/level", "decay"]], [song, SynthSequence.new(), ["loop", "data"]], [graph, SynthGraph.new(), ["data"]]]:
		for path in ["user://reloaded_%d.tres" % get_instance_id(), "user://reloaded_%d.res" % get_instance_id()]:
			ResourceSaver.save(each[0], path)
			var loaded = ResourceLoader.load(path, "", ResourceLoader.CACHE_MODE_REPLACE)
			ResourceSaver.save(each[1], path)
			equal(ResourceLoader.load(path, "", ResourceLoader.CACHE_MODE_REPLACE), loaded)
			equal(each[2].map(loaded.get), each[2].map(each[1].get))
			loaded.resource_path = ""
			DirAccess.remove_absolute(path)
