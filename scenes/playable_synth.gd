extends Control
## A PolySynth with presets and its main controls, played by mouse, keyboard or MIDI.

const SliderRow := preload("parts/slider_row.gd")
const Titles := preload("parts/titles.gd")
const PRESETS := "res://addons/timbrel/presets/"
const FIRST_PRESET := "lead_saw.tres"
## The range and step of each slider.
const SLIDERS: Dictionary[String, Vector3] = {
	"amplitude": Vector3(0.0, 1.0, 0.01),
	"attack": Vector3(0.0, 2.0, 0.001),
	"decay": Vector3(0.0, 5.0, 0.01),
	"sustain": Vector3(0.0, 1.0, 0.01),
	"release": Vector3(0.0, 3.0, 0.01),
	"fm_depth": Vector3(0.0, 10.0, 0.01),
	"filter_cutoff": Vector3(20.0, 20000.0, 1.0),
	"filter_resonance": Vector3(0.0, 1.0, 0.01),
	"lfo_to_pitch": Vector3(0.0, 4.0, 0.01),
}

var _sliders: Dictionary[String, SliderRow] = {}
var _presets: Array[String] = []

@onready var synth: PolySynth = $PolySynth
@onready var preset_picker: OptionButton = %Preset
@onready var waveform_picker: OptionButton = %Waveform
@onready var filter_picker: OptionButton = %Filter


func _ready() -> void:
	%Keys.pressed.connect(synth.note_on)
	%Keys.released.connect(synth.note_off)
	synth.note_started.connect(%Keys.light.bind(true))
	synth.note_released.connect(%Keys.light.bind(false))

	for folder: String in ["natural/", ""]:
		for file in ResourceLoader.list_directory(PRESETS + folder):
			if file.ends_with(".tres"):
				_presets.append(folder + file)
				preset_picker.add_item(Titles.of(file.get_basename()) + (" (natural)" if folder else ""))
	for title: String in ["Sine", "Triangle", "Sawtooth", "Square", "White noise", "Brown noise", "Pink noise", "Chip noise"]:
		waveform_picker.add_item(title)
	for title: String in ["No filter", "Low-pass", "High-pass", "Band-pass"]:
		filter_picker.add_item(title)
	for property in SLIDERS:
		_add_slider(property)
	preset_picker.item_selected.connect(_load_preset)
	waveform_picker.item_selected.connect(synth.set_waveform)
	filter_picker.item_selected.connect(synth.set_filter_mode)
	_load_preset(_presets.find(FIRST_PRESET))


func _input(event: InputEvent) -> void:
	if event is InputEventMIDI:
		synth.handle_midi(event)


# MIDI is only opened on request, since Godot logs an error on a system that has no MIDI.
func _on_midi_toggled(is_on: bool) -> void:
	if is_on:
		OS.open_midi_inputs()
	else:
		OS.close_midi_inputs()


func _load_preset(index: int) -> void:
	synth.apply_patch(load(PRESETS + _presets[index]))
	preset_picker.select(index)
	waveform_picker.select(synth.waveform)
	filter_picker.select(synth.filter_mode)
	# A preset that is a graph has no use for the stock voice's controls.
	waveform_picker.disabled = synth.graph != null
	filter_picker.disabled = synth.graph != null
	for property in _sliders:
		_sliders[property].show_value(synth.get(property))
		_sliders[property].slider.editable = synth.graph == null or property == "amplitude"


func _add_slider(property: String) -> void:
	var row := SliderRow.new(Titles.of(property), SLIDERS[property], func(value: float) -> void: synth.set(property, value))
	row.slider.exp_edit = property == "filter_cutoff"
	%Sliders.add_child(row)
	_sliders[property] = row
