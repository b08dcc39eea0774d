extends Control
## Three octaves to play with the mouse or the computer's keyboard. The keys are those of the Synth panel.

signal pressed(note: int)
signal released(note: int)

const KEY_COUNT := 36
const WHITE_COUNT := 21
## One for each semitone from the middle octave's C, by where the key is on a US keyboard.
const KEY_CAPS := "AWSEDFTGYHUJKOLP"
const FIRST_CAP := 12
const OCTAVE_KEYS: Dictionary[Key, int] = {KEY_Z: -12, KEY_X: 12}
const BLACK_SEMITONES: Array[int] = [1, 3, 6, 8, 10]

@export var lowest_note := 48

var _lit: Dictionary[int, bool] = {}
## The note that each computer key began, which an octave shift does not change.
var _key_notes: Dictionary[Key, int] = {}
var _mouse_note := -1


func light(note: float, is_lit: bool) -> void:
	_lit[roundi(note)] = is_lit
	queue_redraw()


func _unhandled_key_input(event: InputEvent) -> void:
	var key := event as InputEventKey
	if key == null or key.echo:
		return
	var code := key.physical_keycode
	var index := KEY_CAPS.to_ascii_buffer().find(code) if code < 128 else -1
	if not key.pressed and code in _key_notes:
		released.emit(_key_notes[code])
		_key_notes.erase(code)
	elif key.pressed and index >= 0:
		_key_notes[code] = lowest_note + FIRST_CAP + index
		pressed.emit(_key_notes[code])
	elif key.pressed and code in OCTAVE_KEYS:
		lowest_note = clampi(lowest_note + OCTAVE_KEYS[code], 0, 84)
		queue_redraw()


func _gui_input(event: InputEvent) -> void:
	# The button mask of a quick click's press may already lack the button, so the event itself counts.
	var click := event as InputEventMouseButton
	if click and click.button_index == MOUSE_BUTTON_LEFT:
		_move_mouse_to(_note_at(click.position) if click.pressed else -1)
	elif event is InputEventMouseMotion and _mouse_note >= 0:
		var note := _note_at((event as InputEventMouseMotion).position)
		_move_mouse_to(note if note >= 0 else _mouse_note)


func _move_mouse_to(note: int) -> void:
	if note == _mouse_note:
		return
	if note >= 0:
		pressed.emit(note)
	if _mouse_note >= 0:
		released.emit(_mouse_note)
	_mouse_note = note


func _draw() -> void:
	for index in _bottom_to_top():
		var rect := _key_rect(index)
		var color := Color(0.12, 0.12, 0.14) if _is_black(index) else Color(0.9, 0.9, 0.9)
		draw_rect(rect, Color.ORANGE if _lit.get(lowest_note + index, false) else color)
		var cap := KEY_CAPS.substr(index - FIRST_CAP, 1) if index >= FIRST_CAP else ""
		var corner := Vector2(rect.position.x, rect.end.y - 10.0)
		var centred := HORIZONTAL_ALIGNMENT_CENTER
		draw_string(get_theme_default_font(), corner, cap, centred, rect.size.x, 16, Color.GRAY.darkened(0.3))


func _note_at(point: Vector2) -> int:
	var note := -1
	for index in _bottom_to_top():
		if _key_rect(index).has_point(point):
			note = lowest_note + index
	return note


func _bottom_to_top() -> Array[int]:
	var order: Array[int] = []
	for index in KEY_COUNT:
		order.insert(order.size() if _is_black(index) else 0, index)
	return order


func _is_black(index: int) -> bool:
	return index % 12 in BLACK_SEMITONES


func _key_rect(index: int) -> Rect2:
	var width := size.x / WHITE_COUNT
	var whites_before := index - range(index).filter(_is_black).size()
	if _is_black(index):
		return Rect2((whites_before - 0.3) * width, 0.0, 0.6 * width, 0.6 * size.y)
	return Rect2(whites_before * width, 0.0, width - 2.0, size.y)
