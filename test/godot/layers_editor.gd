@tool
extends "editor_suite.gd"
## The bottom panel's Layers page, and the plain sliders.


func layer(index, part_name):
	return part("Layer%d" % index).get_node(part_name)


func choose(words):
	await frames(3)
	(await search("LayerSounds", words)).text_submitted.emit(words)
	await frames(3)


func mixed(stream, seconds):
	var playback = stream.instantiate_playback()
	playback.start()
	return Sound.left(playback.mix_audio(1.0, int(48000 * seconds)))


func test_three_layers_are_built_put_on_a_player_undone_and_saved():
	var player = await edit_player()
	await press("Explosion")
	await press("AddLayer")
	await choose("hit")
	await press("AddAnotherLayer")
	await choose("thunder")
	await press("LayersToPlayer")
	await frames(5)
	var stream = player.stream
	equal([stream.stream_count, stream.get_sync_stream(2).resource_name], [3, "Thunder"])
	layer(2, "Delay").value = 0.25
	layer(1, "Pitch").value = -12.0
	layer(0, "Volume").value = -6.0
	equal([stream.get_sync_stream(2).start_delay, stream.get_sync_stream(1).detune, stream.get_sync_stream_volume(0)], [0.25, -1200.0, -6.0])
	equal(preset("natural/thunder").start_delay, 0.0)
	above(Sound.peak(await listen(0.6)), 0.05, "an edit is played")
	above(Sound.difference(mixed(stream, 0.2), mixed(stream, 0.2)), 0.01, "each playback differs")
	layer(1, "Remove").pressed.emit()
	await frames(3)
	equal(stream.stream_count, 2)
	await undo(player)
	var again = (await reopened()).stream
	equal([again.stream_count, again.get_sync_stream(2).start_delay, again.get_sync_stream(1).detune, again.get_sync_stream_volume(0)], [3, 0.25, -1200.0, -6.0])
	await press("StopLayers")


func test_a_layer_opens_on_the_sound_page_and_a_preset_stays_as_it_is():
	await edit()
	var shipped = load("res://addons/timbrel/presets/layered/explosion.tres")
	EditorInterface.edit_resource(shipped)
	await frames(8)
	equal(title_of("Layers"), "explosion.tres: edits go to a copy")
	layer(1, "Open").pressed.emit()
	await frames(8)
	check(part("SoundPage").visible)
	part("PlainPitch").value = 80.0
	await frames(3)
	await press("Layers")
	await answer("SaveLayersAs", "res://blast.tres", "LayersPrompt")
	equal([load("res://blast.tres").get_sync_stream(1).frequency, shipped.get_sync_stream(1).frequency], [80.0, 42.0])


func test_the_layered_presets_sound_and_do_not_clip():
	var folder = "res://addons/timbrel/presets/layered/"
	above(ResourceLoader.list_directory(folder).size(), 3)
	for file in ResourceLoader.list_directory(folder):
		var peak = Sound.peak(mixed(load(folder + file), 1.0))
		check(peak > 0.15 and peak < 1.0, "%s has a peak of %f" % [file, peak])


func test_the_plain_sliders_do_what_they_say():
	var synth = await edit({"waveform": Synth.WAVEFORM_SAWTOOTH, "attack": 0.1, "decay": 0.3, "sustain": 0.0})
	synth.set_meta("_note_seconds", 1.0)
	await frames(3)
	for change in [["Pitch", 220.0], ["Slide", -12.0], ["Length", 0.8], ["Tone", 0.5], ["Volume", 0.2]]:
		part("Plain" + change[0]).value = change[1]
		await frames(3)
	equal([synth.frequency, synth.mod_to_pitch, synth.filter_mode], [220.0, 12.0, Synth.FILTER_LOWPASS])
	for pair in [[synth.attack, 0.2], [synth.decay, 0.6], [synth.filter_cutoff / 632.5, 1.0], [synth.amplitude, 0.2]]:
		near(pair[0], pair[1], 0.01)
