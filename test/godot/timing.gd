extends "suite.gd"
## Runs on the dummy driver and on PulseAudio.

const BEAT_SECONDS = 60.0 / 437.0


func gate_and_line():
	return graph_of(func(g): return g.add(g.gate(), g.line("x")))


func test_notes_and_ramps_land_on_their_frames(mode):
	var synth = live(mode, {"graph": gate_and_line()})
	await hush()
	var start = ceilf(synth.get_time() * rate) + 0.5 * rate
	synth.play_note(60, 0.3, 1.0, start / rate)
	synth.ramp("x", 0.7, 0.0, (start + 777) / rate)
	synth.ramp("x", 0.5, 0.0, (start + 777) / rate)
	synth.ramp("x", 0.0, 1000 / rate, (start + 2001) / rate)
	var heard = await listen(1.2)
	var first = Sound.onsets(heard)[0]
	var levels = [776, 777, 2001, 2501, 3001].map(func(frame): return snappedf(heard[first + frame], 1e-5))
	check(Sound.difference(levels, [0.5, 0.75, 0.75, 0.625, 0.5]) < 1e-4, str(levels))
	equal(heard.rfind(0.5) - first + 1, int(0.3 * rate), "length")


func test_a_beat_scheduled_ahead_keeps_its_frames(mode):
	var synth = live(mode, {"graph": gate_and_line()})
	await hush()
	var start = ceilf(synth.get_time() * rate) / rate + 0.5
	var beat = 0
	while beat < 16:
		while beat < 16 and start + beat * BEAT_SECONDS < synth.get_time() + 0.6:
			synth.play_note(60, 0.005, 1.0, start + beat * BEAT_SECONDS)
			beat += 1
		await frames(1)
	var onsets = Sound.onsets(await listen(1.0))
	equal(onsets.map(func(frame): return frame - onsets[0]), range(16).map(func(n): return roundi(n * BEAT_SECONDS * rate)))


func test_both_clocks_run_on_through_silence_and_never_back(mode):
	var synth = live(mode, {"latency": 0.05})
	await hush()
	var start = synth.get_playback_time()
	var last = [0.0, 0.0]
	var notes = 0
	while capture.get_frames_available() < 2.5 * rate:
		if capture.get_frames_available() > (0.4 + notes) * rate:
			synth.play_note(60, 0.05)
			notes += 1
		var now = [synth.get_playback_time(), synth.get_time()]
		check(now[0] >= last[0] and now[1] >= last[1] and now[0] <= now[1], "%s after %s" % [now, last])
		last = now
		await frames(1)
	near(synth.get_playback_time() - start, capture.get_frames_available() / rate, 0.3)


func test_an_idle_synth_costs_no_frames_and_no_player(mode):
	var synth = live(mode)
	synth.play_note(60, 0.01)
	await synth.finished
	await listen(0.6)
	equal([synth.is_processing_internal(), synth.get_child(0, true).playing], [false, false])
	synth.amplitude = 0.25
	check(not synth.is_processing_internal())
	synth.note_on(69)
	near(Sound.peak(await listen_settled()), 0.25, 0.001)


func test_the_audio_thread_loses_no_frame_in_a_stall():
	var synth = live(Synth.OUTPUT_AUDIO_THREAD, {"continuous": true, "frequency": 110.0})
	await listen(0.2)
	OS.delay_msec(1000)
	var heard = await listen(0.2)
	near(Sound.pitch(heard), 110.0, 0.001)
	below(Sound.click(heard), 0.001)
	equal(synth.get_underruns(), 0)


func test_the_audio_thread_plays_a_note_in_its_next_block():
	var synth = live(Synth.OUTPUT_AUDIO_THREAD, {"graph": gate_and_line()})
	for rest in [0.6, 0.1]:
		await listen(rest)
		AudioServer.lock()
		capture.clear_buffer()
		synth.play_note(60, 0.01)
		AudioServer.unlock()
		equal(Sound.onsets(await listen(0.1)), [64], "Godot's look-ahead")


func test_a_generator_returns_from_a_stall_softly_and_without_lag():
	var synth = live(Synth.OUTPUT_GENERATOR, {"continuous": true, "frequency": 110.0, "latency": 0.15})
	await listen(0.3)
	var underruns = synth.get_underruns()
	OS.delay_msec(1000)
	var heard = await listen(0.5)
	var onsets = Sound.onsets(heard)
	above(onsets[-1], 0.8 * rate, "the return")
	below(Sound.click(heard.slice(onsets[-1] - 50)), Sound.NO_CLICK)
	above(synth.get_underruns(), underruns)
	below(synth.get_time() - synth.get_playback_time(), 0.35)
