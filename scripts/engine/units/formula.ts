import type { Floats } from "../buffers";
import { powerOfTwo } from "../dsp/curves";
import { lesser } from "../dsp/math";
import {
  abs,
  all,
  atLeast,
  atMost,
  div,
  first,
  isBelow,
  lerp,
  load,
  mul,
  second,
  store,
  sub,
  VECTOR_LENGTH,
  type Vector,
  vector,
  where,
  within,
} from "../dsp/vector";
import { Op } from "../protocol";
import { SCRATCH_A, SCRATCH_B, SCRATCH_C, type Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { firstBreakpoint, Unit } from "./unit";

const LARGEST_QUOTIENT: f64 = 1e18;

/** @inline */
function evaluate(op: Op, a: Vector, b: Vector, c: Vector): Vector {
  if (op === Op.Subtract) return sub(a, b);
  if (op === Op.Clamp) return atMost(atLeast(a, b), c);
  if (op === Op.Abs) return abs(a);
  if (op === Op.Mix) return lerp(a, b, c);
  if (op === Op.TransposeAny) return mul(a, powerOfTwo(div(b, all(12))));
  return where(isBelow(all(0), abs(b)), within(div(a, b), -LARGEST_QUOTIENT, LARGEST_QUOTIENT));
}

/** @inline */
function endsOf(line: Signal, now: f64, end: f64): Vector {
  return vector(line.at(now), line.at(end), 0, 0);
}

/** A function of up to three signals. It puts out a curve if all are lines, and audio otherwise. */
export class Formula extends Unit {
  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly op: Op,
    private readonly a: Signal,
    private readonly b: Signal,
    private readonly c: Signal,
  ) {
    super(voice);
    if (a.isAudio || b.isAudio || c.isAudio) this.renderInto(buffer);
  }

  override plan(now: f64): f64 {
    const a = this.a;
    const b = this.b;
    const c = this.c;
    const isSum = this.op === Op.Subtract || this.op === Op.Mix;
    this.out.hasEnded = a.hasEnded && (isSum ? b.hasEnded : this.op !== Op.Clamp);
    if (this.out.isAudio) return lesser(firstBreakpoint(now, a, b), c.breakpointAfter(now));

    const nextTick = this.voice.nextTick;
    const end = lesser(
      lesser(a.tickAfter(now, nextTick), b.tickAfter(now, nextTick)),
      c.tickAfter(now, nextTick),
    );
    const ends = evaluate(this.op, endsOf(a, now, end), endsOf(b, now, end), endsOf(c, now, end));
    this.out.draw(now, first(ends) as f64, end, second(ends) as f64);
    return end;
  }

  override render(now: f64, frames: i32): void {
    const op = this.op;
    const out = this.out.samples;
    const a = this.read(this.a, SCRATCH_A, now, frames);
    const b = this.read(this.b, SCRATCH_B, now, frames);
    const c = this.read(this.c, SCRATCH_C, now, frames);
    for (let i = 0; i < frames; i += VECTOR_LENGTH)
      store(out, i, evaluate(op, load(a, i), load(b, i), load(c, i)));
  }
}
