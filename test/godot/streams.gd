extends "suite.gd"
## The stream contract: wherever Godot takes a stream, each of Timbrel's does what its own bake does.

## A bake is rounded to 16 bits.
const ROUNDING = 2e-4
## Godot's resampler plays a WAV this late.
const WAV_DELAY = 2


func streams():
	return {
		"stock": with(SynthPatch.new(), {"waveform": Synth.WAVEFORM_SAWTOOTH, "filter_mode": 1, "duration": 0.2, "release": 0.1}),
		"graph with an echo": preset("coin"),
		"graph with noise": preset("snare"),
		"sequence": sequence(),
		"SoundFont": with(SynthBank.load_soundfont(SOUNDFONT).get_patch(0), {"duration": 0.2}),
		"sfxr": SynthPatch.from_sfxr(SFXR_JSON),
		"sequence on a SoundFont": sampled_sequence(),
	}


## A sequence's length leaves its tails out, so this one has none past its end.
func sequence():
	var song = with(SynthSequence.new(), {"bpm": 480.0})
	song.add_pattern(song.add_track(with(SynthPatch.new(), {"waveform": 1, "release": 0.06, "amplitude": 0.3})), 0.0, "C4 - [E4 G4] - - C5 -", 0.5)
	return song


func sampled_sequence():
	var song = with(SynthSequence.new(), {"bpm": 480.0, "bank": SynthBank.load_soundfont(SOUNDFONT), "volume_db": 10.0})
	song.add_pattern(song.add_track(), 0.0, "C4 - [E4 G4] - - C5 . .", 0.5)
	return song


## Calls `play` with each stream and with its bake, and then `compare` with both results.
func beside_bakes(play, compare):
	var all = streams()
	for title in all:
		compare.call(await play.call(all[title]), await play.call(all[title].bake()), title)


func same_samples(ours, baked, title):
	var count = mini(ours.size(), Array(baked).rfind_custom(func(sample): return sample != 0.0) - WAV_DELAY)
	above(Sound.peak(baked), 0.01, title)
	near(ours.size(), baked.size(), 512, title + ": frames")
	below(Sound.difference(ours.slice(0, count), baked.slice(WAV_DELAY, count + WAV_DELAY)), ROUNDING, title)


## For sound that is moved or resampled: as long, and as strong in each 20 ms.
func same_outline(ours, baked, title):
	var outlines = [ours, baked].map(Sound.outline)
	above(outlines[1].max(), 0.01, title)
	near(outlines[0].size(), outlines[1].size(), 1, title + ": length")
	var count = mini(outlines[0].size(), outlines[1].size())
	below(Sound.difference(outlines[0].slice(0, count), outlines[1].slice(0, count)), 0.2 * outlines[1].max(), title)


func started(stream, from_seconds = 0.0):
	var playback = stream.instantiate_playback()
	playback.start(from_seconds)
	return playback


func mix(playback, seconds = 3.0, scale = 1.0):
	var samples = PackedFloat32Array()
	while playback.is_playing() and samples.size() < seconds * rate:
		samples += Sound.left(playback.mix_audio(scale, 512))
	return samples


func playlist(items, loops = false):
	var list = with(AudioStreamPlaylist.new(), {"stream_count": items.size(), "loop": loops, "fade_time": 0.0})
	for i in items.size():
		list.set_list_stream(i, items[i])
	return list


func interactive(first, second, from_time, to_time = AudioStreamInteractive.TRANSITION_TO_TIME_START):
	var music = with(AudioStreamInteractive.new(), {"clip_count": 2})
	music.set_clip_stream(0, first)
	music.set_clip_stream(1, second)
	music.add_transition(0, 1, from_time, to_time, AudioStreamInteractive.FADE_DISABLED, 1.0)
	return music


func test_the_length_is_that_of_the_bake():
	await beside_bakes(func(stream): return stream.get_length(), func(ours, baked, title): near(ours, baked, 1e-9, title))


func test_a_playback_gives_the_samples_from_any_point():
	for from_seconds in [0.0, 0.0625, 0.125]:
		await beside_bakes(func(stream): return mix(started(stream, from_seconds)), same_samples)


func test_a_playback_can_seek_stop_and_start_again():
	await beside_bakes(func(stream):
		var playback = started(stream)
		mix(playback, 0.1)
		playback.stop()
		check(not playback.is_playing())
		playback.start()
		return mix(playback)
	, same_samples)
	await beside_bakes(func(stream):
		var playback = started(stream)
		mix(playback, 0.15)
		playback.seek(0.0625)
		near(playback.get_playback_position(), 0.0625, 1e-4)
		return mix(playback)
	, same_outline)


func test_the_position_follows_the_frames_and_never_passes_the_length():
	for stream in streams().values():
		for scale in [1.0, 0.37, 3.0]:
			var playback = started(stream)
			near(mix(playback, 0.03, scale).size() * scale / rate, playback.get_playback_position(), 1e-6)
			mix(playback, 10.0, scale)
			playback.mix_audio(scale, 512)
			check(not playback.is_playing() and playback.get_playback_position() <= stream.get_length())
			# A tail is found to be silent on a grid of 2,048 frames, which another speed moves.
			near(playback.get_playback_position(), stream.get_length(), 1e-4 if scale == 1.0 else 2048.0 / rate)
		for from_seconds in [-1.0, 1e12, INF, NAN]:
			var position = started(stream, from_seconds).get_playback_position()
			check(position >= 0.0 and position <= stream.get_length(), "from %s" % from_seconds)


func test_a_second_playback_leaves_the_first_alone():
	await beside_bakes(func(stream):
		var first = started(stream)
		var samples = mix(first, 0.05)
		mix(started(stream, 0.1), 0.05)
		return samples + mix(first)
	, same_samples)


func test_a_pitch_scale_and_the_servers_speed_apply():
	await beside_bakes(func(stream): return mix(started(stream), 3.0, 0.7), same_outline)
	AudioServer.playback_speed_scale = 0.8
	await beside_bakes(func(stream): return mix(started(stream)), same_outline)
	AudioServer.playback_speed_scale = 1.0


func test_in_a_playlist():
	await beside_bakes(func(stream): return mix(started(playlist([stream, stream]))), same_outline)
	await beside_bakes(func(stream): return mix(started(playlist([stream], true), 0.1), 2.0), same_outline)


func test_in_an_interactive_stream():
	var cases = [
		[AudioStreamInteractive.TRANSITION_FROM_TIME_END, AudioStreamInteractive.TRANSITION_TO_TIME_START, 0.1],
		[AudioStreamInteractive.TRANSITION_FROM_TIME_END, AudioStreamInteractive.TRANSITION_TO_TIME_START, 1.0],
		[AudioStreamInteractive.TRANSITION_FROM_TIME_IMMEDIATE, AudioStreamInteractive.TRANSITION_TO_TIME_SAME_POSITION, 0.1],
	]
	for each in cases:
		await beside_bakes(func(stream):
			var playback = started(interactive(stream, stream, each[0], each[1]))
			var samples = mix(playback, each[2])
			playback.switch_to_clip(1)
			return samples + mix(playback, 1.5)
		, same_outline)


func test_an_interactive_stream_survives_a_clip_that_is_made_shorter():
	var patch = with(SynthPatch.new(), {"duration": 5.0})
	var playback = started(interactive(patch, preset("laser"), AudioStreamInteractive.TRANSITION_FROM_TIME_END))
	mix(playback, 2.0)
	with(patch, {"duration": 0.1, "amplitude": 0.0})
	var before = Sound.peak(mix(playback, 0.05))
	playback.switch_to_clip(1)
	above(Sound.peak(mix(playback, 0.1)), before + 0.05)


func test_in_a_synchronized_stream():
	await beside_bakes(func(stream):
		var both = with(AudioStreamSynchronized.new(), {"stream_count": 2})
		both.set_sync_stream(0, stream)
		both.set_sync_stream(1, stream)
		both.set_sync_stream_volume(1, -6.0)
		near(both.get_length(), stream.get_length(), 1e-6)
		return mix(started(both))
	, same_samples)


func test_in_a_polyphonic_stream():
	await beside_bakes(func(stream):
		var playback = started(AudioStreamPolyphonic.new())
		var id = playback.play_stream(stream)
		var samples = mix(playback, 0.05)
		playback.play_stream(stream, 0.0625, -6.0)
		samples += mix(playback, 1.0)
		check(not playback.is_stream_playing(id))
		return samples
	, same_outline)


func test_in_a_randomizer():
	await beside_bakes(func(stream):
		var randomizer = with(AudioStreamRandomizer.new(), {"random_pitch": 1.2, "random_volume_offset_db": 3.0})
		randomizer.add_stream(0, stream)
		seed(4)
		return mix(started(randomizer))
	, same_outline)


func test_in_each_player():
	add_child(Camera3D.new())
	for type in ["AudioStreamPlayer", "AudioStreamPlayer2D", "AudioStreamPlayer3D"]:
		await beside_bakes(func(stream):
			var player = with(ClassDB.instantiate(type), {"stream": stream})
			if player is Node3D:
				player.position = Vector3.FORWARD
			add_child(player)
			await hush()
			player.play()
			await player.finished
			return await listen(0.05)
		, same_outline)


func test_in_an_animations_audio_track():
	add_child(with(AudioStreamPlayer.new(), {"name": "Speaker"}))
	await beside_bakes(func(stream):
		var animation = with(Animation.new(), {"length": 1.2})
		animation.track_set_path(animation.add_track(Animation.TYPE_AUDIO), "Speaker")
		animation.audio_track_insert_key(0, 0.0, stream, 0.0625)
		var library = AnimationLibrary.new()
		library.add_animation("sound", animation)
		var player = AnimationPlayer.new()
		player.add_animation_library("", library)
		add_child(player)
		await hush()
		player.play("sound")
		await player.animation_finished
		return await listen(0.1)
	, same_outline)
