import type { Slider } from "../checks";
import type { LoopMode, Op } from "../engine/protocol";

/** A signal, or a number that stands for a constant one. */
export type Input = Signal | number;

/** In frames. The loop ends just before `loopEnd`. */
export interface LoopPoints {
  readonly loopStart?: number;
  readonly loopEnd?: number;
}

/** Audio for `sample` to play. */
export interface Recording extends LoopPoints {
  /** Left and right in turn. */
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

/** Bytes that a unit reads where they lie. `data` is a typed array, or else the host's own handle for them. */
export class HostData {
  constructor(readonly data: ArrayBufferView | object) {}
}

/** A curve's points, with x and y in turn. In Godot they are a PackedVector2Array. */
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
  /** Undefined if it has none of its own. */
  readonly range: Slider | undefined;
}

export interface SignalDetails {
  /** A bound on its size, where one is known. It sizes a delay line whose time moves. */
  readonly peak?: number;
  /** Whether it follows from the noise seed. */
  readonly isRandom?: boolean;
  readonly line?: Line;
  /** Lines that its unit reads itself. They lie side by side, and its first argument says where. */
  readonly ownLines?: readonly Line[];
  readonly recording?: AnyRecording;
  readonly zones?: ZoneTable;
  /** What its unit reads, as engine/tables.ts lays it out. */
  readonly table?: HostData;
  /** What its unit takes for each voice beyond the usual, at most. */
  readonly stateBytes?: number;
  /** Of a wavetable. */
  readonly cycle?: Float32Array;
  /** The length of its delay line. */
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
