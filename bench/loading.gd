extends "measure.gd"
## Runs in a project that has not loaded the extension.


func measure() -> void:
	var load_addon := GDExtensionManager.load_extension.bind("res://addons/timbrel/timbrel.gdextension")
	assert(not ClassDB.class_exists("MonoSynth"))
	figures.load_ms = microseconds(load_addon) / 1000.0
	assert(ClassDB.class_exists("MonoSynth"))
