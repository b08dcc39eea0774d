import { GodotStream, godotClass, host, type Source, type Variant } from "../../binding";

@godotClass({
  name: "SynthStream",
  base: "AudioStream",
  help: "Carries a synth in audio-thread mode to its player, or counts the mixer's frames.",
  isHidden: true,
})
class SynthStream extends GodotStream {}

export function newSynthStream(): { stream: Variant; source: Source } {
  const stream = host.create("SynthStream");
  return { stream, source: (SynthStream.of(stream) as SynthStream).source };
}
