extends AudioStreamPlayer
## The soak's control: it pushes silence from GDScript, as far ahead as a synth does by default.
## An underrun that it shares with the synths comes from a long frame or from the driver.

const LATENCY_SECONDS := 0.05

var underruns := 0
var playback: AudioStreamGeneratorPlayback
var capacity := 0
var skips := 0


func _ready() -> void:
	var generator := AudioStreamGenerator.new()
	generator.mix_rate = AudioServer.get_mix_rate()
	stream = generator
	process_mode = PROCESS_MODE_ALWAYS


func _process(_delta: float) -> void:
	if not playing:
		play()
		playback = get_stream_playback()
		capacity = playback.get_frames_available()
	elif playback.get_skips() > skips:
		underruns += 1
	var queued := capacity - playback.get_frames_available()
	var silence := PackedVector2Array()
	silence.resize(maxi(int(LATENCY_SECONDS * AudioServer.get_mix_rate()) - queued, 0))
	playback.push_buffer(silence)
	skips = playback.get_skips()
