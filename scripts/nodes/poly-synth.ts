import { exported, godotClass, int, type Variant } from "../binding";
import { DEFAULT_VOICES, VOICE_COUNTS } from "../parameters/limits";
import { Synth } from "./synth";

@godotClass({
  name: "PolySynth",
  base: "Synth",
  help:
    "A synthesizer for chords.\n\n" +
    "Each note has a voice of its own, with its own envelopes and filter. Voices add up, so lower " +
    "`amplitude` for large chords.",
  example: `var synth := PolySynth.new()
add_child(synth)
synth.amplitude = 0.2
for note in ["C4", "E4", "G4"]:
\tsynth.play_note(note, 1.0)`,
})
export class PolySynth extends Synth {
  constructor(self: Variant) {
    super(self);
    this.max_voices = DEFAULT_VOICES;
  }

  get max_voices(): number {
    return this.controller.voiceLimit;
  }

  @exported({
    type: int(VOICE_COUNTS),
    help: "The most notes at once. One more takes a released voice, or else the oldest, without a click.",
  })
  set max_voices(count: number) {
    this.controller.setVoiceLimit(count);
  }

  override isUsed(name: string): boolean {
    return name !== "glide" && name !== "legato" && super.isUsed(name);
  }
}
