extends SceneTree
## Under Movie Maker at 20 fps: after a rest of slow frames, each mode has a note at 1.5 s.

var frame = 0
var starts = {}


func _process(_delta):
	for mode in 2 if frame == 0 else 0:
		var synth = MonoSynth.new()
		synth.output_mode = mode
		var graph = SynthGraph.new()
		graph.output(graph.gate())
		synth.graph = graph
		synth.amplitude = 0.25
		root.add_child(synth)
		starts[synth] = synth.get_time()
	if frame < 15:
		OS.delay_msec(150)
	for synth in starts if frame == 15 else []:
		synth.play_note(69, 0.1, 1.0, starts[synth] + 1.5)
	frame += 1
