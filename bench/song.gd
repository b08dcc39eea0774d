extends "measure.gd"
## Mixes MIDI files to their ends, as a player would, and takes the processor time of each.
## The argument has the `paths`, whether the songs keep their `effects`, and a `soundfont` or "".

const BLOCK_FRAMES := 512


func measure() -> void:
	var settings: Dictionary = JSON.parse_string(OS.get_cmdline_user_args()[0])
	var soundfont: String = settings.soundfont
	var bank: SynthBank = SynthBank.load_soundfont(soundfont) if soundfont else null
	for path: String in settings.paths:
		var start_us := Time.get_ticks_usec()
		var song := SynthSequence.load_midi(path)
		figures[path + " load_ms"] = (Time.get_ticks_usec() - start_us) / 1e3
		song.loop = false
		song.bank = bank
		if not settings.effects:
			song.reverb = 0.0
			song.chorus = 0.0
		play_through(song, path)


func play_through(song: SynthSequence, path: String) -> void:
	var start := processor_seconds()
	var start_us := Time.get_ticks_usec()
	var playback := song.instantiate_playback()
	playback.start()
	figures[path + " start_ms"] = (Time.get_ticks_usec() - start_us) / 1e3
	var first := block_microseconds(playback)
	figures[path] = processor_seconds() - start
	# The system may put the process aside in any block, but hardly in the same one twice.
	playback = song.instantiate_playback()
	playback.start()
	var second := block_microseconds(playback)
	var worst_us := 0
	for block in mini(first.size(), second.size()):
		worst_us = maxi(worst_us, mini(first[block], second[block]))
	figures[path + " worst_block"] = worst_us * AudioServer.get_mix_rate() / (1e6 * BLOCK_FRAMES)


func block_microseconds(playback: AudioStreamPlayback) -> PackedInt64Array:
	var times := PackedInt64Array()
	while playback.is_playing():
		var before := Time.get_ticks_usec()
		playback.mix_audio(1.0, BLOCK_FRAMES)
		times.append(Time.get_ticks_usec() - before)
	return times
