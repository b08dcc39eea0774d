extends "suite.gd"
## What reaches the bus.


func test_a_synth_is_heard_with_no_set_up():
	var synth = MonoSynth.new()
	add_child(synth)
	await hush()
	synth.play_note("A3", 0.25)
	await synth.finished
	near(Sound.peak(await listen(0.1)), 0.5, 0.02)


func test_the_bus_gets_the_rendered_samples(mode):
	var properties = {"waveform": Synth.WAVEFORM_SAWTOOTH, "filter_mode": Synth.FILTER_LOWPASS, "release": 0.05}
	var reference = manual(properties.merged(FLAT))
	reference.play_note(50, 0.2)
	var expected = Sound.left(reference.render(14400))
	var synth = live(mode, properties)
	await hush()
	synth.play_note(50, 0.2)
	var heard = await listen(0.7)
	var start = Sound.onsets(heard)[0] - Sound.onsets(expected)[0]
	below(Sound.difference(heard.slice(start, start + 14400), expected), 1e-6)
	check(not synth.is_sounding())


func test_volume_and_bus_apply(mode):
	AudioServer.add_bus(1)
	AudioServer.set_bus_name(1, "Quiet")
	AudioServer.set_bus_volume_linear(1, 0.5)
	var synth = live(mode, {"volume_db": linear_to_db(0.2), "continuous": true})
	near(Sound.peak(await listen_settled()), 0.1, 0.001)
	synth.bus = "Quiet"
	near(Sound.peak(await listen_settled()), 0.05, 0.001)
	synth.free()
	await hush()
	AudioServer.remove_bus(1)


func test_a_script_that_extends_the_synth_plays_from_ready(mode):
	var synth = live(mode, {}, preload("scripted_synth.gd").new())
	near(Sound.pitch(await listen_settled()), 440.0, 0.1)
	equal(synth.processed, 3)


func test_a_note_before_add_child_is_heard_whole(mode):
	var synth = synth_for(mode)
	synth.play_note("A4", 0.2)
	await hush()
	add_child(synth)
	near(Sound.rises(await listen(0.7), 0.25).size(), 88, 1, "cycles")


func test_a_note_from_a_childs_ready_is_heard(mode):
	var synth = synth_for(mode)
	var child = Node.new()
	child.ready.connect(synth.note_on.bind("A4"))
	synth.add_child(child)
	add_child(synth)
	near(Sound.pitch(await listen_settled()), 440.0, 0.1)


func test_stop_drops_the_old_and_lets_the_new_play(mode):
	var synth = live(mode, {"release": 0.01})
	await hush()
	synth.note_on("A2")
	synth.note_on("A6", 1.0, synth.get_time() + 0.8)
	var heard = await listen(0.3)
	AudioServer.lock()
	heard += await listen(0.0)
	synth.stop()
	synth.play_note("A4", 0.2)
	AudioServer.unlock()
	var after = await listen(1.0)
	below(Sound.click(heard + after), Sound.NO_CLICK)
	# Godot fades a stopped player over one block, after a look-ahead of 64 frames.
	near(Sound.pitch(after.slice(512 + 64)), 440.0, 3.0)
	equal(Sound.peak(after.slice(-9600)), 0.0)
	check(not synth.is_sounding())


func test_a_note_after_each_of_many_quick_stops_is_heard(mode):
	var synth = live(mode)
	await hush()
	for i in 8:
		synth.stop()
		synth.note_on("A4")
		await frames()
		above(Sound.peak((await listen(0.05)).slice(-1000)), 0.4)


func test_changes_make_no_click(mode):
	var synth = live(mode, {"frequency": 110.0, "filter_mode": Synth.FILTER_LOWPASS})
	await hush()
	var heard = PackedFloat32Array()
	for change in [
		synth.trigger,
		synth.note_off,
		synth.set.bind("release", 1.0),
		synth.trigger.bind(0.05),
		synth.trigger,
		synth.set.bind("waveform", Synth.WAVEFORM_TRIANGLE),
		synth.set.bind("filter_mode", Synth.FILTER_HIGHPASS),
		synth.set.bind("filter_mode", Synth.FILTER_LOWPASS),
		synth.set.bind("sample_rate", 32000),
		synth.set.bind("graph", graph_of(func(g): return g.cos(g.phasor(g.pitch())))),
		synth.set.bind("graph", null),
		synth.set.bind("output_mode", 1 - mode),
		synth.set.bind("output_mode", mode),
	]:
		change.call()
		heard += await listen(0.11)
	for frame in 60:
		synth.filter_cutoff = 60.0 if frame % 2 else 8000.0
		await frames(1)
	heard += await listen(0.3)
	above(Sound.peak(heard), 0.45)
	equal(synth.get_underruns(), 0, "underruns")
	below(Sound.click(heard), Sound.NO_CLICK, "the click")


func test_finished_comes_after_the_last_sample_is_mixed(mode):
	var synth = live(mode)
	var heard = []
	synth.note_started.connect(func(_note): heard.append(OS.get_thread_caller_id()))
	synth.finished.connect(synth.queue_free)
	await hush()
	synth.play_note("A4", 0.05)
	check(synth.is_sounding())
	near(Sound.rises(await listen(0.6), 0.1).size(), 22, 1, "cycles")
	equal(heard, [OS.get_main_thread_id()])
	check(not is_instance_valid(synth))


func test_pausing_holds_the_sound_and_the_clock(mode):
	var synth = live(mode)
	await hush()
	synth.play_note("A4", 0.6)
	var heard = await listen(0.2)
	get_tree().paused = true
	heard += await listen(0.1)
	var paused_at = synth.get_time()
	equal(Sound.peak(await listen(0.8)), 0.0)
	equal(synth.get_time(), paused_at)
	get_tree().paused = false
	var resumed = await listen(0.9)
	near(Sound.rises(heard + resumed, 0.0).size(), 264, 2, "cycles")
	below(Sound.click(heard + resumed), Sound.NO_CLICK)


func test_a_note_while_paused_follows_process_mode(mode):
	var pausable = live(mode)
	var always = live(mode, {"process_mode": PROCESS_MODE_ALWAYS})
	get_tree().paused = true
	pausable.note_on("A3")
	always.note_on("A5")
	near(Sound.pitch(await listen_settled()), 880.0, 0.1)
	always.stop()
	get_tree().paused = false
	near(Sound.pitch(await listen_settled()), 220.0, 0.1)
	pausable.process_mode = PROCESS_MODE_DISABLED
	equal(Sound.peak(await listen_settled()), 0.0)


func test_a_synth_can_leave_the_tree_render_and_come_back(mode):
	var synth = live(mode, {"continuous": true})
	await listen(0.2)
	remove_child(synth)
	near(Sound.pitch(Sound.left(synth.render(4800))), 440.0, 0.5)
	equal(Sound.peak(await listen_settled()), 0.0)
	add_child(synth)
	near(Sound.pitch(await listen_settled()), 440.0, 0.1)
	synth.output_mode = Synth.OUTPUT_MANUAL
	equal(Sound.peak(await listen_settled()), 0.0)
	synth.output_mode = mode
	near(Sound.pitch(await listen_settled()), 440.0, 0.1)


func test_chords_and_graphs_play(mode):
	var synth = live(mode, {"amplitude": 0.25, "graph": graph_of(func(g): return g.multiply(g.gate(), g.velocity()))}, PolySynth.new())
	for note in 3:
		synth.note_on(60 + note, 0.25 * (note + 1))
	near(Sound.peak(await listen_settled()), 0.375, 1e-6)
	equal(synth.get_active_voices(), 3)
	synth.max_voices = 1
	near(Sound.peak(await listen_settled()), 0.1875, 1e-6)
