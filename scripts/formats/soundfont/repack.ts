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

/** How the caller's own kind of byte array is handled. In Godot those stay outside JavaScript. */
export interface ByteArrays<Bytes> {
  sourceOf(bytes: Bytes): ByteSource;
  from(bytes: Uint8Array): Bytes;
  slice(bytes: Bytes, start: number, end: number): Bytes;
  join(pieces: Bytes[]): Bytes;
  /** Decodes an Ogg Vorbis file to 16-bit mono samples. Returns undefined if it is not one. */
  decodeVorbis(file: Bytes): Bytes | undefined;
}

export interface Repacking {
  /** The indices of the presets and samples to keep. Without this, everything is kept. */
  readonly used?: { readonly presets: ReadonlySet<number>; readonly samples: ReadonlySet<number> };
  /** This is called with the progress, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

function chunkHead(tag: string, size: number, listTag = ""): Uint8Array {
  const bytes = Uint8Array.from(`${tag}size${listTag}`, (letter) => letter.charCodeAt(0));
  viewOf(bytes).setUint32(4, size + listTag.length, true);
  return bytes;
}

function copyOf({ buffer, byteOffset, byteLength }: DataView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength).slice();
}

/** Returns the samples' bytes and their low bytes, and writes where they now lie into `headers`. */
function gatherSamples<Bytes>(
  arrays: ByteArrays<Bytes>,
  bytes: Bytes,
  file: SoundFontFile,
  headers: DataView,
  { used, onProgress }: Repacking,
): { samples: Bytes[]; lowBytes: Bytes[] } {
  const gathered = { samples: [] as Bytes[], lowBytes: [] as Bytes[] };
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
      gathered.samples.push(samples);
      if (lowBytes)
        gathered.lowBytes.push(arrays.slice(bytes, lowBytes.offset + start, lowBytes.offset + end));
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
  return gathered;
}

/** Writes the SoundFont again. `file` must be the checked tables of `bytes`. */
export function repack<Bytes>(
  arrays: ByteArrays<Bytes>,
  bytes: Bytes,
  file: SoundFontFile,
  options: Repacking,
): Bytes {
  const sizeOf = (pieces: Bytes[]): number =>
    pieces.reduce((sum, piece) => sum + arrays.sourceOf(piece).size, 0);
  const chunk = (tag: string, pieces: Bytes[], listTag = ""): Bytes[] => {
    const size = sizeOf(pieces);
    return [
      arrays.from(chunkHead(tag, size, listTag)),
      ...pieces,
      arrays.from(new Uint8Array(size % 2)),
    ];
  };
  const tables = Object.fromEntries(
    Object.entries(file.tables).map(([name, view]) => [name, copyOf(view)]),
  );
  for (let index = 0; options.used && index < recordCount(file, "phdr"); index++)
    if (!options.used.presets.has(index))
      viewOf(tables.phdr).setUint16(index * RECORD_BYTES.phdr + PRESET.program, NO_PROGRAM, true);
  const { samples, lowBytes } = gatherSamples(arrays, bytes, file, viewOf(tables.shdr), options);
  const lists = [
    chunk("LIST", chunk("ifil", [arrays.from(Uint8Array.of(2, 0, 4, 0))]), "INFO"),
    chunk(
      "LIST",
      [...chunk("smpl", samples), ...(lowBytes.length > 0 ? chunk("sm24", lowBytes) : [])],
      "sdta",
    ),
    chunk(
      "LIST",
      Object.entries(tables).flatMap(([name, table]) => chunk(name, [arrays.from(table)])),
      "pdta",
    ),
  ];
  return arrays.join(chunk("RIFF", lists.flat(), "sfbk"));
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
