extends SceneTree
## Renders the README's clips as WAVs into the folder that the command line names, and all of them in a
## row as showreel.wav.

const ADDON := "res://addons/timbrel/"
const SAMPLE_RATE := 44100
const BYTES_PER_FRAME := 4
const LOUDNESS_LUFS := -18.0
const SONG_SECONDS := 17.0
const FADE_SECONDS := 1.0

## Each is a preset, and the seconds until the next one starts.
const EFFECTS: Dictionary[String, float] = {
	"footstep_gravel": 0.6, "door_creak": 1.4, "impact_glass": 0.8, "sword_clash": 1.0,
	"gunshot": 1.0, "explosion": 2.0, "thunder": 3.0,
}
## Each is a preset, and a pattern for it to play.
const PHRASES: Dictionary[String, String] = {
	"piano": "[C3 E4] G4 C5 E5 [G2 D5] B4 G4 D4 [C3 G3 E4 C5] - - -",
	"guitar_nylon": "A2 E3 A3 C4 E4 C4 [A2 E3 A3 C4] - - -",
	"violin": "E5 - - D5 C5 - B4 - A4 - - -",
	"flute": "A5 B5 C6 - B5 G5 E5 - - -",
	"trumpet": "G4 . G4 G4 C5 - E5 - - -",
	"marimba": "C4 E4 G4 C5 G4 E4 [C3 C4] -",
}
const STEP_SECONDS := 0.22


func _initialize() -> void:
	var folder := OS.get_cmdline_user_args()[0]
	var clips: Dictionary[String, PackedByteArray] = {
		"effects": render(effects()),
		"instruments": render(instruments()),
		"song-natural": render(song_on("natural"), SONG_SECONDS),
		"song-classic": render(song_on("classic"), SONG_SECONDS),
	}
	var reel := PackedByteArray()
	for clip: PackedByteArray in clips.values():
		reel.append_array(clip)
	clips["showreel"] = reel
	for clip_name in clips:
		var error := save(clips[clip_name], folder.path_join(clip_name + ".wav"))
		if error != OK:
			push_error("Could not write %s.wav: %s" % [clip_name, error_string(error)])
	quit()


## At 60 beats a minute, a beat is a second.
func timeline() -> SynthSequence:
	var sequence := SynthSequence.new()
	sequence.bpm = 60.0
	return sequence


func natural(preset: String) -> SynthPatch:
	return load(ADDON + "presets/natural/%s.tres" % preset)


func effects() -> SynthSequence:
	var sequence := timeline()
	var seconds := 0.0
	for kind: SynthPatch.Kind in [SynthPatch.KIND_COIN, SynthPatch.KIND_LASER, SynthPatch.KIND_JUMP, SynthPatch.KIND_POWER_UP]:
		var patch := SynthPatch.generate(kind, 42)
		sequence.add_pattern(sequence.add_track(patch), seconds, "x", patch.duration)
		seconds += 0.7
	for preset in EFFECTS:
		var patch := natural(preset)
		sequence.add_pattern(sequence.add_track(patch), seconds, "x", patch.duration)
		seconds += EFFECTS[preset]
	sequence.length_beats = seconds
	return sequence


func instruments() -> SynthSequence:
	var sequence := timeline()
	var seconds := 0.0
	for preset in PHRASES:
		var track := sequence.add_track(natural(preset))
		sequence.add_pattern(track, seconds, PHRASES[preset], STEP_SECONDS)
		sequence.set("tracks/%d/reverb" % track, 0.25)
		var last: Dictionary = sequence.get_notes(track).back()
		seconds = last.beat + last.beats + STEP_SECONDS
	sequence.length_beats = seconds
	return sequence


func song_on(bank: String) -> SynthSequence:
	var song := SynthSequence.load_midi(ADDON + "songs/lantern_walk.mid")
	song.bank = load(ADDON + "banks/%s.tres" % bank)
	return song


## Returns 16-bit stereo frames, which fade out at their end or after `longest_seconds`.
func render(sequence: SynthSequence, longest_seconds := 60.0) -> PackedByteArray:
	sequence.volume_db += LOUDNESS_LUFS - sequence.measure_loudness()
	var data := sequence.bake(SAMPLE_RATE).data.slice(0, int(longest_seconds * SAMPLE_RATE) * BYTES_PER_FRAME)
	var fade_bytes := int(FADE_SECONDS * SAMPLE_RATE) * BYTES_PER_FRAME
	for offset in range(data.size() - fade_bytes, data.size(), 2):
		data.encode_s16(offset, roundi(data.decode_s16(offset) * float(data.size() - offset) / fade_bytes))
	return data


func save(data: PackedByteArray, path: String) -> Error:
	var wav := AudioStreamWAV.new()
	wav.format = AudioStreamWAV.FORMAT_16_BITS
	wav.stereo = true
	wav.mix_rate = SAMPLE_RATE
	wav.data = data
	return wav.save_to_wav(path)
