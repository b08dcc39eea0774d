extends "measure.gd"
## The docs' ladder filter on a sawtooth, as a `code` signal and in typed GDScript. They take rounds.

const FRAMES := 48000
const RATE := 48000.0


func scripted(hertz: float, resonance: float) -> PackedVector2Array:
	var out := PackedVector2Array()
	out.resize(FRAMES)
	var g := 1.0 - exp(-TAU * hertz / RATE)
	var x := 0.0
	var a := 0.0
	var b := 0.0
	var c := 0.0
	var d := 0.0
	for i in FRAMES:
		x += 220.0 / RATE
		if x >= 1.0:
			x -= 1.0
		a += g * (x - resonance * d - a)
		b += g * (a - b)
		c += g * (b - c)
		d += g * (c - d)
		out[i] = Vector2(d, d)
	return out


func measure() -> void:
	var g := SynthGraph.new()
	g.output(g.code(OS.get_cmdline_user_args()[0].uri_decode(), [g.phasor(220.0), g.line("hertz", 1000.0), g.line("feedback", 2.0)]))
	var synth := MonoSynth.new()
	synth.graph = g
	synth.trigger()
	var times: Array[float] = []
	var script_times: Array[float] = []
	for _round in 31:
		script_times.append(microseconds(scripted.bind(1000.0, 2.0)))
		times.append(microseconds(synth.render.bind(FRAMES)))
	figures = {"gdscript": 1000.0 * median(script_times) / FRAMES, "timbrel": 1000.0 * median(times) / FRAMES}
	synth.free()
