import { callStatic, host, toDictionary, type Variant } from "../binding";
import { bakeNote } from "../control/bake";
import type { Controller } from "../control/controller";
import { wavHeader } from "../formats/wav";
import type { CompiledEngine } from "./playback/compiled-engine";

const UNCOMPRESSED = 0n;
const FRAME_BYTES = 2 * Float32Array.BYTES_PER_ELEMENT;

/** An AudioStreamWAV of one note. The samples stay in Godot's arrays, where other threads need not wait. */
export function bakeWav(controller: Controller<CompiledEngine>, heldSeconds: number): Variant {
  const { native } = controller.open().port;
  const chunks: Variant[] = [];
  const frames = bakeNote(controller, heldSeconds, (count) => chunks.push(native.render(count, 0)));
  const header = wavHeader(frames, controller.sampleRate, 32);
  const file = host.packBytes(header.buffer);
  for (const chunk of chunks) file.call("append_array", chunk.call("to_byte_array"));
  file.call("resize", header.length + frames * FRAME_BYTES);
  // Godot's importer turns the floats into 16 bits, far faster than JavaScript could.
  const options = toDictionary({ "compress/mode": UNCOMPRESSED });
  return callStatic("AudioStreamWAV", "load_from_buffer", file, options);
}
