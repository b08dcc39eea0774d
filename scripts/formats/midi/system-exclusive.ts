// The system exclusive messages of General MIDI 2, Roland's GS and Yamaha's XG that Timbrel follows.

import { BEND_CENTRE, CHANNELS, DRUM_CHANNEL } from "../../sequence/midi-numbers";

/** Roland's messages number the drum channel 0, and those before it from 1. */
const GS_PARTS = [DRUM_CHANNEL, 0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 15];
/** General MIDI 2's decay times for its types of reverb, in seconds. */
const REVERB_TYPES: Record<number, number> = { 0: 1.1, 1: 1.3, 2: 1.5, 3: 1.8, 4: 1.8, 8: 1.3 };
/**
 * General MIDI 2's reverb time is 1 s at this value, and grows by a factor of e with each further
 * step of this size.
 */
const REVERB_TIME_STEPS = 40;
const REVERB_PARAMETER = [0x7f, 0x7f, 0x04, 0x05, 1, 1, 1, 1, 1];
const END = 0xf7;
/** None of these messages is longer. */
const LONGEST_BYTES = 32;

/** Receives what the messages mean. Channels count from 0, on the port of the message's track. */
export interface SystemListener {
  reset(isXg: boolean): void;
  setMasterGain(gain: number): void;
  setFineTuning(semitones: number): void;
  setCoarseTuning(semitones: number): void;
  /** `offsets` has twelve values in semitones, from C up. */
  setScaleTuning(channel: number, offsets: readonly number[]): void;
  setDrums(channel: number, playsDrums: boolean): void;
  setReverbDecay(seconds: number): void;
}

/** `values` are the bytes that follow what the pattern matched, and `digit` is its captured half of a byte. */
type Action = (listener: SystemListener, values: number[], digit: number) => void;

function wide([low, high]: number[]): number {
  return (high << 7) | low;
}

function scaleOf(values: number[]): number[] {
  return values.slice(0, 12).map((cents) => (cents - 64) / 100);
}

const volume: Action = (listener, [value]) => listener.setMasterGain((value / 127) ** 2);
const keyShift: Action = (listener, [value]) => listener.setCoarseTuning(value - 64);
/** The master tuning is four nibbles, in tenths of a cent, with its centre at 0x400. */
const tune: Action = (listener, values) =>
  listener.setFineTuning(
    (values.slice(0, 4).reduce((sum, digit) => 16 * sum + (digit & 15)) - 0x400) / 1000,
  );

const universalScale: Action = (listener, [high, middle, low, ...values]) => {
  const mask = (high << 14) | (middle << 7) | low;
  for (let channel = 0; channel < CHANNELS; channel++)
    if (mask & (1 << channel)) listener.setScaleTuning(channel, scaleOf(values));
};

const reverb: Action = (listener, [parameter, value]) => {
  if (parameter === 1) listener.setReverbDecay(Math.exp(value / REVERB_TIME_STEPS - 1));
  else if (parameter === 0 && REVERB_TYPES[value]) listener.setReverbDecay(REVERB_TYPES[value]);
};

/**
 * Each pattern is matched against the message's bytes in hexadecimal. The number says how many
 * bytes must follow the match.
 */
const MESSAGES: [RegExp, number, Action][] = [
  [/^7e..090[13]/, 0, (listener) => listener.reset(false)],
  [/^7f..0401/, 2, (listener, values) => listener.setMasterGain((wide(values) / 16383) ** 2)],
  [/^7f..0403/, 2, (listener, values) => listener.setFineTuning(wide(values) / BEND_CENTRE - 1)],
  [/^7f..0404../, 1, keyShift],
  [/^7f..04050101010101/, 2, reverb],
  [/^7[ef]..0808/, 15, universalScale],
  [/^41..4212[04]0007f/, 0, (listener) => listener.reset(false)],
  [/^41..4212400000/, 4, tune],
  [/^41..4212400004/, 1, volume],
  [/^41..4212400005/, 1, keyShift],
  [/^41..4212401(.)15/, 1, (listener, [map], part) => listener.setDrums(GS_PARTS[part], map > 0)],
  [
    /^41..4212401(.)40/,
    12,
    (listener, values, part) => listener.setScaleTuning(GS_PARTS[part], scaleOf(values)),
  ],
  [/^431.4c00007[ef]/, 0, (listener) => listener.reset(true)],
  [/^431.4c000000/, 4, tune],
  [/^431.4c000004/, 1, volume],
  [/^431.4c000006/, 1, keyShift],
  [/^431.4c080(.)07/, 1, (listener, [mode], part) => listener.setDrums(part, mode > 0)],
];

/** `data` is what follows the status byte and the length. Other messages are ignored. */
export function readSystemExclusive(data: Uint8Array, listener: SystemListener): void {
  const bytes = [...data.subarray(0, LONGEST_BYTES)].filter((byte) => byte < 0x80);
  const hex = bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("");
  for (const [pattern, count, action] of MESSAGES) {
    const match = pattern.exec(hex);
    const values = match ? bytes.slice(match[0].length / 2) : [];
    if (match && values.length >= count) action(listener, values, Number.parseInt(match[1], 16));
  }
}

export function drumPartMessage(channel: number, playsDrums: boolean): number[] {
  const body = [0x40, 0x10 + GS_PARTS.indexOf(channel), 0x15, Number(playsDrums)];
  return [0x41, 0x10, 0x42, 0x12, ...body, -body.reduce((a, b) => a + b) & 0x7f, END];
}

/** Returns the bytes of a reverb time message, or undefined for a time that it cannot hold. */
export function reverbTimeMessage(seconds: number): number[] | undefined {
  const value = Math.round(REVERB_TIME_STEPS * (Math.log(seconds) + 1));
  return value >= 0 && value <= 127 ? [...REVERB_PARAMETER, 1, value, END] : undefined;
}
