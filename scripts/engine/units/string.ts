import type { Floats } from "../buffers";
import { hermite } from "../dsp/curves";
import { DelayLine } from "../dsp/delay-line";
import { clamp, flush, greater, lesser } from "../dsp/math";
import { NEPERS_IN_60_DECIBELS, poleForLoss } from "../dsp/one-pole";
import { vector } from "../dsp/vector";
import { LOWEST_STRING_HERTZ } from "../protocol";
import { SCRATCH_A, Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

const SHORTEST_PERIOD_FRAMES: f64 = 4.0;
const SHORTEST_DECAY_SECONDS: f64 = 0.001;
/** At full damping, a partial of f hertz loses this times f² nepers a second more than the decay's. */
const FULL_DAMPING: f64 = 2e-5;
/**
 * Damping may account for at most this share of the fundamental's loss, which keeps the loop's gain
 * below 1.
 */
const DAMPING_SHARE: f64 = 0.7;
const HIGHEST_GAIN: f64 = 0.99999;
/** Two high-passes at this fraction of the note's frequency remove DC from the input. */
const HIGH_PASS_RATIO: f64 = 1.0 / 8.0;

/**
 * A Karplus-Strong string: a delay of one period, fed back through a low-pass. The delay is
 * shortened by the low-pass's own delay at the fundamental, and the gain makes up for its loss
 * there.
 */
export class PluckedString extends Unit {
  private readonly line: DelayLine;
  private readonly delayFrames: Signal = new Signal();
  private pole: f64 = 0;
  private gain: f64 = 0;
  private highPassPull: f64 = 0;
  private damped: f64 = 0;
  private firstMean: f64 = 0;
  private secondMean: f64 = 0;

  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly input: Signal,
    private readonly hertz: Signal,
    private readonly decaySeconds: Signal,
    private readonly damping: Signal,
  ) {
    super(voice);
    const longest = Math.ceil(voice.clock.highestRate / LOWEST_STRING_HERTZ) as i32;
    this.line = new DelayLine(longest + 3);
    this.renderInto(buffer);
  }

  override reset(_now: f64): void {
    this.line.clear();
    this.damped = 0;
    this.firstMean = 0;
    this.secondMean = 0;
  }

  override plan(now: f64): f64 {
    this.damped = flush(this.damped);
    this.firstMean = flush(this.firstMean);
    this.secondMean = flush(this.secondMean);
    const nextTick = this.voice.nextTick;
    let end = lesser(
      this.hertz.tickAfter(now, nextTick),
      this.decaySeconds.tickAfter(now, nextTick),
    );
    end = lesser(
      end,
      lesser(this.damping.tickAfter(now, nextTick), this.input.breakpointAfter(now)),
    );
    const period = this.periodAt(now);
    const delay = this.tune(period, now);
    this.delayFrames.draw(now, delay, end, (delay * this.periodAt(end)) / period);
    return end;
  }

  override hasTail(): bool {
    return true;
  }

  override tailSeconds(now: f64): f64 {
    return this.periodAt(now) / this.voice.clock.rate;
  }

  /** During a skip, all partials are made to decay at the fundamental's rate. */
  override skip(now: f64, frames: f64): void {
    const decay = greater(this.decaySeconds.at(now), SHORTEST_DECAY_SECONDS);
    const level = flush(
      Math.exp((-NEPERS_IN_60_DECIBELS * frames) / (decay * this.voice.clock.rate)),
    );
    this.line.scale(level as f32);
    this.damped *= level;
  }

  override render(now: f64, frames: i32): void {
    const input = this.read(this.input, SCRATCH_A, now, frames);
    if (this.delayFrames.isSteady(now)) this.loop(true, input, now, frames);
    else this.loop(false, input, now, frames);
  }

  /**
   * This is inlined, so the loop for a steady pitch computes its interpolation weights only once.
   * @inline
   */
  private loop(isSteady: bool, input: Floats, now: f64, frames: i32): void {
    const out = this.out.samples;
    const line = this.line;
    const length = line.length;
    const pole = this.pole;
    const gain = this.gain * (1.0 - pole);
    const pull = this.highPassPull;
    const steadyDelay = this.delayFrames.at(now);
    let damped = this.damped;
    let firstMean = this.firstMean;
    let secondMean = this.secondMean;
    for (let i = 0; i < frames; i++) {
      const asked = isSteady ? steadyDelay : this.delayFrames.at(now + i);
      const delay = clamp(asked, 2, (length - 3) as f64);
      const whole = Math.floor(delay);
      const points = line.pointsAround(whole as i32);
      damped = pole * damped + gain * (hermite(points, 1.0 - (delay - whole)) as f64);
      const once = (input[i] as f64) - firstMean;
      const twice = once - secondMean;
      firstMean += pull * once;
      secondMean += pull * twice;

      const sample = flush(twice + damped) as f32;
      out[i] = sample;
      line.push(sample);
    }
    this.damped = damped;
    this.firstMean = firstMean;
    this.secondMean = secondMean;
  }

  private periodAt(frame: f64): f64 {
    const hertz = greater(this.hertz.at(frame), LOWEST_STRING_HERTZ);
    return greater(this.voice.clock.rate / hertz, SHORTEST_PERIOD_FRAMES);
  }

  /** Sets the loop's filters, and returns its delay in frames. */
  private tune(period: f64, now: f64): f64 {
    const angle = (2.0 * Math.PI) / period;
    const hertz = this.voice.clock.rate / period;
    const decay = greater(this.decaySeconds.at(now), SHORTEST_DECAY_SECONDS);
    const loss = lesser(NEPERS_IN_60_DECIBELS / (decay * hertz), 1);
    const damping = clamp(this.damping.at(now), 0, 1);
    const dampingLoss = lesser(FULL_DAMPING * damping ** 3.0 * hertz, DAMPING_SHARE * loss);

    const pole = poleForLoss(dampingLoss, angle);
    const lag = Math.atan2(pole * Math.sin(angle), 1.0 - pole * Math.cos(angle)) / angle;
    const delay = period - lag;
    this.pole = pole;
    this.gain = lesser(Math.exp(dampingLoss - loss) / interpolatorGain(angle, delay), HIGHEST_GAIN);
    this.highPassPull = HIGH_PASS_RATIO * angle;
    return delay;
  }
}

/** Returns the gain of the cubic interpolator for a tone of `angle` radians a frame. */
function interpolatorGain(angle: f64, delay: f64): f64 {
  const at = delay - Math.floor(delay);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const real = hermite(vector(cos, 1, cos, 2.0 * cos * cos - 1.0), at) as f64;
  const imaginary = hermite(vector(-sin, 0, sin, 2.0 * sin * cos), at) as f64;
  return Math.sqrt(real * real + imaginary * imaginary);
}
