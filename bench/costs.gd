extends "measure.gd"
## What synths cost a running game, beyond their samples.

const COUNT := 200


## Two of these, around a synth in the order of processing, time it.
class Stopwatch:
	extends Node
	var microseconds := 0

	func _process(_delta: float) -> void:
		microseconds = Time.get_ticks_usec()


func measure() -> void:
	Engine.max_fps = 60
	var bare_share := await core_share()
	var synths := await measure_starting()
	await wait(2.0)
	figures.idle_percent = 100.0 * (await core_share() - bare_share)
	for synth in synths:
		synth.free()
	figures.frame_us_alone = await frame_microseconds(1)
	figures.frame_us_among_16 = await frame_microseconds(16)
	for signals: int in [100, 1000]:
		measure_graph(signals)


func core_share() -> float:
	var start := processor_seconds()
	await wait(5.0)
	return (processor_seconds() - start) / 5.0


## Up to the first 50 ms of the note being queued for the mixer.
func measure_starting() -> Array[Synth]:
	var synths: Array[Synth] = []
	var times: Array[float] = []
	var kilobytes := resident_kilobytes()
	for i in COUNT:
		times.append(microseconds(func() -> void:
			var synth := MonoSynth.new()
			root.add_child(synth)
			synth.note_on(60, 0.001)
			synth.notification(Node.NOTIFICATION_INTERNAL_PROCESS)
			synths.append(synth)
		))
	# Long enough for every page of each generator's ring to have been used.
	await wait(1.0)
	figures.start_kb = (resident_kilobytes() - kilobytes) / COUNT
	figures.start_ms = median(times) / 1000.0
	for synth in synths:
		synth.note_off()
	return synths


## For each synth and its hidden player.
func frame_microseconds(count: int) -> float:
	var holder := Node.new()
	var watches: Array[Stopwatch] = [Stopwatch.new(), Stopwatch.new()]
	var synths: Array[MonoSynth] = []
	holder.add_child(watches[0])
	for i in count:
		synths.append(MonoSynth.new())
		synths[i].note_on(60, 0.01)
		holder.add_child(synths[i])
	holder.add_child(watches[1])
	root.add_child(holder)
	await wait(0.5)
	for synth in synths:
		synth.get_cpu_load()
	var times: Array[float] = []
	for frame in 300:
		await process_frame
		times.append(watches[1].microseconds - watches[0].microseconds)
	var rendering := 0.0
	for synth in synths:
		rendering += synth.get_cpu_load() * 1e6 / Engine.max_fps
	holder.free()
	return (median(times) - rendering) / count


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
