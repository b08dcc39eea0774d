@tool
extends "editor_suite.gd"
## The bottom panel's graph page.


func open(graph):
	var synth = await edit({"graph": graph})
	await press("Graph")
	await frames(5)
	return synth


func nodes(title = ""):
	return part("Canvas").get_children().filter(func(child): return child is GraphNode and title in ["", child.title])


func add(words):
	part("Canvas").popup_request.emit(Vector2(20, 20) * nodes().size())
	(await search("Signals", words)).text_submitted.emit(words)
	await frames()
	return nodes()[-1]


func wire(from, to, port):
	part("Canvas").connection_request.emit(from.name, 0, to.name, port)
	await frames()


func type(node, argument, text):
	var field = node.get_node(argument).get_child(1)
	field.text = text
	field.text_submitted.emit(text)
	await frames()
	return field


func remove(victims):
	var names: Array[StringName] = []
	names.assign(victims.map(func(node): return node.name))
	part("Canvas").delete_nodes_request.emit(names)
	await frames()


func places():
	var found = nodes().map(func(node): return [node.title, node.position_offset])
	found.sort()
	return found


func samples_of(graph):
	return with(SynthPatch.new(), {"graph": graph}).bake(8000).data


func test_a_new_graph_is_a_voice_that_works():
	var synth = await edit()
	synth.graph = SynthGraph.new()
	await press("Play")
	near(Sound.pitch(await listen(0.3)), 440.0, 2.0)
	synth.graph = null
	await press("Graph")
	await press("NewGraph")
	equal([nodes("Oscillator").size(), nodes("Output").size()], [1, 1])
	saved_text()


func test_a_new_graph_is_the_sound_that_was_open():
	var synth = await edit()
	synth.apply_patch(preset("lead_saw"))
	var before = Sound.peak(baked(synth.to_patch()))
	await press("Graph")
	await press("NewGraph")
	near(Sound.peak(baked(synth.to_patch())) / before, 1.0, 0.1)
	check(frame_titles().has("Filter"), str(frame_titles()))


func frame_titles():
	return part("Canvas").get_children().filter(func(child): return child is GraphFrame).map(func(frame): return frame.title)


func test_frames_are_made_saved_and_taken_away():
	var synth = await open(preset("coin").graph.duplicate())
	var sound = samples_of(synth.graph)
	for node in nodes("Oscillator"):
		node.selected = true
	await press("AddFrame")
	await answer_text(part("Canvas"), "Two squares")
	synth = await reopened()
	await press("Graph")
	equal([frame_titles(), samples_of(synth.graph) == sound], [["Two squares"], true])
	var frame = part("Canvas").get_children().filter(func(child): return child is GraphFrame)[0]
	equal(part("Canvas").get_attached_nodes_of_frame(frame.name).size(), 2)
	frame.selected = true
	await remove([frame])
	equal([frame_titles(), nodes("Oscillator").size()], [[], 2])
	await undo(synth)
	equal(frame_titles(), ["Two squares"])
	saved_text()


func test_a_natural_preset_has_frames_and_pictures():
	await open(preset("natural/crash").graph.duplicate())
	check(frame_titles().has("Echoes in the plate"), str(frame_titles()))
	check(nodes("Partials")[0].has_node("Picture"))
	await type(nodes("Partials")[0], "levels", "0.1, 0.2")
	equal(part("Status").text, "")
	saved_text()


func test_an_fm_voice_is_built_heard_undone_and_reopened():
	var synth = await open(preset("coin").graph.duplicate())
	await remove(nodes())
	equal(nodes().map(func(node): return node.title), ["Output"])
	var pitch = await add("pitch")
	var modulator = await add("oscillator")
	var depth = await add("multiply")
	var carrier = await add("oscillator")
	var envelope = await add("envelope")
	var level = await add("multiply")
	await type(modulator, "hz", "880")
	await type(depth, "b", "0.3")
	for each in [[carrier, level, 0], [envelope, level, 1], [depth, carrier, 1], [pitch, carrier, 0], [modulator, depth, 0]]:
		await wire(each[0], each[1], each[2])
	await hush()
	await wire(level, nodes("Output")[0], 0)
	above(Sound.peak(await listen(0.6)), 0.2)
	var wanted = samples_of(graph_of(func(g): return g.multiply(g.oscillator(0, g.pitch(), g.multiply(g.oscillator(0, 880.0), 0.3)), g.envelope(0.005, 0.3, 0.5, 0.3))))
	equal(samples_of(synth.graph), wanted)

	await undo(synth)
	equal(part("Canvas").connections.size(), 5)
	history_of(synth).redo()
	await frames()
	await add("delay")
	pitch.position_offset = Vector2(-300, 77)
	part("Canvas").end_node_move.emit()
	var before = places()
	synth = await reopened()
	equal([places(), part("Canvas").connections.size(), samples_of(synth.graph)], [before, 6, wanted])


func test_a_cycle_or_a_bad_value_is_refused_with_the_reason():
	var synth = await open(graph_of(func(g): return g.tanh(g.delay(g.gate(), 0.1))))
	var before = synth.graph.data
	await wire(nodes("Tanh")[0], nodes("Delay")[0], 0)
	check("cycle: Delay → Tanh → Delay" in part("Status").text, part("Status").text)
	for each in [["soon", '"soon"'], ["99", "limit is 10"]]:
		equal((await type(nodes("Delay")[0], "seconds", each[0])).text, "0.1")
		check(each[1] in part("Status").text, part("Status").text)
	equal(synth.graph.data, before)
	mouse(part("Canvas"), Vector2(5, 60), true)
	equal(part("Status").text, "")
	await wire(nodes("Tanh")[0], nodes("Delay")[0], 0)
	await listen(5.5)
	equal(part("Status").text, "")


func test_the_search_knows_the_usual_words():
	var synth = await open(graph_of(func(g): return g.gate()))
	for words in ["noise", "volume", "gain", "lfo", "highpass", "echo", "adsr"]:
		await add(words)
	var signals = synth.graph.data.signals.slice(1)
	equal(signals.slice(0, 4), [["oscillator", 4.0, 440.0], ["multiply", 1.0, 0.5], ["multiply", 1.0, 0.5], ["oscillator", 0.0, 5.0]])
	equal([signals[4].slice(0, 2), signals[5][0], signals[6][0]], [["filter", 2.0], "delay", "envelope"])
	saved_text()


func test_copy_paste_and_disconnect():
	var synth = await open(graph_of(func(g): return g.tanh(g.cos(g.pitch()))))
	for title in ["Tanh", "Cos"]:
		nodes(title)[0].selected = true
	part("Canvas").copy_nodes_request.emit()
	part("Canvas").paste_nodes_request.emit()
	await frames()
	equal(synth.graph.data.signals, [["pitch"], ["cos", [0]], ["tanh", [1]], ["cos", [0]], ["tanh", [3]]])
	part("Canvas").disconnection_request.emit(nodes("Tanh")[0].name, 0, nodes("Output")[0].name, 0)
	equal(synth.graph.data.output, [0.0, 0.0])
	await undo(synth)
	await undo(synth)
	equal([nodes().size(), synth.graph.data.has("positions")], [4, false])
	saved_text()


func test_every_signal_can_be_added_probed_and_saved():
	var synth = await open(graph_of(func(g): return g.gate()))
	var names = ClassDB.class_get_method_list("SynthGraph", true).filter(func(method): return method["return"].class_name == &"SynthSignal").map(func(method): return method.name)
	above(names.size(), 24)
	for name in names:
		var node = await add(name)
		check(node.title.to_snake_case() == name and node.tooltip_text.length() > 5, name)
	equal((await reopened()).graph.data.signals.slice(1).map(func(each): return each[0]), names)


func test_bell_is_laid_out_to_be_read_and_opening_it_changes_nothing():
	var synth = await edit({"graph": preset("bell").graph.duplicate()})
	var before = saved_text()
	await press("Graph")
	await frames(5)
	var boxes = nodes().map(func(node): return Rect2(node.position_offset, node.size))
	equal(boxes.size(), synth.graph.data.signals.size() + 1)
	equal(boxes.filter(func(box): return boxes.filter(box.intersects).size() > 1), [])
	var canvas = part("Canvas")
	var runs_right = func(each): return canvas.get_node(str(each.from_node)).position_offset.x < canvas.get_node(str(each.to_node)).position_offset.x
	check(canvas.connections.size() > 100 and canvas.connections.all(runs_right))
	equal(saved_text(), before)


func test_a_graph_file_without_an_output_opens_and_can_be_finished():
	var graph = SynthGraph.new()
	graph.oscillator(0, 330.0)
	ResourceSaver.save(graph, "res://voice.tres")
	await edit()
	graph = load("res://voice.tres")
	EditorInterface.edit_resource(graph)
	await frames(6)
	check(part("Canvas").is_visible_in_tree())
	await wire(nodes("Oscillator")[0], nodes("Output")[0], 0)
	await press("Play")
	near(Sound.pitch(await listen_settled()), 330.0, 0.2)
	await press("Stop")
	saved_text()
	equal(ResourceLoader.load("res://voice.tres", "", ResourceLoader.CACHE_MODE_IGNORE).data.output, [[0], [0]])


func test_editing_a_presets_graph_edits_a_copy():
	var shipped = preset("coin").graph
	var before = shipped.data
	var synth = await edit()
	synth.graph = shipped
	await press("Graph")
	await add("gate")
	equal([shipped.data, synth.graph.data.signals.size()], [before, before.signals.size() + 1])
	saved_text()


func test_a_code_node_has_an_input_for_each_parameter_and_shows_a_mistake_while_the_last_sound_stays():
	var synth = await open(graph_of(func(g): return g.code("(level, other) => level * other", [g.gate(), g.velocity()])))
	var node = nodes("Code")[0]
	var captions = func(): return node.get_children().slice(1).filter(func(row): return row.visible).map(func(row): return row.get_child(0).text)
	equal([captions.call(), node.get_input_port_count()], [["level", "other"], 2])
	var code = node.find_child("Code", true, false)
	var write = func(text):
		code.select_all()
		code.insert_text_at_caret(text)
		await listen(0.7)
	var before = synth.graph.data
	await write.call("(x) =>\n  x * gain")
	equal([synth.graph.data, code.text], [before, "(x) =>\n  x * gain"])
	check(node.find_child("Problem", true, false).text.begins_with("Line 2, column 7: gain is not"))
	check(code.get_line_background_color(1).a > 0.0 and code.get_line_background_color(0).a == 0.0)
	await write.call("(x) =>\n  x / 4")
	equal([captions.call(), part("Canvas").get_connection_list().size()], [["x"], 2])
	check(synth.graph.data.signals.any(func(entry): return entry[0] == "code" and entry[1].ends_with("/ 4")))
	equal((await add("Code")).get_input_port_count(), 2)
	saved_text()


func test_an_effects_graph_opens_with_sounds_to_try_it_on():
	await edit()
	var effect = with(SynthEffect.new(), {"graph": load("res://addons/timbrel/effects/graphs/wall.tres").duplicate()})
	var before = effect.graph.data
	EditorInterface.edit_resource(effect)
	await frames(8)
	equal([nodes("Input").size(), part("TrialSound").is_visible_in_tree()], [2, true])
	part("TrialSound").item_selected.emit(4)
	above(Sound.peak(await listen(0.5)), 0.01)
	equal(effect.graph.data, before)
	await press("Stop")


func test_a_built_file_is_read_only_and_is_heard_when_it_is_built_again():
	await edit()
	var build = func(hertz):
		FileAccess.open("res://beep.tres", FileAccess.WRITE).store_string("[gd_resource type=\"SynthPatch\" format=3]\n\n[resource]\nduration = 3.0\nfrequency = %s\n; Built\n" % hertz)
	FileAccess.open("res://beep.sound.ts", FileAccess.WRITE).store_string("export default {};")
	build.call(300.0)
	var patch = load("res://beep.tres")
	EditorInterface.edit_resource(patch)
	await listen(0.6)
	equal(part("SaveStatus").text, "built from TypeScript, so edits go to a copy")
	build.call(500.0)
	await listen(1.0)
	near(Sound.pitch(await listen(0.2)), 500.0, 1.0)
	await press("Sound")
	part("PlainPitch").value = 700.0
	saved_text()
	equal(patch.frequency, 500.0)
	check("; Built" in FileAccess.get_file_as_string("res://beep.tres"))
	await press("Stop")


func test_an_edit_of_an_effects_graph_is_saved_with_the_bus_layout():
	await edit()
	var effect = with(SynthEffect.new(), {"graph": graph_of(func(g): return g.multiply(g.input(), 0.5))})
	AudioServer.add_bus()
	AudioServer.add_bus_effect(1, effect)
	EditorInterface.edit_resource(effect)
	await listen(1.3)
	await type(nodes("Multiply")[0], "b", "0.125")
	await listen(1.3)
	check("0.125" in FileAccess.get_file_as_string("res://default_bus_layout.tres"))
	AudioServer.bus_count = 1
	await press("Stop")
