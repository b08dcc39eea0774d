@tool
## Measurements of samples.

## A step in a low tone would show at up to 0.5, and a 2 ms fade shows at 0.005.
const NO_CLICK = 0.015


static func left(frames):
	var samples = PackedFloat32Array()
	for frame in frames:
		samples.append(frame.x)
	return samples


static func right(frames):
	return PackedFloat32Array(Array(frames).map(func(frame): return frame.y))


static func peak(samples):
	var largest = 0.0
	for sample in samples:
		largest = maxf(largest, absf(sample))
	return largest


static func difference(a, b):
	if a.size() != b.size():
		return INF
	var largest = 0.0
	for i in a.size():
		largest = maxf(largest, absf(a[i] - b[i]))
	return largest


## The largest second difference.
static func click(samples):
	var largest = 0.0
	for i in range(2, samples.size()):
		largest = maxf(largest, absf(samples[i] - 2.0 * samples[i - 1] + samples[i - 2]))
	return largest


## From the rising zero crossings between a deep trough and a high crest. That leaves out a note's
## first and last edge, and the faint ringing of a resampler around them.
static func pitch(samples, rate = AudioServer.get_mix_rate()):
	var level = peak(samples) / 10.0
	var crossings = []
	var crossing = 0.0
	var is_low = false
	for i in range(1, samples.size()):
		if samples[i - 1] < 0.0 and samples[i] >= 0.0:
			crossing = i - samples[i] / (samples[i] - samples[i - 1])
		if is_low and samples[i] > level:
			crossings.append(crossing)
		if absf(samples[i]) > level:
			is_low = samples[i] < 0.0
	return rate * (crossings.size() - 1) / (crossings[-1] - crossings[0]) if crossings.size() > 1 else 0.0


## The frames at which the samples rise past `level`.
static func rises(samples, level):
	var found = []
	for i in range(1, samples.size()):
		if samples[i - 1] <= level and samples[i] > level:
			found.append(i)
	return found


## The frames at which sound follows at least `gap` frames of silence, or the start.
static func onsets(samples, gap = 100):
	var found = []
	var last_loud = -gap - 1
	for i in samples.size():
		if absf(samples[i]) > 1e-4:
			if i - last_loud > gap:
				found.append(i)
			last_loud = i
	return found


## The strength of each 1,000 frames, from the first sound to the last.
static func outline(samples):
	var first = 0
	var end = samples.size()
	while first < end and absf(samples[first]) < 1e-3:
		first += 1
	while end > first and absf(samples[end - 1]) < 1e-3:
		end -= 1
	var levels = []
	for start in range(first, end, 1000):
		var energy = 0.0
		for i in range(start, mini(start + 1000, end)):
			energy += samples[i] * samples[i]
		levels.append(sqrt(energy / 1000.0))
	return levels
