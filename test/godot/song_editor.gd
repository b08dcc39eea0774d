@tool
extends "editor_suite.gd"
## The bottom panel's Song page.

const DRUM_GUTTER = 124
const PITCH_GUTTER = 34


## A scene whose player has a new song of four bars, with tracks for drums, a bass and a melody.
func new_song():
	var player = await edit_player()
	await press("Song")
	await press("NewSong")
	await press("SongToPlayer")
	await frames(5)
	await choose_track(0)
	return player


func choose_track(index):
	part("Track%d" % index).find_child("Name", true, false).button_pressed = true
	await frames(3)


## Just inside the cell at that beat and row, of a song whose 16 beats fill the view.
func cell(beat, row, is_kit = false):
	var gutter = DRUM_GUTTER if is_kit else PITCH_GUTTER
	return Vector2(gutter + (beat + 0.1) * part("Notes").size.x / part("BeatScroll").page * (1.0 - gutter / part("Notes").size.x), (row + 0.5 - fmod(part("RowScroll").value, 1.0)) * (17 if is_kit else 11))


func drag(widget, from, to = from, more = {}):
	widget.gui_input.emit(with(InputEventMouseButton.new(), more.merged({"button_index": 1, "pressed": true, "position": from})))
	if to != from:
		mouse(widget, from.lerp(to, 0.5))
		mouse(widget, to)
	widget.gui_input.emit(with(InputEventMouseButton.new(), more.merged({"button_index": 1, "position": to})))
	await frames(2)


func type_key(keycode, more = {}):
	part("Notes").gui_input.emit(with(InputEventKey.new(), more.merged({"keycode": keycode, "pressed": true})))
	await frames(2)


func field_of(song, track, field):
	return song.get_notes(track).map(func(note): return note[field])


func test_drums_are_painted_erased_repeated_undone_and_saved():
	var player = await new_song()
	var song = player.stream
	await drag(part("Notes"), cell(0, 0, true))
	await drag(part("Notes"), cell(1, 2, true), cell(1.75, 2, true))
	equal([field_of(song, 0, "beat"), field_of(song, 0, "note")], [[0.0, 1.0, 1.25, 1.5, 1.75], [36.0, 42.0, 42.0, 42.0, 42.0]])
	await drag(part("Notes"), cell(1.25, 2, true))
	equal(song.get_notes(0).size(), 4)
	await press("Repeat")
	equal([song.get_notes(0).size(), song.get_notes(0)[-1].beat], [16, 13.75])
	for count in [4, 5, 1]:
		await undo(player)
		equal(song.get_notes(0).size(), count)
	history_of(player).redo()
	await frames(3)
	check(title_of("Song").ends_with("not saved"), title_of("Song"))
	var notes = song.get_notes(0)
	equal((await reopened()).stream.get_notes(0), notes)


func test_notes_are_drawn_moved_stretched_transposed_copied_and_heard():
	var player = await new_song()
	var song = player.stream
	await choose_track(2)
	await hush()
	await drag(part("Notes"), cell(1, 5), cell(2.8, 5))
	var key = song.get_notes(2)[0].note
	above(Sound.peak(await listen(0.2)), 0.01, "a new note sounds")
	equal([field_of(song, 2, "beat"), field_of(song, 2, "beats")], [[1.0], [2.0]])
	await drag(part("Notes"), cell(1.5, 5), cell(2.5, 7))
	equal([field_of(song, 2, "beat"), field_of(song, 2, "note")], [[2.0], [key - 2]])
	await drag(part("Notes"), cell(3.85, 7), cell(2.85, 7))
	equal(field_of(song, 2, "beats"), [1.0])
	await type_key(KEY_UP, {"shift_pressed": true})
	await type_key(KEY_RIGHT)
	await type_key(KEY_D, {"ctrl_pressed": true})
	equal([field_of(song, 2, "beat"), field_of(song, 2, "note")], [[2.25, 4.25], [key + 10, key + 10]])
	await type_key(KEY_A, {"ctrl_pressed": true})
	part("Velocity").value = 0.25
	await frames(3)
	equal(field_of(song, 2, "velocity"), [0.25, 0.25])
	await type_key(KEY_X, {"ctrl_pressed": true})
	equal(song.get_notes(2), [])
	await choose_track(1)
	await type_key(KEY_V, {"ctrl_pressed": true})
	equal(field_of(song, 1, "note"), [key + 10, key + 10])
	for step in 9:
		await undo(player)
	equal([song.get_notes(1), song.get_notes(2)], [[], []], "each edit was one step")
	equal(player.stream, song)


func test_a_box_selects_and_a_scale_keeps_notes_in_tune():
	var song = (await new_song()).stream
	await choose_track(2)
	part("Scale").item_selected.emit(3)
	for row in 10:
		await drag(part("Notes"), cell(row, row))
	equal(field_of(song, 2, "note").filter(func(key): return int(key) % 12 not in [0, 2, 4, 7, 9]), [])
	equal(song.get_notes(2).size(), 10)
	await drag(part("Notes"), cell(3.1, -0.4), cell(6.7, 14), {"shift_pressed": true})
	await type_key(KEY_DELETE)
	equal(field_of(song, 2, "beat"), [0.0, 1.0, 2.0, 7.0, 8.0, 9.0])


func test_tracks_are_added_named_mixed_and_removed():
	var player = await new_song()
	var song = player.stream
	await press("AddTrack")
	await press("Instrument")
	(await search("Instruments", "trumpet")).text_submitted.emit("")
	await frames(3)
	equal([song.get_track_count(), song.get_track_program(3)], [4, 56])
	await press("Rename")
	await answer_text(part("Tracks"), "Fanfare")
	part("Tracks").find_child("Pan", true, false).value = -0.5
	equal([song.get_track_name(3), song.get("tracks/3/pan")], ["Fanfare", -0.5])
	await drag(part("Notes"), cell(0, 3))
	part("Tracks").find_child("Remove", true, false).pressed.emit()
	await frames(3)
	equal(song.get_track_count(), 3)
	await undo(player)
	equal([song.get_track_name(3), song.get_notes(3).size()], ["Fanfare", 1])


func test_it_plays_with_meters_solo_and_edits():
	var song = (await new_song()).stream
	song.add_note(1, 0.0, 45, 16.0)
	song.set("tracks/1/reverb", 0.0)
	await press("PlaySong")
	above(Sound.peak(await listen(0.5)), 0.01)
	above(part("Track1").find_child("Meter", true, false).size.x, 10.0)
	equal(part("Track2").find_child("Meter", true, false).size.x, 0.0)
	part("Track0").find_child("Solo", true, false).button_pressed = true
	await listen(0.3)
	equal(Sound.peak(await listen(0.1)), 0.0)
	await drag(part("Notes"), cell(0, 0, true), cell(15, 0, true))
	above(Sound.peak(await listen(0.5)), 0.002)
	part("Track0").find_child("Solo", true, false).button_pressed = false
	await press("Sound")
	await listen(0.3)
	equal(Sound.peak(await listen(0.1)), 0.0)


func test_the_ruler_sets_the_loop_markers_and_tempo():
	var player = await new_song()
	var song = player.stream
	await drag(part("Ruler"), cell(15.9, 0, true), cell(11.9, 0, true))
	equal(song.length_beats, 12.0)
	for choice in [["Loop from Here", ""], ["Add Marker…", "chorus"], ["Change Tempo Here…", "60"]]:
		await drag(part("Ruler"), cell(4, 0, true), cell(4, 0, true), {"button_index": 2})
		var menu = part("RulerMenu")
		menu.hide()
		menu.index_pressed.emit(range(menu.item_count).map(menu.get_item_text).find(choice[0]))
		if choice[1]:
			await answer_text(part("Ruler"), choice[1])
	equal([song.loop_start_beat, song.get_markers(), song.beat_to_seconds(6.0)], [4.0, [{"beat": 4.0, "text": "chorus"}], 4.0])
	await undo(player)
	await undo(player)
	equal([song.get_markers(), song.beat_to_seconds(6.0)], [[], 3.0])


func test_keys_are_recorded_on_the_grid_after_a_count_in():
	var player = await new_song()
	var song = player.stream
	song.bpm = 240.0
	await choose_track(2)
	await press("Record")
	above(Sound.peak(await listen(0.6)), 0.05, "the count-in is heard")
	for key in [60, 64, 67]:
		get_viewport().push_input(with(InputEventMIDI.new(), {"message": MIDI_MESSAGE_NOTE_ON, "pitch": key, "velocity": 127}))
		await listen(0.3)
		get_viewport().push_input(with(InputEventMIDI.new(), {"message": MIDI_MESSAGE_NOTE_OFF, "pitch": key}))
		await listen(0.6 if key == 60 else 0.1)
	await press("StopSong")
	equal(field_of(song, 2, "note"), [64.0, 67.0], "a note in the count-in is left out")
	equal(field_of(song, 2, "beat").map(func(beat): return fmod(beat, 0.25)), [0.0, 0.0])
	await undo(player)
	equal(song.get_notes(2), [])


func test_a_song_is_saved_and_exported():
	var song = (await new_song()).stream
	await drag(part("Notes"), cell(0, 0, true), cell(1, 0, true))
	await answer("ExportMidi", "res://exported.mid", "SongPrompt")
	equal(SynthSequence.load_midi_buffer(FileAccess.get_file_as_bytes("res://exported.mid")).get_notes(0).size(), 5)
	await answer("ExportSongWav", "res://exported.wav", "SongPrompt")
	var wav = AudioStreamWAV.load_from_buffer(FileAccess.get_file_as_bytes("res://exported.wav"))
	equal([wav.loop_mode, wav.loop_end - wav.loop_begin], [AudioStreamWAV.LOOP_FORWARD, 8 * 48000])
	await answer("SaveSongAs", "res://tune.tres", "SongPrompt")
	equal(title_of("Song"), "tune.tres: saved")
	await drag(part("Notes"), cell(4, 1, true))
	equal([title_of("Song"), song.get_notes(0).size()], ["tune.tres: not saved", 5])
	EditorInterface.save_all_scenes()
	await frames(5)
	equal(ResourceLoader.load("res://tune.tres", "", ResourceLoader.CACHE_MODE_IGNORE).get_notes(0).size(), 6)


func test_an_imported_song_keeps_its_mixer_in_its_options():
	await edit()
	var source = SynthSequence.load_midi("res://addons/timbrel/songs/lantern_walk.mid").duplicate()
	source.set("tracks/0/name", "Spår 1 旋律")
	source.save_midi("res://walk.mid")
	await imported()
	var song = load("res://walk.mid")
	var notes = song.get_notes(0)
	EditorInterface.edit_resource(song)
	await frames(8)
	await choose_track(0)
	await drag(part("Notes"), cell(1, 1))
	equal(song.get_notes(0), notes)
	part("Tracks").find_child("Pan", true, false).value = 0.5
	await press("Instrument")
	(await search("Instruments", "trumpet")).text_submitted.emit("")
	await EditorInterface.get_resource_filesystem().resources_reimported
	await frames(5)
	var fresh = ResourceLoader.load("res://walk.mid", "", ResourceLoader.CACHE_MODE_IGNORE)
	equal([fresh.get("tracks/0/pan"), fresh.get_track_program(0), fresh.get_notes(0)], [0.5, 56, notes])
	await answer("EditableCopy", "res://walk.tres", "SongPrompt")
	await drag(part("Notes"), cell(1, 1))
	equal([load("res://walk.tres").get_notes(0).size(), load("res://walk.tres").get_track_program(0)], [notes.size() + 1, 56])
	saved_text()
