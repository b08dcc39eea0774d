import type { Floats } from "../buffers";
import { SMOOTHING_SECONDS } from "../clock";
import { clamp, greater, lesser } from "../dsp/math";
import { nextRandom, RANDOM_SCALE, wander } from "../dsp/noise";
import { SCRATCH_A, type Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/** A drift is drawn with this many straight lines from one random number to the next. */
const LINES_PER_STEP: f64 = 16.0;
const FASTEST_DRIFT_HERTZ: f64 = 1000.0;
/**
 * At this sample rate an impulse's height is at most 1. At other rates it is scaled to keep the
 * same area.
 */
const IMPULSE_RATE: f64 = 48000.0;

/**
 * A random number from -1 to 1 for each note. In a voice that is already sounding, it ramps to the
 * new number.
 */
export class Random extends Unit {
  private firstFrame: f64 = 0;

  constructor(
    voice: VoiceState,
    private readonly ordinal: i32,
  ) {
    super(voice);
  }

  override reset(now: f64): void {
    this.firstFrame = now;
  }

  override plan(now: f64): f64 {
    const value = this.voice.draw(this.ordinal);
    if (now === this.firstFrame) this.out.hold(value);
    else if (value !== this.out.target)
      this.out.rampTo(value, now, this.voice.clock.framesIn(SMOOTHING_SECONDS));
    return this.out.breakpointAfter(now);
  }
}

/** A smooth wander from -1 to 1, which heads for a new random number `hertz` times a second. */
export class Drift extends Unit {
  private position: f64 = 0;
  /** The frame at which `position` was right, and how fast the position has moved since. */
  private frame: f64 = 0;
  private stepsPerFrame: f64 = 0;

  constructor(
    voice: VoiceState,
    private readonly ordinal: i32,
    private readonly hertz: Signal,
  ) {
    super(voice);
  }

  override reset(now: f64): void {
    this.position = 0;
    this.frame = now;
    this.out.hold(wander(this.voice.seedFor(this.ordinal), 0));
  }

  override plan(now: f64): f64 {
    const seed = this.voice.seedFor(this.ordinal);
    this.position += (now - this.frame) * this.stepsPerFrame;
    this.frame = now;
    this.stepsPerFrame =
      clamp(Math.abs(this.hertz.at(now)), 0, FASTEST_DRIFT_HERTZ) / this.voice.clock.rate;
    const frames = lesser(
      Math.ceil(1.0 / (LINES_PER_STEP * this.stepsPerFrame)),
      this.voice.clock.rate,
    );
    const end = lesser(now + frames, this.hertz.breakpointAfter(now));
    const start = now > this.out.endFrame ? wander(seed, this.position) : this.out.at(now);
    this.out.draw(now, start, end, wander(seed, this.position + (end - now) * this.stepsPerFrame));
    return end;
  }
}

/** Clicks of random height at random times, `hertz` a second on average. */
export class Impulses extends Unit {
  private randomState: i32 = 1;
  /** The time until the next click, as a multiple of the mean gap between clicks. */
  private wait: f64 = 0;

  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly ordinal: i32,
    private readonly hertz: Signal,
  ) {
    super(voice);
    this.renderInto(buffer);
  }

  override reset(_now: f64): void {
    this.randomState = this.voice.seedFor(this.ordinal) | 1;
    this.wait = this.nextGap();
  }

  override plan(now: f64): f64 {
    return this.hertz.breakpointAfter(now);
  }

  override render(now: f64, frames: i32): void {
    const hertz = this.read(this.hertz, SCRATCH_A, now, frames);
    const out = this.out.samples;
    const rate = this.voice.clock.rate;
    const secondsPerFrame = 1.0 / rate;
    let wait = this.wait;
    for (let i = 0; i < frames; i++) {
      wait -= greater(hertz[i] as f64, 0) * secondsPerFrame;
      out[i] = 0;
      if (wait > 0) continue;
      out[i] = ((this.random() * rate) / IMPULSE_RATE) as f32;
      wait = this.nextGap();
    }
    this.wait = wait;
  }

  /** The gaps of a Poisson process are exponentially distributed. */
  private nextGap(): f64 {
    return -Math.log(Math.abs(this.random()));
  }

  private random(): f64 {
    this.randomState = nextRandom(this.randomState);
    return (this.randomState as f64) * RANDOM_SCALE;
  }
}
