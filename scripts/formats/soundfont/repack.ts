// Writes a SoundFont anew with other samples: those of an .sf3 decoded, or the unused ones left out.

import { InputError } from "../../checks";
import {
  type ByteSource,
  checkSoundFontSize,
  RECORD_BYTES,
  readSoundFontFile,
  recordCount,
  refuseDamaged,
  type SoundFontFile,
  viewOf,
} from "./file";
import {
  checkTables,
  hasCompressedSamples,
  PRESET,
  plainSampleType,
  SAMPLE,
  sampleHeader,
} from "./tables";

/** No program has this number, so a preset that is given it is left out. */
const NO_PROGRAM = 0xffff;
const CHUNK_HEAD_BYTES = 8;

/** Collects the bytes of a file. */
export interface ByteWriter<Bytes> {
  append(piece: Bytes): void;
  /** Replaces four bytes that have been appended. */
  setUint32(offset: number, value: number): void;
  finish(): Bytes;
}

/** How the caller's own kind of byte array is handled. In Godot those stay outside JavaScript. */
export interface ByteArrays<Bytes> {
  sourceOf(bytes: Bytes): ByteSource;
  from(bytes: Uint8Array): Bytes;
  slice(bytes: Bytes, start: number, end: number): Bytes;
  newWriter(): ByteWriter<Bytes>;
  /** Decodes an Ogg Vorbis file to 16-bit mono samples. Returns undefined if it is not one. */
  decodeVorbis(file: Bytes): Bytes | undefined;
}

export interface Repacking {
  /** The indices of the presets and samples to keep. Without this, everything is kept. */
  readonly used?: { readonly presets: ReadonlySet<number>; readonly samples: ReadonlySet<number> };
  /** This is called with the progress, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

/** Writes RIFF's nested chunks. Each piece is appended at once, so a large file is in memory only once. */
class ChunkWriter<Bytes> {
  private readonly writer: ByteWriter<Bytes>;
  private size = 0;

  constructor(private readonly arrays: ByteArrays<Bytes>) {
    this.writer = arrays.newWriter();
  }

  append(piece: Bytes): void {
    this.size += this.arrays.sourceOf(piece).size;
    this.writer.append(piece);
  }

  appendBytes(bytes: Iterable<number>): void {
    this.append(this.arrays.from(Uint8Array.from(bytes)));
  }

  chunk(tag: string, listTag: string, writeBody: () => void): void {
    const bodyOffset = this.size + CHUNK_HEAD_BYTES;
    this.appendBytes([...`${tag}size${listTag}`].map((letter) => letter.charCodeAt(0)));
    writeBody();
    this.writer.setUint32(bodyOffset - 4, this.size - bodyOffset);
    if (this.size % 2 === 1) this.appendBytes([0]);
  }

  finish(): Bytes {
    return this.writer.finish();
  }
}

function copyOf({ buffer, byteOffset, byteLength }: DataView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength).slice();
}

/** Writes the samples, and notes where they now lie in `headers`. Returns their low bytes. */
function writeSamples<Bytes>(
  arrays: ByteArrays<Bytes>,
  bytes: Bytes,
  file: SoundFontFile,
  out: ChunkWriter<Bytes>,
  headers: DataView,
  { used, onProgress }: Repacking,
): Bytes[] {
  const lowPieces: Bytes[] = [];
  const lowBytes = hasCompressedSamples(file) ? undefined : file.lowBytes;
  const count = recordCount(file, "shdr");
  let frames = 0;
  for (let index = 0; index < count; index++) {
    const { start, end, loopStart, loopEnd, isCompressed, isInRom } = sampleHeader(file, index);
    const first = frames;
    if (!isInRom && start < end && (used?.samples.has(index) ?? true)) {
      const width = isCompressed ? 1 : 2;
      const stored = arrays.slice(
        bytes,
        file.samples.offset + width * start,
        file.samples.offset + width * end,
      );
      const samples = isCompressed
        ? (arrays.decodeVorbis(stored) ?? refuseDamaged(`sample ${index} is not Ogg Vorbis`))
        : stored;
      frames += arrays.sourceOf(samples).size >> 1;
      checkSoundFontSize((lowBytes ? 3 : 2) * frames);
      out.append(samples);
      if (lowBytes)
        lowPieces.push(arrays.slice(bytes, lowBytes.offset + start, lowBytes.offset + end));
    }
    const moved = (frame: number): number =>
      Math.max(Math.min(first + frame - (isCompressed ? 0 : start), frames), first);
    const at = index * RECORD_BYTES.shdr;
    headers.setUint32(at + SAMPLE.start, first, true);
    headers.setUint32(at + SAMPLE.end, frames, true);
    headers.setUint32(at + SAMPLE.loopStart, moved(loopStart), true);
    headers.setUint32(at + SAMPLE.loopEnd, moved(loopEnd), true);
    headers.setUint16(at + SAMPLE.type, plainSampleType(file, index), true);
    onProgress?.((index + 1) / count);
  }
  return lowPieces;
}

/** Writes the SoundFont again. `file` must be the checked tables of `bytes`. */
export function repack<Bytes>(
  arrays: ByteArrays<Bytes>,
  bytes: Bytes,
  file: SoundFontFile,
  options: Repacking,
): Bytes {
  const tables = Object.fromEntries(
    Object.entries(file.tables).map(([name, view]) => [name, copyOf(view)]),
  );
  for (let index = 0; options.used && index < recordCount(file, "phdr"); index++)
    if (!options.used.presets.has(index))
      viewOf(tables.phdr).setUint16(index * RECORD_BYTES.phdr + PRESET.program, NO_PROGRAM, true);
  const out = new ChunkWriter(arrays);
  const writeSampleList = (): void => {
    let lowPieces: Bytes[] = [];
    out.chunk("smpl", "", () => {
      lowPieces = writeSamples(arrays, bytes, file, out, viewOf(tables.shdr), options);
    });
    if (lowPieces.length === 0) return;
    out.chunk("sm24", "", () => {
      for (const piece of lowPieces) out.append(piece);
    });
  };
  out.chunk("RIFF", "sfbk", () => {
    out.chunk("LIST", "INFO", () => out.chunk("ifil", "", () => out.appendBytes([2, 0, 4, 0])));
    out.chunk("LIST", "sdta", writeSampleList);
    out.chunk("LIST", "pdta", () => {
      for (const [name, table] of Object.entries(tables))
        out.chunk(name, "", () => out.append(arrays.from(table)));
    });
  });
  return out.finish();
}

/** Checks a file, and decodes its samples if they are compressed. Throws an `InputError` if it cannot be played. */
export function openSoundFont<Bytes>(
  arrays: ByteArrays<Bytes>,
  given: Bytes,
  options: Repacking = {},
): { bytes: Bytes; file: SoundFontFile } {
  const file = readSoundFontFile(arrays.sourceOf(given));
  checkTables(file);
  if (recordCount(file, "phdr") === 0) throw new InputError("This SoundFont has no presets.");
  if (!hasCompressedSamples(file)) return { bytes: given, file };
  const bytes = repack(arrays, given, file, options);
  return { bytes, file: readSoundFontFile(arrays.sourceOf(bytes)) };
}
