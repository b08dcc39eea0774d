@tool
extends Node
## What every suite has: checks, synths to test, and an ear on the Master bus.

const Sound = preload("sound.gd")
## Full level for as long as the note is held.
const FLAT = {"attack": 0.0, "decay": 0.0, "sustain": 1.0, "release": 0.0}
## godot-suite.ts writes these two into the project, as test/support/soundfont.ts describes them.
const SOUNDFONT = "res://test/small.sf2"
const COMPRESSED_SOUNDFONT = "res://test/small.sf3"
## A coin, as jsfxr saves it.
const SFXR_JSON = '{"wave_type": 1, "p_base_freq": 0.5, "p_env_sustain": 0.2, "p_env_punch": 0.4, "p_env_decay": 0.3, "p_arp_speed": 0.6, "p_arp_mod": 0.4, "p_lpf_freq": 1, "sound_vol": 0.25}'

var errors
var capture
var failures = []
var checks = 0
var expected_errors = 0
var rate = AudioServer.get_mix_rate()


func check(is_true, what = ""):
	checks += 1
	if not is_true:
		var caller = get_stack().filter(func(frame): return not frame.source.ends_with("/suite.gd"))
		failures.append("line %s: %s" % [caller[0].line if caller else "?", what])


func equal(actual, expected, what = ""):
	check(actual == expected, "%s is %s, not %s" % [what, str(actual).left(300), str(expected).left(300)])


func near(actual, expected, tolerance, what = ""):
	check(absf(actual - expected) <= tolerance, "%s is %s, not %s ± %s" % [what, actual, expected, tolerance])


func below(actual, limit, what = ""):
	check(actual < limit, "%s is %s, not below %s" % [what, actual, limit])


func above(actual, limit, what = ""):
	check(actual > limit, "%s is %s, not above %s" % [what, actual, limit])


## Exactly one error must have been logged since the last call, with all of these words in it.
func logged(words):
	check(errors.size() == 1 and words.all(func(word): return word in errors[0]), "%s should be one error with %s" % [errors, words])
	accept_errors()


## For errors that the test has checked.
func accept_errors():
	expected_errors += errors.size()
	errors.clear()


func with(object, properties):
	for key in properties:
		object.set(key, properties[key])
	return object


func manual(properties = {}, synth = MonoSynth.new()):
	add_child(with(synth, {"output_mode": Synth.OUTPUT_MANUAL}.merged(properties)))
	return synth


## A long queue, so that a busy test machine causes no underrun. It is not in the tree yet.
func synth_for(mode, properties = {}, synth = MonoSynth.new()):
	return with(synth, properties.merged(FLAT).merged({"output_mode": mode, "latency": 0.2}))


func live(mode, properties = {}, synth = MonoSynth.new()):
	add_child(synth_for(mode, properties, synth))
	return synth


## Waits by the mixer's clock, and returns the frames since the last call.
func listen_stereo(seconds):
	var frames = capture.get_frames_available() + int(seconds * rate)
	while capture.get_frames_available() < frames:
		await get_tree().process_frame
	return capture.get_buffer(capture.get_frames_available())


func listen(seconds):
	return Sound.left(await listen_stereo(seconds))


## Waits for what the last test left to fade.
func hush():
	capture.clear_buffer()
	await listen(0.03)
	capture.clear_buffer()


## The frames after those that were queued have gone by.
func listen_settled(seconds = 0.2):
	await listen(0.35)
	return await listen(seconds)


func frames(count = 2):
	for i in count:
		await get_tree().process_frame


func packed(node):
	var scene = PackedScene.new()
	scene.pack(node)
	return scene


func graph_of(build):
	var graph = SynthGraph.new()
	graph.output(build.call(graph))
	return graph


## Saves, edits the file's text, and loads it, which must log one error for each of `members`.
func reloaded(resource, path, old_text = "[", new_text = "[", members = []):
	ResourceSaver.save(resource, path)
	var text = FileAccess.get_file_as_string(path)
	check(old_text in text, text)
	FileAccess.open(path, FileAccess.WRITE).store_string(text.replace(old_text, new_text))
	var loaded = ResourceLoader.load(path, "", ResourceLoader.CACHE_MODE_IGNORE)
	if loaded is PackedScene:
		loaded = loaded.instantiate()
		add_child(loaded)
	equal(errors.map(func(error): return error.get_slice(":", 0)), members)
	accept_errors()
	return loaded


## The natural presets' names start with their folder.
func preset_names():
	var names = []
	for folder in ["", "natural/"]:
		for file in ResourceLoader.list_directory("res://addons/timbrel/presets/" + folder):
			if file.ends_with(".tres"):
				names.append(folder + file.get_basename())
	return names


func preset(preset_name):
	return load("res://addons/timbrel/presets/%s.tres" % preset_name)


## The left channel of a patch's or a sequence's bake.
func baked(stream):
	var data = stream.bake().data
	return PackedFloat32Array(range(0, data.size(), 4).map(func(offset): return data.decode_s16(offset) / 32768.0))
