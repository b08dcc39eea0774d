// Stereo WAV files. Every platform that Timbrel runs on is little-endian, as they are.

const FORMAT_PCM = 1;
const BITS = 16;

function ascii(text: string): Uint8Array {
  return Uint8Array.from(text, (letter) => letter.charCodeAt(0));
}

/** `moreBytes` are counted in the chunk's size, and left for the caller to append. */
function chunk(id: string, parts: ArrayBufferView[], moreBytes = 0): Uint8Array<ArrayBuffer> {
  const size = parts.reduce((sum, part) => sum + part.byteLength, 0);
  const bytes = new Uint8Array(8 + size);
  let offset = 0;
  for (const part of [ascii(id), Uint32Array.of(size + moreBytes), ...parts]) {
    bytes.set(new Uint8Array(part.buffer, part.byteOffset, part.byteLength), offset);
    offset += part.byteLength;
  }
  return bytes;
}

/** The "software" tag, which marks a file as one that Timbrel wrote. */
export const WAV_SIGNATURE = chunk("LIST", [ascii("INFO"), chunk("ISFT", [ascii("Timbrel\0")])]);

/** Returns everything that comes before the samples, which are 16-bit integers. */
export function wavHeader(frames: number, sampleRate: number): Uint8Array<ArrayBuffer> {
  const frameBytes = (2 * BITS) / 8;
  const format = chunk("fmt ", [
    Uint16Array.of(FORMAT_PCM, 2),
    Uint32Array.of(sampleRate, sampleRate * frameBytes),
    Uint16Array.of(frameBytes, BITS),
  ]);
  const dataBytes = frames * frameBytes;
  return chunk(
    "RIFF",
    [ascii("WAVE"), format, WAV_SIGNATURE, chunk("data", [], dataBytes)],
    dataBytes,
  );
}

/** The samples that Godot's `bake()` would give. @internal */
export function toSixteenBits(samples: Float32Array): Uint8Array {
  const integers = new Int16Array(samples.length);
  for (let i = 0; i < samples.length; i++)
    integers[i] = Math.min(Math.max(32768 * samples[i], -32768), 32767);
  return new Uint8Array(integers.buffer);
}

/** A 16-bit WAV file of stereo pairs. */
export function encodeWav(pairs: Float32Array, sampleRate: number): Uint8Array {
  const header = wavHeader(pairs.length / 2, sampleRate);
  const file = new Uint8Array(header.length + 2 * pairs.length);
  file.set(header);
  file.set(toSixteenBits(pairs), header.length);
  return file;
}
