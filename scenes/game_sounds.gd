extends Control
## Patches as one-shot streams, and a positional engine whose pitch follows its speed.

const Titles := preload("parts/titles.gd")
const EFFECTS: Array[String] = ["coin", "jump", "laser", "hit", "explosion", "power_up", "wind", "ui_click"]
const IDLE_HERTZ := 35.0
const HERTZ_PER_SPEED := 0.13

var _angle := 0.0

@onready var car: Node2D = %Car
@onready var engine: MonoSynth = %Engine


func _ready() -> void:
	engine.apply_patch(preload("res://addons/timbrel/presets/engine.tres"))
	engine.continuous = true
	for effect in EFFECTS:
		var player := AudioStreamPlayer.new()
		player.stream = load("res://addons/timbrel/presets/%s.tres" % effect)
		player.max_polyphony = 4
		var button := Button.new()
		button.text = Titles.of(effect)
		button.custom_minimum_size.y = 64.0
		button.size_flags_horizontal = SIZE_EXPAND_FILL
		button.pressed.connect(player.play)
		button.add_child(player)
		%Effects.add_child(button)


func _process(delta: float) -> void:
	var radius: Vector2 = 0.4 * %Track.size
	var throttle: float = %Throttle.value
	_angle += throttle * delta
	# On an ellipse the car is fast along the sides, and slow at the ends.
	var velocity := throttle * radius * Vector2(-sin(_angle), cos(_angle))
	car.position = %Track.size / 2.0 + radius * Vector2.from_angle(_angle)
	if velocity != Vector2.ZERO:
		car.rotation = velocity.angle()
	engine.frequency = IDLE_HERTZ + HERTZ_PER_SPEED * velocity.length()
	engine.filter_cutoff = 10.0 * engine.frequency
	%Track.queue_redraw()


func _on_track_draw() -> void:
	var track: Control = %Track
	var road := PackedVector2Array()
	for i in 65:
		road.append(track.size * (Vector2(0.5, 0.5) + 0.4 * Vector2.from_angle(TAU * i / 64.0)))
	track.draw_polyline(road, Color(0.0, 0.0, 0.0, 0.35), 44.0, true)
