import type { Doubles } from "../buffers";
import { exp2 } from "../dsp/math";
import { SCRATCH_A, SCRATCH_B, type Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { firstCorner, Unit } from "./unit";

/** Puts out a line if both inputs are lines, and audio otherwise. */
abstract class Binary extends Unit {
  constructor(
    voice: VoiceState,
    buffer: Doubles,
    readonly a: Signal,
    readonly b: Signal,
  ) {
    super(voice);
    if (a.isAudio || b.isAudio) this.renderInto(buffer);
  }
}

export class Add extends Binary {
  override plan(now: f64): f64 {
    const a = this.a;
    const b = this.b;
    const end = firstCorner(now, a, b);
    this.out.hasEnded = a.hasEnded && b.hasEnded;
    if (!this.out.isAudio) this.out.draw(now, a.at(now) + b.at(now), end, a.at(end) + b.at(end));
    return end;
  }

  override render(now: f64, frames: i32): void {
    const a = this.a.read(SCRATCH_A, now, frames);
    const b = this.b.read(SCRATCH_B, now, frames);
    const out = this.out.samples;
    for (let i = 0; i < frames; i++) out[i] = a[i] + b[i];
  }
}

export class Multiply extends Binary {
  override plan(now: f64): f64 {
    const a = this.a;
    const b = this.b;
    this.out.hasEnded = a.hasEnded || b.hasEnded;
    if (this.out.isAudio) return firstCorner(now, a, b);

    // A depth of zero hides its modulator's corners, so an unused modulator costs next to nothing.
    let end = firstCorner(now, a, b);
    if (a.isZero(now)) end = a.cornerAfter(now);
    else if (b.isZero(now)) end = b.cornerAfter(now);
    else if (!a.isSteady(now) && !b.isSteady(now) && this.voice.knot < end) end = this.voice.knot;
    this.out.draw(now, a.at(now) * b.at(now), end, a.at(end) * b.at(end));
    return end;
  }

  override render(now: f64, frames: i32): void {
    const a = this.a.read(SCRATCH_A, now, frames);
    const b = this.b.read(SCRATCH_B, now, frames);
    const out = this.out.samples;
    for (let i = 0; i < frames; i++) out[i] = a[i] * b[i];
  }
}

/** Octaves to a ratio, at control rate. */
export class Exp2 extends Unit {
  /** Where the latest line ends, which is where the next one mostly starts. */
  private lastOctaves: f64 = Infinity;

  constructor(
    voice: VoiceState,
    private readonly octaves: Signal,
  ) {
    super(voice);
  }

  override plan(now: f64): f64 {
    const end = this.octaves.knotAfter(now, this.voice.knot);
    const from = this.octaves.at(now);
    const start = from === this.lastOctaves ? this.out.target : exp2(from);
    this.lastOctaves = this.octaves.at(end);
    this.out.draw(now, start, end, exp2(this.lastOctaves));
    return end;
  }
}
