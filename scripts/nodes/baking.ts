import { callStatic, host, toBuffer, toDictionary, type Variant } from "../binding";
import { bakeNote } from "../control/bake";
import type { Controller } from "../control/controller";
import { bakeLoop, bakeSong, crossfade } from "../control/song/bake";
import { MAX_AUDIO_SECONDS } from "../engine/protocol";
import { wavHeader } from "../formats/wav";
import type { Composition } from "../sequence/composition";
import { CompiledEngine } from "./playback/compiled-engine";

const UNCOMPRESSED = 0n;
const LOOP_FORWARD = 1;
const FRAME_BYTES = 2 * Float32Array.BYTES_PER_ELEMENT;

/**
 * Joins the chunks' bytes in Godot's own arrays, so that other threads need not wait for JavaScript
 * meanwhile.
 */
function bytesOf(chunks: readonly Variant[]): Variant {
  const bytes = host.packBytes(new ArrayBuffer(0));
  for (const chunk of chunks) bytes.call("append_array", chunk.call("to_byte_array"));
  return bytes;
}

function toWav(samples: Variant, frames: number, sampleRate: number): Variant {
  const header = wavHeader(frames, sampleRate, 32);
  const file = host.packBytes(header.buffer);
  file.call("append_array", samples);
  file.call("resize", header.length + frames * FRAME_BYTES);
  // Godot's importer turns the floats into 16 bits, far faster than JavaScript could.
  const options = toDictionary({ "compress/mode": UNCOMPRESSED });
  return callStatic("AudioStreamWAV", "load_from_buffer", file, options);
}

/** An AudioStreamWAV of one note. */
export function bakeWav(
  controller: Controller<CompiledEngine>,
  heldSeconds: number,
  delaySeconds: number,
): Variant {
  const { native } = controller.open().port;
  const chunks: Variant[] = [];
  const frames = bakeNote(
    controller,
    heldSeconds,
    (count) => chunks.push(native.render(count, 0)),
    delaySeconds,
  );
  return toWav(bytesOf(chunks), frames, controller.sampleRate);
}

export function bakeSongWav(song: Composition, sampleRate: number): Variant {
  const chunks: Variant[] = [];
  const frames = bakeSong(
    song,
    { sampleRate, longestSeconds: MAX_AUDIO_SECONDS },
    CompiledEngine.build,
    ({ native }, count) => chunks.push(native.render(count, 0)),
  );
  return toWav(bytesOf(chunks), frames, sampleRate);
}

export function bakeLoopWav(song: Composition, sampleRate: number): Variant {
  const chunks: Variant[] = [];
  const { begin, end, fadeFrames } = bakeLoop(
    song,
    { sampleRate, longestSeconds: MAX_AUDIO_SECONDS },
    CompiledEngine.build,
    ({ native }, count) => chunks.push(native.render(count, 0)),
  );
  const samples = bytesOf(chunks.splice(0));
  const slice = (from: number, to: number): Variant =>
    samples.call("slice", from * FRAME_BYTES, to * FRAME_BYTES);
  const ending = new Float32Array(toBuffer(slice(end - fadeFrames, end)));
  crossfade(ending, new Float32Array(toBuffer(slice(begin - fadeFrames, begin))));
  samples.call("resize", (end - fadeFrames) * FRAME_BYTES);
  samples.call("append_array", host.packBytes(ending.buffer));
  // Godot plays the frame at loop_end too, in place of the one at loop_begin.
  samples.call("append_array", slice(begin, begin + 1));
  const wav = toWav(samples, end + 1, sampleRate);
  wav.call("set_loop_mode", LOOP_FORWARD);
  wav.call("set_loop_begin", begin);
  wav.call("set_loop_end", end);
  return wav;
}
