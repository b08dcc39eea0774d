extends "suite.gd"
## Playing through a user's player.


func through(mode, player):
	add_child(player)
	return live(mode, {"player": player.get_path()})


func balance():
	await listen(0.35)
	var heard = await listen_stereo(0.1)
	return Vector2(Sound.peak(Sound.left(heard)), Sound.peak(Sound.right(heard)))


func check_position_and_range(synth, player, right, far):
	player.position = right
	synth.note_on("A4")
	var levels = await balance()
	above(levels.y, 1.2 * levels.x, "right")
	player.position = -right
	levels = await balance()
	above(levels.x, 1.2 * levels.y, "left")
	player.position = far
	synth.note_off()
	synth.play_note("A5", 0.1)
	await listen(0.3)
	equal(await balance(), Vector2.ZERO, "out of range")
	player.position = right
	equal(Sound.peak(await listen(0.5)), 0.0, "back in range")
	synth.note_on("A3")
	near(Sound.pitch(await listen_settled()), 220.0, 0.1)


func test_a_2d_player_positions_the_sound(mode):
	var listener = AudioListener2D.new()
	add_child(listener)
	listener.make_current()
	var player = AudioStreamPlayer2D.new()
	await check_position_and_range(through(mode, player), player, Vector2(600, 0), Vector2(1e5, 0))


func test_a_3d_player_positions_the_sound(mode):
	add_child(Camera3D.new())
	var player = with(AudioStreamPlayer3D.new(), {"max_distance": 50.0})
	await check_position_and_range(through(mode, player), player, Vector3(5, 0, 0), Vector3(500, 0, 0))


func test_pitch_scale_is_honoured(mode):
	var player = AudioStreamPlayer.new()
	var synth = through(mode, player)
	synth.note_on("A4")
	for scale in [2.0, 0.5, 1.0]:
		player.pitch_scale = scale
		near(Sound.pitch(await listen_settled()), 440.0 * scale, 0.1)


func test_the_player_gets_its_stream_back(mode):
	var stream = AudioStreamWAV.new()
	var player = with(AudioStreamPlayer.new(), {"stream": stream})
	var synth = through(mode, player)
	synth.note_on("A4")
	await frames(3)
	check(player.playing and player.stream != stream)
	synth.free()
	check(not player.playing and player.stream == stream)
	equal(player.playback_type, AudioServer.PLAYBACK_TYPE_DEFAULT)


func test_the_player_keeps_a_stream_that_it_was_given_in_the_middle_of_a_note(mode):
	var player = with(AudioStreamPlayer.new(), {"stream": AudioStreamWAV.new()})
	var synth = through(mode, player)
	synth.note_on("A4")
	await frames(3)
	var newer = AudioStreamWAV.new()
	player.stream = newer
	near(Sound.pitch(await listen_settled()), 440.0, 0.1)
	synth.free()
	equal(player.stream, newer)


func test_the_sound_goes_on_when_the_player_is_stopped_or_freed(mode):
	var player = AudioStreamPlayer.new()
	through(mode, player).note_on("A4")
	await listen(0.1)
	player.stop()
	near(Sound.pitch(await listen_settled()), 440.0, 0.1)
	player.free()
	near(Sound.pitch(await listen_settled()), 440.0, 0.1)


func test_a_player_later_in_the_scene_is_waited_for(mode):
	var scene = Node.new()
	scene.add_child(synth_for(mode, {"player": ^"../Player", "continuous": true}))
	scene.add_child(with(AudioStreamPlayer.new(), {"name": "Player", "volume_linear": 0.5}))
	add_child(scene)
	near(Sound.peak(await listen_settled()), 0.25, 0.001)


func test_pausing_the_synth_pauses_its_player(mode):
	var synth = through(mode, with(AudioStreamPlayer.new(), {"process_mode": PROCESS_MODE_ALWAYS}))
	synth.note_on("A4")
	await listen(0.1)
	get_tree().paused = true
	equal(Sound.peak(await listen_settled()), 0.0)
	get_tree().paused = false
	near(Sound.pitch(await listen_settled()), 440.0, 0.1)


func test_a_bad_path_gets_one_error_and_the_own_player(mode):
	var synth = live(mode, {"player": ^".."})
	synth.note_on("A4")
	near(Sound.pitch(await listen_settled()), 440.0, 0.1)
	synth.stop()
	synth.note_on("A4")
	await frames()
	logged(["MonoSynth.player", "is a Node", "AudioStreamPlayer3D"])


func test_two_synths_cannot_share_a_player(mode):
	var first = through(mode, AudioStreamPlayer.new())
	first.note_on("A4")
	live(mode, {"player": first.player}).note_on("A4")
	await frames(5)
	logged(["MonoSynth.player", "another synth"])
