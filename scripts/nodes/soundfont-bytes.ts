// A SoundFont's bytes in Godot's own arrays, and its compressed samples through Godot's own decoder.

import { callStatic, host, toBuffer, type Variant } from "../binding";
import { MAX_AUDIO_SECONDS } from "../engine/protocol";
import type { ByteArrays } from "../formats/soundfont/repack";
import { playThrough } from "./recordings";

/** An Ogg Vorbis file starts with a page of one segment, which is the header that holds its rate. */
const VORBIS_START = /^OggS.{24}.vorbis/s;
const RATE_BYTE = 40;

function read(bytes: Variant, offset: number, length: number): Uint8Array {
  return new Uint8Array(toBuffer(bytes.call("slice", offset, offset + length)));
}

function decodeVorbis(file: Variant): Variant | undefined {
  const head = read(file, 0, RATE_BYTE + 4);
  if (head.length < RATE_BYTE + 4 || !VORBIS_START.test(String.fromCharCode(...head)))
    return undefined;
  const rate = new DataView(head.buffer).getUint32(RATE_BYTE, true);
  const stream = callStatic<Variant | null>("AudioStreamOggVorbis", "load_from_buffer", file);
  const seconds = stream?.call<number>("get_length") ?? 0;
  if (!stream || !(seconds > 0 && seconds <= MAX_AUDIO_SECONDS)) return undefined;
  const frames = playThrough(stream, seconds, rate);
  return frames && host.toSixteenBits(frames, frames.call("size"), false);
}

export const GODOT_ARRAYS: ByteArrays<Variant> = {
  sourceOf: (bytes) => ({
    size: bytes.call("size"),
    read: (offset, length) => read(bytes, offset, length),
  }),
  from: (bytes) => host.packBytes(bytes.slice().buffer),
  slice: (bytes, start, end) => bytes.call("slice", start, end),
  newWriter() {
    const bytes = host.packBytes(new ArrayBuffer(0));
    return {
      append: (piece) => bytes.call("append_array", piece),
      setUint32: (offset, value) => bytes.call("encode_u32", offset, value),
      finish: () => bytes,
    };
  },
  decodeVorbis,
};
