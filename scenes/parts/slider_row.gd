extends HBoxContainer
## A named slider that shows its value.

var slider := HSlider.new()

var _value := Label.new()


## `limits` are the least value, the greatest, and the step.
func _init(title: String, limits: Vector3, on_change: Callable) -> void:
	var label := Label.new()
	label.text = title
	label.clip_text = true
	label.custom_minimum_size.x = 130.0
	_value.custom_minimum_size.x = 60.0
	slider.min_value = limits.x
	slider.max_value = limits.y
	slider.step = snappedf(limits.z, 0.001)
	slider.focus_mode = FOCUS_NONE
	slider.size_flags_horizontal = SIZE_EXPAND_FILL
	slider.size_flags_vertical = SIZE_SHRINK_CENTER
	slider.value_changed.connect(show_value)
	slider.value_changed.connect(on_change)
	size_flags_horizontal = SIZE_EXPAND_FILL
	for part: Control in [label, slider, _value]:
		add_child(part)


func show_value(value: float) -> void:
	slider.set_value_no_signal(value)
	_value.text = "%.*f" % [step_decimals(slider.step), value]
