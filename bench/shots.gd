extends "measure.gd"
## Patches as one-shots: play() against that of a WAV, a change of pitch_scale, and a seek.

const PRESETS := "res://addons/timbrel/presets/"
const ROUNDS := 15
const PITCH_SCALES: Array[float] = [0.7, 1.4]
const MIX_FRAMES := 512


func measure() -> void:
	var shots: Array[float] = []
	var wav_shots: Array[float] = []
	var ratios: Array[float] = []
	var pitch_costs: Array[float] = []
	var seeks: Array[float] = []
	for file in DirAccess.get_files_at(PRESETS):
		var patch: SynthPatch = load(PRESETS + file)
		var times := await play_microseconds([patch, patch.bake()])
		shots.append(times[0])
		wav_shots.append(times[1])
		ratios.append(times[0] / times[1])
		pitch_costs.append(pitch_cost(patch))
		seeks.append(seek_milliseconds(patch))
	figures = {
		"shot_us": median(shots),
		"wav_us": median(wav_shots),
		"shot_ratio": median(ratios),
		"worst_shot_ratio": ratios.max(),
		"pitch_cost": median(pitch_costs),
		"worst_pitch_cost": pitch_costs.max(),
		"worst_seek_ms": seeks.max(),
	}


## One shot a frame, as in a game, so each finds the processor's caches cold. The two streams take rounds.
func play_microseconds(streams: Array[AudioStream]) -> Array[float]:
	var players: Array[AudioStreamPlayer] = []
	for stream in streams:
		players.append(AudioStreamPlayer.new())
		players[-1].stream = stream
		root.add_child(players[-1])
	var times: Array[Array] = [[], []]
	for round_index in ROUNDS * players.size():
		await process_frame
		var index := round_index % players.size()
		times[index].append(microseconds(players[index].play))
	var medians: Array[float] = []
	for index in players.size():
		medians.append(median(Array(times[index], TYPE_FLOAT, "", null)))
		players[index].free()
	await wait(0.05)
	return medians


func pitch_cost(patch: SynthPatch) -> float:
	var ratios: Array[float] = []
	for round_index in ROUNDS:
		var pitched := PITCH_SCALES.map(func(speed: float) -> float: return mix_time(patch, speed))
		ratios.append(pitched.max() / mix_time(patch, 1.0))
	return median(ratios)


## For each mix of the whole note.
func mix_time(patch: SynthPatch, speed: float) -> float:
	var playback := patch.instantiate_playback()
	playback.start()
	var mixes := ceili(patch.get_length() / speed * AudioServer.get_mix_rate() / MIX_FRAMES)
	return microseconds(func() -> void:
		for i in mixes:
			playback.mix_audio(speed, MIX_FRAMES)
	) / mixes


func seek_milliseconds(preset: SynthPatch) -> float:
	var patch: SynthPatch = preset.duplicate()
	patch.duration = 3600.0
	var playback := patch.instantiate_playback()
	var longest := 0.0
	for seconds: float in [1.0, 3000.0]:
		var times: Array[float] = []
		for round_index in 3:
			times.append(microseconds(playback.start.bind(seconds)) / 1000.0)
		longest = maxf(longest, median(times))
	return longest
