extends RefCounted
## The plain voice as a game developer would write it: a polyBLEP sawtooth, a state-variable
## low-pass and a linear ADSR, in one typed loop over local variables.

enum Stage { ATTACK, DECAY, SUSTAIN, RELEASE, IDLE }

const RATE := 48000.0
const SUSTAIN := 0.5

var _phase := 0.0
var _band := 0.0
var _low := 0.0
var _level := 0.0
var _slope := 0.0
var _stage := Stage.IDLE
var _step := 0.0


func note_on(note: float) -> void:
	_step = 440.0 * pow(2.0, (note - 69.0) / 12.0) / RATE
	_stage = Stage.ATTACK
	_slope = (1.0 - _level) / (0.01 * RATE)


func note_off() -> void:
	_stage = Stage.RELEASE
	_slope = -_level / (0.5 * RATE)


func render(frames: int) -> PackedVector2Array:
	var out := PackedVector2Array()
	out.resize(frames)
	var g := tan(PI * 2000.0 / RATE)
	var a1 := 1.0 / (1.0 + g * (g + 1.0 / 1.93))
	var a2 := g * a1
	var a3 := g * a2
	var step := _step
	var phase := _phase
	var band := _band
	var low := _low
	var level := _level
	var slope := _slope
	var stage := _stage
	for i in frames:
		var saw := 2.0 * phase - 1.0
		if phase < step:
			var t := phase / step
			saw -= t + t - t * t - 1.0
		elif phase > 1.0 - step:
			var t := (phase - 1.0) / step
			saw -= t * t + t + t + 1.0
		phase += step
		if phase >= 1.0:
			phase -= 1.0

		var drive := saw - low
		var band_out := a1 * band + a2 * drive
		var low_out := low + a2 * band + a3 * drive
		band = 2.0 * band_out - band
		low = 2.0 * low_out - low

		level += slope
		if stage == Stage.ATTACK and level >= 1.0:
			stage = Stage.DECAY
			slope = (SUSTAIN - 1.0) / (0.1 * RATE)
		elif stage == Stage.DECAY and level <= SUSTAIN:
			stage = Stage.SUSTAIN
			slope = 0.0
		elif stage == Stage.RELEASE and level <= 0.0:
			stage = Stage.IDLE
			slope = 0.0

		var sample := 0.5 * low_out * level
		out[i] = Vector2(sample, sample)
	_phase = phase
	_band = band
	_low = low
	_level = level
	_slope = slope
	_stage = stage
	return out
