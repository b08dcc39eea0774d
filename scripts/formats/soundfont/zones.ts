// Joins a preset's zones with those of its instruments, as SoundFont 2.04 lays down in sections 8.5 and 9.

import { MAX_STAGE_SECONDS } from "../../engine/protocol";
import {
  EnvelopeWord,
  Generator,
  IS_CONTROLLER,
  KeyEntry,
  MAX_LAYERS,
  Modulator,
  Source,
  TableHeader,
  Zone,
} from "../../engine/soundfont/protocol";
import { Control, KEYS } from "../../sequence/midi-numbers";
import type { SoundFontFile } from "./file";
import { identityOf, type ModulatorRecord, sampleHeader, type ZoneRecord, zonesOf } from "./tables";

/** E-mu's hardware took 0.4 dB for each decibel of a zone's attenuation, and every SoundFont is balanced for that. */
const ATTENUATION_SCALE = 0.4;
const MIDDLE_KEY = 60;
/** To estimate the length of a tail, a sample is assumed to be played no slower than this. */
const SLOWEST_USUAL_SPEED = 0.25;

const DEFAULTS = new Float64Array(Generator.Count);
DEFAULTS[Generator.Cutoff] = 13500;
DEFAULTS[Generator.ScaleTuning] = 100;
for (const generator of [Generator.Key, Generator.Velocity, Generator.RootKey])
  DEFAULTS[generator] = -1;
for (const generator of [Generator.ModLfoDelay, Generator.VibratoLfoDelay])
  DEFAULTS[generator] = -12000;
for (const envelope of [Generator.ModEnvelope, Generator.VolumeEnvelope])
  for (let stage = EnvelopeWord.Delay; stage <= EnvelopeWord.Release; stage++)
    DEFAULTS[envelope + stage] = stage === EnvelopeWord.Sustain ? 0 : -12000;

/** A preset's zone may not set these. */
const INSTRUMENT_ONLY = new Set([
  Generator.StartOffset,
  Generator.EndOffset,
  Generator.LoopStartOffset,
  Generator.LoopEndOffset,
  Generator.StartCoarseOffset,
  Generator.EndCoarseOffset,
  Generator.LoopStartCoarseOffset,
  Generator.LoopEndCoarseOffset,
  Generator.Key,
  Generator.Velocity,
  Generator.LoopMode,
  Generator.ExclusiveClass,
  Generator.RootKey,
]);
/** No modulator may move these. */
const FIXED = new Set([
  Generator.Key,
  Generator.Velocity,
  Generator.LoopMode,
  Generator.ExclusiveClass,
  Generator.RootKey,
]);

/**
 * These are the default modulators of section 8.4 that a voice applies. As in FluidSynth, velocity
 * does not move the filter.
 */
const DEFAULT_MODULATORS = new Map(
  (
    [
      [0x0502, Generator.Attenuation, 960, 0, 0],
      [0x000d, Generator.VibratoLfoToPitch, 50, 0, 0],
      [0x0081, Generator.VibratoLfoToPitch, 50, 0, 0],
      [0x028a, Generator.Pan, 500, 0, 0],
      [0x020e, Generator.FineTune, 12700, 0x0010, 0],
    ] as const
  ).map((record): [string, ModulatorRecord] => [identityOf(record), record]),
);

/** The song's mixer applies these connections, so a file's own modulators for them are ignored. */
const MIXER_CONNECTIONS = new Set([
  `${Control.Volume} ${Generator.Attenuation}`,
  `${Control.Expression} ${Generator.Attenuation}`,
  `${Control.Reverb} ${Generator.ReverbSend}`,
  `${Control.Chorus} ${Generator.ChorusSend}`,
]);

type Range = readonly [low: number, high: number];

export interface JoinedZone {
  readonly keys: Range;
  readonly velocities: Range;
  readonly sample: number;
  /** The zone's words, laid out as `Zone` says, followed by its modulators. */
  readonly words: Float64Array;
}

function isKnownSource(source: number): boolean {
  return (
    source >> 10 <= 3 && ((source & IS_CONTROLLER) !== 0 || Source[source & 127] !== undefined)
  );
}

function isPlayed([source, destination, amount, amountSource]: ModulatorRecord): boolean {
  if (amount === 0 || destination >= Generator.Count || FIXED.has(destination)) return false;
  if (source & IS_CONTROLLER && MIXER_CONNECTIONS.has(`${source & 127} ${destination}`))
    return false;
  return (source & 0xff) !== Source.None && isKnownSource(source) && isKnownSource(amountSource);
}

/** Zones share their ranges, since each object that stays alive lengthens the garbage collector's pauses. */
const knownRanges = new Map<number, Range>();

function overlapOf(generator: Generator, a: ZoneRecord, b: ZoneRecord): Range {
  const [first, second] = [
    a.generators.get(generator) ?? 0x7f00,
    b.generators.get(generator) ?? 0x7f00,
  ];
  const lowest = Math.max(first & 255, second & 255);
  const highest = Math.min((first >> 8) & 255, (second >> 8) & 255, 127);
  const range = knownRanges.get((highest << 8) | lowest) ?? [lowest, highest];
  knownRanges.set((highest << 8) | lowest, range);
  return range;
}

function join(file: SoundFontFile, outer: ZoneRecord, inner: ZoneRecord): JoinedZone | undefined {
  const keys = overlapOf(Generator.KeyRange, outer, inner);
  const velocities = overlapOf(Generator.VelocityRange, outer, inner);
  if (keys[0] > keys[1] || velocities[0] > velocities[1]) return undefined;
  const sample = sampleHeader(file, inner.target);
  if (sample.isInRom || sample.start === sample.end) return undefined;

  const own = [...new Map([...DEFAULT_MODULATORS, ...inner.modulators]).values()];
  const modulators = [...own, ...outer.modulators.values()].filter(isPlayed);
  const words = new Float64Array(Zone.Words + modulators.length * Modulator.Words);
  words.set(DEFAULTS);
  for (const [generator, amount] of inner.generators) words[generator] = amount;
  for (const [generator, amount] of outer.generators)
    if (!INSTRUMENT_ONLY.has(generator)) words[generator] += amount;
  words[Generator.Attenuation] *= ATTENUATION_SCALE;
  words[Generator.FineTune] += sample.cents;
  if (words[Generator.RootKey] < 0)
    words[Generator.RootKey] = sample.key <= 127 ? sample.key : MIDDLE_KEY;
  words.set(
    [sample.start, sample.end, sample.loopStart, sample.loopEnd, sample.rate, modulators.length],
    Zone.Start,
  );
  for (const [i, record] of modulators.entries())
    words.set(record, Zone.Words + i * Modulator.Words);
  return { keys, velocities, sample: inner.target, words };
}

export function joinedZones(file: SoundFontFile, preset: number): JoinedZone[] {
  const instruments = new Map<number, ZoneRecord[]>();
  return zonesOf(file, "preset", preset).flatMap((outer) => {
    if (!instruments.has(outer.target))
      instruments.set(outer.target, zonesOf(file, "instrument", outer.target));
    return (instruments.get(outer.target) as ZoneRecord[]).flatMap(
      (inner) => join(file, outer, inner) ?? [],
    );
  });
}

export function hasKey({ keys }: JoinedZone, key: number): boolean {
  return key >= keys[0] && key <= keys[1];
}

/** Estimates the longest that a released note of these zones goes on. */
export function tailSecondsOf(zones: readonly JoinedZone[]): number {
  return zones.reduce((longest, { words }) => {
    const release = 2 ** (words[Generator.VolumeEnvelope + EnvelopeWord.Release] / 1200);
    const sample =
      (words[Zone.End] - words[Zone.Start]) / (SLOWEST_USUAL_SPEED * words[Zone.SampleRate]);
    return Math.max(
      longest,
      Math.min(release, words[Generator.LoopMode] & 1 ? Infinity : sample, MAX_STAGE_SECONDS),
    );
  }, 0);
}

function mostLayersOf(zones: readonly JoinedZone[]): number {
  const counts = new Int32Array(KEYS + 1);
  for (const { velocities } of zones) {
    counts[velocities[0]]++;
    counts[velocities[1] + 1]--;
  }
  let [count, most] = [0, 0];
  for (let velocity = 0; velocity < KEYS; velocity++) {
    count += counts[velocity];
    if (count > most) most = count;
  }
  return most;
}

/** Builds a preset's table, as engine/soundfont/protocol.ts lays it out. */
export function tableOf(
  { samples, lowBytes }: SoundFontFile,
  zones: readonly JoinedZone[],
): { words: Float64Array; layers: number } {
  const byKey = Array.from({ length: KEYS }, (): JoinedZone[] => []);
  for (const zone of zones)
    for (let key = zone.keys[0]; key <= zone.keys[1]; key++) byKey[key].push(zone);
  let at = TableHeader.Keys + KEYS + 1;
  let size = byKey.reduce((sum, list) => sum + list.length * KeyEntry.Words, at);
  const places = new Map<JoinedZone, number>();
  for (const zone of zones) {
    places.set(zone, size);
    size += zone.words.length;
  }
  const words = new Float64Array(size);
  words[TableHeader.SamplesByte] = samples.offset;
  words[TableHeader.LowBytesByte] = lowBytes?.offset ?? -1;
  for (const [zone, place] of places) words.set(zone.words, place);
  let layers = 1;
  for (const [key, list] of byKey.entries()) {
    words[TableHeader.Keys + key] = at;
    if (list.length > layers) layers = Math.max(layers, mostLayersOf(list));
    for (const zone of list) {
      words[at + KeyEntry.LowestVelocity] = zone.velocities[0];
      words[at + KeyEntry.HighestVelocity] = zone.velocities[1];
      words[at + KeyEntry.Zone] = places.get(zone) as number;
      at += KeyEntry.Words;
    }
  }
  words[TableHeader.Keys + KEYS] = at;
  return { words, layers: Math.min(layers, MAX_LAYERS) };
}
