extends "measure.gd"
## Loads a MIDI file and mixes it, dry, to its end, as a player would.


func measure() -> void:
	figures.seconds = microseconds(play_through.bind(OS.get_cmdline_user_args()[0])) / 1e6


func play_through(path: String) -> void:
	var song := SynthSequence.load_midi(path)
	song.loop = false
	song.reverb = 0.0
	song.chorus = 0.0
	var playback := song.instantiate_playback()
	playback.start()
	while playback.is_playing():
		playback.mix_audio(1.0, 512)
