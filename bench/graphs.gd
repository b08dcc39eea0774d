extends "measure.gd"
## How a graph's cost grows with its size.


func measure() -> void:
	for signals: int in [100, 1000]:
		measure_graph(signals)


## Sines in a sum: two signals each.
func build_graph(signals: int) -> SynthGraph:
	var g := SynthGraph.new()
	var sum := g.gate()
	for i in (signals - 2) >> 1:
		sum = g.add(sum, g.oscillator(Synth.WAVEFORM_SINE, 100.0 + i))
	g.output(g.multiply(sum, 0.001))
	return g


func measure_graph(signals: int) -> void:
	var synths: Array[Synth] = []
	var building: Array[float] = []
	var rendering: Array[float] = []
	var kilobytes := resident_kilobytes()
	for i in 101:
		building.append(microseconds(func() -> void:
			synths.append(MonoSynth.new())
			synths[i].graph = build_graph(signals)
			synths[i].trigger()
		))
		rendering.append(microseconds(synths[i].render.bind(4800)))
	figures["graph_%s_kb" % signals] = (resident_kilobytes() - kilobytes) / synths.size()
	figures["graph_%s_build_ms" % signals] = median(building) / 1000.0
	figures["graph_%s_ns" % signals] = median(rendering) / 4.8
	# Kept, so that the next size cannot reuse their memory.
	for synth in synths:
		synth.output_mode = Synth.OUTPUT_MANUAL
		root.add_child(synth)
