extends Control
## Jean-Claude Risset's bell: eleven partials, as a graph of signals.

const SliderRow := preload("parts/slider_row.gd")
## Each is a line of the graph: its name, and the least, the first and the greatest value.
const LINES: Dictionary[String, Vector3] = {
	"ring": Vector3(0.2, 5.0, 15.0),
	"softness": Vector3(0.0, 0.005, 0.5),
	"beating": Vector3(0.0, 1.0, 8.0),
}
const RATIOS: Array[float] = [0.56, 0.56, 0.92, 0.92, 1.19, 1.7, 2.0, 2.74, 3.0, 3.76, 4.07]
const DETUNES_HERTZ: Array[float] = [0.0, 1.0, 0.0, 1.7, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]
const LEVELS: Array[float] = [1.0, 0.67, 1.0, 1.8, 2.67, 1.67, 1.46, 1.33, 1.33, 1.0, 1.33]
const DURATIONS: Array[float] = [1.0, 0.9, 0.65, 0.55, 0.325, 0.35, 0.25, 0.2, 0.15, 0.1, 0.075]

@onready var synth: PolySynth = $PolySynth


func _ready() -> void:
	var g := SynthGraph.new()
	var lines: Dictionary[String, SynthSignal] = {}
	for line in LINES:
		lines[line] = g.line(line, LINES[line].y, LINES[line].x, LINES[line].z)
		_add_slider(line)
	var sum := _partial(g, lines, 0)
	for index in range(1, RATIOS.size()):
		sum = g.add(sum, _partial(g, lines, index))
	g.output(g.multiply(sum, g.velocity()))
	synth.graph = g

	%Keys.pressed.connect(synth.play_note.bind(0.1))
	synth.note_started.connect(%Keys.light.bind(true))
	synth.note_released.connect(%Keys.light.bind(false))
	synth.play_note("C5", 0.1)


func _add_slider(line: String) -> void:
	var limits := Vector3(LINES[line].x, LINES[line].z, 0.005)
	var row := SliderRow.new(line.capitalize(), limits, func(value: float) -> void: synth.set("lines/" + line, value))
	row.show_value(LINES[line].y)
	%Sliders.add_child(row)


## A sine that rises, and then falls along the fourth power of a line.
func _partial(g: SynthGraph, lines: Dictionary[String, SynthSignal], index: int) -> SynthSignal:
	var hertz := g.add(g.multiply(g.pitch(), RATIOS[index]), g.multiply(lines.beating, DETUNES_HERTZ[index]))
	var seconds := g.multiply(lines.ring, DURATIONS[index])
	var line := g.envelope(lines.softness, seconds, 0.0, seconds)
	var squared := g.multiply(line, line)
	var level := g.multiply(g.multiply(squared, squared), LEVELS[index])
	return g.multiply(g.oscillator(Synth.WAVEFORM_SINE, hertz), level)
