extends SceneTree
## Runs the suite that the command line names, and prints a line of JSON for each test.

const MODES = {"generator": Synth.OUTPUT_GENERATOR, "audio thread": Synth.OUTPUT_AUDIO_THREAD}


class ErrorLog:
	extends Logger
	var messages = []
	var mutex = Mutex.new()

	func _log_error(_function, _file, _line, code, rationale, _notify, _type, _backtraces):
		mutex.lock()
		messages.append(code + rationale)
		mutex.unlock()


var errors = ErrorLog.new()
var capture = AudioEffectCapture.new()


func _initialize():
	var arguments = OS.get_cmdline_user_args()
	var script = load("res://test/godot/%s.gd" % arguments[0])
	if not script.can_instantiate() or AudioServer.get_driver_name() != arguments[1]:
		printerr("The suite does not compile, or the audio driver is not ", arguments[1])
		quit(1)
		return
	OS.add_logger(errors)
	capture.buffer_length = 20
	AudioServer.add_bus_effect(0, capture)
	await process_frame
	for method in script.get_script_method_list():
		var name = method.name.trim_prefix("test_")
		if name == method.name or (arguments.size() > 2 and not arguments[2] in name):
			continue
		if method.args.is_empty():
			await run(script, method.name, [], name)
		else:
			for mode in MODES:
				await run(script, method.name, [MODES[mode]], "%s (%s)" % [name, mode])
	OS.remove_logger(errors)
	quit()


func run(script, method, arguments, name):
	var suite = script.new()
	suite.errors = errors.messages
	suite.capture = capture
	root.add_child(suite)
	await suite.callv(method, arguments)
	var failures = suite.failures
	if suite.checks == 0:
		failures.append("The test checked nothing.")
	var expected_errors = suite.expected_errors
	await process_frame
	suite.free()
	paused = false
	Engine.max_fps = 0
	failures.append_array(errors.messages)
	errors.messages.clear()
	print("RESULT ", JSON.stringify({"name": name, "failures": failures, "expected_errors": expected_errors}))
