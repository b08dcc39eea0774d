extends Control
## A loop that is rewritten while it plays.

const SliderRow := preload("parts/slider_row.gd")
const Titles := preload("parts/titles.gd")
const STEPS := 16
const STEP_BEATS := 0.25
## There is one for each bar.
const CHORDS: Array[Array] = [[57, 60, 64], [53, 57, 60], [55, 60, 64], [55, 59, 62]]
const LABEL_WIDTH := 130.0

## A track for each preset.
var patterns: Dictionary[String, String] = {
	"kick": "x...x...x...x..x",
	"snare": "....x.......x...",
	"hat": "..x...x...x.x.x.",
	"bass_acid": "x..x..x.x.x...x.",
	"fm_piano": "x.....x...x.....",
}

var _song := SynthSequence.new()

@onready var sequencer: SynthSequencer = $SynthSequencer
@onready var grid: Control = %Grid


func _ready() -> void:
	_song.bpm = 112.0
	_song.length_beats = CHORDS.size() * STEPS * STEP_BEATS
	_song.loop = true
	for preset in patterns:
		_write_track(_song.add_track(load("res://addons/timbrel/presets/%s.tres" % preset), preset))
	sequencer.sequence = _song
	var tempo := SliderRow.new("Tempo", Vector3(60.0, 200.0, 1.0), _song.set_bpm)
	tempo.show_value(_song.bpm)
	%Controls.add_child(tempo)
	%Playing.button_pressed = true


func _process(delta: float) -> void:
	%Pulse.modulate.a = move_toward(%Pulse.modulate.a, 0.1, 4.0 * delta)
	grid.queue_redraw()


func _write_track(track: int) -> void:
	var preset := _song.get_track_name(track)
	_song.clear_track(track)
	for step in CHORDS.size() * STEPS:
		if patterns[preset][step % STEPS] != "x":
			continue
		var beat := step * STEP_BEATS
		var chord: Array = CHORDS[floori(float(step) / STEPS)]
		match preset:
			"fm_piano":
				for note: int in chord:
					_song.add_note(track, beat, note, 3.0 * STEP_BEATS, 0.6)
			"bass_acid":
				_song.add_note(track, beat, chord[0] - 24, STEP_BEATS)
			_:
				_song.add_pattern(track, beat, "x -")


func _cell_size() -> Vector2:
	return Vector2((grid.size.x - LABEL_WIDTH) / STEPS, grid.size.y / patterns.size())


func _on_playing_toggled(is_on: bool) -> void:
	%Playing.text = "Stop" if is_on else "Play"
	if is_on:
		sequencer.play()
	else:
		sequencer.stop()


func _on_beat(_index: int) -> void:
	%Pulse.modulate.a = 1.0


func _on_grid_input(event: InputEvent) -> void:
	var click := event as InputEventMouseButton
	if not click or not click.pressed or click.button_index != MOUSE_BUTTON_LEFT or click.position.x < LABEL_WIDTH:
		return
	var cell := Vector2i((click.position - Vector2(LABEL_WIDTH, 0.0)) / _cell_size())
	var preset := _song.get_track_name(cell.y)
	patterns[preset][cell.x] = "." if patterns[preset][cell.x] == "x" else "x"
	_write_track(cell.y)


func _on_grid_draw() -> void:
	var cell := _cell_size()
	var y := 0.0
	for preset in patterns:
		grid.draw_string(get_theme_default_font(), Vector2(0.0, y + cell.y / 2.0 + 6.0), Titles.of(preset))
		for step in STEPS:
			var color := Color.ORANGE if patterns[preset][step] == "x" else Color(0.0, 0.0, 0.0, 0.35)
			grid.draw_rect(Rect2(Vector2(LABEL_WIDTH + step * cell.x, y), cell).grow(-3.0), color)
		y += cell.y
	var x := LABEL_WIDTH + fmod(sequencer.get_beat() / STEP_BEATS, STEPS) * cell.x
	grid.draw_line(Vector2(x, 0.0), Vector2(x, grid.size.y), Color.WHITE, 3.0)
