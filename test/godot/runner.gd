@tool
extends Node
## An autoload that runs the suite which the command line names, in a game or in the editor, and
## prints a line of JSON for each test.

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


func _ready():
	var arguments = OS.get_cmdline_user_args()
	# While the project is being exported.
	if arguments.is_empty():
		return
	var script = load("res://test/godot/%s.gd" % arguments[0])
	if not script.can_instantiate() or AudioServer.get_driver_name() != arguments[1]:
		printerr("The suite does not compile, or the audio driver is not ", arguments[1])
		get_tree().quit(1)
		return
	OS.add_logger(errors)
	capture.buffer_length = 20
	AudioServer.add_bus_effect(0, capture)
	await get_tree().process_frame
	while Engine.is_editor_hint() and get_tree().edited_scene_root == null:
		await get_tree().process_frame
	if Engine.is_editor_hint():
		get_window().size = Vector2i(1600, 1000)
	for method in script.get_script_method_list():
		var name = method.name.trim_prefix("test_")
		if name == method.name or (arguments.size() > 2 and not arguments[2] in name):
			continue
		if "thread" in name and OS.has_feature("nothreads"):
			continue
		if method.args.is_empty():
			await run(script, method.name, [], name)
		else:
			for mode in MODES:
				await run(script, method.name, [MODES[mode]], "%s (%s)" % [name, mode])
	OS.remove_logger(errors)
	# On the web, Godot ends its mixer first, and so cannot let go of what has just stopped.
	if OS.has_feature("web"):
		await get_tree().create_timer(0.5).timeout
	if Engine.is_editor_hint():
		close_editor()
	else:
		get_tree().quit()


## The editor asks before it closes with an unsaved change, and nobody would answer.
func close_editor():
	# An exported game runs this script too, and does not know the name EditorInterface.
	Engine.get_singleton("EditorInterface").save_all_scenes()
	get_tree().root.get_child(0).notification(Node.NOTIFICATION_WM_CLOSE_REQUEST)
	for dialog in get_tree().root.find_children("*", "ConfirmationDialog", true, false):
		if dialog.visible:
			push_error("The editor would not close: " + dialog.dialog_text)
			get_tree().quit(1)


func run(script, method, arguments, name):
	var start_msec = Time.get_ticks_msec()
	var suite = script.new()
	suite.errors = errors.messages
	suite.capture = capture
	# Reading what earlier tests left unheard would stall a slow build.
	capture.clear_buffer()
	add_child(suite)
	await suite.callv(method, arguments)
	var failures = suite.failures
	if suite.checks == 0:
		failures.append("The test checked nothing.")
	var expected_errors = suite.expected_errors
	await get_tree().process_frame
	suite.free()
	get_tree().paused = false
	failures.append_array(errors.messages)
	errors.messages.clear()
	print("RESULT ", JSON.stringify({"name": name, "msec": Time.get_ticks_msec() - start_msec, "failures": failures, "expected_errors": expected_errors}))
