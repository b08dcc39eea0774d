extends "measure.gd"
## How long a call waits while another thread works.
## The arguments are a large SoundFont and an .sf3.

const LONG_NOTES = 100_000


func measure() -> void:
	var fonts := OS.get_cmdline_user_args()[0].split(",")
	var orchestra := song_of(128, 128)
	var long := song_of(8, LONG_NOTES)
	await time_wait("Preparing 100,000 notes", long.instantiate_playback)
	await time_wait("Saving 100,000 notes", ResourceSaver.save.bind(long, "user://long.res"))
	await time_wait("Loading 100,000 notes", load.bind("user://long.res"))
	await time_wait("Saving 100,000 notes as MIDI", long.save_midi.bind("user://long.mid"))
	await time_wait("Loading 100,000 notes from MIDI", func() -> Resource: return SynthSequence.load_midi("user://long.mid"))
	ResourceSaver.save(orchestra, "user://orchestra.res")
	await time_wait("Loading a song of 128 programs", load.bind("user://orchestra.res"))
	orchestra.bank = load("res://addons/timbrel/banks/classic.tres")
	await time_wait("Preparing 128 programs on the classic bank", orchestra.instantiate_playback)
	orchestra.bank = await time_wait("Loading FluidR3", func() -> Resource: return SynthBank.load_soundfont(fonts[0]))
	await time_wait("Preparing 128 programs on FluidR3", orchestra.instantiate_playback)
	await time_wait("Baking a song", orchestra.bake)
	await time_wait("Measuring a song's loudness", orchestra.measure_loudness)
	await time_wait("Decoding an .sf3", func() -> Resource: return SynthBank.load_soundfont(fonts[1]))
	for file: String in ["long.res", "long.mid", "orchestra.res"]:
		DirAccess.remove_absolute("user://" + file)


## The notes are written from the last to the first, so that they have to be sorted.
func song_of(tracks: int, notes: int) -> SynthSequence:
	var song := SynthSequence.new()
	for program in tracks:
		song.set_track_program(song.add_track(), program)
	for i in notes:
		song.add_note(i % tracks, (notes - i) / 8.0, 40 + i % 40, 0.25)
	return song


## Notes the longest that a call to a synth takes during the work, and returns the work's result.
func time_wait(title: String, work: Callable) -> Variant:
	var synth := MonoSynth.new()
	synth.get_time()
	await process_frame
	var thread := Thread.new()
	thread.start(work)
	figures[title] = 0.0
	while thread.is_alive():
		var start := own_milliseconds()
		synth.get_time()
		figures[title] = maxf(figures[title], own_milliseconds() - start)
		OS.delay_usec(200)
	synth.free()
	return thread.wait_to_finish()


## The wall clock, less the time that this thread has waited for a core.
func own_milliseconds() -> float:
	var waited := FileAccess.open("/proc/thread-self/schedstat", FileAccess.READ).get_line().get_slice(" ", 1)
	return Time.get_ticks_usec() / 1e3 - waited.to_int() / 1e6
