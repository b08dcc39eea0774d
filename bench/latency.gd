extends "measure.gd"
## Lag and underruns, on a driver that mixes a block at a time.

var capture := AudioEffectCapture.new()


func measure() -> void:
	capture.buffer_length = 1.0
	AudioServer.add_bus_effect(0, capture)
	Engine.max_fps = 60
	await wait(1.0)
	for mode: Synth.OutputMode in [Synth.OUTPUT_GENERATOR, Synth.OUTPUT_AUDIO_THREAD]:
		var synth := add_synth()
		synth.output_mode = mode
		figures["lag_%s_playing_ms" % mode] = await worst_lag_ms(synth, 30, 0.0)
		figures["lag_%s_idle_ms" % mode] = await worst_lag_ms(synth, 8, 0.7)
		if mode == Synth.OUTPUT_GENERATOR:
			synth.play_note(60, 0.01)
			await wait(0.1)
			OS.delay_msec(1000)
			await worst_lag_ms(synth, 4, 0.0)
			figures.lag_after_stall_ms = await worst_lag_ms(synth, 10, 0.0)
		synth.free()
	for fps: int in [15, 30, 60, 144]:
		figures["underruns_%s" % fps] = await underruns_at(fps)


func add_synth() -> MonoSynth:
	var synth := MonoSynth.new()
	synth.attack = 0.0
	synth.release = 0.0
	root.add_child(synth)
	return synth


## The wait for the next mix, plus the frames that then go by before the note.
func worst_lag_ms(synth: Synth, notes: int, rest_seconds: float) -> float:
	var worst := 0.0
	for i in notes:
		await wait(rest_seconds + 0.02)
		AudioServer.lock()
		capture.clear_buffer()
		var seconds := maxf(AudioServer.get_time_to_next_mix(), 0.0)
		synth.play_note(81, 0.005)
		AudioServer.unlock()
		await wait(0.16)
		var frames := Array(capture.get_buffer(capture.get_frames_available()))
		var onset := frames.find_custom(func(frame: Vector2) -> bool: return frame.x != 0.0)
		worst = maxf(worst, seconds + onset / AudioServer.get_mix_rate() if onset >= 0 else 1.0)
	return 1000.0 * worst


func underruns_at(fps: int) -> int:
	Engine.max_fps = fps
	var synth := add_synth()
	synth.continuous = true
	await wait(1.0)
	var settled := synth.get_underruns()
	await wait(8.0)
	var underruns := synth.get_underruns() - settled
	synth.free()
	return underruns
