extends Control
## Two octaves to play with the mouse or the computer's keyboard.

signal pressed(note: int)
signal released(note: int)

const KEY_COUNT := 25
const WHITE_COUNT := 15
## One for each semitone, by where the key is on a US keyboard.
const KEY_CAPS := "ZSXDCVGBHNJMQ2W3ER5T6Y7UI"
const BLACK_SEMITONES: Array[int] = [1, 3, 6, 8, 10]

@export var lowest_note := 48

var _lit: Dictionary[int, bool] = {}
var _mouse_note := -1


func light(note: float, is_lit: bool) -> void:
	_lit[roundi(note)] = is_lit
	queue_redraw()


func _unhandled_key_input(event: InputEvent) -> void:
	var key := event as InputEventKey
	var index := KEY_CAPS.to_ascii_buffer().find(key.physical_keycode) if key.physical_keycode < 128 else -1
	if index >= 0 and not key.echo:
		(pressed if key.pressed else released).emit(lowest_note + index)


func _gui_input(event: InputEvent) -> void:
	var mouse := event as InputEventMouse
	if mouse == null:
		return
	var note := _note_at(mouse.position) if mouse.button_mask & MOUSE_BUTTON_MASK_LEFT else -1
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
		var corner := Vector2(rect.position.x, rect.end.y - 10.0)
		var centred := HORIZONTAL_ALIGNMENT_CENTER
		draw_string(get_theme_default_font(), corner, KEY_CAPS[index], centred, rect.size.x, 16, Color.GRAY.darkened(0.3))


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
