// Stereo WAV files. Every platform that Timbrel runs on is little-endian, as they are.

const FORMAT_PCM = 1;
const FORMAT_FLOAT = 3;

function ascii(text: string): Uint8Array {
  return Uint8Array.from(text, (letter) => letter.charCodeAt(0));
}

function chunk(id: string, ...parts: ArrayBufferView[]): Uint8Array {
  const size = parts.reduce((sum, part) => sum + part.byteLength, 0);
  const bytes = new Uint8Array(8 + size);
  let offset = 0;
  for (const { buffer, byteOffset, byteLength } of [ascii(id), Uint32Array.of(size), ...parts]) {
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), offset);
    offset += byteLength;
  }
  return bytes;
}

/** The "software" tag, which marks a file as one that Timbrel wrote. */
export const WAV_SIGNATURE = chunk("LIST", ascii("INFO"), chunk("ISFT", ascii("Timbrel\0")));

export function wavFile(pairs: Float32Array | Int16Array, sampleRate: number): Uint8Array {
  const frameBytes = 2 * pairs.BYTES_PER_ELEMENT;
  const format = chunk(
    "fmt ",
    Uint16Array.of(pairs instanceof Float32Array ? FORMAT_FLOAT : FORMAT_PCM, 2),
    Uint32Array.of(sampleRate, sampleRate * frameBytes),
    Uint16Array.of(frameBytes, 8 * pairs.BYTES_PER_ELEMENT),
  );
  return chunk("RIFF", ascii("WAVE"), format, WAV_SIGNATURE, chunk("data", pairs));
}

/** A 16-bit WAV file of stereo pairs, with the samples that Godot's `bake()` would give. */
export function encodeWav(pairs: Float32Array, sampleRate: number): Uint8Array {
  const toInteger = (sample: number): number => Math.min(Math.max(32768 * sample, -32768), 32767);
  return wavFile(Int16Array.from(pairs, toInteger), sampleRate);
}
