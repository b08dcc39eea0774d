import { toPcm16 } from "../patch/bake";

/** Marks a file as one that Timbrel may overwrite. It is the WAV's "software" tag. */
const SOFTWARE = "Timbrel\0";

function chunk(id: string, ...parts: (string | Uint8Array)[]): Buffer {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const header = Buffer.alloc(8, id);
  header.writeUInt32LE(body.length, 4);
  return Buffer.concat([header, body]);
}

const SIGNATURE = chunk("LIST", "INFO", chunk("ISFT", SOFTWARE));

/** A 16-bit WAV file of stereo pairs. */
export function encodeWav(pairs: Float32Array, sampleRate: number): Uint8Array {
  const format = Buffer.alloc(16);
  format.writeUInt16LE(1, 0); // PCM
  format.writeUInt16LE(2, 2); // channels
  format.writeUInt32LE(sampleRate, 4);
  format.writeUInt32LE(4 * sampleRate, 8); // bytes a second
  format.writeUInt16LE(4, 12); // bytes a frame
  format.writeUInt16LE(16, 14); // bits a sample
  const data = chunk("data", new Uint8Array(toPcm16([pairs]).buffer));
  return chunk("RIFF", "WAVE", chunk("fmt ", format), SIGNATURE, data);
}

export function isOwnWav(bytes: Buffer): boolean {
  return bytes.subarray(0, 128).includes(SIGNATURE);
}
