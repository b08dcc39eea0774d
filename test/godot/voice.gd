extends "suite.gd"
## Generated effects, and the voice's settings that are more than numbers.


func played(patch):
	var playback = patch.instantiate_playback()
	playback.start()
	return Sound.left(playback.mix_audio(1.0, int(4 * rate)))


func test_every_kind_of_effect_sounds_and_follows_from_its_seed():
	for kind in 8:
		var patch: SynthPatch = SynthPatch.generate(kind, 5)
		var samples = played(patch)
		check(patch.graph == null and Sound.peak(samples) > 0.1 and Sound.peak(samples) < 0.9 and patch.get_length() < 3.0, str(kind))
		check(SynthPatch.generate(kind, 5).bake(8000).data == patch.bake(8000).data)
		check(SynthPatch.generate(kind).bake(8000).data != SynthPatch.generate(kind).bake(8000).data)
	equal(ClassDB.class_call_static("SynthPatch", "generate", 8), null)
	logged(["SynthPatch.generate()", "KIND_COIN"])


func test_a_mutation_leaves_the_original_alone():
	for patch in [preset("laser"), preset("coin")]:
		var before = patch.bake(8000).data
		var relative = patch.mutated(0.3, 1)
		check(patch.bake(8000).data == before and relative.bake(8000).data != before)
		equal([relative.graph, relative.resource_path], [patch.graph, ""])


func test_an_arpeggio_is_saved_and_heard():
	var patch = reloaded(with(SynthPatch.new(), FLAT.merged({"arpeggio": [0, 12], "arpeggio_rate": 8.0})), "res://steps.tres")
	equal(patch.arpeggio, PackedFloat32Array([0, 12]))
	near(Sound.pitch(played(patch).slice(6100, 11900)), 880.0, 0.1)
	patch.arpeggio = PackedFloat32Array(range(65))
	logged(["SynthPatch.arpeggio", "64"])


func test_each_playback_varies_and_a_bake_does_not():
	var patch = with(SynthPatch.new(), FLAT.merged({"variation": 1.0}))
	var pitches = range(20).map(func(_i): return 12.0 * log(Sound.pitch(played(patch)) / 440.0) / log(2.0))
	check(pitches.min() > -2.01 and pitches.max() < 2.01 and pitches.max() - pitches.min() > 2.0, str(pitches))
	check(patch.bake().data == patch.bake().data)
