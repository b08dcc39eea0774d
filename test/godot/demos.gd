extends "suite.gd"


func open(demo):
	await hush()
	var scene = load("res://scenes/%s.tscn" % demo).instantiate()
	add_child(scene)
	await frames()
	return scene


func test_the_playable_synth_takes_keys_mouse_and_midi():
	var scene = await open("playable_synth")
	var keys = scene.get_node("%Keys")
	var corner = keys.global_position + keys.size - Vector2(10, 10)
	var notes = []
	scene.synth.note_started.connect(notes.append)
	for event in [
		with(InputEventKey.new(), {"physical_keycode": KEY_H, "pressed": true}),
		with(InputEventMouseButton.new(), {"position": corner, "button_index": 1, "pressed": true}),
		with(InputEventMIDI.new(), {"message": MIDI_MESSAGE_NOTE_ON, "pitch": 40, "velocity": 90}),
	]:
		get_viewport().push_input(event, true)
	above(Sound.peak(await listen(0.3)), 0.1)
	equal(notes, [69.0, 83.0, 40.0])
	for index in scene.preset_picker.item_count:
		scene.preset_picker.item_selected.emit(index)


func test_the_menu_leads_from_each_demo_to_the_next():
	get_tree().change_scene_to_file("res://scenes/playable_synth.tscn")
	await get_tree().scene_changed
	var visited = []
	for index in [1, 2, 3, 4, 5, 0]:
		await listen(0.1)
		var middle = get_tree().current_scene.find_child("Menu").get_child(index).get_global_rect().get_center()
		for is_pressed in [true, false]:
			get_viewport().push_input(with(InputEventMouseButton.new(), {"position": middle, "button_index": 1, "pressed": is_pressed}), true)
		await frames(3)
		visited.append(get_tree().current_scene.scene_file_path.get_file().get_basename())
	equal(visited, ["game_sounds", "beat", "midi_file", "bell", "rhythm", "playable_synth"])
	get_tree().unload_current_scene()


func test_game_sounds_follow_the_car_the_walker_and_the_weather():
	var scene = await open("game_sounds")
	var yard = scene.get_node("%Yard")
	var events = []
	yard.crashed.connect(func(material, _speed): events.append(material))
	yard.stepped.connect(func(ground, _pace): events.append(ground))
	var calm = Sound.outline(await listen(0.4)).max()
	above(calm, 0.005)
	scene.get_node("%Weather").value = 1.0
	above(Sound.outline(await listen_settled(0.4)).max(), 1.3 * calm)
	yard.car.position.x = yard.size.x - 150.0
	yard.goal = Vector2(yard.size.x, 300.0)
	Input.action_press("ui_up")
	await yard.crashed
	Input.action_release("ui_up")
	above(scene.motor["parameters/rpm"], 2000.0)
	check("metal" in events and ("grass" in events or "gravel" in events), str(events))
	check(scene.motor.get_parent().get_child(-1).playing, "the impact")
	equal(scene.find_children("*", "Synth", true, false), [])


func test_the_beat_plays_every_track_takes_clicks_and_stops():
	var scene = await open("beat")
	var played = {}
	scene.sequencer.note_played.connect(func(track, _note, _velocity): played[track] = true)
	above(Sound.peak(await listen(1.7)), 0.1)
	equal(played.size(), 5)
	scene.grid.gui_input.emit(with(InputEventMouseButton.new(), {"position": Vector2(scene.LABEL_WIDTH + 2, 2), "button_index": 1, "pressed": true}))
	equal(scene.sequencer.sequence.get_notes(0)[0].beat, 1.0)
	scene.get_node("%Playing").button_pressed = false
	equal(Sound.peak(await listen_settled()), 0.0)


func test_the_midi_demo_has_track_levels_and_takes_a_dropped_file():
	var scene = await open("midi_file")
	above(Sound.peak(await listen(0.5)), 0.1)
	for row in scene.get_node("%Tracks").get_children():
		row.slider.value = 0.0
	scene.sequencer.sequence.reverb = 0.0
	equal(Sound.peak(await listen_settled()), 0.0)
	var song = SynthSequence.new()
	song.add_note(song.add_track(), 0.0, "C4", 4.0)
	song.save_midi("res://dropped.mid")
	get_window().files_dropped.emit(PackedStringArray(["res://dropped.mid"]))
	above(Sound.peak(await listen(0.4)), 0.02)
	equal(scene.get_node("%Tracks").get_child_count(), 1)


func test_the_rhythm_game_judges_presses_over_the_seam():
	var scene = await open("rhythm")
	scene.sequencer.speed = 4.0
	await scene.sequencer.looped
	await scene.sequencer.beat
	await scene.sequencer.beat
	equal([scene.hits, scene.misses >= 19], [0, true])
	scene.sequencer.paused = true
	await listen(0.3)
	check(scene.falling.all(func(notes): return notes.all(func(beat): return beat > 16.0 and beat < 24.0)), str(scene.falling))
	scene.falling[3].push_front(scene.song_position())
	var misses = scene.misses
	for i in 2:
		get_viewport().push_input(with(InputEventKey.new(), {"physical_keycode": KEY_K, "pressed": true}), true)
	equal([scene.hits, scene.misses], [1, misses + 1])


func test_the_scope_shows_a_tone_in_its_band():
	var scope = preload("res://scenes/parts/scope.gd").new()
	add_child(scope)
	live(Synth.OUTPUT_AUDIO_THREAD, {"continuous": true, "frequency": 1500.0})
	await listen_settled()
	await frames()
	var levels = Array(scope.band_levels())
	equal(levels.find(levels.max()), int(64 * log(1500.0 / 40.0) / log(400.0)))
	near(levels.max(), 0.5, 0.01)
	below(levels.slice(45).max(), 0.001)


func test_the_bell_rings_for_as_long_as_its_slider_says():
	var scene = await open("bell")
	above(Sound.peak(await listen(0.4)), 0.1)
	scene.get_node("%Sliders").get_child(0).slider.value = 0.2
	scene.synth.stop()
	scene.synth.play_note("C5", 0.1)
	await listen(0.8)
	check(not scene.synth.is_sounding())


func test_a_click_within_one_frame_sounds_on_each_keyboard():
	for demo in ["bell", "playable_synth"]:
		var scene = await open(demo)
		scene.synth.stop()
		await listen_settled()
		var middle = scene.get_node("%Keys").get_global_rect().get_center()
		for is_pressed in [true, false]:
			get_viewport().push_input(with(InputEventMouseButton.new(), {"position": middle, "button_index": 1, "pressed": is_pressed}), true)
		above(Sound.peak(await listen(0.4)), 0.05, demo)
		scene.free()
