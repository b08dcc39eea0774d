@tool
extends Node
## An autoload that times edits in the Synth panel: from the input until two frames later, less two idle frames.
## The argument is a long MIDI file.

const EDITS := 15
const GRAPH_SIGNALS := 200

var figures: Dictionary[String, float] = {}


func _ready() -> void:
	while get_tree().edited_scene_root == null or EditorInterface.get_resource_filesystem().is_scanning():
		await get_tree().process_frame
	get_window().size = Vector2i(1600, 1000)
	await get_tree().create_timer(3.0).timeout
	await measure_graph()
	await measure_song()
	print("FIGURES ", JSON.stringify(figures))
	get_tree().quit()


func part(part_name: String) -> Control:
	return EditorInterface.get_base_control().find_child("TimbrelPanel", true, false).find_child(part_name, true, false)


func open(resource: Resource) -> void:
	EditorInterface.edit_resource(resource)
	await get_tree().create_timer(2.0).timeout


## `work` is given the number of its round.
func milliseconds(work: Callable) -> float:
	var times: Array[float] = []
	for round_index in EDITS:
		await get_tree().create_timer(0.5).timeout
		OS.low_processor_usage_mode_sleep_usec = 0
		await get_tree().process_frame
		var stamps: Array[int] = [Time.get_ticks_usec()]
		for is_edited: bool in [false, true]:
			if is_edited:
				work.call(round_index)
			await get_tree().process_frame
			await get_tree().process_frame
			stamps.append(Time.get_ticks_usec())
		times.append((stamps[2] - 2 * stamps[1] + stamps[0]) / 1e3)
	times.sort()
	return times[EDITS >> 1]


func measure_graph() -> void:
	var g := SynthGraph.new()
	var sum: SynthSignal = g.pitch()
	for i in GRAPH_SIGNALS >> 1:
		sum = g.add(sum, g.oscillator(Synth.WAVEFORM_SINE, 100.0 + i))
	g.output(g.multiply(sum, g.envelope(0.0, 0.2, 0.0, 0.1)))
	await open(g)
	var field: LineEdit = part("Canvas").find_child("hz", true, false).get_child(1)
	figures.graph_ms = await milliseconds(type.bind(field))


func type(round_index: int, field: LineEdit) -> void:
	field.text = str(300 + round_index)
	field.text_submitted.emit(field.text)


func click(widget: Control, button: MouseButton, at: Vector2, zooms := false) -> void:
	for is_pressed: bool in [true, false]:
		var event := InputEventMouseButton.new()
		event.button_index = button
		event.position = at
		event.pressed = is_pressed
		event.ctrl_pressed = zooms
		widget.gui_input.emit(event)


func measure_song() -> void:
	await open(SynthSequence.load_midi(OS.get_cmdline_user_args()[0]))
	var notes := part("Notes")
	(part("PlaySong") as Button).pressed.emit()
	for view: String in ["near", "whole"]:
		figures[view + "_scroll_ms"] = await milliseconds(func(_round_index: int) -> void: click(notes, MOUSE_BUTTON_WHEEL_RIGHT, Vector2.ZERO))
		figures[view + "_edit_ms"] = await milliseconds(func(round_index: int) -> void: click(notes, MOUSE_BUTTON_LEFT, Vector2(60 + 20 * round_index, 5)))
		for step in 20:
			click(notes, MOUSE_BUTTON_WHEEL_DOWN, Vector2.ZERO, true)
		(part("BeatScroll") as ScrollBar).value = 0.0
