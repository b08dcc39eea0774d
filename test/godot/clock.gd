extends "suite.gd"
## One clock: the frames that were mixed. Runs on the dummy driver and on PulseAudio.

const MODES = [Synth.OUTPUT_GENERATOR, Synth.OUTPUT_AUDIO_THREAD]


## A synth whose notes are steps of `level`, so that a sum of them shows where each began.
func stepper(mode, level = 0.5):
	return live(mode, {"graph": graph_of(func(g): return g.gate()), "amplitude": level})


## The synth's time and the frames on the bus, with no mix in between.
func reading(synth):
	await frames(1)
	AudioServer.lock()
	var both = Vector2(synth.get_playback_time(), capture.get_frames_available() / rate)
	AudioServer.unlock()
	return both


## Gives each synth a note at one offset, and checks that they make one step together.
func check_together(synths, title):
	capture.clear_buffer()
	await frames(1)
	var level = 0.0
	for synth in synths:
		synth.play_note(60, 0.05, 1.0, synth.get_time() + 0.5)
		level += synth.amplitude
		# Long enough for the mixer to run in between, now and then.
		OS.delay_msec(6)
	var heard = await listen(1.0)
	var first = Sound.onsets(heard)[0]
	near(heard[first], level, 1e-5, title)
	near(heard[first + int(0.05 * rate) - 1], level, 1e-5, title)


func test_synths_sound_on_one_frame_whatever_their_mode_and_past():
	var synths = []
	for i in 6:
		synths.append(with(stepper(MODES[i % 2], 0.01 * 2 ** i), {"latency": 0.2 + 0.02 * i}))
		await listen(0.02)
	await check_together(synths, "all asleep")
	await listen(0.5)
	for synth in synths.slice(0, 3):
		synth.ramp("detune", 1.0, 60.0)
	await listen(0.3)
	await check_together(synths, "some awake")
	OS.delay_msec(600)
	await listen(0.2)
	await check_together(synths, "after a stall")


func test_synths_stay_in_step_through_a_pause_a_stall_and_a_stop():
	var synths = [stepper(MODES[0], 0.1), stepper(MODES[1], 0.2), stepper(MODES[0], 0.4)]
	var starts = synths.map(func(synth): return synth.get_time())
	synths[0].ramp("detune", 1.0, 60.0)
	synths[1].ramp("detune", 1.0, 60.0)
	await listen(0.3)
	get_tree().paused = true
	await listen(0.3)
	get_tree().paused = false
	await listen(0.2)
	synths[0].stop()
	await listen(0.1)
	OS.delay_msec(500)
	await listen(0.3)
	var offset = synths[0].get_time() - starts[0] + 0.5
	for i in 3:
		synths[i].play_note(60, 0.05, 1.0, starts[i] + offset)
	var heard = await listen(1.0)
	near(heard[Sound.onsets(heard)[0]], 0.7, 1e-5)


func test_a_beat_keeps_its_frames_after_a_stall(mode):
	var synth = stepper(mode)
	await hush()
	var start = synth.get_time() + 0.25
	for beat in 8:
		synth.play_note(60, 0.01, 1.0, start + 0.25 * beat)
	var heard = await listen(0.4)
	OS.delay_msec(700)
	var onsets = Sound.onsets(heard + await listen(1.4))
	equal(onsets[-1] - onsets[0], int(1.75 * rate))
	equal(onsets.filter(func(frame): return (frame - onsets[0]) % int(0.25 * rate) > 480), [])


func test_a_note_just_before_a_stall_is_heard_whole(mode):
	var synth = stepper(mode)
	synth.ramp("detune", 1.0, 60.0)
	await listen(0.3)
	synth.play_note(60, 0.05)
	OS.delay_msec(600)
	near(Array(await listen(0.6)).filter(func(sample): return sample > 0.25).size(), 0.05 * rate, 150)


## As under Movie Maker, where the mixer runs only when a picture is ready.
func test_the_clock_stands_still_while_nothing_is_mixed(mode):
	for is_awake in [false, true]:
		var synth = live(mode, {"continuous": is_awake})
		await listen(0.3)
		AudioServer.lock()
		await frames()
		var before = synth.get_time()
		OS.delay_msec(300)
		await frames()
		equal(synth.get_time(), before)
		AudioServer.unlock()


func test_the_clock_follows_the_servers_speed_asleep_or_awake(mode):
	var synths = [live(mode), live(mode, {"continuous": true})]
	for speed in [0.25, 2.0]:
		AudioServer.playback_speed_scale = speed
		await listen(0.5)
		var before = [await reading(synths[0]), await reading(synths[1])]
		while capture.get_frames_available() < 1.5 * rate:
			await frames(1)
		for i in 2:
			var passed = await reading(synths[i]) - before[i]
			near(passed.x / passed.y / speed, 1.0, 0.08, "synth %s at speed %s" % [i, speed])
	AudioServer.playback_speed_scale = 1.0


func test_a_loop_that_waits_for_the_clock_sees_it_move():
	var synth = live(Synth.OUTPUT_AUDIO_THREAD)
	await hush()
	var end = synth.get_time() + 0.3
	while synth.get_time() < end:
		OS.delay_msec(1)
	near(capture.get_frames_available() / rate, 0.4, 0.25)


func test_a_note_at_get_time_comes_before_a_note_off_that_follows_it(mode):
	live(Synth.OUTPUT_GENERATOR, {"continuous": true, "amplitude": 0.0})
	var synth = live(mode)
	await listen(0.2)
	synth.note_on(60, 1.0, synth.get_time())
	synth.note_off(60)
	await listen(0.5)
	equal(Sound.peak(await listen(0.1)), 0.0)


func test_a_longer_latency_loses_nothing_and_then_bridges_a_stall():
	var synth = live(Synth.OUTPUT_GENERATOR, {"frequency": 110.0, "latency": 0.3})
	await hush()
	synth.trigger(2.5)
	var heard = await listen(0.5)
	synth.latency = 1.0
	heard += await listen(0.3)
	OS.delay_msec(600)
	heard += await listen(1.8)
	near(Sound.rises(heard, 0.1).size(), 275, 1, "cycles")
	equal([Sound.onsets(heard).size(), synth.get_underruns()], [1, 0])


func test_the_frames_before_and_after_a_pause_each_get_the_whole_latency():
	var synth = live(Synth.OUTPUT_GENERATOR, {"continuous": true, "latency": 1.0})
	await listen(0.3)
	OS.delay_msec(600)
	get_tree().paused = true
	await listen(0.2)
	get_tree().paused = false
	OS.delay_msec(600)
	await frames()
	equal(synth.get_underruns(), 0)


func test_the_frame_that_ends_slow_motion_gets_the_whole_latency():
	AudioServer.playback_speed_scale = 0.25
	var synth = live(Synth.OUTPUT_GENERATOR, {"continuous": true, "latency": 1.0})
	await listen(0.3)
	AudioServer.playback_speed_scale = 1.0
	OS.delay_msec(600)
	await frames()
	equal(synth.get_underruns(), 0)


func test_a_ring_grows_without_a_gap_even_if_the_main_thread_is_put_aside():
	var player = AudioStreamPlayer.new()
	add_child(player)
	var synth = live(Synth.OUTPUT_GENERATOR, {"frequency": 110.0, "latency": 0.3, "player": player.get_path()})
	await hush()
	synth.trigger(1.5)
	var heard = await listen(0.4)
	# The player emits this as it loses the old ring, and again as it gets the new one.
	var stalls = []
	player.property_list_changed.connect(func():
		stalls.append(true)
		OS.delay_msec(50))
	synth.latency = 1.0
	heard += await listen(1.4)
	above(stalls.size(), 1, "stalls")
	near(Sound.rises(heard, 0.1).size(), 165, 1, "cycles")
	equal(Sound.onsets(heard).size(), 1, "onsets")


func test_a_new_player_goes_on_with_what_was_queued():
	var player = AudioStreamPlayer.new()
	add_child(player)
	var synth = live(Synth.OUTPUT_GENERATOR, {"frequency": 110.0, "latency": 0.5})
	await hush()
	synth.trigger(1.0)
	var heard = await listen(0.3)
	AudioServer.lock()
	synth.player = player.get_path()
	await frames()
	AudioServer.unlock()
	heard += await listen(1.0)
	near(Sound.rises(heard, 0.1).size(), 110, 1, "cycles")
	below(Sound.click(heard), Sound.NO_CLICK)


## The host handles the frames of a synth that only plays on, and has to notice when that ends.
func test_signals_come_on_time_after_many_frames_with_no_call(mode):
	var synth = live(mode, {}, PolySynth.new())
	var signalled = []
	synth.note_released.connect(func(_note): signalled.append(capture.get_frames_available() / rate))
	synth.note_on(48, 0.2)
	await listen(0.3)
	capture.clear_buffer()
	synth.play_note(60, 0.6)
	await listen(1.5)
	equal(signalled.size(), 1, "releases")
	near(signalled.back(), 0.85, 0.4, "seconds until the signal")
	check(synth.is_sounding())
