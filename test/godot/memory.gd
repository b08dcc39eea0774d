extends "suite.gd"
## What is freed gives its samples back at once, and long work keeps none of its temporaries.

## The samples of each test take at least this much.
const SAMPLE_BYTES = 4_000_000


func recording():
	var data = PackedByteArray()
	data.resize(SAMPLE_BYTES / 4)
	data.fill(3)
	return with(AudioStreamWAV.new(), {"format": AudioStreamWAV.FORMAT_16_BITS, "data": data})


func sampler_patch():
	return with(SynthPatch.new(), {"graph": graph_of(func(g): return g.sample(recording()))})


## The bytes after a SoundFont's last chunk stay with its samples.
func large_bank():
	var bytes = SynthBank.load_soundfont(SOUNDFONT).soundfont
	bytes.resize(SAMPLE_BYTES)
	return SynthBank.load_soundfont_buffer(bytes)


func soundfont_patch():
	return large_bank().get_patch(0)


func song_of(patch, bank = null):
	var song = with(SynthSequence.new(), {"bank": bank, "length_beats": 0.5})
	song.add_note(song.add_track(patch), 0.0, 60, 0.1)
	return song


func sample_song(index):
	return song_of([sampler_patch, soundfont_patch][index].call()) if index < 2 else song_of(null, large_bank())


func play_briefly(stream):
	var playback = stream.instantiate_playback()
	playback.start()
	above(Sound.peak(Sound.left(playback.mix_audio(1.0, 4800))), 0.001)


## Samples lie in Godot's own arrays, which it counts. `use` may return something that is to stay alive.
func check_gives_back(title, use):
	var before = OS.get_static_memory_usage()
	var kept = await use.call()
	# Godot lets go of a stopped playback after its next mix.
	for turn in 20:
		if OS.get_static_memory_usage() - before > SAMPLE_BYTES / 4:
			await listen(0.05)
	below(OS.get_static_memory_usage() - before, SAMPLE_BYTES / 4, title)
	return kept


func test_the_samples_are_counted():
	for make in [sampler_patch, soundfont_patch]:
		var kept = []
		var before = OS.get_static_memory_usage()
		kept.append(make.call())
		above(OS.get_static_memory_usage() - before, 0.9 * SAMPLE_BYTES)
		kept.clear()


func test_patches_graphs_and_banks():
	for make in [sampler_patch, soundfont_patch]:
		await check_gives_back("a patch", func(): play_briefly(make.call()))
		await check_gives_back("a saved graph", func(): check(not make.call().graph.data.is_empty()))
		await check_gives_back("a mutation", func(): play_briefly(make.call().mutated(0.1, 1)))
		await check_gives_back("a bank's patch", func(): SynthBank.new().set_patch(0, make.call()))
		await check_gives_back("a replaced graph", func():
			var patch = make.call()
			play_briefly(song_of(patch))
			return with(patch, {"graph": null})
		)


func test_synths(mode):
	for make in [sampler_patch, soundfont_patch]:
		for is_freed in [true, false]:
			await check_gives_back("freed: %s" % is_freed, func():
				var synth = live(mode, {}, PolySynth.new())
				synth.apply_patch(make.call())
				synth.start_recording()
				synth.handle_midi(with(InputEventMIDI.new(), {"message": MIDI_MESSAGE_NOTE_ON, "pitch": 60, "velocity": 99}))
				await frames()
				if is_freed:
					synth.free()
				else:
					synth.stop_recording()
					synth.graph = null
			)


func test_songs():
	for index in 3:
		await check_gives_back("song %s" % index, func(): play_briefly(sample_song(index)))
		await check_gives_back("a bake of song %s" % index, func(): sample_song(index).bake(8000))
		await check_gives_back("what song %s no longer plays" % index, func():
			var song = sample_song(index)
			play_briefly(song)
			song.set_track_patch(0, SynthPatch.new())
			return with(song, {"bank": null})
		)


func test_sequencers():
	for index in 3:
		for next in ["freed", null, song_of(SynthPatch.new())]:
			await check_gives_back("song %s, then %s" % [index, next], func():
				var sequencer = with(SynthSequencer.new(), {"sequence": sample_song(index)})
				add_child(sequencer)
				sequencer.play()
				await frames()
				if next is String:
					sequencer.free()
				else:
					sequencer.sequence = next
			)


## Godot only keeps the highest figure of the whole run, so that is first brought to a known level.
func peak_bytes_of(work):
	var ballast = []
	while OS.get_static_memory_usage() < OS.get_static_memory_peak_usage() - 65536:
		ballast.append(PackedByteArray())
		ballast[-1].resize(32768)
	var before = OS.get_static_memory_peak_usage()
	var result = work.call()
	return [result, OS.get_static_memory_peak_usage() - before]


## An AudioStreamWAV copies the bytes that it is given.
func test_a_bake_peaks_below_three_times_its_size():
	var song = with(song_of(SynthPatch.new()), {"length_beats": 120.0})
	var patch = with(SynthPatch.new(), {"duration": 60.0})
	for bake in [patch.bake, song.bake, song.bake_loop]:
		var outcome = peak_bytes_of(bake)
		below(outcome[1], 3 * outcome[0].data.size(), bake.get_method())


func test_decoding_peaks_below_twice_the_decoded_size():
	var outcome = peak_bytes_of(func(): return SynthBank.load_soundfont("res://test/many.sf3"))
	above(outcome[0].soundfont.size(), SAMPLE_BYTES)
	below(outcome[1], 2 * outcome[0].soundfont.size())


func test_no_chain_of_resources_holds_itself():
	var font = SynthBank.load_soundfont(SOUNDFONT)
	var own = SynthBank.new()
	var patch = with(SynthPatch.new(), {"graph": graph_of(func(g): return g.gate())})
	var song = song_of(patch)
	var layers = with(AudioStreamSynchronized.new(), {"stream_count": 1})
	var playing_font = font.get_patch(40)
	var sampling_song = with(SynthPatch.new(), {"graph": graph_of(func(g): return g.sample(song))})
	var with_song = SynthBank.new()
	own.set_patch(0, playing_font)
	font.set_patch(1, patch)
	layers.set_sync_stream(0, patch)
	with_song.set_drum(36, sampling_song)
	var attempts = [
		func(): font.fallback = own,
		func(): font.set("programs/40_violin", playing_font),
		func(): font.set_drum(36, playing_font),
		func(): patch.graph = playing_font.graph,
		func(): patch.graph.soundfont(font, 0),
		func(): patch.graph.data = playing_font.graph.data,
		func(): patch.graph.sample(patch),
		func(): patch.graph.sample(layers),
		func(): song.add_track(sampling_song),
		func(): song.set_track_patch(0, sampling_song),
		func(): song.set("tracks/0/patch", sampling_song),
		func(): song.data = song_of(sampling_song).data,
		func(): song.bank = with_song,
	]
	for attempt in attempts:
		attempt.call()
		logged(["cannot hold itself"])
	check(font.fallback == null and song.bank == null)
	equal([song.get_track_count(), song.get_track_patch(0)], [1, patch])
	equal(patch.graph.data.signals, [["gate"]])
