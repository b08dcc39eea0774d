import { copy, type Floats } from "../buffers";
import { exp2, greater, lesser } from "../dsp/math";
import { add, all, countFrom, load, mul, mulAdd, store, VECTOR_LENGTH } from "../dsp/vector";
import type { Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { firstBreakpoint, Unit } from "./unit";

/**
 * Returns the frame up to which the product of two lines may be drawn as one line. A factor of zero
 * hides the other's breakpoints, so an unused modulator costs next to nothing. @inline
 */
function productBreakpoint(now: f64, nextTick: f64, a: Signal, b: Signal): f64 {
  const end = firstBreakpoint(now, a, b);
  if (a.isSteady(now)) return a.target === 0 ? a.breakpointAfter(now) : end;
  if (b.isSteady(now)) return b.target === 0 ? b.breakpointAfter(now) : end;
  return lesser(nextTick, end);
}

function markFactors(now: f64, a: Signal, b: Signal): void {
  if (!b.staysZero(now)) a.isNeeded = true;
  if (!a.staysZero(now)) b.isNeeded = true;
}

/** Puts out a line if both inputs are lines, and audio otherwise. */
abstract class Binary extends Unit {
  constructor(
    voice: VoiceState,
    buffer: Floats,
    readonly a: Signal,
    readonly b: Signal,
  ) {
    super(voice);
    if (a.isAudio || b.isAudio) this.renderInto(buffer);
  }

  /** @inline */
  protected combine(isProduct: bool, now: f64, frames: i32): void {
    const out = this.out.samples;
    const audio = this.a.isAudio ? this.a.samples : this.b.samples;
    const other = this.a.isAudio ? this.b : this.a;
    if (other.isAudio) {
      const samples = other.samples;
      for (let i = 0; i < frames; i += VECTOR_LENGTH) {
        const x = load(audio, i);
        store(out, i, isProduct ? mul(x, load(samples, i)) : add(x, load(samples, i)));
      }
      return;
    }
    const planFrame = this.voice.planFrame;
    const start = all(other.at(planFrame));
    const slope = all(other.slopeAt(planFrame));
    let elapsed = countFrom(now - planFrame);
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      const line = mulAdd(slope, elapsed, start);
      store(out, i, isProduct ? mul(load(audio, i), line) : add(load(audio, i), line));
      elapsed = add(elapsed, all(VECTOR_LENGTH));
    }
  }
}

export class Add extends Binary {
  /** While one input is silent, this is the other one, which is passed on unchanged. */
  private soleInput: Signal | null = null;

  override plan(now: f64): f64 {
    const a = this.a;
    const b = this.b;
    const end = firstBreakpoint(now, a, b);
    this.out.hasEnded = a.hasEnded && b.hasEnded;
    if (!this.out.isAudio) this.out.draw(now, a.at(now) + b.at(now), end, a.at(end) + b.at(end));
    return end;
  }

  override render(now: f64, frames: i32): void {
    const sole = this.soleInput;
    if (sole === null) this.combine(false, now, frames);
    else copy(this.out.samples, sole.samples, frames);
  }

  override markNeeds(_now: f64): void {
    const a = this.a;
    const b = this.b;
    this.soleInput = b.isSilent && a.isAudio ? a : a.isSilent && b.isAudio ? b : null;
    if (this.soleInput !== b || a === b) a.isNeeded = true;
    if (this.soleInput !== a) b.isNeeded = true;
  }

  override rendersAudio(_now: f64): bool {
    const sole = this.soleInput;
    return sole === null || sole.samples !== this.out.samples;
  }

  override passOutputGain(_now: f64): void {
    this.a.outputGain += this.out.outputGain;
    this.b.outputGain += this.out.outputGain;
  }
}

export class Multiply extends Binary {
  override plan(now: f64): f64 {
    const a = this.a;
    const b = this.b;
    this.out.hasEnded = a.hasEnded || b.hasEnded;
    this.out.isSilent = a.isSilent || b.isSilent;
    if (this.out.isAudio) return firstBreakpoint(now, a, b);

    const end = productBreakpoint(now, this.voice.nextTick, a, b);
    this.out.draw(now, a.at(now) * b.at(now), end, a.at(end) * b.at(end));
    return end;
  }

  override render(now: f64, frames: i32): void {
    this.combine(true, now, frames);
  }

  override markNeeds(now: f64): void {
    if (this.out.isAudio) super.markNeeds(now);
    else markFactors(now, this.a, this.b);
  }

  override passOutputGain(now: f64): void {
    const audio = this.a.isAudio ? this.a : this.b;
    const level = this.a.isAudio ? this.b : this.a;
    if (level.isAudio) super.passOutputGain(now);
    else
      audio.outputGain +=
        this.out.outputGain * greater(Math.abs(level.at(now)), Math.abs(level.target));
  }
}

/** A line, plus a modulator at some depth. All three are lines. */
export class Modulate extends Unit {
  constructor(
    voice: VoiceState,
    private readonly base: Signal,
    private readonly depth: Signal,
    private readonly modulator: Signal,
  ) {
    super(voice);
  }

  override plan(now: f64): f64 {
    const base = this.base;
    const depth = this.depth;
    const modulator = this.modulator;
    const end = lesser(
      productBreakpoint(now, this.voice.nextTick, depth, modulator),
      base.breakpointAfter(now),
    );
    this.out.hasEnded = base.hasEnded && modulator.hasEnded;
    const start = base.at(now) + depth.at(now) * modulator.at(now);
    this.out.draw(now, start, end, base.at(end) + depth.at(end) * modulator.at(end));
    return end;
  }

  override markNeeds(now: f64): void {
    this.base.isNeeded = true;
    markFactors(now, this.depth, this.modulator);
  }
}

/** A frequency, moved by so many octaves. Both are lines. */
export class Transpose extends Unit {
  /** These cache the latest conversion, since a line usually starts where the last one ended. */
  private lastOctaves: f64 = 0;
  private lastRatio: f64 = 1;

  constructor(
    voice: VoiceState,
    private readonly hertz: Signal,
    private readonly octaves: Signal,
  ) {
    super(voice);
  }

  override plan(now: f64): f64 {
    const hertz = this.hertz;
    const end = lesser(
      this.octaves.tickAfter(now, this.voice.nextTick),
      hertz.breakpointAfter(now),
    );
    const start = hertz.at(now) * this.ratioAt(now);
    this.out.draw(now, start, end, hertz.at(end) * this.ratioAt(end));
    return end;
  }

  /** @inline */
  private ratioAt(frame: f64): f64 {
    const octaves = this.octaves.at(frame);
    if (octaves !== this.lastOctaves) this.lastRatio = exp2(octaves);
    this.lastOctaves = octaves;
    return this.lastRatio;
  }
}
