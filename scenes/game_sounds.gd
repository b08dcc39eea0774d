extends Node
## Every sound here follows the game, and each is a preset in an ordinary player.

const NATURAL := "res://addons/timbrel/presets/natural/%s.tres"

## A player's sounds stop when its stream changes, so each ground and material has its own.
var _players: Dictionary[String, AudioStreamPlayer2D] = {}

@onready var motor: AudioStreamPlayer2D = %Motor
@onready var wind: AudioStreamPlayer = %Wind
@onready var rain: AudioStreamPlayer = %Rain


func _ready() -> void:
	for loop: Array in [[motor, "engine"], [wind, "wind"], [rain, "rain"]]:
		loop[0].stream = load(NATURAL % loop[1])
		loop[0]["parameters/looping"] = true
		loop[0].play()
	_on_weather_changed(%Weather.value)


## `revs` and `throttle` go from 0 to 1.
func _on_drove(revs: float, throttle: float) -> void:
	motor["parameters/rpm"] = lerpf(850.0, 6000.0, revs)
	motor["parameters/roughness"] = lerpf(1.5, 5.0, throttle)


func _on_stepped(ground: String, pace: float) -> void:
	var feet := _player_of("footstep_" + ground, %Walker)
	feet["parameters/speed"] = pace
	feet["parameters/weight"] = pace
	feet.play()


func _on_crashed(material: String, speed: float) -> void:
	var impact := _player_of("impact_" + material, %Car)
	impact["parameters/strength"] = speed
	impact["parameters/velocity"] = lerpf(0.3, 1.0, speed)
	impact.play()


func _on_weather_changed(storm: float) -> void:
	wind["parameters/speed"] = lerpf(0.3, 2.5, storm)
	rain["parameters/strength"] = lerpf(0.1, 3.0, storm)
	wind.volume_linear = lerpf(0.2, 0.7, storm)
	rain.volume_linear = 0.7 * storm


func _player_of(preset: String, parent: Node) -> AudioStreamPlayer2D:
	if preset not in _players:
		_players[preset] = AudioStreamPlayer2D.new()
		_players[preset].stream = load(NATURAL % preset)
		_players[preset].max_polyphony = 3
		parent.add_child(_players[preset])
	return _players[preset]
