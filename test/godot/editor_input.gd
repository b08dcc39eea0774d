@tool
extends "input_suite.gd"
## The panel together with the rest of the editor, by real mouse and key events.


func saved(resource, path):
	ResourceSaver.save(resource, path)
	EditorInterface.get_resource_filesystem().scan()
	await settle_files()
	return load(path)


func pad_song():
	var song = SynthSequence.new()
	song.add_note(song.add_track(preset("natural/pad_atmosphere")), 0.0, 60, 1.0)
	song.length_beats = 16.0
	return song


func player_with(stream):
	var player = await edit_node(with(AudioStreamPlayer.new(), {"name": "Player", "stream": stream}))
	await click_node(player)
	return player


func on_disk(path):
	return ResourceLoader.load(path, "", ResourceLoader.CACHE_MODE_IGNORE)


func node_names():
	return EditorInterface.get_edited_scene_root().get_children().map(func(node): return str(node.name))


## Godot only crashed on this with a single open scene, so the test comes first.
func test_a_song_with_unsaved_notes_is_renamed():
	EditorInterface.close_scene()
	await player_with(await saved(pad_song(), "res://renamed.tres"))
	equal(EditorInterface.get_open_scenes().size(), 1)
	await click(part("Notes"))
	await rename_file("res://renamed.tres", "tune.tres")
	await keys("ctrl+s")
	equal([on_disk("res://tune.tres").get_notes(0).size(), title_of("Song")], [2, "tune.tres: saved"])


func test_every_nesting_unfolds_in_the_inspector():
	var song = await saved(pad_song(), "res://nested.tres")
	var pad = song.get("tracks/0/patch")
	var player = await player_with(song)
	await click_property(player, "stream")
	await unfold_to(song, "tracks/0/patch")
	await listen(0.3)
	equal(title_of("Song"), "nested.tres: saved", "the title after unfolding Tracks")
	await click_property(song, "tracks/0/patch")
	equal([part("SoundPage").visible, part("Title").text], [true, "pad_atmosphere.tres"])
	await click_property(pad, "graph")
	check(part("GraphPage").visible, "the graph opens")
	await click_property(song, "tracks/0/patch")
	check(part("SongPage").visible, "folding the patch leads back to the song")

	var layers = with(AudioStreamSynchronized.new(), {"stream_count": 2, "stream_0/stream": preset("coin").duplicate(true), "stream_1/stream": pad_song()})
	player.stream = layers
	await frames(4)
	if shown(EditorInterface.get_inspector(), "EditorInspector").is_empty():
		await click_property(player, "stream")
	var inner = layers.get_sync_stream(1)
	for step in [[layers, "stream_1/stream", "SongPage"], [inner, "tracks/0/patch", "SoundPage"], [layers, "stream_0/stream", "SoundPage"], [layers.get_sync_stream(0), "graph", "GraphPage"]]:
		await click_property(step[0], step[1])
		check(part(step[2]).visible, "%s opens %s" % step.slice(1))
	await keys("ctrl+s")


func test_the_panel_keeps_its_keys_wherever_its_focus_is():
	var song = (await player_with(pad_song())).stream
	await click(part("Notes"))
	await keys("ctrl+a")
	await drag_between(place_in(part("Velocity")), place_in(part("Velocity"), Vector2(0.2, 0.5)))
	await keys("ctrl+d")
	equal([song.get_notes(0).size(), node_names()], [4, ["Player"]])
	await click(part("AddTrack"))
	await keys("space")
	await listen(0.2)
	equal([song.get_track_count(), part("Notes").get_node("Playhead").visible], [2, true])
	await keys("space")
	await click(part("Track0").find_child("Name", true, false))
	await keys("ctrl+a")
	await click(part("SongTitle"))
	await keys("ctrl+x")
	equal([song.get_notes(0), node_names(), open_windows()], [[], ["Player"], []])
	for page in ["Sound", "Graph", "Layers"]:
		await click(part(page))
		await keys("ctrl+x ctrl+d Delete ctrl+a F2")
		equal([node_names(), open_windows()], [["Player"], []], page)
	await click_node(EditorInterface.get_edited_scene_root().get_child(0))
	await keys("ctrl+d")
	equal(node_names().size(), 2, "the Scene dock keeps its keys")
	await keys("ctrl+s")


func test_a_song_sketch_is_found_again_after_a_player_and_after_new():
	var player = await player_with(pad_song())
	await click(part("NewSong"))
	await click(part("Notes"), Vector2(0.5, 0.1))
	await click_node(player)
	equal(title_of("Song"), "Player in SCENE: saved")
	await click(part("SongSketch"))
	equal([title_of("Song"), part("SongSketch").text], ["Sketch: in no file", "Back to Player"])
	var notes = EditorInterface.get_inspector().get_edited_object().get_notes(0)
	equal(notes.size(), 1)
	await click(part("NewSong"))
	equal(EditorInterface.get_inspector().get_edited_object().get_notes(0), [])
	await click(part("SongBack"))
	equal(EditorInterface.get_inspector().get_edited_object().get_notes(0), notes)
	await click(part("SongSketch"))
	equal(EditorInterface.get_inspector().get_edited_object(), player)


func test_a_deleted_song_becomes_the_sketch_or_stays_on_its_player():
	var player = await player_with(await saved(pad_song(), "res://held.tres"))
	await delete_file("res://held.tres")
	await click(part("Notes"))
	equal(title_of("Song"), "Player in SCENE: not saved")
	await keys("ctrl+s")
	equal(title_of("Song"), "Player in SCENE: saved")
	var stored = on_disk(scene_path).instantiate()
	equal(stored.get_child(0).stream.get_notes(0), player.stream.get_notes(0))
	stored.free()

	await saved(pad_song(), "res://alone.tres")
	await open_file("res://alone.tres")
	await click(part("Notes"))
	await delete_file("res://alone.tres")
	await keys("ctrl+s")
	equal([title_of("Song"), EditorInterface.get_inspector().get_edited_object().get_notes(0).size()], ["Sketch: in no file", 2])


func test_save_as_gives_the_player_the_new_file():
	for each in [[pad_song(), "SaveSongAs", "own_song.tres"], [SynthPatch.new(), "SaveAs", "own_patch.tres"]]:
		scene_path = "res://scene_of_%s.tscn" % each[1]
		var player = await player_with(each[0])
		await click(part(each[1]))
		await type_path(each[2])
		equal(player.stream.resource_path, "res://" + each[2])
		await keys("ctrl+z")
		check(player.stream.is_built_in(), "an undo gives the player its own stream back")


func test_an_undo_shows_the_song_and_the_track_that_it_changes():
	var first = pad_song()
	first.add_track(null)
	first = await saved(first, "res://first.tres")
	await saved(SynthPatch.new(), "res://second.tres")
	await edit()
	await open_file("res://first.tres")
	await click(part("Track1").find_child("Name", true, false))
	await click(part("Notes"))
	await click(part("Track0").find_child("Name", true, false))
	await open_file("res://second.tres")
	equal(first.get_notes(1).size(), 1)
	await keys("ctrl+z")
	await listen(0.3)
	equal([first.get_notes(1), part("SongPage").visible, title_of("Song")], [[], true, "first.tres: saved"])
	check(part("Track1").find_child("Name", true, false).button_pressed)


func test_what_lies_in_another_scene_is_not_edited_in_vain():
	var inner = with(AudioStreamPlayer.new(), {"name": "Inner", "stream": SynthPatch.new()})
	ResourceSaver.save(packed(inner), "res://inner.tscn")
	inner.free()
	var player = await edit_node(load("res://inner.tscn").instantiate(PackedScene.GEN_EDIT_STATE_INSTANCE))
	equal(part("SaveStatus").text, "edits go to a copy")
	await drag_between(place_in(part("PlainPitch")), place_in(part("PlainPitch"), Vector2(0.9, 0.5)))
	var frequency = player.stream.frequency
	above(frequency, 440.0)
	await keys("ctrl+s")
	var stored = on_disk(scene_path).instantiate()
	near(stored.get_child(0).stream.frequency, frequency, 0.01)
	stored.free()
