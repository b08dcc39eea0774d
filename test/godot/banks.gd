extends "suite.gd"
## SynthBank, SoundFonts and sfxr's sounds.

const CLASSIC = "res://addons/timbrel/banks/classic.tres"


func song_on(bank, program = 0, note = "A4"):
	var song = with(SynthSequence.new(), {"bank": bank, "length_beats": 1.0})
	song.set_track_program(song.add_track(), program)
	song.add_note(0, 0.0, note, 0.5)
	return song


func tone(hertz_ratio):
	return with(SynthPatch.new(), FLAT.merged({"detune": 1200.0 * log(hertz_ratio) / log(2.0)}))


func test_a_patch_replaces_one_program_and_the_fallback_plays_the_rest():
	var bank = with(SynthBank.new(), {"fallback": load(CLASSIC)})
	var patch = tone(1.05)
	bank.set_patch(40, patch)
	equal([bank.get_patch(40), bank.get_patch(40, 8), bank.get("programs/40_violin")], [patch, patch, patch])
	near(Sound.pitch(baked(song_on(bank, 40))), 462.0, 0.5)
	check(song_on(bank, 41).bake().data == song_on(load(CLASSIC), 41).bake().data)
	bank.set_patch(40, null)
	check(song_on(bank, 40).bake().data == song_on(load(CLASSIC), 40).bake().data)
	equal(bank.get_programs().size(), 129)


func test_a_bank_with_no_instrument_is_silent():
	var bank = SynthBank.new()
	check(bank.get_patch(0) == null and bank.get_drum(36) == null)
	equal([bank.get_programs(), Sound.peak(baked(song_on(bank)))], [[], 0.0])


func test_a_bank_is_saved_with_its_patches_and_its_fallback():
	var bank = with(SynthBank.new(), {"fallback": load(CLASSIC)})
	bank.set_patch(3, preset("laser"), 2)
	bank.set_drum(36, preset("kick"), 8)
	var opened = reloaded(song_on(bank), "user://banked.tres").bank
	equal([opened.get_patch(3, 2), opened.get_drum(36, 8), opened.fallback], [preset("laser"), preset("kick"), load(CLASSIC)])
	check(opened.get_patch(3) != preset("laser") and opened.get_drum(36) != preset("kick"))


func test_a_playing_song_follows_its_bank():
	var bank = SynthBank.new()
	bank.set_patch(0, tone(1.0))
	var song = with(song_on(bank), {"loop": true})
	var playback = song.instantiate_playback()
	playback.start()
	near(Sound.pitch(Sound.left(playback.mix_audio(1.0, int(0.4 * rate)))), 440.0, 0.5)
	bank.set_patch(0, tone(1.05))
	near(Sound.pitch(Sound.left(playback.mix_audio(1.0, int(0.4 * rate)))), 462.0, 0.5)


func test_the_project_setting_is_the_default_but_not_for_format_1():
	var bank = SynthBank.new()
	bank.set_patch(0, tone(1.05))
	ResourceSaver.save(bank, "user://default.tres")
	var before = ProjectSettings.get_setting("timbrel/default_bank")
	ProjectSettings.set_setting("timbrel/default_bank", "user://default.tres")
	near(Sound.pitch(baked(song_on(null))), 462.0, 0.5)
	equal(ResourceLoader.load("res://test/fixtures/sequence-1/sequence.tres", "", ResourceLoader.CACHE_MODE_IGNORE).bank, load(CLASSIC))
	ProjectSettings.set_setting("timbrel/default_bank", "user://gone.tres")
	above(Sound.peak(baked(song_on(null))), 0.01)
	logged(["timbrel/default_bank", "gone.tres"])
	ProjectSettings.set_setting("timbrel/default_bank", before)


func test_a_soundfont_plays_songs_and_synths():
	var bank = SynthBank.load_soundfont(SOUNDFONT)
	equal(bank.get_programs().map(func(each): return [each.program, each.variation, each.name]), [[0, 0, "Sine"], [0, 8, "High Sine"], [40, 0, "Long Sine"], [128, 0, "Sine Kit"]])
	near(Sound.pitch(baked(song_on(bank))), 440.0, 0.5)
	var synth = manual({}, PolySynth.new())
	synth.apply_patch(bank.get_patch(0, 8))
	bank = null
	synth.note_on("A4")
	near(Sound.pitch(Sound.left(synth.render(9600))), 880.0, 0.5, "after its bank has been dropped")


func test_a_compressed_soundfont_is_decoded():
	near(Sound.pitch(baked(song_on(SynthBank.load_soundfont(COMPRESSED_SOUNDFONT), 0, "A5"))), 880.0, 1.0)


func test_a_soundfonts_patch_is_saved_with_its_bank():
	var patch = SynthBank.load_soundfont(SOUNDFONT).get_patch(40)
	check(reloaded(patch, "user://sine.tres").bake().data == patch.bake().data)
	above(Sound.peak(baked(patch)), 0.05)


func test_a_soundfont_loads_on_a_thread():
	var thread = Thread.new()
	thread.start(func(): return SynthBank.load_soundfont(COMPRESSED_SOUNDFONT))
	while thread.is_alive():
		SynthPatch.generate(SynthPatch.KIND_COIN, 1)
		await frames(1)
	equal(thread.wait_to_finish().get_programs().size(), 1)


func test_a_script_that_changes_its_bytes_leaves_the_bank_alone():
	var bytes = SynthBank.load_soundfont(SOUNDFONT).soundfont
	var bank = SynthBank.load_soundfont_buffer(bytes)
	bytes.fill(0)
	bytes.resize(1)
	near(Sound.pitch(baked(song_on(bank))), 440.0, 0.5)


func test_bad_input_gets_one_error():
	var bytes = SynthBank.load_soundfont(SOUNDFONT).soundfont
	for each in [[bytes.slice(0, -50), "cut short"], [bytes.slice(4), "not a SoundFont"], [PackedByteArray(), "not a SoundFont"]]:
		equal(SynthBank.load_soundfont_buffer(each[0]), null)
		logged([each[1]])
	equal(SynthBank.load_soundfont("res://gone.sf2"), null)
	logged(["gone.sf2"])
	var bank = SynthBank.load_soundfont_buffer(bytes)
	bank.fallback = with(SynthBank.new(), {"fallback": SynthBank.new()})
	bank.fallback.fallback.fallback = bank
	logged(["itself"])
	bank.set_patch(1, bank.get_patch(0))
	logged(["its own SoundFont"])
	bank.set_patch(128, preset("coin"))
	logged(["program"])
	equal(SynthPatch.from_sfxr("{oops"), null)
	logged(["from_sfxr"])


func test_an_sfxr_sound_is_a_live_patch():
	var patch = SynthPatch.from_sfxr(SFXR_JSON)
	var length = patch.get_length()
	near(length, (0.2 ** 2 + 0.3 ** 2) * 100000 / 44100, 0.01)
	check(reloaded(patch, "user://coin.tres").bake().data == patch.bake().data)
	check(patch.mutated(0.3, 1).bake().data != patch.bake().data)
	patch.set("lines/decay_time", 0.6)
	near(patch.get_length() - length, (0.6 ** 2 - 0.3 ** 2) * 100000 / 44100, 0.01)
