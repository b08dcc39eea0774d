extends Node
## A game that plays each way once, and prints the peak that reached the bus.


func _ready():
	var capture = AudioEffectCapture.new()
	capture.buffer_length = 10
	var effect = load("res://addons/timbrel/effects/room.tres")
	AudioServer.add_bus_effect(0, effect)
	AudioServer.add_bus_effect(0, capture)
	var peaks = []
	for way in 5:
		var node = ClassDB.instantiate(["MonoSynth", "MonoSynth", "AudioStreamPlayer", "AudioStreamPlayer", "SynthSequencer"][way])
		add_child(node)
		if node is MonoSynth:
			node.output_mode = way
			node.apply_patch(load("res://addons/timbrel/presets/laser.tres"))
			node.trigger(0.1)
		elif node is AudioStreamPlayer:
			node.stream = load("res://addons/timbrel/presets/coin.tres" if way == 2 else "res://theme.mid")
			node.play()
		else:
			node.sequence = SynthSequence.load_midi("res://theme.mid")
			node.play()
		await node.finished
		peaks.append(Array(capture.get_buffer(capture.get_frames_available())).map(func(frame): return frame.x).max())
	var editor_files = ["editor.js", "icons/synth.svg", "icons/synth.svg.import"].filter(func(file): return FileAccess.file_exists("res://addons/timbrel/" + file))
	print("GAME ", JSON.stringify({
		"peaks": peaks,
		"presets": ResourceLoader.list_directory("res://addons/timbrel/presets").size(),
		"effect_wet": effect.get("lines/wet"),
		"editor_files": editor_files,
		"has_editor_classes": ClassDB.class_exists("TimbrelEditorPlugin"),
	}))
	var doomed = MonoSynth.new()
	doomed.finished.connect(func():
		# Only a release build lets a node be freed from its own signal at once.
		if OS.is_debug_build():
			doomed.queue_free()
		else:
			doomed.free()
	)
	doomed.tree_exited.connect(get_tree().quit)
	doomed.release = 0.0
	add_child(doomed)
	doomed.trigger(0.01)
