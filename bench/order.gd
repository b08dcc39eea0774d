extends "measure.gd"
## How much longer ten times as many edits take, when they are made from the last to the first.

const FEW = 2000


func measure() -> void:
	var patch := SynthPatch.new()
	var edits: Dictionary[String, Callable] = {
		"notes": func(song: SynthSequence, i: int) -> void: song.add_note(0, i, 61, 1.0),
		"removed notes": func(song: SynthSequence, i: int) -> void: song.remove_notes(0, i, i + 1),
		"ramps": func(song: SynthSequence, i: int) -> void: song.add_ramp(0, i, "pan", 0.5, 1.0),
		"tempos": func(song: SynthSequence, i: int) -> void: song.set_tempo(i, 100 + i % 50),
		"markers": func(song: SynthSequence, i: int) -> void: song.add_marker(i, "Verse"),
		"a bank's patches": func(song: SynthSequence, i: int) -> void: song.bank.set_patch(i % 128, patch, (i >> 7) % 128),
	}
	for title in edits:
		figures[title] = time_edits(edits[title], 10 * FEW) / time_edits(edits[title], FEW)


func time_edits(edit: Callable, count: int) -> float:
	var song := SynthSequence.new()
	song.bank = SynthBank.new()
	song.add_track(SynthPatch.new())
	for i in count:
		song.add_note(0, i, 60, 1.0)
	return microseconds(func() -> void:
		for i in range(count - 1, -1, -1):
			edit.call(song, i)
		song.instantiate_playback()
	)
