extends "measure.gd"
## Mixes each MIDI file of a folder to its end, as a player would.


func measure() -> void:
	var folder := OS.get_cmdline_user_args()[0]
	for file in DirAccess.get_files_at(folder):
		if file.ends_with(".mid"):
			figures[file] = microseconds(play_through.bind(folder.path_join(file))) / 1e6


func play_through(path: String) -> void:
	var song := SynthSequence.load_midi(path)
	song.loop = false
	var playback := song.instantiate_playback()
	playback.start()
	while playback.is_playing():
		playback.mix_audio(1.0, 512)
