extends GdUnitTestSuite
## How to test a game's sound with gdUnit4. In manual mode `render()` gives the samples at once,
## with no audio device and no waiting.

const RATE := 48000

var synth: MonoSynth


func before_test() -> void:
	synth = auto_free(MonoSynth.new())
	synth.output_mode = Synth.OUTPUT_MANUAL
	synth.sample_rate = RATE
	add_child(synth)


func test_a4_has_440_cycles_a_second() -> void:
	synth.note_on("A4")
	var frames := synth.render(RATE)
	var cycles := 0
	for i in range(1, frames.size()):
		cycles += int(frames[i - 1].x > 0.0 and frames[i].x <= 0.0)
	assert_int(cycles).is_equal(440)


func test_a_scheduled_note_waits_for_its_time() -> void:
	synth.play_note("C4", 0.1, 1.0, 0.5)
	assert_float(_peak(synth.render(24000))).is_zero()
	assert_float(_peak(synth.render(4800))).is_equal_approx(synth.amplitude, 0.02)


func test_a_value_out_of_range_is_clamped() -> void:
	synth.amplitude = 3.0
	assert_float(synth.amplitude).is_equal(1.0)


func test_a_preset_makes_sound() -> void:
	synth.apply_patch(load("res://addons/timbrel/presets/coin.tres"))
	synth.trigger(0.05)
	assert_float(_peak(synth.render(4800))).is_between(0.1, 1.0)


func test_a_note_finishes_in_the_running_game() -> void:
	synth.output_mode = Synth.OUTPUT_GENERATOR
	monitor_signals(synth)
	synth.release = 0.05
	synth.play_note(60, 0.05)
	await assert_signal(synth).is_emitted("finished")
	assert_bool(synth.is_sounding()).is_false()


func _peak(frames: PackedVector2Array) -> float:
	var peak := 0.0
	for frame in frames:
		peak = maxf(peak, absf(frame.x))
	return peak
