// Which signals belong to one note, and which run once on the sum of all voices.

import { InputError } from "../checks";
import { Op } from "../engine/protocol";
import type { Input, Signal } from "./signal";

const MAX_SUMS = 16;

/** A signal that is neither, such as a line or an oscillator at a fixed pitch, runs wherever it is read. */
export class Stages {
  /**
   * For each signal that depends on a note, the name of the first per-note signal that it depends
   * on.
   */
  private readonly noteSources = new Map<Input, string>();
  private readonly summed = new Set<Input>();
  private sumCount = 0;

  /**
   * Classifies a new signal. `name` is given if it is itself a per-note signal. Throws if it mixes
   * the two stages.
   */
  add(signal: Signal, name: string | undefined): void {
    const isSummed = signal.inputs.some((input) => this.summed.has(input));
    if (signal.op === Op.Sum) {
      if (isSummed)
        throw new InputError("sum_voices cannot take a signal that has been summed already.");
      if (this.sumCount === MAX_SUMS)
        throw new InputError(`The graph has too many sums of voices. The limit is ${MAX_SUMS}.`);
      this.sumCount++;
      this.summed.add(signal);
      return;
    }
    const source = this.checkJoin(signal.inputs, name);
    if (isSummed) this.summed.add(signal);
    else if (source) this.noteSources.set(signal, source);
  }

  /**
   * Checks that these inputs belong to one stage. Returns the name of a per-note signal that they
   * depend on, if there is one.
   */
  checkJoin(inputs: readonly Input[], name?: string): string | undefined {
    const source = name ?? inputs.map((input) => this.noteSources.get(input)).find(Boolean);
    if (source && inputs.some((input) => this.summed.has(input)))
      throw new InputError(
        `${source}() is a note's own signal, and cannot come after sum_voices(). Apply it before the sum, or give it a sum_voices() of its own.`,
      );
    return source;
  }
}
