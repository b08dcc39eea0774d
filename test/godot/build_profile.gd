@tool
extends "editor_suite.gd"
## Godot takes most of a minute to work out a build profile.


func test_a_build_profile_keeps_the_classes_that_synths_need():
	var manager = get_tree().root.find_children("*", "EditorBuildProfileManager", true, false)[0]
	var children = func(type): return manager.find_children("*", type, true, false)
	manager.popup_centered()
	children.call("Button").filter(func(button): return button.text == "Detect from Project")[0].pressed.emit()
	var question = children.call("ConfirmationDialog").filter(func(dialog): return dialog.visible)[0]
	question.hide()
	question.confirmed.emit()
	manager.hide()
	children.call("EditorFileDialog")[1].file_selected.emit("res://profile.gdbuild")
	var disabled = JSON.parse_string(FileAccess.get_file_as_string("res://profile.gdbuild")).disabled_classes
	check("AudioStreamMicrophone" in disabled, str(disabled))
	equal(["AudioEffect", "AudioStreamPlayer", "AudioStreamGenerator", "AudioStreamWAV"].filter(disabled.has), [])
