// The chunks of a SoundFont's file. Only its tables are read: the samples stay where they are. npm's
// readers take the whole file into JavaScript's heap, which could not hold 150 MB for every bank.

import { InputError } from "../../checks";

export const SOUNDFONT_NAME = /\.sf[23]$/i;
/** The engine counts a file's bytes in 31 bits. */
export const MAX_SOUNDFONT_BYTES = 2000 * 2 ** 20;
/** All tables but one have 16-bit indices, so a valid file's tables are far smaller than this. */
const MAX_TABLE_BYTES = 16 * 2 ** 20;
const MAX_CHUNKS = 256;

/** The bytes of one record of each table. Each table ends with a record that only closes the one before. */
export const RECORD_BYTES = {
  phdr: 38,
  pbag: 4,
  pmod: 10,
  pgen: 4,
  inst: 22,
  ibag: 4,
  imod: 10,
  igen: 4,
  shdr: 46,
};
export type TableName = keyof typeof RECORD_BYTES;

/** Bytes that may lie outside JavaScript. */
export interface ByteSource {
  readonly size: number;
  read(offset: number, length: number): Uint8Array;
}

export interface Span {
  readonly offset: number;
  readonly size: number;
}

export interface SoundFontFile {
  /** The sample data: 16-bit samples, or Ogg Vorbis files in an .sf3. */
  readonly samples: Span;
  /** The further 8 bits of 24-bit samples. */
  readonly lowBytes: Span | undefined;
  readonly tables: Record<TableName, DataView>;
}

export function checkSoundFontSize(bytes: number): void {
  if (bytes > MAX_SOUNDFONT_BYTES)
    throw new InputError(
      `The SoundFont is too large: it has ${bytes} bytes of samples, and the limit is 2000 MB.`,
    );
}

export function refuseDamaged(problem: string): never {
  throw new InputError(`This SoundFont is damaged: ${problem}.`);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function sourceOf(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

export function recordCount({ tables }: SoundFontFile, name: TableName): number {
  return tables[name].byteLength / RECORD_BYTES[name] - 1;
}

function tagOf(bytes: Uint8Array, at: number): string {
  return String.fromCharCode(...bytes.subarray(at, at + 4));
}

/** Lists the chunks in a span by their tags. A LIST chunk is listed under its list type. */
function chunksIn(source: ByteSource, { offset, size }: Span): Map<string, Span> {
  const chunks = new Map<string, Span>();
  const end = offset + size;
  for (let [at, count] = [offset, 0]; at + 8 <= end && count < MAX_CHUNKS; count++) {
    const head = source.read(at, Math.min(13, end - at));
    const bytes = viewOf(head).getUint32(4, true);
    if (at + 8 + bytes > end)
      refuseDamaged(`its chunk ${JSON.stringify(tagOf(head, 0))} runs past its end`);
    const skipped = tagOf(head, 0) === "LIST" && bytes >= 4 ? 12 : 8;
    chunks.set(tagOf(head, skipped === 12 ? 8 : 0), {
      offset: at + skipped,
      size: bytes + 8 - skipped,
    });
    at += 8 + bytes;
    // A chunk of odd size is followed by a zero, except in the .sf3 files that leave it out.
    if (bytes % 2 === 1 && at < end && source.read(at, 1)[0] === 0) at++;
  }
  return chunks;
}

function needed(chunks: Map<string, Span>, tag: string): Span {
  return chunks.get(tag) ?? refuseDamaged(`it has no chunk "${tag}"`);
}

export function readSoundFontFile(source: ByteSource): SoundFontFile {
  checkSoundFontSize(source.size);
  const head = source.read(0, Math.min(12, source.size));
  if (tagOf(head, 0) !== "RIFF" || tagOf(head, 8) !== "sfbk")
    throw new InputError('This is not a SoundFont: it does not start with "RIFF" and "sfbk".');
  const size = viewOf(head).getUint32(4, true) + 8;
  if (size > source.size)
    throw new InputError(
      `This SoundFont is cut short: it has ${source.size} of its ${size} bytes.`,
    );
  const lists = chunksIn(source, { offset: 12, size: size - 12 });
  const version = needed(chunksIn(source, needed(lists, "INFO")), "ifil");
  const major = version.size >= 2 ? viewOf(source.read(version.offset, 2)).getUint16(0, true) : 0;
  if (major !== 2 && major !== 3)
    throw new InputError(`This SoundFont has version ${major}. Expected 2 or 3.`);

  const sampleChunks = chunksIn(source, needed(lists, "sdta"));
  const tableChunks = chunksIn(source, needed(lists, "pdta"));
  const tables = Object.entries(RECORD_BYTES).map(([name, recordBytes]) => {
    const { offset, size } = needed(tableChunks, name);
    const isValid =
      size % recordBytes === 0 && size <= MAX_TABLE_BYTES && (size > 0 || name.endsWith("mod"));
    return [
      name,
      isValid
        ? viewOf(source.read(offset, size))
        : refuseDamaged(`its table "${name}" has ${size} bytes`),
    ];
  });
  const [samples, lowBytes] = [needed(sampleChunks, "smpl"), sampleChunks.get("sm24")];
  return {
    samples,
    lowBytes: lowBytes && lowBytes.size >= samples.size >> 1 ? lowBytes : undefined,
    tables: Object.fromEntries(tables),
  };
}
