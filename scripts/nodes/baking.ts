import { callStatic, host, toDictionary, type Variant } from "../binding";
import { bakeNote, bakeSong } from "../control/bake";
import type { Controller } from "../control/controller";
import { MAX_AUDIO_SECONDS } from "../engine/protocol";
import { wavHeader } from "../formats/wav";
import type { Composition } from "../sequence/composition";
import { CompiledEngine } from "./playback/compiled-engine";

const UNCOMPRESSED = 0n;
const FRAME_BYTES = 2 * Float32Array.BYTES_PER_ELEMENT;

/** The samples stay in Godot's arrays, where other threads need not wait. */
function toWav(chunks: readonly Variant[], frames: number, sampleRate: number): Variant {
  const header = wavHeader(frames, sampleRate, 32);
  const file = host.packBytes(header.buffer);
  for (const chunk of chunks) file.call("append_array", chunk.call("to_byte_array"));
  file.call("resize", header.length + frames * FRAME_BYTES);
  // Godot's importer turns the floats into 16 bits, far faster than JavaScript could.
  const options = toDictionary({ "compress/mode": UNCOMPRESSED });
  return callStatic("AudioStreamWAV", "load_from_buffer", file, options);
}

/** An AudioStreamWAV of one note. */
export function bakeWav(controller: Controller<CompiledEngine>, heldSeconds: number): Variant {
  const { native } = controller.open().port;
  const chunks: Variant[] = [];
  const frames = bakeNote(controller, heldSeconds, (count) => chunks.push(native.render(count, 0)));
  return toWav(chunks, frames, controller.sampleRate);
}

export function bakeSongWav(song: Composition, sampleRate: number): Variant {
  const chunks: Variant[] = [];
  const frames = bakeSong(
    song,
    { sampleRate, longestSeconds: MAX_AUDIO_SECONDS },
    CompiledEngine.build,
    ({ native }, count) => chunks.push(native.render(count, 0)),
  );
  return toWav(chunks, frames, sampleRate);
}
