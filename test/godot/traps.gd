@tool
extends "suite.gd"
## An engine that traps falls silent, and one error says so.


func trapping_song():
	var song = with(SynthSequence.new(), {"bank": SynthBank.load_soundfont(SOUNDFONT)})
	song.add_note(song.add_track(), 0.0, 60, 4.0)
	Engine.emit_signal("bad_event_wanted", song)
	return song


func test_in_a_playback_that_a_script_mixes():
	var playback = trapping_song().instantiate_playback()
	playback.start()
	below(playback.mix_audio(1.0, int(rate)).size(), rate / 2)
	logged(["engine of a stream failed"])


func test_in_a_plain_player():
	var player = with(AudioStreamPlayer.new(), {"stream": trapping_song()})
	add_child(player)
	player.play()
	await listen(0.6)
	await frames()
	check(not player.playing)
	logged(["engine of a stream failed"])
	# The Engine singleton outlives the library that the callable points into.
	Engine.disconnect("bad_event_wanted", Engine.get_signal_connection_list("bad_event_wanted")[0].callable)
