extends "suite.gd"
## What games and the editor do to every node, and so to a synth's players.


func players_under(node):
	return node.find_children("*", "AudioStreamPlayer", true, false)


func orphans():
	return Performance.get_monitor(Performance.OBJECT_ORPHAN_NODE_COUNT)


func check_next_note(synth, title = ""):
	synth.note_off()
	equal(Sound.peak(await listen_settled(0.1)), 0.0, "what stays after " + title)
	synth.play_note("A3", 0.2)
	near(Sound.rises(await listen(0.7), 0.25).size(), 44, 1, "cycles after " + title)
	check(not synth.is_sounding(), title)


func test_a_synth_survives_a_sweep(mode):
	var sweeps = {
		"propagate_call": func(): propagate_call("stop"),
		"stop": func(): for player in players_under(get_tree().root): player.stop(),
		"play": func(): for player in players_under(self): player.play(),
		"no stream": func(): for player in players_under(self): player.stream = null,
		"free": func(): for player in players_under(self): player.free(),
	}
	var synth = live(mode)
	for title in sweeps:
		synth.note_on("A4")
		await listen(0.1)
		sweeps[title].call()
		await check_next_note(synth, title)


func test_a_player_that_a_game_pauses_holds_the_notes_and_the_clock(mode):
	var synth = live(mode)
	await hush()
	synth.play_note("A4", 0.6)
	var heard = await listen(0.2)
	players_under(synth)[0].stream_paused = true
	heard += await listen(0.1)
	await frames()
	var paused_at = synth.get_time()
	equal([Sound.peak(await listen(0.8)), synth.get_time()], [0.0, paused_at])
	players_under(synth)[0].stream_paused = false
	near(Sound.rises(heard + await listen(0.9), 0.0).size(), 264, 2, "cycles")


func test_replace_by_and_its_undo_leave_a_working_synth_and_no_orphan(mode):
	var before = orphans()
	for is_undone in [true, false]:
		var synth = live(mode)
		var other = Node.new()
		synth.note_on("A4")
		await listen(0.1)
		synth.replace_by(other)
		equal(Sound.peak(await listen_settled(0.1)), 0.0)
		if is_undone:
			other.replace_by(synth)
			await check_next_note(synth)
			equal(synth.get_child_count(true), 1)
		other.free()
		synth.free()
		equal(orphans(), before)


func test_a_copy_of_the_borrowed_player_is_silent_and_harmless(mode):
	var player = AudioStreamPlayer.new()
	add_child(player)
	var synth = live(mode, {"player": player.get_path()})
	synth.note_on("A4")
	await listen(0.1)
	player.stream.instantiate_playback()
	var copy = player.duplicate()
	add_child(copy)
	copy.play()
	var heard = await listen_settled()
	near(Sound.pitch(heard), 440.0, 0.1)
	near(Sound.peak(heard), 0.5, 0.001)
	await check_next_note(synth)
	synth.free()
	copy.play()
	equal(Sound.peak(await listen(0.2)), 0.0)
