import type { Op } from "../engine/protocol";

/** A signal, or a number that stands for a constant one. */
export type Input = Signal | number;

/** Audio for `sample` to play. */
export interface Recording {
  /** Left and right in turn. */
  readonly samples: Float32Array;
  readonly sampleRate: number;
}

/** A recording whose samples the host keeps, outside JavaScript. */
export abstract class HostRecording {
  abstract readonly frames: number;
  abstract readonly sampleRate: number;
}

export type AnyRecording = Recording | HostRecording;

export interface SignalDetails {
  /** A bound on its size, where one is known. It sizes a delay line whose time moves. */
  readonly peak?: number;
  readonly lineName?: string;
  readonly recording?: AnyRecording;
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
