extends "suite.gd"

const ROUNDS = 1000
const BATCH = 25


func resident_megabytes():
	if OS.get_name() != "Linux":
		return OS.get_static_memory_usage() / 1e6
	return FileAccess.open("/proc/self/statm", FileAccess.READ).get_line().split(" ")[1].to_int() * 4096 / 1e6


func usage():
	await listen(0.25)
	await frames()
	return [Performance.get_monitor(Performance.OBJECT_COUNT), resident_megabytes()]


## One leaked engine a round would add 200 MB. The first rounds warm up the allocators.
func check_no_growth(play_batch):
	var before
	for batch in ROUNDS / BATCH + 8:
		if batch == 8:
			before = await usage()
		await play_batch.call()
	var after = await usage()
	equal(after[0], before[0], "objects")
	check_gain(after[1] - before[1])


## AddressSanitizer holds freed memory back, and looks for leaks itself.
func check_gain(megabytes):
	check(megabytes < 25.0 or OS.has_environment("ASAN_OPTIONS"), "gained %s MB" % megabytes)


func sounding(mode):
	var synth = synth_for(mode, {"amplitude": 0.01, "latency": 0.05})
	synth.note_on(60)
	return synth


func test_freed_in_the_middle_of_a_note(mode):
	await check_no_growth(func():
		var synths = range(BATCH).map(func(_i): return sounding(mode))
		synths.map(add_child)
		await listen(0.001)
		for i in BATCH:
			if i % 2:
				synths[i].free()
			else:
				synths[i].queue_free()
	)


func test_reparented_in_the_middle_of_a_note(mode):
	var parents = [Node.new(), Node.new()]
	parents.map(add_child)
	var synth = live(mode, {"continuous": true})
	await check_no_growth(func():
		for i in BATCH:
			synth.reparent(parents[int(synth.get_parent() == parents[0])])
		await frames(1)
	)
	near(Sound.pitch(await listen_settled()), 440.0, 0.1)


func test_the_scene_changed_in_the_middle_of_a_note(mode):
	var level = Node.new()
	for child in [synth_for(mode, {"continuous": true, "player": ^"../Player"}), with(AudioStreamPlayer2D.new(), {"name": "Player"})]:
		level.add_child(child)
		child.owner = level
	var scene = packed(level)
	level.free()
	await check_no_growth(func():
		for i in BATCH:
			get_tree().change_scene_to_packed(scene)
			await get_tree().scene_changed
		await frames(1)
		get_tree().unload_current_scene()
	)


func test_freed_from_its_own_signals(mode):
	await check_no_growth(func():
		for i in BATCH:
			var synth = live(mode, {"amplitude": 0.01, "latency": 0.05})
			synth.connect(["note_started", "note_released", "finished"][i % 3], func(_note = 0):
				synth.note_on(70)
				remove_child(synth)
				synth.queue_free()
			, CONNECT_ONE_SHOT)
			synth.play_note(60, 0.005)
		while get_child_count() > 0:
			await frames(1)
	)


func test_the_player_freed_first(mode):
	await check_no_growth(func():
		var players = range(BATCH).map(func(_i): return AudioStreamPlayer.new())
		players.map(add_child)
		var synths = players.map(func(player): return with(sounding(mode), {"player": player.get_path()}))
		synths.map(add_child)
		await listen(0.001)
		await frames()
		for nodes in [players, synths]:
			for node in nodes:
				node.free()
			await frames()
	)


## Each of these changes makes new voices, with 2 MB of delay line in each.
func test_voices_that_were_replaced_give_their_memory_back():
	var synth = manual({"max_voices": 1, "graph": graph_of(func(g): return g.delay(g.gate(), 10.0))}, PolySynth.new())
	synth.render(1)
	for changes in [{"max_voices": [2, 1]}, {"sample_rate": [44100, 48000]}]:
		var before
		for turn in 400:
			if turn == 8:
				before = resident_megabytes()
			for property in changes:
				synth.set(property, changes[property][turn % 2])
		check_gain(resident_megabytes() - before)


func test_scenes_load_on_threads_while_others_play(mode):
	var playing = live(mode, {"continuous": true})
	var level = Node.new()
	for i in 40:
		var synth = with(PolySynth.new(), {"frequency": 100.0 + i, "graph": graph_of(func(g): return g.cos(g.phasor(i)))})
		level.add_child(synth)
		synth.owner = level
	var scene = packed(level)
	level.free()
	var paths = range(8).map(func(i): return "res://level_%s_%s.tscn" % [mode, i])
	for path in paths:
		ResourceSaver.save(scene, path)
		ResourceLoader.load_threaded_request(path, "", true)
	while paths.any(func(path): return ResourceLoader.load_threaded_get_status(path) == ResourceLoader.THREAD_LOAD_IN_PROGRESS):
		playing.pan = 0.0
		await frames(1)
	# Godot leaks a load's token if it is fetched just as its thread finishes, so listen first.
	near(Sound.pitch(await listen_settled()), 440.0, 0.1)
	for path in paths:
		var loaded = ResourceLoader.load_threaded_get(path).instantiate()
		equal([loaded.get_child(39).frequency, loaded.get_child(39).graph.data.signals[0]], [139.0, ["phasor", 39.0]])
		loaded.free()


func test_worker_threads_may_call(mode):
	var synth = live(mode)
	var threads = {}
	synth.note_started.connect(func(_note): threads[OS.get_thread_caller_id()] = true)
	var task = WorkerThreadPool.add_group_task(func(i):
		synth.play_note(40 + i % 40, 0.01)
		synth.filter_cutoff = 100.0 + i
		synth.volume_db = -(i % 6)
		synth.get_playback_time()
		if i % 50 == 0:
			synth.stop()
			synth.output_mode = i % 100 / 50
			synth.to_patch().bake(8000)
	, 2000)
	while not WorkerThreadPool.is_group_task_completed(task):
		await frames(1)
	WorkerThreadPool.wait_for_group_task_completion(task)
	await listen(0.8)
	WorkerThreadPool.wait_for_task_completion(WorkerThreadPool.add_task(func():
		with(synth, {"output_mode": mode, "volume_db": linear_to_db(0.5)})
		synth.note_on("A4")
	))
	near(Sound.peak(await listen_settled()), 0.25, 0.001)
	equal(threads.keys(), [OS.get_main_thread_id()])


func test_a_handler_may_wait_for_a_thread_that_uses_a_synth():
	var synth = manual()
	var lengths = []
	synth.note_started.connect(func(_note):
		var thread = Thread.new()
		thread.start(func(): return SynthPatch.new().get_length())
		lengths.append(thread.wait_to_finish())
	)
	synth.note_on(60)
	synth.render(1)
	equal(lengths, [0.75])


## These outlive the suite. The run's clean exit is the rest of the test.
func test_quitting_while_sounding(mode):
	var synth = sounding(mode)
	var player = with(AudioStreamPlayer.new(), {"stream": with(SynthPatch.new(), {"duration": 60.0})})
	get_tree().root.add_child(synth)
	get_tree().root.add_child(player)
	player.play()
	await listen(0.2)
	check(synth.is_sounding() and player.playing)
