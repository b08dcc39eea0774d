extends "measure.gd"
## What synths cost a running game, beyond their samples.

const COUNT := 200


## Two of these, around a synth in the order of processing, time it.
class Stopwatch:
	extends Node
	var microseconds := 0

	func _process(_delta: float) -> void:
		microseconds = Time.get_ticks_usec()


## The least that any script must do to feed a generator, with its samples already made.
class ScriptedFeeder:
	extends AudioStreamPlayer
	var silence := PackedVector2Array()
	var playback: AudioStreamGeneratorPlayback

	func _ready() -> void:
		stream = AudioStreamGenerator.new()
		play()
		playback = get_stream_playback()

	func _process(_delta: float) -> void:
		silence.resize(playback.get_frames_available())
		playback.push_buffer(silence)


func measure() -> void:
	Engine.max_fps = 60
	await wait(1.0)
	var synths := await measure_starting()
	await wait(2.0)
	var idle_share := await core_share()
	for synth in synths:
		synth.free()
	await wait(1.0)
	figures.idle_percent = 100.0 * (idle_share - await core_share())
	figures.restart_ms = await restart_microseconds() / 1000.0
	figures.frame_us_gdscript = await frame_microseconds([ScriptedFeeder.new()])
	figures.frame_us_alone = await frame_microseconds(sounding(1))
	figures.frame_us_among_16 = await frame_microseconds(sounding(16))
	figures.frame_us_audio_thread = await frame_microseconds(sounding(1, Synth.OUTPUT_AUDIO_THREAD))


func core_share() -> float:
	var shares: Array[float] = []
	for second in 7:
		var start := processor_seconds()
		await wait(1.0)
		shares.append(processor_seconds() - start)
	return median(shares)


## Up to the first 50 ms of the note being queued for the mixer.
func start_synth(synths: Array[Synth]) -> void:
	var synth := MonoSynth.new()
	root.add_child(synth)
	synth.note_on(60, 0.001)
	synth.notification(Node.NOTIFICATION_INTERNAL_PROCESS)
	synths.append(synth)


## In memory that an earlier synth has given back, as in a game that makes and frees them.
func restart_microseconds() -> float:
	var times: Array[float] = []
	for _round in 20:
		var synths: Array[Synth] = []
		for i in 5:
			times.append(microseconds(start_synth.bind(synths)))
		for synth in synths:
			synth.free()
		await wait(0.05)
	return median(times)


## In memory that the system has yet to map.
func measure_starting() -> Array[Synth]:
	var synths: Array[Synth] = []
	var times: Array[float] = []
	var kilobytes := resident_kilobytes()
	for i in COUNT:
		times.append(microseconds(start_synth.bind(synths)))
	# Long enough for every page of each generator's ring to have been used.
	await wait(1.0)
	figures.start_kb = (resident_kilobytes() - kilobytes) / COUNT
	figures.start_ms = median(times) / 1000.0
	for synth in synths:
		synth.note_off()
	return synths


func sounding(count: int, mode := Synth.OUTPUT_GENERATOR) -> Array[Node]:
	var synths: Array[Node] = []
	for i in count:
		var synth := MonoSynth.new()
		synth.output_mode = mode
		synth.note_on(60, 0.01)
		synths.append(synth)
	return synths


## Of the main thread.
func cpu_load(nodes: Array[Node]) -> float:
	var sum := 0.0
	for node in nodes:
		sum += (node as Synth).get_cpu_load() if node is Synth and (node as Synth).output_mode == Synth.OUTPUT_GENERATOR else 0.0
	return sum


## For each node and its player, less the time spent on samples.
func frame_microseconds(nodes: Array[Node]) -> float:
	var holder := Node.new()
	var watches: Array[Stopwatch] = [Stopwatch.new(), Stopwatch.new()]
	for node: Node in [watches[0]] + nodes + [watches[1]]:
		holder.add_child(node)
	root.add_child(holder)
	await wait(0.5)
	cpu_load(nodes)
	var times: Array[float] = []
	for frame in 300:
		await process_frame
		times.append(watches[1].microseconds - watches[0].microseconds)
	var rendering := cpu_load(nodes) * 1e6 / Engine.max_fps
	holder.free()
	return (median(times) - rendering) / nodes.size()
