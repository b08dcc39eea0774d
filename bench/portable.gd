extends Node
## A preset's voices and a song, timed in the same way on any platform.

const VOICES := 16
const ROUNDS := 5


func _ready() -> void:
	var synth := PolySynth.new()
	synth.apply_patch(load("res://addons/timbrel/presets/lead_saw.tres"))
	for voice in VOICES:
		synth.note_on(48 + 2 * voice, 0.1)
	var song := SynthSequence.load_midi("res://addons/timbrel/songs/lantern_walk.mid").instantiate_playback()
	song.start()
	var frames := 7 * int(AudioServer.get_mix_rate())
	var figures: Dictionary[String, float] = {
		"voice_ns": 1e9 * seconds_for(synth.render.bind(frames)) / frames / VOICES,
		"song_percent": 100.0 * seconds_for(song.mix_audio.bind(1.0, frames)) / 7.0,
	}
	synth.free()
	print("FIGURES ", JSON.stringify(figures))
	# On the web, Godot cannot quit before its mixer has started.
	await get_tree().create_timer(1.0).timeout
	get_tree().quit()


## The median of some rounds.
func seconds_for(work: Callable) -> float:
	var rounds: Array[float] = []
	for _round in ROUNDS:
		var start := Time.get_ticks_usec()
		work.call()
		rounds.append((Time.get_ticks_usec() - start) / 1e6)
	rounds.sort()
	return rounds[ROUNDS >> 1]
