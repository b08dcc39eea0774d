extends HBoxContainer
## A row of buttons that lead to each demo.

const DEMOS: Dictionary[String, String] = {
	"Playable synth": "res://scenes/playable_synth.tscn",
	"Game sounds": "res://scenes/game_sounds.tscn",
	"Beat": "res://scenes/beat.tscn",
	"MIDI file": "res://scenes/midi_file.tscn",
	"Bell graph": "res://scenes/bell.tscn",
	"Rhythm game": "res://scenes/rhythm.tscn",
}


func _ready() -> void:
	for title in DEMOS:
		var button := Button.new()
		button.text = title
		button.size_flags_horizontal = SIZE_EXPAND_FILL
		button.focus_mode = FOCUS_NONE
		button.toggle_mode = true
		button.button_pressed = owner.scene_file_path == DEMOS[title]
		button.pressed.connect(get_tree().change_scene_to_file.bind(DEMOS[title]))
		add_child(button)
