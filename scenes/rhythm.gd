extends Control
## A rhythm game. Its notes come from `note_ahead`, and key presses are judged against `get_beat()`.

const KEYS: Array[Key] = [KEY_D, KEY_F, KEY_J, KEY_K]
## The melody's note for each of those keys.
const NOTES: Array[float] = [69.0, 72.0, 74.0, 76.0]
const MELODY_TRACK := 0
const COUNT_IN_BEATS := 4.0
## A press may be this early or this late.
const WINDOW_SECONDS := 0.12
const TARGET_HEIGHT := 60.0

var hits := 0
var misses := 0
## For each key, the beats of the notes that are on their way. They count on through the loop's passes.
var falling: Array[Array] = [[], [], [], []]

var _song := SynthSequence.new()
var _last_note_beat := 0.0
var _last_position := -COUNT_IN_BEATS

@onready var sequencer: SynthSequencer = $SynthSequencer
@onready var lanes: Control = %Lanes


func _ready() -> void:
	_song.loop = true
	_add_track(11, "A4 . C5 . D5 . E5 D5 | C5 . A4 . . A4 C5 D5 | E5 . D5 . C5 . D5 E5 | D5 . C5 . A4 . . .")
	_add_track(33, "A1 . . A1 . . A2 . | F1 . . F1 . . F2 . | C2 . . C2 . . C3 . | G1 . . G1 . . G2 .")
	_add_track(128, "36 42 38 42 36 36 38 46 | ".repeat(4))
	sequencer.sequence = _song
	sequencer.play(-COUNT_IN_BEATS)


func _process(_delta: float) -> void:
	var beat := song_position()
	for notes in falling:
		while notes and notes[0] < beat - _window_beats():
			notes.pop_front()
			_score(false)
	%Score.text = "Get ready: %d" % ceili(-beat) if beat < 0.0 else "%d hit, %d missed" % [hits, misses]
	lanes.queue_redraw()


func _unhandled_key_input(event: InputEvent) -> void:
	var lane := KEYS.find((event as InputEventKey).physical_keycode)
	if lane < 0 or not event.is_pressed() or event.is_echo():
		return
	var is_hit: bool = falling[lane] and absf(falling[lane][0] - song_position()) <= _window_beats()
	if is_hit:
		falling[lane].pop_front()
	_score(is_hit)


## The beat that is being heard, counted on through the loop's passes.
func song_position() -> float:
	_last_position = _unwrapped(sequencer.get_beat(), _last_position)
	return _last_position


## The first time that `beat` comes round, from `earliest` on.
func _unwrapped(beat: float, earliest: float) -> float:
	var loop_beats := _song.seconds_to_beat(_song.get_length())
	return beat + loop_beats * maxf(ceilf((earliest - beat - 0.5) / loop_beats), 0.0)


func _window_beats() -> float:
	return _song.seconds_to_beat(WINDOW_SECONDS)


func _add_track(program: int, steps: String) -> void:
	var track := _song.add_track()
	_song.set_track_program(track, program)
	_song.add_pattern(track, 0.0, steps, 0.5)
	_song.set("tracks/%d/reverb" % track, 0.3)


## After a miss, the melody is faint until the next hit.
func _score(is_hit: bool) -> void:
	hits += int(is_hit)
	misses += int(not is_hit)
	sequencer.set_track_volume(MELODY_TRACK, 1.0 if is_hit else 0.25)


func _on_note_ahead(track: int, note: float, _velocity: float, beat: float) -> void:
	if track == MELODY_TRACK:
		_last_note_beat = _unwrapped(beat, _last_note_beat)
		falling[NOTES.find(note)].append(_last_note_beat)


func _on_lanes_draw() -> void:
	var width := lanes.size.x / KEYS.size()
	var target_y := lanes.size.y - TARGET_HEIGHT
	for lane in KEYS.size():
		var x := lane * width
		var is_down := Input.is_physical_key_pressed(KEYS[lane])
		lanes.draw_rect(Rect2(x, 0.0, width, lanes.size.y).grow(-3.0), Color(0.0, 0.0, 0.0, 0.15 if is_down else 0.35))
		lanes.draw_string(get_theme_default_font(), Vector2(x, target_y + 40.0), OS.get_keycode_string(KEYS[lane]), HORIZONTAL_ALIGNMENT_CENTER, width, 24)
		for beat: float in falling[lane]:
			var y := target_y * (1.0 - (beat - _last_position) / sequencer.lookahead_beats)
			lanes.draw_rect(Rect2(x + 12.0, y - 8.0, width - 24.0, 16.0), Color.ORANGE)
	lanes.draw_line(Vector2(0.0, target_y), Vector2(lanes.size.x, target_y), Color.WHITE, 3.0)
