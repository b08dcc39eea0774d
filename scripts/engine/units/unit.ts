import type { Floats } from "../buffers";
import { lesser } from "../dsp/math";
import { STEP_ARGUMENTS } from "../protocol";
import { Signal } from "../signal";
import type { VoiceState } from "../voices/state";

/**
 * One step of a program, in one voice. A unit that puts out a line does all its work in `plan`;
 * one that puts out audio also renders, between one plan and the next.
 */
export abstract class Unit {
  readonly out: Signal = new Signal();
  /** For a stereo unit, the right channel of the latest block. `out` is the left. */
  rightSamples: Floats | null = null;
  /** The frame at which the unit has to plan again. */
  dueFrame: f64 = 0;
  /** Whether the voice's output does this unit's work for it, so that it plans but does not render. */
  isAbsorbed: bool = false;
  readonly inputs: StaticArray<Signal> = new StaticArray<Signal>(STEP_ARGUMENTS);

  constructor(protected readonly voice: VoiceState) {}

  /**
   * Makes this an audio unit. `buffer` may also be an input's buffer, so read each frame before
   * writing it.
   */
  protected renderInto(buffer: Floats): void {
    this.out.isAudio = true;
    this.out.samples = buffer;
    // With this end, a unit that reads the signal as a line gets its latest sample.
    this.out.endFrame = -Infinity;
  }

  /**
   * Returns an input's samples from `now` on. If the input is a line, they are written into
   * `scratch`. @inline
   */
  protected read(input: Signal, scratch: Floats, now: f64, frames: i32): Floats {
    return input.isAudio
      ? input.samples
      : input.toSamples(scratch, this.voice.planFrame, now, frames);
  }

  /** Marks the inputs that the output depends on, until the voice's plan is next invalidated. */
  markNeeds(_now: f64): void {
    for (let i = 0; i < STEP_ARGUMENTS; i++) this.inputs[i].isNeeded = true;
  }

  /** Adds to each audio input's `outputGain`. An input's gain is unbounded unless the unit is linear. */
  passOutputGain(_now: f64): void {
    for (let i = 0; i < STEP_ARGUMENTS; i++)
      if (this.inputs[i].isAudio) this.inputs[i].outputGain = Infinity;
  }

  /** Whether `render` has to be called, until the voice's next full plan. */
  rendersAudio(_now: f64): bool {
    return this.out.isAudio;
  }

  /** Clears the state of the last note, when a silent voice is about to start. */
  reset(_now: f64): void {}

  noteOn(_now: f64): void {}

  noteOff(_now: f64): void {}

  /** Does the control-rate work from `now` on, and returns the frame until which it holds. */
  abstract plan(now: f64): f64;

  render(_now: f64, _frames: i32): void {}

  /** Advances by `frames` without rendering, at about the present frequency or speed. */
  skip(_now: f64, _frames: f64): void {}

  /** Estimates the work for one frame, where an oscillator's is 1. */
  cost(): f64 {
    return 1;
  }

  /** Whether the unit's end depends on an audio signal, and so can only be found by rendering. */
  isTimedByAudio(): bool {
    return false;
  }

  /** Whether the unit can keep a released voice going. `tailSeconds` is only called if it can. */
  hasTail(): bool {
    return false;
  }

  /** How long a released voice must stay quiet before this unit has nothing more to give. */
  tailSeconds(_now: f64): f64 {
    return 0;
  }
}

/** @inline */
export function firstBreakpoint(now: f64, a: Signal, b: Signal): f64 {
  return lesser(a.breakpointAfter(now), b.breakpointAfter(now));
}
