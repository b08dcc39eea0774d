## A fast Fourier transform. Godot 4.6's AudioEffectSpectrumAnalyzer can hang the game for good.


## The peak level of each bin of the left channel, for a power of two of frames.
static func of(frames: PackedVector2Array) -> PackedFloat32Array:
	var count := frames.size()
	var half := count >> 1
	# Each Vector2 is a complex number from here on.
	var values := PackedVector2Array()
	for i in count:
		var hann_window := 1.0 - cos(TAU * i / count)
		values.append(Vector2(frames[i].x * hann_window, 0.0))

	# Stockham's form, which leaves the bins in order.
	var next := values.duplicate()
	var stride := 1
	while stride < count:
		for first in range(0, half, stride):
			var turn := Transform2D(-TAU * first / count, Vector2.ZERO)
			for i in range(first, first + stride):
				next[first + i] = values[i] + values[i + half]
				next[first + i + stride] = turn * (values[i] - values[i + half])
		var spent := values
		values = next
		next = spent
		stride *= 2

	var levels := PackedFloat32Array()
	for bin in half:
		levels.append(values[bin].length() / half)
	return levels
