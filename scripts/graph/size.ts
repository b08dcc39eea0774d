// How much of an engine's heap an instrument and a voice of a graph may need.

import { Trait, traitsOf } from "../engine/ops";
import { Header, MAX_RENDER_FRAMES, Op, STEP_WORDS, Step } from "../engine/protocol";

/** These are upper bounds, which a test holds against what the engine takes. */
const INSTRUMENT_BYTES = 48 * 1024;
const VOICE_BYTES = 4096;
const STEP_BYTES = { instrument: 256, voice: 32, unit: 768, largeUnit: 2560 };
const LAYER_BYTES = 5760;
const SFXR_BYTES = 6144;
/** Each sum needs a bus and fade-out buffers, and the shared stage needs a voice. */
const SUM_BYTES = 16 * 1024;
const WAVETABLE_BYTES = 72 * 1024;
const BUFFER_BYTES = 4 * MAX_RENDER_FRAMES;

type Extra = "layers" | "tableBytes" | "stateBytes" | "sharedStateBytes";

/** What a compiled graph's size depends on. */
interface Sized extends Readonly<Record<Extra | "delaySeconds" | "sharedDelaySeconds", number>> {
  readonly words: Float64Array;
}

/** Writes a graph's sizes into the header of its program. */
export function writeSizes(graph: Sized): void {
  const { words } = graph;
  let instrumentBytes =
    INSTRUMENT_BYTES +
    words[Header.Buffers] * BUFFER_BYTES +
    graph.tableBytes +
    graph.sharedStateBytes;
  let voiceBytes = VOICE_BYTES + graph.layers * LAYER_BYTES + graph.stateBytes;
  for (let step = 0; Header.Words + step * STEP_WORDS < words.length; step++) {
    const op = words[Header.Words + step * STEP_WORDS + Step.Op];
    const unitBytes = traitsOf(op) & Trait.IsLarge ? STEP_BYTES.largeUnit : STEP_BYTES.unit;
    const ownBytes =
      STEP_BYTES.voice + (op === Op.Sfxr ? SFXR_BYTES : 0) + (op > Op.Parameter ? unitBytes : 0);
    instrumentBytes += STEP_BYTES.instrument + (op === Op.Wavetable ? WAVETABLE_BYTES : 0);
    if (op === Op.Sum)
      [instrumentBytes, voiceBytes] = [instrumentBytes + SUM_BYTES, voiceBytes + STEP_BYTES.unit];
    if (step < words[Header.SharedStep]) voiceBytes += ownBytes;
    else instrumentBytes += ownBytes;
  }
  words[Header.InstrumentBytes] = instrumentBytes;
  words[Header.VoiceBytes] = voiceBytes;
  words[Header.DelaySeconds] = graph.delaySeconds;
  words[Header.SharedDelaySeconds] = graph.sharedDelaySeconds;
}

export function delayBytes(seconds: number, sampleRate: number): number {
  return Float32Array.BYTES_PER_ELEMENT * Math.ceil(seconds * sampleRate);
}

export function instrumentBytes({ words, sharedDelaySeconds }: Sized, sampleRate: number): number {
  return words[Header.InstrumentBytes] + delayBytes(sharedDelaySeconds, sampleRate);
}

export function voiceBytes({ words, delaySeconds }: Sized, sampleRate: number): number {
  return words[Header.VoiceBytes] + delayBytes(delaySeconds, sampleRate);
}
