extends "suite.gd"


func send(synth, message, fields):
	synth.handle_midi(with(InputEventMIDI.new(), {"message": message}.merged(fields)))
	synth.render(960)


func key(synth, pitch, velocity, channel = 0):
	send(synth, MIDI_MESSAGE_NOTE_ON, {"pitch": pitch, "velocity": velocity, "channel": channel})


func control(synth, number, value, channel = 0):
	send(synth, MIDI_MESSAGE_CONTROL_CHANGE, {"controller_number": number, "controller_value": value, "channel": channel})


func test_notes_have_pitch_and_velocity_and_end_either_way():
	var synth = manual(FLAT)
	key(synth, 69, 64)
	var samples = Sound.left(synth.render(4800))
	near(Sound.pitch(samples), 440.0, 0.1)
	near(Sound.peak(samples), 0.5 * 64 / 127, 0.001)
	key(synth, 69, 0)
	check(not synth.is_sounding())
	key(synth, 60, 127)
	send(synth, MIDI_MESSAGE_PROGRAM_CHANGE, {"instrument": 5})
	check(synth.is_sounding())
	send(synth, MIDI_MESSAGE_NOTE_OFF, {"pitch": 60, "velocity": 64})
	check(not synth.is_sounding())


func test_pitch_bend_spans_two_semitones_and_leaves_detune_alone():
	var synth = manual(FLAT)
	key(synth, 69, 127)
	for bend in [[0, -2.0], [12288, 1.0], [8192, 0.0]]:
		send(synth, MIDI_MESSAGE_PITCH_BEND, {"pitch": bend[0]})
		near(Sound.pitch(Sound.left(synth.render(4800))), 440.0 * 2.0 ** (bend[1] / 12.0), 0.1)
		equal(synth.detune, 0.0)


func test_the_pedal_holds_released_keys():
	var synth = manual(FLAT, PolySynth.new())
	control(synth, 64, 127)
	for press in [[60, 100], [60, 0], [64, 100], [64, 0], [64, 100]]:
		key(synth, press[0], press[1])
	equal(synth.get_active_voices(), 2)
	control(synth, 64, 0)
	equal(synth.get_active_voices(), 1)


func test_all_notes_off_releases_and_all_sound_off_stops():
	var synth = manual({"release": 1.0}, PolySynth.new())
	var released = []
	synth.note_released.connect(released.append)
	key(synth, 60, 100)
	key(synth, 64, 100)
	control(synth, 123, 0)
	equal([released, synth.is_sounding()], [[60.0, 64.0], true])
	control(synth, 120, 0)
	check(not synth.is_sounding())


func test_each_channel_has_its_own_keys_and_pedal():
	var synth = manual(FLAT, PolySynth.new())
	control(synth, 64, 127, 2)
	for channel in 3:
		key(synth, 69, 100, channel)
	var voices = []
	for channel in [1, 2, 0]:
		key(synth, 69, 0, channel)
		voices.append(synth.get_active_voices())
	for channel in [0, 2]:
		control(synth, 64, 0, channel)
		voices.append(synth.get_active_voices())
	equal(voices, [2, 2, 1, 1, 0])


func test_each_mode_message_lifts_its_channels_keys_but_not_the_pedal():
	for number in range(123, 128):
		var synth = manual(FLAT, PolySynth.new())
		for channel in 3:
			key(synth, 60 + channel, 100, channel)
		control(synth, 64, 127, 1)
		control(synth, number, 0, 0)
		control(synth, number, 0, 1)
		equal(synth.get_active_voices(), 2, "controller %s" % number)
		control(synth, 121, 0, 1)
		near(Sound.pitch(Sound.left(synth.render(4800))), 293.66, 0.1)


func test_all_sound_off_cuts_its_channel_through_pedal_and_release():
	for synth in [manual({"release": 9.0}, PolySynth.new()), manual({"release": 9.0})]:
		key(synth, 57, 100, 0)
		key(synth, 72, 100, 1)
		key(synth, 72, 0, 1)
		control(synth, 64, 127, 1)
		key(synth, 76, 100, 1)
		key(synth, 76, 0, 1)
		control(synth, 120, 0, 1)
		equal(synth.get_active_voices(), 1)
		near(Sound.pitch(Sound.left(synth.render(9600))), 220.0, 0.1)


func test_a_system_reset_silences_and_forgets_pedal_and_bend():
	var synth = manual(FLAT, PolySynth.new())
	control(synth, 64, 127, 5)
	send(synth, MIDI_MESSAGE_PITCH_BEND, {"pitch": 0})
	key(synth, 60, 100, 5)
	send(synth, MIDI_MESSAGE_SYSTEM_RESET, {})
	check(not synth.is_sounding())
	key(synth, 69, 100, 5)
	near(Sound.pitch(Sound.left(synth.render(4800))), 440.0, 0.1)
	key(synth, 69, 0, 5)
	check(not synth.is_sounding())


func test_levels_follow_the_channel_that_played_last():
	var synth = manual(FLAT)
	control(synth, 7, 50, 0)
	control(synth, 10, 0, 0)
	key(synth, 69, 127, 0)
	control(synth, 7, 0, 1)
	near(Sound.peak(Sound.left(synth.render(4800))), 0.5 * 0.25 * sqrt(2.0), 0.001)
	key(synth, 69, 127, 2)
	near(Sound.peak(Sound.left(synth.render(4800))), 0.5, 0.001)


func test_live_midi_sounds_as_the_same_messages_do_in_a_file():
	var messages = [[0xb0, 7, 90], [0xb0, 10, 30], [0x90, 60, 127], [0xb0, 66, 127], [0x80, 60, 0], [0xd0, 100], [0xb0, 65, 127], [0xb0, 5, 64], [0x90, 72, 127], [0xb0, 66, 0], [0xb0, 126, 1], [0x90, 50, 127], [0x90, 55, 127], [0x80, 55, 0], [0x80, 50, 0]]
	var synth = manual(FLAT.merged({"amplitude": 0.2}), PolySynth.new())
	var samples = PackedVector2Array()
	var track = PackedByteArray([0, 0xb0, 91, 0])
	for bytes in messages:
		samples += synth.render(2400)
		var fields = {"pitch": bytes[1], "velocity": bytes[-1], "controller_number": bytes[1], "controller_value": bytes[-1], "pressure": bytes[1]}
		synth.handle_midi(with(InputEventMIDI.new(), fields.merged({"message": bytes[0] >> 4})))
		track += PackedByteArray([1] + bytes)
	var header = "MThd".to_ascii_buffer() + PackedByteArray([0, 0, 0, 6, 0, 0, 0, 1, 0, 10]) + "MTrk".to_ascii_buffer()
	var song = SynthSequence.load_midi_buffer(header + PackedByteArray([0, 0, 0, track.size()]) + track)
	song.set_track_patch(0, synth.to_patch())
	var playback = song.instantiate_playback()
	playback.start()
	var from_file = Sound.left(playback.mix_audio(1.0, samples.size()))
	# A patch on a MIDI track has the level of the bank's instrument.
	var gain = Sound.peak(Sound.left(samples)) / Sound.peak(from_file)
	below(Sound.difference(PackedFloat32Array(Array(from_file).map(func(x): return x * gain)), Sound.left(samples)), 0.002)


func test_a_controller_that_midi_lacks_is_refused():
	var synth = manual(FLAT)
	key(synth, 69, 127)
	for number in [-1, -2 ** 31, 128, 1000]:
		control(synth, number, 127)
		logged(["controller_number", "0 to 127"])
	check(synth.is_sounding())


func test_any_event_plays_and_records_a_sequence_that_reloads():
	var random = with(RandomNumberGenerator.new(), {"seed": 1})
	var synth = manual({}, PolySynth.new())
	synth.apply_patch(SynthBank.load_soundfont(SOUNDFONT).get_patch(0))
	synth.start_recording()
	for turn in 2000:
		var fields = {}
		for field in ["channel", "pitch", "velocity", "instrument", "pressure", "controller_number", "controller_value"]:
			fields[field] = [-2 ** 31, -1, 128, 2 ** 31 - 1][random.randi() % 4] if random.randf() < 0.3 else random.randi() % 128
		send(synth, random.randi_range(7, 15), fields)
	check(errors.all(func(error): return "controller_number cannot be" in error), str(errors))
	accept_errors()
	var song = synth.stop_recording()
	above(song.get_notes(0).size(), 50)
	equal(reloaded(song, "user://any_event.tres").get_notes(0), song.get_notes(0))
