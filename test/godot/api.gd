extends "suite.gd"
## The public contract, without the mixer.

const DEFAULTS = {
	"waveform": 0, "frequency": 440.0, "amplitude": 0.5, "pan": 0.0, "pulse_width": 0.5,
	"detune": 0.0, "glide": 0.0, "attack": 0.01, "decay": 0.1, "sustain": 0.5, "release": 0.5,
	"envelope_curve": 0, "fm_multiple": 1.0, "fm_depth": 0.0, "filter_mode": 0,
	"filter_cutoff": 2000.0, "filter_resonance": 0.0, "mod_attack": 0.0, "mod_decay": 0.2,
	"mod_sustain": 0.0, "mod_release": 0.2, "mod_to_pitch": 0.0, "mod_to_cutoff": 0.0,
	"mod_to_fm": 0.0, "lfo_rate": 5.0, "lfo_waveform": 0, "lfo_to_pitch": 0.0, "lfo_to_cutoff": 0.0,
	"lfo_to_amplitude": 0.0, "lfo_to_pulse_width": 0.0, "noise_seed": 0, "graph": null,
	"unison": 1, "unison_detune": 15.0, "unison_spread": 1.0, "osc2_level": 0.0, "osc2_waveform": 2,
	"osc2_transpose": 0.0, "noise_level": 0.0, "filter_slope": 0, "key_to_cutoff": 0.0,
	"velocity_to_cutoff": 0.0, "velocity_to_fm": 0.0, "drive": 0.0, "crush_bits": 16.0, "crush_rate": 0.0,
	"arpeggio_rate": 20.0, "arpeggio_loops": true, "legato": false, "variation": 0.0,
}
const NODE_DEFAULTS = {
	"sample_rate": 0, "output_mode": 0, "latency": 0.05, "volume_db": 0.0, "bus": &"Master", "player": ^"",
}
const CHANGES = {
	"waveform": 3, "frequency": 123.456, "filter_mode": 2, "lfo_to_pitch": -0.25, "noise_seed": 4000000000,
	"unison": 3, "legato": true, "continuous": true, "sample_rate": 22050, "output_mode": 2, "bus": &"Music", "player": ^"../Player",
}


func test_defaults_are_the_contract_and_the_revert_values():
	var classes = {
		"MonoSynth": DEFAULTS.merged(NODE_DEFAULTS).merged({"continuous": false}),
		"PolySynth": DEFAULTS.merged(NODE_DEFAULTS).merged({"max_voices": 16}),
		"SynthPatch": DEFAULTS.merged({"duration": 0.25}),
	}
	for type in classes:
		for property in classes[type]:
			equal(ClassDB.class_get_property_default_value(type, property), classes[type][property], type + "." + property)
	check(not ClassDB.can_instantiate("Synth"))
	equal(ClassDB.get_parent_class("Synth"), &"Node")


func test_enum_values_are_the_contract():
	equal([Synth.WAVEFORM_SINE, Synth.WAVEFORM_TRIANGLE, Synth.WAVEFORM_SAWTOOTH, Synth.WAVEFORM_SQUARE], [0, 1, 2, 3])
	equal([Synth.WAVEFORM_WHITE_NOISE, Synth.WAVEFORM_BROWN_NOISE, Synth.WAVEFORM_PINK_NOISE], [4, 5, 6])
	equal([Synth.WAVEFORM_CHIP_NOISE, Synth.SLOPE_12_DB, Synth.SLOPE_24_DB], [7, 0, 1])
	equal([SynthPatch.KIND_COIN, SynthPatch.KIND_LASER, SynthPatch.KIND_EXPLOSION, SynthPatch.KIND_POWER_UP], [0, 1, 2, 3])
	equal([SynthPatch.KIND_HIT, SynthPatch.KIND_JUMP, SynthPatch.KIND_BLIP, SynthPatch.KIND_RANDOM], [4, 5, 6, 7])
	equal([Synth.CURVE_LINEAR, Synth.CURVE_EXPONENTIAL], [0, 1])
	equal([Synth.FILTER_OFF, Synth.FILTER_LOWPASS, Synth.FILTER_HIGHPASS, Synth.FILTER_BANDPASS], [0, 1, 2, 3])
	equal([Synth.OUTPUT_GENERATOR, Synth.OUTPUT_AUDIO_THREAD, Synth.OUTPUT_MANUAL], [0, 1, 2])


func test_methods_are_the_contract():
	var signatures = {}
	for type in ["Synth", "SynthPatch", "SynthGraph"]:
		for method in ClassDB.class_get_method_list(type, true):
			signatures[method.name] = [", ".join(method.args.map(func(each): return each.name)), method.default_args]
	var contract = {
		"note_on": ["note, velocity, time", [1.0, -1.0]],
		"note_off": ["note, time", [null, -1.0]],
		"play_note": ["note, duration, velocity, time", [1.0, -1.0]],
		"trigger": ["duration, velocity, time", [-1.0, 1.0, -1.0]],
		"ramp": ["parameter, target, duration, time", [-1.0]],
		"render": ["frames", []],
		"bake": ["sample_rate", [0]],
		"generate": ["kind, seed", [-1]],
		"mutated": ["amount, seed", [0.1, -1]],
		"oscillator": ["waveform, hz, phase, pulse_width", [0.0, 0.5]],
		"wavetable": ["cycle, hz", []],
		"sample": ["stream, speed, loop, channel", [1.0, false, -1]],
		"line": ["name, initial, low, high", [0.0, 0.0, 0.0]],
		"envelope": ["attack, decay, sustain, release, curve", [0]],
		"string": ["x, hz, decay, damping", [0.5]],
		"filter": ["mode, x, cutoff, resonance", [0.0]],
		"delay": ["x, seconds, feedback", [0.0]],
		"output": ["left, right", [null]],
	}
	for method in contract:
		equal(signatures.get(method), contract[method], method)


func test_properties_have_groups_ranges_and_units():
	var group = ""
	var found = {}
	for property in manual().get_property_list():
		if property.usage & PROPERTY_USAGE_GROUP:
			group = property.name
		found[property.name] = [group, property.hint_string]
	equal(found.frequency, ["", "20,20000,0.01,or_greater,exp,suffix:Hz"])
	equal(found.release, ["Envelope", "0.001,60,0.001,or_less,exp,suffix:s"])
	equal(found.filter_mode, ["Filter", "Off,Lowpass,Highpass,Bandpass"])
	equal(found.output_mode, ["Output", "Generator,Audio Thread,Manual"])


func test_properties_survive_saving_and_duplicating():
	var synth = manual(CHANGES)
	ResourceSaver.save(packed(synth), "res://saved.tscn")
	equal(FileAccess.get_file_as_string("res://saved.tscn").count("[node "), 1, "saved nodes")
	for copy in [synth.duplicate(), load("res://saved.tscn").instantiate()]:
		add_child(copy)
		equal(copy.get_child_count(true), 1, "hidden players")
		equal(copy.get_child_count(), 0)
		for property in CHANGES:
			equal(copy.get(property), CHANGES[property], property)


func test_an_animation_player_keys_properties():
	var synth = manual({"name": "Synth", "continuous": true})
	var animation = Animation.new()
	var track = animation.add_track(Animation.TYPE_VALUE)
	animation.track_set_path(track, "Synth:frequency")
	animation.track_insert_key(track, 0.0, 200.0)
	animation.track_insert_key(track, 1.0, 1000.0)
	var library = AnimationLibrary.new()
	library.add_animation("sweep", animation)
	var player = AnimationPlayer.new()
	add_child(player)
	player.add_animation_library("", library)
	player.play("sweep")
	player.seek(0.5, true)
	near(Sound.pitch(Sound.left(synth.render(9600))), 600.0, 0.1)


func test_typed_calls_work_like_untyped_ones():
	var synth: MonoSynth = manual(FLAT)
	synth.set_waveform(Synth.WAVEFORM_TRIANGLE)
	synth.set_bus(&"Other")
	synth.set_player(^"Path")
	synth.trigger(0.5, 1.0, -1.0)
	var samples: PackedVector2Array = synth.render(4800)
	near(Sound.pitch(Sound.left(samples)), 440.0, 0.1)
	var patch: SynthPatch = synth.to_patch()
	equal([patch.get_waveform(), patch.get_reference_count(), synth.get_graph() == null], [1, 1, true])
	equal([synth.get_bus(), synth.get_player(), synth.is_sounding(), synth.get_active_voices()], [&"Other", ^"Path", true, 1])


func test_render_works_outside_the_tree_and_keeps_the_clock():
	var synth = with(MonoSynth.new(), FLAT)
	synth.play_note("A3", 0.1, 0.5, 0.25)
	check(not synth.is_sounding())
	var samples = Sound.left(synth.render(24000))
	equal(Sound.onsets(samples).map(func(frame): return frame / 10), [1200])
	near(Sound.peak(samples), 0.25, 0.001)
	equal([synth.get_time(), synth.get_playback_time(), synth.render(0).size()], [0.5, 0.5, 0])
	above(synth.get_cpu_load(), 0.0)
	synth.free()


func test_signals_follow_the_notes():
	var synth = manual({"release": 0.1})
	var heard = []
	synth.note_started.connect(func(note): heard.append(["started", note]))
	synth.note_released.connect(func(note): heard.append(["released", note]))
	synth.finished.connect(func(): heard.append(["finished", synth.is_sounding()]))
	synth.note_on(60.5)
	synth.trigger(0.1)
	check(synth.is_sounding())
	synth.render(9600)
	synth.note_off()
	synth.render(9600)
	equal(heard, [["started", 60.5], ["started", 69.0], ["released", 69.0], ["released", 60.5], ["finished", false]])


func test_a_continuous_tone_skips_the_envelope():
	var synth = manual({"continuous": true, "attack": 5.0, "sustain": 0.0, "amplitude": 0.3})
	near(Sound.peak(Sound.left(synth.render(200))), 0.3, 0.001)
	synth.frequency = 1000.0
	synth.render(960)
	near(Sound.pitch(Sound.left(synth.render(4800))), 1000.0, 0.1)
	synth.continuous = false
	synth.render(960)
	check(not synth.is_sounding())
	synth.continuous = true
	synth.stop()
	equal([synth.continuous, Sound.peak(Sound.left(synth.render(960)))], [false, 0.0])


func test_writing_the_frequency_retunes_a_held_note():
	var synth = manual(FLAT)
	synth.note_on("C3")
	synth.render(480)
	synth.frequency = 100000.0
	equal(synth.frequency, 100000.0)
	synth.frequency = 440.0
	synth.render(960)
	near(Sound.pitch(Sound.left(synth.render(4800))), 440.0, 0.1)
	synth.note_off("C3")
	synth.render(960)
	check(not synth.is_sounding())


func test_a_property_follows_its_ramp():
	var synth = manual()
	synth.ramp("filter_cutoff", 3000.0, 1.0, 0.5)
	equal(synth.filter_cutoff, 2000.0)
	synth.render(48000)
	near(synth.filter_cutoff, 2500.0, 1e-6)
	synth.stop()
	synth.render(48000)
	near(synth.to_patch().filter_cutoff, 2500.0, 1e-6)
	synth.filter_cutoff = 100.0
	equal(synth.filter_cutoff, 100.0)
