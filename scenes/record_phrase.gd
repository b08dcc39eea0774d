extends SceneTree
## For a machine with no display: plays a phrase, and records the Master bus to the WAV that the
## command line names.

const NOTES: Array[String] = ["A3", "C4", "E4", "A4", "G4", "E4", "D4", "E4"]
const STEP_SECONDS := 0.22


func _initialize() -> void:
	await process_frame
	var recorder := AudioEffectRecord.new()
	AudioServer.add_bus_effect(0, recorder)
	recorder.set_recording_active(true)

	var synth := MonoSynth.new()
	root.add_child(synth)
	synth.apply_patch(load("res://addons/timbrel/presets/lead_saw.tres"))
	var start := synth.get_time() + 0.1
	for step in NOTES.size():
		synth.play_note(NOTES[step], 0.8 * STEP_SECONDS, 1.0, start + step * STEP_SECONDS)
	await synth.finished
	await create_timer(0.3).timeout

	recorder.set_recording_active(false)
	quit(recorder.get_recording().save_to_wav(OS.get_cmdline_user_args()[0]))
