import type { Floats } from "../buffers";
import { greater, lesser, mix } from "../dsp/math";
import type { Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/**
 * Maps a signal through a piecewise linear curve. A line stays a line, with a breakpoint at each
 * point of the curve.
 */
export class PointCurve extends Unit {
  private readonly count: i32;

  /** `points` holds x and y alternately, sorted by x. */
  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly points: Floats,
    private readonly input: Signal,
  ) {
    super(voice);
    this.count = points.length / 2;
    if (input.isAudio) this.renderInto(buffer);
  }

  override plan(now: f64): f64 {
    const input = this.input;
    let end = input.breakpointAfter(now);
    if (input.isAudio) return end;
    const x = input.at(now);
    const slope = input.slopeAt(now);
    const next = this.pointsUpTo(x) - (slope < 0 ? 1 : 0);
    if (slope !== 0 && next >= 0 && next < this.count)
      end = lesser(end, now + greater(Math.floor(((this.points[2 * next] as f64) - x) / slope), 1));
    this.out.draw(now, this.map(x), end, this.map(input.at(end)));
    return end;
  }

  override render(_now: f64, frames: i32): void {
    for (let i = 0; i < frames; i++)
      this.out.samples[i] = this.map(this.input.samples[i] as f64) as f32;
  }

  /** How many points lie at `x` or before it. */
  private pointsUpTo(x: f64): i32 {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.points[2 * middle] as f64) <= x) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private map(x: f64): f64 {
    const points = this.points;
    const after = 2 * this.pointsUpTo(x);
    if (after === 0) return points[1] as f64;
    if (after === 2 * this.count) return points[after - 1] as f64;
    const start = points[after - 2] as f64;
    return mix(
      points[after - 1] as f64,
      points[after + 1] as f64,
      (x - start) / ((points[after] as f64) - start),
    );
  }
}

/** The seconds since the note was struck. */
export class Time extends Unit {
  private seconds: f64 = 0;
  /** The frame at which `seconds` was right, and the sample rate since then. */
  private frame: f64 = 0;
  private rate: f64 = 1;

  override reset(now: f64): void {
    this.noteOn(now);
  }

  override noteOn(now: f64): void {
    this.seconds = 0;
    this.frame = now;
  }

  override plan(now: f64): f64 {
    this.seconds += (now - this.frame) / this.rate;
    this.frame = now;
    this.rate = this.voice.clock.rate;
    this.out.draw(now, this.seconds, now + this.rate, this.seconds + 1.0);
    return now + this.rate;
  }
}
