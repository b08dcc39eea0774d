// The records of a SoundFont's tables: presets, instruments, zones and samples.

import { InputError } from "../../checks";
import { Generator } from "../../engine/soundfont/protocol";
import { decodeText } from "../midi/text";
import {
  RECORD_BYTES,
  recordCount,
  refuseDamaged,
  type SoundFontFile,
  type TableName,
} from "./file";

/** The SoundFont's bank that holds its kits. */
export const KIT_BANK = 128;
/** This limits a preset's zones, where each counts once for every zone of its instrument. */
export const MAX_PRESET_ZONES = 8192;
const MAX_MODULATORS = 64;
const NAME_BYTES = 20;
const IS_COMPRESSED = 0x10;
const IS_IN_ROM = 0x8000;

/** Where the fields lie in their records, in bytes. */
export const PRESET = { program: 20, bank: 22, zone: 24 };
export const SAMPLE = {
  start: 20,
  end: 24,
  loopStart: 28,
  loopEnd: 32,
  rate: 36,
  key: 40,
  cents: 41,
  type: 44,
};
const INSTRUMENT_ZONE = 20;

/** The tables of the two levels, and the generator that ends a zone of each. */
const LEVELS = {
  preset: {
    head: "phdr",
    zone: PRESET.zone,
    bags: "pbag",
    generators: "pgen",
    modulators: "pmod",
    last: Generator.Instrument,
    target: "inst",
  },
  instrument: {
    head: "inst",
    zone: INSTRUMENT_ZONE,
    bags: "ibag",
    generators: "igen",
    modulators: "imod",
    last: Generator.Sample,
    target: "shdr",
  },
} as const;
type Level = keyof typeof LEVELS;

export interface PresetHeader {
  readonly index: number;
  readonly name: string;
  readonly program: number;
  readonly bank: number;
}

/**
 * A sample's positions are in frames. For a compressed sample, `start` and `end` are in bytes, and
 * the loop is in frames from its own start.
 */
export interface SampleHeader {
  readonly start: number;
  readonly end: number;
  readonly loopStart: number;
  readonly loopEnd: number;
  readonly rate: number;
  readonly key: number;
  readonly cents: number;
  readonly isCompressed: boolean;
  readonly isInRom: boolean;
}

/** Source, destination, amount, amount source and transform. */
export type ModulatorRecord = readonly [number, number, number, number, number];

/** A zone with its level's global zone folded in. */
export interface ZoneRecord {
  /** The index of its instrument, or of its sample. */
  readonly target: number;
  readonly generators: ReadonlyMap<number, number>;
  /** The zone's modulators, by their `identityOf`. */
  readonly modulators: ReadonlyMap<string, ModulatorRecord>;
}

/**
 * Modulators with the same identity replace each other within a level, and add up between the
 * preset and the instrument.
 */
export function identityOf([source, destination, , amountSource]: ModulatorRecord): string {
  return `${source} ${destination} ${amountSource}`;
}

function word(file: SoundFontFile, table: TableName, record: number, offset: number): number {
  return file.tables[table].getUint16(record * RECORD_BYTES[table] + offset, true);
}

export function presetHeaders(file: SoundFontFile): PresetHeader[] {
  const { buffer, byteOffset } = file.tables.phdr;
  return Array.from({ length: recordCount(file, "phdr") }, (_, index) => {
    const name = new Uint8Array(buffer, byteOffset + index * RECORD_BYTES.phdr, NAME_BYTES);
    return {
      index,
      name: decodeText(name.subarray(0, name.includes(0) ? name.indexOf(0) : NAME_BYTES)),
      program: word(file, "phdr", index, PRESET.program),
      bank: word(file, "phdr", index, PRESET.bank),
    };
  }).filter(({ program, bank }) => program <= 127 && bank <= KIT_BANK);
}

export function sampleHeader({ tables: { shdr } }: SoundFontFile, index: number): SampleHeader {
  const at = index * RECORD_BYTES.shdr;
  const type = shdr.getUint16(at + SAMPLE.type, true);
  return {
    start: shdr.getUint32(at + SAMPLE.start, true),
    end: shdr.getUint32(at + SAMPLE.end, true),
    loopStart: shdr.getUint32(at + SAMPLE.loopStart, true),
    loopEnd: shdr.getUint32(at + SAMPLE.loopEnd, true),
    rate: shdr.getUint32(at + SAMPLE.rate, true),
    key: shdr.getUint8(at + SAMPLE.key),
    cents: shdr.getInt8(at + SAMPLE.cents),
    isCompressed: (type & IS_COMPRESSED) !== 0,
    isInRom: (type & IS_IN_ROM) !== 0,
  };
}

/** The type of a sample once it is no longer compressed. */
export function plainSampleType(file: SoundFontFile, index: number): number {
  return word(file, "shdr", index, SAMPLE.type) & ~IS_COMPRESSED;
}

export function hasCompressedSamples(file: SoundFontFile): boolean {
  for (let index = 0; index < recordCount(file, "shdr"); index++)
    if (word(file, "shdr", index, SAMPLE.type) & IS_COMPRESSED) return true;
  return false;
}

/** Returns the zones of one preset or instrument. The file must have passed `checkTables`. */
export function zonesOf(file: SoundFontFile, level: Level, index: number): ZoneRecord[] {
  const { head, zone, bags, generators, modulators, last } = LEVELS[level];
  const [firstBag, endBag] = [word(file, head, index, zone), word(file, head, index + 1, zone)];
  const zones: ZoneRecord[] = [];
  let global: Partial<ZoneRecord> = {};
  for (let bag = firstBag; bag < endBag; bag++) {
    const own = { generators: new Map(global.generators), modulators: new Map(global.modulators) };
    let target: number | undefined;
    for (
      let at = word(file, bags, bag, 0), end = word(file, bags, bag + 1, 0);
      at < end && target === undefined;
      at++
    ) {
      const [generator, amount] = [word(file, generators, at, 0), word(file, generators, at, 2)];
      if (generator === last) target = amount;
      else if (generator < Generator.Count) own.generators.set(generator, (amount << 16) >> 16);
    }
    for (let at = word(file, bags, bag, 2), end = word(file, bags, bag + 1, 2); at < end; at++) {
      const field = (offset: number): number => word(file, modulators, at, offset);
      const record: ModulatorRecord = [
        field(0),
        field(2),
        (field(4) << 16) >> 16,
        field(6),
        field(8),
      ];
      if (own.modulators.size < MAX_MODULATORS) own.modulators.set(identityOf(record), record);
    }
    if (target !== undefined) zones.push({ ...own, target });
    else if (bag === firstBag) global = own;
  }
  return zones;
}

function checkIndices(
  file: SoundFontFile,
  table: TableName,
  offset: number,
  into: TableName,
  extra: number,
): void {
  const [view, step] = [file.tables[table], RECORD_BYTES[table]];
  const highest = recordCount(file, into) + extra;
  for (let [at, last] = [offset, 0]; at < view.byteLength; at += step) {
    const index = view.getUint16(at, true);
    if (index < last || index > highest)
      refuseDamaged(`its table "${table}" points outside "${into}"`);
    last = index;
  }
}

function checkLevel(file: SoundFontFile, level: Level): void {
  const { head, zone, bags, generators, modulators, last, target } = LEVELS[level];
  checkIndices(file, head, zone, bags, 0);
  // Some files leave out the record that closes these two tables.
  checkIndices(file, bags, 0, generators, 1);
  checkIndices(file, bags, 2, modulators, 1);
  const [view, count] = [file.tables[generators], recordCount(file, target)];
  for (let at = 0; at < view.byteLength; at += RECORD_BYTES[generators])
    if (view.getUint16(at, true) === last && view.getUint16(at + 2, true) >= count)
      refuseDamaged(`a zone of a ${level} points outside "${target}"`);
}

function checkZoneCounts(file: SoundFontFile): void {
  const firstGenerator = (preset: number): number =>
    word(file, "pbag", word(file, "phdr", preset, PRESET.zone), 0);
  for (let preset = 0; preset < recordCount(file, "phdr"); preset++) {
    let zones = 0;
    for (let at = firstGenerator(preset), end = firstGenerator(preset + 1); at < end; at++) {
      if (word(file, "pgen", at, 0) !== Generator.Instrument) continue;
      const instrument = word(file, "pgen", at, 2);
      zones +=
        word(file, "inst", instrument + 1, INSTRUMENT_ZONE) -
        word(file, "inst", instrument, INSTRUMENT_ZONE);
    }
    if (zones > MAX_PRESET_ZONES)
      throw new InputError(
        `A preset of this SoundFont has ${zones} zones. The limit is ${MAX_PRESET_ZONES}.`,
      );
  }
}

/** Checks that no index in the file points outside it. */
export function checkTables(file: SoundFontFile): void {
  for (const table of ["phdr", "inst", "shdr"] as const)
    if (recordCount(file, table) > 2 ** 16) refuseDamaged(`its table "${table}" is too long`);
  checkLevel(file, "preset");
  checkLevel(file, "instrument");
  checkZoneCounts(file);
  for (let index = 0; index < recordCount(file, "shdr"); index++) {
    const { start, end, isCompressed, isInRom } = sampleHeader(file, index);
    if (
      !isInRom &&
      (start > end || end > (isCompressed ? file.samples.size : file.samples.size >> 1))
    )
      refuseDamaged(`sample ${index} lies outside its samples`);
  }
}
