import { GodotStream, godotClass, host, isEditor, type Source, type Variant } from "../../binding";

@godotClass({
  name: "SynthStream",
  base: "AudioStream",
  help: "Carries a sequencer, or a synth in audio-thread mode, to its player, or counts the mixer's frames.",
  isHidden: true,
})
class SynthStream extends GodotStream {}

export function newSynthStream(): { stream: Variant; source: Source } {
  const stream = host.create("SynthStream");
  return { stream, source: (SynthStream.of(stream) as SynthStream).source };
}

/**
 * The editor draws a stream by mixing its whole length into memory, so a preview is told a length
 * of a minute at most.
 */
export function previewSeconds(): number {
  return isEditor() ? 60 : Infinity;
}
