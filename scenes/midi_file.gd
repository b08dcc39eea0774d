extends Control
## A MIDI file on the General MIDI bank, with a level for each track.

const SliderRow := preload("parts/slider_row.gd")
const FIRST_FILE := "res://addons/timbrel/songs/lantern_walk.mid"

var _title := ""

@onready var sequencer: SynthSequencer = $SynthSequencer
@onready var position_slider: HSlider = %Position


func _ready() -> void:
	get_window().files_dropped.connect(_on_files_dropped)
	position_slider.value_changed.connect(sequencer.play)
	_open(FIRST_FILE)


func _process(delta: float) -> void:
	position_slider.set_value_no_signal(sequencer.get_beat())
	for row: Control in %Tracks.get_children():
		row.modulate = row.modulate.lerp(Color.WHITE, minf(8.0 * delta, 1.0))


func _open(path: String) -> void:
	var song := SynthSequence.load_midi(path)
	if not song:
		%Title.text = "%s could not be read." % path.get_file()
		return
	_title = path.get_file()
	%Title.text = _title
	sequencer.sequence = song
	position_slider.set_value_no_signal(0.0)
	position_slider.max_value = song.seconds_to_beat(song.get_length())
	for row in %Tracks.get_children():
		row.free()
	for track in song.get_track_count():
		_add_track(track, song.get_track_name(track))
	sequencer.play()


func _add_track(track: int, track_name: String) -> void:
	var title := track_name if track_name else "Track %d" % (track + 1)
	var row := SliderRow.new(title, Vector3(0.0, 2.0, 0.01), func(level: float) -> void: sequencer.set_track_volume(track, level))
	row.show_value(1.0)
	sequencer.set_track_volume(track, 1.0)
	%Tracks.add_child(row)


func _on_files_dropped(paths: PackedStringArray) -> void:
	_open(paths[0])


func _on_marker(text: String) -> void:
	%Title.text = "%s: %s" % [_title, text]


func _on_note_played(track: int, _note: float, _velocity: float) -> void:
	%Tracks.get_child(track).modulate = Color.ORANGE
