extends "suite.gd"
## SynthEffect on real buses, and `code` signals as GDScript gives them.

var bus = 1


## Puts an effect on a new bus, and returns a player of a 440 Hz sine of 0.25 on that bus.
func playing_through(effect):
	AudioServer.bus_count = 1
	await hush()
	AudioServer.add_bus()
	AudioServer.set_bus_name(bus, "Effect")
	AudioServer.add_bus_effect(bus, effect)
	var patch = with(SynthPatch.new(), FLAT.merged({"amplitude": 0.25, "loop": true}))
	var player = with(AudioStreamPlayer.new(), {"stream": patch, "bus": "Effect"})
	add_child(player)
	player.play()
	await listen(0.15)
	return player


func gain_effect():
	return with(SynthEffect.new(), {"graph": graph_of(func(g): return g.code("(x, gain) => x * gain", [g.input(), g.line("gain", 2.0, -4.0, 4.0)]))})


func peak_soon():
	await listen(0.15)
	return Sound.peak(await listen(0.05))


func test_it_follows_its_lines_its_mix_its_graph_and_the_bypass_without_a_click():
	var effect = SynthEffect.new()
	await playing_through(effect)
	near(await peak_soon(), 0.25, 0.001, "no graph")
	var changes = [["graph", gain_effect().graph, 0.5], ["lines/gain", 3.0, 0.75], ["mix", 0.5, 0.5], ["graph", null, 0.25]]
	for change in changes:
		effect.set(change[0], change[1])
		below(Sound.click(await listen(0.2)), 0.06 if change[0] == "graph" else 0.004, change[0])
		near(Sound.peak(await listen(0.05)), change[2], 0.002, change[0])
	effect.graph = gain_effect().graph
	AudioServer.set_bus_effect_enabled(bus, 0, false)
	near(await peak_soon(), 0.25, 0.001, "bypassed")
	AudioServer.set_bus_effect_enabled(bus, 0, true)
	await create_tween().tween_property(effect, "lines/gain", 0.0, 0.1).finished
	near(await peak_soon(), 0.125, 0.001, "tweened")
	AudioServer.bus_count = 1


func test_it_adds_no_latency():
	await playing_through(with(gain_effect(), {"lines/gain": -1.0, "mix": 0.5}))
	equal(await peak_soon(), 0.0, "a sound less itself")
	AudioServer.bus_count = 1


func test_its_tail_rings_on_after_the_player_is_gone():
	var player = await playing_through(load("res://addons/timbrel/effects/hall.tres"))
	player.free()
	await listen(0.2)
	above(await peak_soon(), 0.002)
	AudioServer.bus_count = 1


func test_it_is_saved_in_a_bus_layout():
	await playing_through(with(gain_effect(), {"lines/gain": 3.0}))
	var layout = AudioServer.generate_bus_layout()
	# The layout takes the place of Master too, so the suite's own ear is put back.
	layout.set("bus/0/effect/0/effect", null)
	AudioServer.set_bus_layout(reloaded(layout, "user://buses.tres"))
	AudioServer.add_bus_effect(0, capture)
	near(await peak_soon(), 0.75, 0.002)
	AudioServer.bus_count = 1


func test_every_shipped_effect_changes_the_sound():
	var files = Array(ResourceLoader.list_directory("res://addons/timbrel/effects")).filter(func(file): return file.ends_with(".tres"))
	equal(files.size(), 7)
	for file in files:
		var player = await playing_through(load("res://addons/timbrel/effects/" + file))
		var peak = Sound.peak(await listen(0.4))
		check(peak > 0.01 and absf(peak - 0.25) > 0.005, "%s: %s" % [file, peak])
		player.free()
	AudioServer.bus_count = 1


func test_code_that_gives_nan_warns_once_and_harms_nothing_else():
	var effect = with(SynthEffect.new(), {"graph": graph_of(func(g): return g.code("(x) => x / 0", [g.input()])), "mix": 0.5})
	await playing_through(effect)
	near(await peak_soon(), 0.125, 0.001)
	logged(["NaN or infinity"])
	AudioServer.bus_count = 1


func test_code_is_refused_with_its_line_at_any_depth():
	var g = SynthGraph.new()
	equal(g.code("(x) =>\n  y"), null)
	logged(["SynthGraph.code()", "Line 2, column 3", "y is not defined"])
	g.code("(x) => x", ["loud"])
	logged(["inputs[0]", "loud"])
	for parts in [["(", ")"], ["-", ""], ["Math.abs(", ")"], ["x+", ""], ["x?x:", ""], ["(()=>{return ", "})()"], ["[", "]"], ["", "()"]]:
		g.code("(x) => " + (parts[0] + " ").repeat(900) + "x" + parts[1].repeat(900))
		logged(["too deeply"])
	check(g.code("(x) => " + "Math.abs(".repeat(16) + "x" + ")".repeat(16)) != null)
	check(g.code("(x) => " + "x + ".repeat(49) + "x") != null)
	var calls = range(90).map(func(i): return "const f%d = () => { return f%d(); };" % [i, i + 1])
	g.code("() => { %s const f90 = () => 0; return f0(); }" % "".join(calls))
	logged(["too deeply"])


func test_a_patch_with_code_is_saved_and_keeps_its_pitch_scale():
	var source = "(rate) => {\n  let phase = 0; // \"turns\"\n  return (hz) => Math.sin(2 * Math.PI * (phase += hz / rate));\n}"
	var patch = with(SynthPatch.new(), {"graph": graph_of(func(g): return g.multiply(g.code(source, [g.pitch()]), g.gate()))})
	var playback = reloaded(patch, "user://code.tres").instantiate_playback()
	playback.start()
	near(Sound.pitch(Sound.left(playback.mix_audio(1.5, 8192))), 660.0, 0.1)
