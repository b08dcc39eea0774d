// How much of a song's heap an instrument and a voice of a graph may need.

import { Header, MAX_RENDER_FRAMES, Op, STEP_WORDS, Step } from "../../engine/protocol";
import type { CompiledGraph } from "../../graph/compile";

/** These are upper bounds, which a test holds against what the engine takes. */
const INSTRUMENT_BYTES = 56 * 1024;
const VOICE_BYTES = 4096;
const STEP_BYTES = { instrument: 256, voice: 32, unit: 768, largeUnit: 2560 };
const LARGE_UNITS = [Op.Oscillator, Op.Unison, Op.Filter, Op.Equalizer, Op.SoundFont];
const LAYER_BYTES = 5760;
const SFXR_BYTES = 6144;
/** Each sum needs a bus and fade-out buffers, and the shared stage needs a voice. */
const SUM_BYTES = 16 * 1024;
const WAVETABLE_BYTES = 72 * 1024;
const BUFFER_BYTES = 4 * MAX_RENDER_FRAMES;

export interface GraphSize {
  /** The id stays the same for as long as the graph exists. */
  readonly id: number;
  readonly instrumentBytes: number;
  /** The size of one voice, without its delay lines. */
  readonly voiceBytes: number;
}

const sizes = new WeakMap<CompiledGraph, GraphSize>();
let lastId = 0;

function measure({
  words,
  layers,
  tableBytes,
  stateBytes,
  sharedStateBytes,
}: CompiledGraph): GraphSize {
  let instrumentBytes =
    INSTRUMENT_BYTES + words[Header.Buffers] * BUFFER_BYTES + tableBytes + sharedStateBytes;
  let voiceBytes = VOICE_BYTES + layers * LAYER_BYTES + stateBytes;
  for (let step = 0; Header.Words + step * STEP_WORDS < words.length; step++) {
    const op = words[Header.Words + step * STEP_WORDS + Step.Op];
    const unitBytes = LARGE_UNITS.includes(op) ? STEP_BYTES.largeUnit : STEP_BYTES.unit;
    const ownBytes =
      STEP_BYTES.voice + (op === Op.Sfxr ? SFXR_BYTES : 0) + (op > Op.Parameter ? unitBytes : 0);
    instrumentBytes += STEP_BYTES.instrument + (op === Op.Wavetable ? WAVETABLE_BYTES : 0);
    if (op === Op.Sum)
      [instrumentBytes, voiceBytes] = [instrumentBytes + SUM_BYTES, voiceBytes + STEP_BYTES.unit];
    if (step < words[Header.SharedStep]) voiceBytes += ownBytes;
    else instrumentBytes += ownBytes;
  }
  return { id: ++lastId, instrumentBytes, voiceBytes };
}

export function sizeOf(graph: CompiledGraph): GraphSize {
  const size = sizes.get(graph) ?? measure(graph);
  sizes.set(graph, size);
  return size;
}

export function delayBytes(seconds: number, sampleRate: number): number {
  return Float32Array.BYTES_PER_ELEMENT * Math.ceil(seconds * sampleRate);
}
