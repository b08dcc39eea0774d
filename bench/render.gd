extends "measure.gd"
## The plain voice through render(), against the same voice in GDScript. They take rounds.

const GdscriptVoice := preload("gdscript_voice.gd")
const HALF_SECOND := 24000


func nanoseconds_per_frame(voice: Object, notes: int) -> float:
	return 1000.0 / (2 * HALF_SECOND * notes) * microseconds(func() -> void:
		for i in notes:
			voice.note_on(57.0)
			voice.render(HALF_SECOND)
			voice.note_off()
			voice.render(HALF_SECOND)
	)


func measure() -> void:
	var synth := MonoSynth.new()
	var patch: Dictionary = JSON.parse_string(OS.get_cmdline_user_args()[0])
	for property: String in patch:
		synth.set(property, patch[property])
	var scripted: Array[float] = []
	var compiled: Array[float] = []
	for _round in 31:
		scripted.append(nanoseconds_per_frame(GdscriptVoice.new(), 2))
		compiled.append(nanoseconds_per_frame(synth, 60))
	figures = {"gdscript": median(scripted), "timbrel": median(compiled)}
	synth.free()
