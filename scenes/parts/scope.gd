extends Control
## An oscilloscope and a spectrum of the Master bus, from the frames that an AudioEffectCapture keeps.

const TRACE_FRAMES := 600
const SPECTRUM_FRAMES := 2048
const BANDS := 64
const LOWEST_HERTZ := 40.0
const HIGHEST_HERTZ := 16000.0
const FLOOR_DB := -80.0
const Spectrum := preload("spectrum.gd")
const BACKGROUND := Color(0.0, 0.0, 0.0, 0.35)

var _capture := AudioEffectCapture.new()
var _frames := PackedVector2Array()


func _enter_tree() -> void:
	_capture.buffer_length = 0.5
	AudioServer.add_bus_effect(0, _capture, 0)
	_frames.resize(SPECTRUM_FRAMES)


func _exit_tree() -> void:
	AudioServer.remove_bus_effect(0, 0)


func _process(_delta: float) -> void:
	_frames.append_array(_capture.get_buffer(_capture.get_frames_available()))
	_frames = _frames.slice(-SPECTRUM_FRAMES)
	queue_redraw()


## The highest peak in each band.
func band_levels() -> PackedFloat32Array:
	var bins := Spectrum.of(_frames)
	var ratio := pow(HIGHEST_HERTZ / LOWEST_HERTZ, 1.0 / BANDS)
	var lowest_bin := LOWEST_HERTZ * SPECTRUM_FRAMES / AudioServer.get_mix_rate()
	var levels := PackedFloat32Array()
	levels.resize(BANDS)
	for band in BANDS:
		var first := lowest_bin * pow(ratio, band)
		for bin in range(roundi(first), mini(roundi(first * ratio) + 1, bins.size())):
			levels[band] = maxf(levels[band], bins[bin])
	return levels


func _draw() -> void:
	var half := Vector2(size.x / 2.0 - 6.0, size.y)
	_draw_trace(Rect2(Vector2.ZERO, half))
	_draw_spectrum(Rect2(Vector2(size.x - half.x, 0.0), half))


func _draw_frame(rect: Rect2, caption: String) -> void:
	draw_rect(rect, BACKGROUND)
	draw_string(get_theme_default_font(), rect.position + Vector2(8.0, 20.0), caption)


func _draw_trace(rect: Rect2) -> void:
	_draw_frame(rect, "Oscilloscope")
	# Starting at a rising zero crossing holds a steady tone still.
	var start := 1
	while start < 2 * TRACE_FRAMES and not (_frames[start - 1].x < 0.0 and _frames[start].x >= 0.0):
		start += 1
	var points := PackedVector2Array()
	for i in TRACE_FRAMES:
		var height := 0.5 - 0.5 * _frames[start + i].x
		points.append(rect.position + rect.size * Vector2(float(i) / TRACE_FRAMES, height))
	draw_polyline(points, Color.ORANGE, 1.5, true)


func _draw_spectrum(rect: Rect2) -> void:
	_draw_frame(rect, "Spectrum, 40 Hz to 16 kHz")
	var levels := band_levels()
	for band in BANDS:
		var level := levels[band]
		var height := rect.size.y * clampf(1.0 - linear_to_db(level) / FLOOR_DB, 0.0, 1.0)
		var left := rect.position.x + rect.size.x * band / BANDS
		draw_rect(Rect2(left, rect.end.y - height, rect.size.x / BANDS - 1.0, height), Color.ORANGE)
