// The stock voice's insert effects. They process both channels in place, and cost nothing while
// they are off.

import type { Floats } from "../buffers";
import { exp2, lesser } from "../dsp/math";
import {
  add,
  all,
  atMost,
  div,
  elementAt,
  floor,
  lerp,
  load,
  mul,
  mulAdd,
  oneBefore,
  sqrt,
  store,
  VECTOR_LENGTH,
} from "../dsp/vector";
import { UNCRUSHED_BITS } from "../protocol";
import { RIGHT, SCRATCH_A, SCRATCH_B, Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

const GAIN_AT_FULL_DRIVE: f64 = 16.0;

abstract class Insert extends Unit {
  constructor(
    voice: VoiceState,
    buffer: Floats,
    protected readonly amount: Signal,
  ) {
    super(voice);
    this.renderInto(buffer);
  }

  override rendersAudio(now: f64): bool {
    return this.amount.exceeds(0, now);
  }
}

/** Mixes in a second source. At a level of zero, that source is not rendered. */
export class Blend extends Insert {
  override plan(now: f64): f64 {
    return this.amount.breakpointAfter(now);
  }

  override markNeeds(now: f64): void {
    if (this.rendersAudio(now)) super.markNeeds(now);
    else this.inputs[0].isNeeded = true;
  }

  override render(now: f64, frames: i32): void {
    const out = this.out.samples;
    const source = this.inputs[1].samples;
    const levels = this.read(this.amount, SCRATCH_A, now, frames);
    const isWide = this.voice.isWide();
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      const x = mul(load(source, i), load(levels, i));
      store(out, i, add(load(out, i), x));
      if (isWide) store(RIGHT, i, add(load(RIGHT, i), x));
    }
  }
}

function gainOf(drive: f64): f64 {
  return GAIN_AT_FULL_DRIVE * drive * drive;
}

/** Returns the make-up gain that keeps the RMS of a full-scale sine. */
function makeUpFor(gain: f64): f64 {
  const root = Math.sqrt(1.0 + gain * gain);
  return Math.sqrt(0.5 * root * (root + 1.0));
}

/**
 * Saturates as x/√(1 + (gx)²). To reduce aliasing it takes that curve's mean between two frames
 * (the antiderivative method of Parker, Zavalishin and Le Bivic), which for this curve has no
 * singular case.
 */
export class Drive extends Insert {
  private readonly gain: Signal = new Signal();
  private readonly makeUp: Signal = new Signal();
  private lastLeft: f32 = 0;
  private lastRight: f32 = 0;

  override reset(_now: f64): void {
    this.lastLeft = 0;
  }

  override plan(now: f64): f64 {
    if (now === this.voice.wideFrame) this.lastRight = this.lastLeft;
    const end = this.amount.tickAfter(now, this.voice.nextTick);
    const from = gainOf(this.amount.at(now));
    const to = gainOf(this.amount.at(end));
    this.gain.draw(now, from, end, to);
    this.makeUp.draw(now, makeUpFor(from), end, makeUpFor(to));
    return end;
  }

  override render(now: f64, frames: i32): void {
    this.read(this.gain, SCRATCH_A, now, frames);
    this.read(this.makeUp, SCRATCH_B, now, frames);
    this.lastLeft = this.saturate(this.out.samples, this.lastLeft, frames);
    if (this.voice.isWide()) this.lastRight = this.saturate(RIGHT, this.lastRight, frames);
  }

  /** Returns the last input, which is the next call's `last`. */
  private saturate(samples: Floats, last: f32, frames: i32): f32 {
    const one = all(1);
    let x = all(last as f64);
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      const gain = load(SCRATCH_A, i);
      const before = x;
      x = load(samples, i);
      // The antialiasing also dulls the sound a little, so it is faded in as the gain rises.
      const y = lerp(x, oneBefore(before, x), atMost(gain, one));
      const square = mul(gain, gain);
      const roots = add(sqrt(mulAdd(mul(x, x), square, one)), sqrt(mulAdd(mul(y, y), square, one)));
      store(samples, i, div(mul(add(x, y), load(SCRATCH_B, i)), roots));
    }
    return elementAt(x, (frames - 1) & (VECTOR_LENGTH - 1));
  }
}

/** A bit crusher, which leaves 2 to the power of `amount` levels between -1 and 1. */
export class Quantize extends Insert {
  private spacing: f64 = 0;

  override rendersAudio(now: f64): bool {
    return lesser(this.amount.target, this.amount.at(now)) < UNCRUSHED_BITS;
  }

  override plan(now: f64): f64 {
    if (this.rendersAudio(now)) this.spacing = exp2(1.0 - this.amount.at(now));
    return this.amount.tickAfter(now, this.voice.nextTick);
  }

  override render(_now: f64, frames: i32): void {
    this.round(this.out.samples, frames);
    if (this.voice.isWide()) this.round(RIGHT, frames);
  }

  private round(samples: Floats, frames: i32): void {
    const spacing = all(this.spacing);
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      store(samples, i, mul(add(floor(div(load(samples, i), spacing)), all(0.5)), spacing));
    }
  }
}
