import { copy, type Floats, floats, from } from "./buffers";
import { FADE_SECONDS } from "./clock";
import { easeOne } from "./dsp/curves";
import { clamp, greater, lesser } from "./dsp/math";
import { pairBetween, REACH_FRAMES } from "./dsp/sinc";
import { first, second, VECTOR_LENGTH, within } from "./dsp/vector";
import { MAX_RENDER_FRAMES } from "./protocol";
import type { Renderer } from "./renderer";

/**
 * The resampler takes at most this many engine frames for each output frame, which is 192 kHz into
 * 48 kHz two octaves up.
 */
const LARGEST_STEP: f64 = 16.0;
const HISTORY_FRAMES: i32 = (REACH_FRAMES * LARGEST_STEP) as i32;
const WINDOW_FRAMES: i32 = 2 * HISTORY_FRAMES + MAX_RENDER_FRAMES + 2 * VECTOR_LENGTH;
/**
 * Godot's speeds are single-precision, so two speeds that should cancel may differ from 1 by this
 * much.
 */
const SAME_RATE_TOLERANCE: f64 = 2e-6;
/**
 * The timeline is only moved by whole frames, so it may be up to half a frame off the mixer's clock
 * without being late.
 */
const STEP_TOLERANCE_FRAMES: f64 = 0.75;

function snapped(ratio: f64): f64 {
  return Math.abs(ratio - 1.0) < SAME_RATE_TOLERANCE ? 1.0 : ratio;
}

/**
 * Delivers the engine's frames at a mixer's rate. It resamples only when that differs from the
 * engine's own.
 */
export class Stream {
  private readonly out: Floats = floats(2 * MAX_RENDER_FRAMES);
  /** The engine's latest frames: those around `position`, and the history before them. */
  private readonly window: Floats = floats(2 * WINDOW_FRAMES);
  private filled: i32 = HISTORY_FRAMES;
  private position: f64 = HISTORY_FRAMES as f64;
  private fade: f64 = 1;

  constructor(readonly engine: Renderer) {}

  /** Forgets the frames that came before. */
  reset(): void {
    this.window.fill(0, 0, 2 * HISTORY_FRAMES);
    this.filled = HISTORY_FRAMES;
    this.position = HISTORY_FRAMES as f64;
  }

  /**
   * Returns how far the engine has rendered past the next frame to be pulled. The resampler needs
   * that lookahead.
   */
  secondsAhead(): f64 {
    return (this.filled - this.position) / this.engine.clock.rate;
  }

  /**
   * Moves the timeline, so that the next frame to be pulled has the time `mixerSeconds` on the
   * mixer's clock.
   */
  keepStep(mixerSeconds: f64): void {
    const clock = this.engine.clock;
    const renderedAhead = this.filled - this.position;
    const lateFrames = (mixerSeconds - clock.mixerOrigin - clock.seconds()) * clock.rate;
    if (Math.abs(lateFrames + renderedAhead) > STEP_TOLERANCE_FRAMES) {
      this.engine.shift(Math.round(lateFrames + renderedAhead));
    }
  }

  /** Returns up to `MAX_RENDER_FRAMES` stereo pairs, which are valid until the next call. */
  pull(frames: i32, mixRate: f64, speed: f64): Floats {
    const outputRate = mixRate / speed;
    this.engine.setSpeed(snapped(speed));
    if (this.engine.hadUnderrun) this.fade = 0;
    this.engine.hadUnderrun = false;
    const step = snapped(clamp(this.engine.clock.rate / outputRate, 0, LARGEST_STEP));
    let out = this.out;
    if (step !== 1 || this.position !== Math.floor(this.position)) this.resample(frames, step);
    else if (this.position < this.filled) this.drain(frames);
    else out = this.passOn(frames);

    for (let i = 0; i < frames && this.fade < 1; i++) {
      const level = easeOne(this.fade) as f32;
      out[2 * i] *= level;
      out[2 * i + 1] *= level;
      this.fade += 1.0 / (FADE_SECONDS * outputRate);
    }
    return out;
  }

  /**
   * Returns the engine's frames as they are. It keeps the latest ones as history, in case
   * resampling has to start.
   */
  private passOn(frames: i32): Floats {
    const rendered = this.engine.render(frames);
    const window = this.window;
    const fresh = 2 * (frames < HISTORY_FRAMES ? frames : HISTORY_FRAMES);
    const old = 2 * HISTORY_FRAMES - fresh;
    window.copyWithin(0, 2 * this.filled - old, 2 * this.filled);
    copy(from(window, old), from(rendered, 2 * frames - fresh), fresh);
    this.filled = HISTORY_FRAMES;
    this.position = HISTORY_FRAMES as f64;
    return rendered;
  }

  /** Uses up the frames that resampling had rendered ahead. */
  private drain(frames: i32): void {
    this.fillAhead(frames);
    copy(this.out, from(this.window, 2 * (this.position as i32)), 2 * frames);
    this.position += frames;
  }

  private resample(frames: i32, step: f64): void {
    const widening = greater(step, 1);
    const reach = REACH_FRAMES * widening;
    for (let i = 0; i < frames; i++) {
      if (this.position + reach >= this.filled) {
        const wanted = lesser(step * (frames - 1 - i), MAX_RENDER_FRAMES as f64);
        this.fillAhead((Math.ceil(wanted + reach) as i32) + 1);
      }
      const pair = within(pairBetween(this.window, this.position, widening), -1, 1);
      this.out[2 * i] = first(pair);
      this.out[2 * i + 1] = second(pair);
      this.position += step;
    }
  }

  /** Drops what is older than the history, and renders until `frames` lie ahead of the position. */
  private fillAhead(frames: i32): void {
    const window = this.window;
    const dropped = (Math.floor(this.position) as i32) - HISTORY_FRAMES;
    window.copyWithin(0, 2 * dropped, 2 * this.filled);
    this.position -= dropped;
    this.filled -= dropped;
    while (this.filled < HISTORY_FRAMES + frames) {
      const missing = HISTORY_FRAMES + frames - this.filled;
      const count = lesser(missing as f64, MAX_RENDER_FRAMES as f64) as i32;
      copy(from(window, 2 * this.filled), this.engine.render(count), 2 * count);
      this.filled += count;
    }
  }
}
