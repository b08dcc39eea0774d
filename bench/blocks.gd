extends "measure.gd"
## The longest blocks that a song can ask of the mixer, as shares of a block's own length.

const BLOCK_FRAMES := 512
const TURNS := 7


func measure() -> void:
	var piano := SynthSequence.new()
	piano.max_voices = 256
	piano.add_track()
	for step in 1200:
		piano.add_note(0, step / 32.0, 28 + (step * 7) % 72, 16.0, 0.7)
	figures.pedalled_seek = worst_share(piano, 12.0)

	var orchestra := SynthSequence.new()
	orchestra.max_voices = 128
	for program in 128:
		orchestra.set_track_program(orchestra.add_track(), program)
		orchestra.add_note(program, 0.0, 48 + program % 24, 4.0, 0.7)
	figures.all_programs = worst_share(orchestra, 0.0)


## A sequencer seeks on the audio thread, so the start counts as a part of the first block.
func worst_share(song: SynthSequence, from_seconds: float) -> float:
	var worst: Array[float] = []
	for turn in TURNS:
		var playback := song.instantiate_playback()
		var blocks: Array[float] = []
		for block in 12:
			blocks.append(microseconds(func() -> void:
				if block == 0:
					playback.start(from_seconds)
				playback.mix_audio(1.0, BLOCK_FRAMES)))
		worst.append(blocks.max())
	return median(worst) * AudioServer.get_mix_rate() / (1e6 * BLOCK_FRAMES)
