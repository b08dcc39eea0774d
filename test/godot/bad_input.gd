extends "suite.gd"


func own_properties(type):
	var types = [type, "Synth"] if type != "SynthPatch" else [type]
	var list = []
	for each in types:
		list += ClassDB.class_get_property_list(each, true).filter(func(property): return property.usage & PROPERTY_USAGE_STORAGE)
	return list


func test_every_property_refuses_bad_values_and_keeps_its_own():
	for object in [manual(), manual({}, PolySynth.new()), SynthPatch.new()]:
		for property in own_properties(object.get_class()):
			var before = object.get(property.name)
			var values = [NAN, INF, -INF, Vector2.ONE, [1], self]
			if property.type != TYPE_OBJECT:
				values.append(null)
			if property.type not in [TYPE_STRING_NAME, TYPE_NODE_PATH]:
				values.append("3")
			if property.type == TYPE_PACKED_FLOAT32_ARRAY:
				values = values.map(func(value): return [NAN] if value is Array else value)
			if property.type == TYPE_INT and property.hint == PROPERTY_HINT_ENUM:
				values += [-1, 99, 0.5]
			for value in values:
				object.set(property.name, value)
				logged(["%s.%s" % [object.get_class(), property.name], "Expected"])
				equal(object.get(property.name), before, property.name)


func test_numbers_out_of_range_are_clamped():
	var synth = manual({"amplitude": 7, "frequency": -3, "pulse_width": 0, "release": 1e300, "sample_rate": 100, "max_voices": 1000}, PolySynth.new())
	equal([synth.amplitude, synth.frequency, synth.pulse_width, synth.release], [1.0, 20.0, 0.01, 60.0])
	equal([synth.sample_rate, synth.max_voices], [8000, 256])
	var notes = []
	synth.note_started.connect(notes.append)
	synth.play_note(1000, -1, 9)
	synth.note_on(-5)
	equal(synth.render(-1).size(), 0)
	equal(notes, [127.0, 0.0])


func test_bad_arguments_change_nothing_and_the_sound_goes_on():
	var synth = manual()
	var untouched = manual()
	var freed = Node.new()
	freed.free()
	for each in [synth, untouched]:
		each.note_on(60)
	for bad in [
		["note_on", [NAN], "note cannot be NaN"],
		["note_on", [null], "note cannot be null"],
		["note_on", [true], "note cannot be true"],
		["note_on", [60, INF], "velocity cannot be Infinity"],
		["note_on", [60, 1, NAN], "time cannot be NaN"],
		["note_off", [Vector2.ZERO], "note cannot be (0.0, 0.0)"],
		["play_note", [60, "long"], 'duration cannot be "long"'],
		["trigger", [null], "duration cannot be null"],
		["ramp", ["cutof", 1, 1], "filter_cutoff"],
		["ramp", ["waveform", 1, 1], 'parameter cannot be "waveform"'],
		["ramp", ["constructor", 1, 1], 'parameter cannot be "constructor"'],
		["ramp", ["pan", NAN, 1], "target cannot be NaN"],
		["render", [2 ** 24 + 1], "at most 16777216"],
		["apply_patch", [null], "SynthPatch"],
		["apply_patch", [AudioStreamWAV.new()], "SynthPatch"],
		["apply_patch", [freed], "SynthPatch"],
		["handle_midi", [InputEventKey.new()], "InputEventMIDI"],
	]:
		synth.callv(bad[0], bad[1])
		logged(["MonoSynth.%s()" % bad[0], bad[2]])
	equal(synth.render(4800), untouched.render(4800))


func test_note_names_work_as_people_type_them():
	var names = {"a4": 69, " A4 ": 69, "C♯4": 61, "D♭4": 61, "bb2": 46, "b2": 47, "C-1": 0, "f#3": 54, "Cb4": 59, &"G9": 127}
	var synth = manual()
	var notes = []
	synth.note_started.connect(func(note): notes.append(int(note)))
	for each in names:
		synth.note_on(each)
	synth.render(1)
	equal(notes, names.values())
	for each in ["", "H2", "A", "4", "A 4", "A#", "A10", "C-2", "A4B4", "69"]:
		synth.note_on(each)
		logged(['"%s"' % each, '"F#3"'])


func test_ints_serve_for_floats_and_string_names_for_strings():
	var synth = manual({"frequency": 880, "bus": "Master", "player": "Path"})
	synth.callv("ramp", [&"amplitude", 1, 0])
	synth.callv("ramp", ["pan", -1, 0])
	equal([synth.frequency, synth.amplitude, synth.pan, synth.player], [880.0, 1.0, -1.0, ^"Path"])


func test_render_is_refused_while_playing_in_the_tree(mode):
	equal(live(mode).render(10).size(), 0)
	logged(["MonoSynth.render()", "OUTPUT_MANUAL"])


func test_the_event_limit_holds(mode):
	var synth = live(mode)
	await hush()
	synth.note_on("A4")
	await frames()
	for i in 65536:
		synth.note_on(60, 1.0, 1000.0 + i)
	synth.play_note(60, 1.0, 1.0, 999.0)
	logged(["MonoSynth.play_note()", "65536"])
	synth.frequency = 880.0
	near(Sound.pitch(await listen_settled()), 880.0, 1.0)


func test_a_scene_with_bad_values_still_opens():
	var file = FileAccess.open("res://odd.tscn", FileAccess.WRITE)
	file.store_string('[gd_scene format=3]\n[node name="S" type="MonoSynth"]\namplitude = 12.0\nwaveform = 42\nattack = -1\npan = 0.5\n')
	file.close()
	var synth = load("res://odd.tscn").instantiate()
	logged(["MonoSynth.waveform", "42", "WAVEFORM_PINK_NOISE"])
	equal([synth.amplitude, synth.waveform, synth.attack, synth.pan], [1.0, 0, 0.0, 0.5])
	synth.free()
