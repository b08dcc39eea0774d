extends Control
## A car and a walker in a yard. It makes no sound, and only says what happens.

signal drove(revs: float, throttle: float)
signal stepped(ground: String, pace: float)
signal crashed(material: String, speed: float)

const GROUNDS: Dictionary[String, Color] = {
	"grass": Color("35522f"), "gravel": Color("55524c"), "wood": Color("5c452c"), "snow": Color("8794a1"),
}
const WALLS: Dictionary[Side, String] = {SIDE_LEFT: "wood", SIDE_TOP: "glass", SIDE_RIGHT: "metal", SIDE_BOTTOM: "stone"}
const MARGIN_PIXELS := 44.0
const TOP_SPEED := 700.0
const WALKING_SPEED := 130.0
const STRIDE_PIXELS := 65.0

var speed := 0.0
## The walker goes here, and runs while it is far away.
var goal := Vector2(200.0, 300.0)

var _throttle := 0.0
var _stride_pixels := 0.0

@onready var car: Node2D = %Car
@onready var walker: Node2D = %Walker


func _gui_input(event: InputEvent) -> void:
	if event is InputEventMouseButton and event.is_pressed():
		goal = event.position


func _physics_process(delta: float) -> void:
	_drive(delta)
	_walk(delta)


func _draw() -> void:
	var font := get_theme_default_font()
	var strip := Vector2(size.x / GROUNDS.size(), size.y)
	for index in GROUNDS.size():
		var ground: String = GROUNDS.keys()[index]
		draw_rect(Rect2(Vector2(index * strip.x, 0.0), strip), GROUNDS[ground])
		draw_string(font, Vector2(index * strip.x, 0.3 * size.y), ground, HORIZONTAL_ALIGNMENT_CENTER, strip.x)
	draw_rect(Rect2(Vector2.ZERO, size).grow(-11.0), Color("20232a"), false, 22.0)
	for side in WALLS:
		var outward := Vector2.LEFT.rotated(side * PI / 2.0)
		draw_set_transform(size / 2.0 + outward * (size / 2.0 - Vector2(11.0, 11.0)), -PI / 2.0 * absf(outward.x))
		draw_string(font, Vector2(-50.0, 5.0), WALLS[side], HORIZONTAL_ALIGNMENT_CENTER, 100.0)


func _drive(delta: float) -> void:
	var pedal := Input.get_axis("ui_down", "ui_up")
	_throttle = move_toward(_throttle, absf(pedal), 5.0 * delta)
	speed += 0.8 * (pedal * TOP_SPEED - speed) * delta
	car.rotation += Input.get_axis("ui_left", "ui_right") * 3.0 * clampf(speed / 150.0, -1.0, 1.0) * delta
	var wanted := car.position + speed * delta * car.transform.x
	car.position = wanted.clamp(Vector2.ONE * MARGIN_PIXELS, size - Vector2.ONE * MARGIN_PIXELS)
	var beyond := wanted - car.position
	if beyond != Vector2.ZERO and absf(speed) > 40.0:
		crashed.emit(WALLS[posmod(roundi(Vector2.LEFT.angle_to(beyond) / (PI / 2.0)), 4)], absf(speed) / TOP_SPEED)
		speed *= -0.4
	drove.emit(0.85 * absf(speed) / TOP_SPEED + 0.15 * _throttle, _throttle)


func _walk(delta: float) -> void:
	var pace := clampf(walker.position.distance_to(goal) / 250.0, 0.7, 2.0)
	var next := walker.position.move_toward(goal, pace * WALKING_SPEED * delta)
	_stride_pixels += next.distance_to(walker.position)
	walker.position = next
	if _stride_pixels > STRIDE_PIXELS:
		_stride_pixels = 0.0
		stepped.emit(GROUNDS.keys()[clampi(int(GROUNDS.size() * next.x / size.x), 0, GROUNDS.size() - 1)], pace)
