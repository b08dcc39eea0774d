extends Control
## A loop that is scheduled ahead, so it keeps exact time whatever the frame rate.

const STEP_SECONDS := 60.0 / 112.0 / 4.0
const LOOKAHEAD_SECONDS := 0.3
const STEPS := 16
## A track is a child synth, named after its preset.
const PATTERNS: Dictionary[String, String] = {
	"kick": "x...x...x...x..x",
	"snare": "....x.......x...",
	"hat": "..x...x...x.x.x.",
	"bass_acid": "x..x..x.x.x...x.",
	"fm_piano": "x.....x...x.....",
}
## One for each bar.
const CHORDS: Array[Array] = [[57, 60, 64], [53, 57, 60], [55, 60, 64], [55, 59, 62]]
const LABEL_WIDTH := 130.0

var _next_step := 0
## Each synth has a clock of its own. These are their times at the first step.
var _starts: Dictionary[Synth, float] = {}

@onready var grid: Control = %Grid
@onready var kick: Synth = $kick


func _ready() -> void:
	for track in PATTERNS:
		var synth: Synth = get_node(track)
		synth.apply_patch(load("res://addons/timbrel/presets/%s.tres" % track))
		# Times that are read in one frame stand for the same moment.
		_starts[synth] = synth.get_time() + LOOKAHEAD_SECONDS


func _process(_delta: float) -> void:
	while _starts[kick] + _next_step * STEP_SECONDS < kick.get_time() + LOOKAHEAD_SECONDS:
		for track in PATTERNS:
			if PATTERNS[track][_next_step % STEPS] == "x":
				_schedule(get_node(track), _next_step)
		_next_step += 1
	grid.queue_redraw()


func _schedule(synth: Synth, step: int) -> void:
	var time := _starts[synth] + step * STEP_SECONDS
	var chord: Array = CHORDS[floori(float(step) / STEPS) % CHORDS.size()]
	if synth is PolySynth:
		for note: int in chord:
			synth.play_note(note, 3.0 * STEP_SECONDS, 0.6, time)
	elif synth.name == &"bass_acid":
		synth.play_note(chord[0] - 24, STEP_SECONDS, 1.0, time)
	else:
		synth.trigger(2.0 * STEP_SECONDS, 1.0, time)


func _on_grid_draw() -> void:
	var cell := Vector2((grid.size.x - LABEL_WIDTH) / STEPS, grid.size.y / PATTERNS.size())
	var y := 0.0
	for track in PATTERNS:
		grid.draw_string(get_theme_default_font(), Vector2(0.0, y + cell.y / 2.0 + 6.0), track)
		for step in STEPS:
			var color := Color.ORANGE if PATTERNS[track][step] == "x" else Color(0.0, 0.0, 0.0, 0.35)
			grid.draw_rect(Rect2(Vector2(LABEL_WIDTH + step * cell.x, y), cell).grow(-3.0), color)
		y += cell.y
	var heard_steps := maxf(kick.get_playback_time() - _starts[kick], 0.0) / STEP_SECONDS
	var x := LABEL_WIDTH + fmod(heard_steps, STEPS) * cell.x
	grid.draw_line(Vector2(x, 0.0), Vector2(x, grid.size.y), Color.WHITE, 3.0)
