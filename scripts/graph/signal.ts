import type { Slider } from "../checks";
import type { LoopMode, Op } from "../engine/protocol";

/** A signal, or a number that stands for a constant one. */
export type Input = Signal | number;

/** Loop points count frames. The loop ends just before `loopEnd`. */
export interface LoopPoints {
  readonly loopStart?: number;
  readonly loopEnd?: number;
}

/** Audio for `sample` to play. */
export interface Recording extends LoopPoints {
  /** Interleaved stereo frames. */
  readonly samples: Float32Array;
  readonly sampleRate: number;
}

/** A recording whose samples the host keeps, outside JavaScript. */
export abstract class HostRecording {
  abstract readonly frames: number;
  abstract readonly sampleRate: number;
  abstract readonly loop: LoopPoints & { readonly mode?: LoopMode };
}

export type AnyRecording = Recording | HostRecording;

export function framesIn(recording: AnyRecording): number {
  return recording instanceof HostRecording ? recording.frames : recording.samples.length / 2;
}

/** Bytes that a unit reads in place. `data` is a typed array, or the host's handle for them. */
export class HostData {
  constructor(readonly data: ArrayBufferView | object) {}
}

/** A curve's points, with x and y alternating. In Godot they are a PackedVector2Array. */
export class Points extends Float32Array {}

/** One preset of a SoundFont, as engine/soundfont/protocol.ts lays it out. */
export interface ZoneTable {
  readonly table: HostData;
  readonly file: HostData;
  /** The most zones that one note plays. */
  readonly layers: number;
}

/** What `soundfont` needs of a bank. */
export interface ZoneSource {
  /** Throws an `InputError` if it has no such preset. */
  zoneTable(program: number, variation: number): ZoneTable;
}

/** A named value that all voices share. */
export interface Line {
  readonly name: string;
  readonly initial: number;
  /** The line's range, or undefined if it has none of its own. */
  readonly range: Slider | undefined;
}

export interface SignalDetails {
  /**
   * An upper bound for the signal's magnitude, where one is known. It sizes a delay line whose time
   * is this signal.
   */
  readonly peak?: number;
  /** Whether the signal depends on the noise seed. */
  readonly isRandom?: boolean;
  readonly line?: Line;
  /**
   * Lines that the unit reads itself. They have consecutive indices, and its first argument is the
   * first of those.
   */
  readonly ownLines?: readonly Line[];
  readonly recording?: AnyRecording;
  readonly zones?: ZoneTable;
  /** The table that the unit reads, laid out as engine/tables.ts says. */
  readonly table?: HostData;
  /**
   * An upper bound for the memory that the unit needs in each voice, beyond that of an ordinary
   * unit.
   */
  readonly stateBytes?: number;
  /** The single cycle of a wavetable. */
  readonly cycle?: Float32Array;
  /** The length of the unit's delay line. */
  readonly delaySeconds?: number;
}

/** One step of a graph, and the handle by which later steps read it. */
export class Signal {
  constructor(
    readonly op: Op,
    readonly inputs: readonly Input[],
    readonly details: SignalDetails = {},
  ) {}

  toString(): string {
    return "a signal";
  }
}

export function peakOf(input: Input): number {
  return input instanceof Signal ? (input.details.peak ?? Infinity) : Math.abs(input);
}
