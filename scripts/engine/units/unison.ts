import { clear, copy as copySamples, type Floats, padded } from "../buffers";
import { exp2, lesser, mix } from "../dsp/math";
import { toFixed } from "../dsp/phase";
import { add, all, countFrom, load, mulAdd, store, VECTOR_LENGTH } from "../dsp/vector";
import { MAX_UNISON, Waveform } from "../protocol";
import { BLOCK_FRAMES, RIGHT, Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Copy, Oscillator } from "./oscillator";

const ONE_COPY: Floats = padded(BLOCK_FRAMES);

/** One copy of the oscillator, with its gain in each channel. */
class PannedCopy {
  readonly left: Signal = new Signal();
  readonly right: Signal = new Signal();

  constructor(readonly copy: Copy) {}
}

/**
 * Returns a copy's place in the spread, from -1 for the flattest of `count` copies to 1 for the
 * sharpest.
 */
function placeOf(index: f64, count: f64): f64 {
  return count > 1 ? lesser((2.0 * index) / (count - 1.0) - 1.0, 1) : 0.0;
}

/**
 * An oscillator with detuned copies, which can make its voice stereo. A fractional count blends the
 * layouts of the two whole numbers around it, so that the count can be ramped.
 */
export class Unison extends Oscillator {
  private readonly copies: StaticArray<PannedCopy> = new StaticArray<PannedCopy>(MAX_UNISON);
  /** The number of copies that sound, or 0 while this is a plain oscillator. */
  private activeCopies: i32 = 0;
  /** The frame at which the copies' pitches and gains have to be computed again. */
  private layoutEnd: f64 = 0;

  constructor(
    voice: VoiceState,
    buffer: Floats,
    ordinal: i32,
    waveform: Signal,
    hertz: Signal,
    width: Signal,
    fmMultiple: Signal,
    fmRadians: Signal,
    private readonly count: Signal,
    private readonly detuneCents: Signal,
    private readonly spread: Signal,
  ) {
    super(voice, buffer, ordinal, waveform, hertz, width, fmMultiple, fmRadians, new Signal());
    for (let i = 0; i < MAX_UNISON; i++)
      this.copies[i] = new PannedCopy(i === 0 ? this.lead : new Copy());
  }

  /**
   * The copies start at Chu's quadratic phases, so that their powers add up even before they drift
   * apart.
   */
  override reset(now: f64): void {
    super.reset(now);
    const count = Math.ceil(this.count.at(now));
    const isOdd = (count as i32) & 1;
    for (let i = 1; i < MAX_UNISON; i++) {
      const copy = this.copies[i].copy;
      copy.carrier.phase = toFixed(((i * (i + isOdd)) as f64) / (2.0 * count));
      copy.lastPhaseOffset = 0;
    }
  }

  override plan(now: f64): f64 {
    const end = this.planNote(now);
    if (this.voice.isFullPlan || now >= this.layoutEnd) this.layOut(now);
    this.planPace(this.lead, now);
    for (let i = 1; i < this.activeCopies; i++) this.planPace(this.copies[i].copy, now);
    return lesser(end, this.layoutEnd);
  }

  override skip(now: f64, frames: f64): void {
    for (let i = 0; i < MAX_UNISON; i++) this.skipCopy(this.copies[i].copy, now, frames);
  }

  override render(now: f64, frames: i32): void {
    const out = this.out.samples;
    const isWide = this.voice.isWide();
    if (this.activeCopies === 0) {
      this.renderCopy(this.lead, out, now, frames);
      if (isWide) copySamples(RIGHT, out, frames);
      return;
    }
    clear(out, frames);
    if (isWide) clear(RIGHT, frames);
    for (let i = 0; i < this.activeCopies; i++) {
      const panned = this.copies[i];
      this.renderCopy(panned.copy, ONE_COPY, now, frames);
      if (isWide && panned.left.isSteady(now) && panned.right.isSteady(now)) {
        this.addToBoth(panned, frames);
      } else {
        this.addTo(out, panned.left, now, frames);
        if (isWide) this.addTo(RIGHT, panned.right, now, frames);
      }
    }
  }

  /**
   * This is the fast path for steady gains, which adds a copy to both channels in one pass. @inline
   */
  private addToBoth(panned: PannedCopy, frames: i32): void {
    const out = this.out.samples;
    const right = RIGHT;
    const samples = ONE_COPY;
    const leftLevel = all(panned.left.target);
    const rightLevel = all(panned.right.target);
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      const x = load(samples, i);
      store(out, i, mulAdd(x, leftLevel, load(out, i)));
      store(right, i, mulAdd(x, rightLevel, load(right, i)));
    }
  }

  private addTo(sum: Floats, level: Signal, now: f64, frames: i32): void {
    const planFrame = this.voice.planFrame;
    const start = all(level.at(planFrame));
    const slope = all(level.slopeAt(planFrame));
    let elapsed = countFrom(now - planFrame);
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      store(sum, i, mulAdd(load(ONE_COPY, i), mulAdd(slope, elapsed, start), load(sum, i)));
      elapsed = add(elapsed, all(VECTOR_LENGTH));
    }
  }

  private layOut(now: f64): void {
    this.activeCopies = 0;
    this.lead.ratio = 1;
    this.layoutEnd = Infinity;
    if (!this.count.exceeds(1, now)) return;
    const nextTick = this.voice.nextTick;
    const isTone = this.waveform.at(now) < Waveform.WhiteNoise;
    if (this.isNoise(now) && !isTone) return;
    if (isTone && this.spread.exceeds(0, now)) this.voice.widen(now);

    let end = lesser(this.count.tickAfter(now, nextTick), this.spread.tickAfter(now, nextTick));
    end = lesser(end, this.detuneCents.tickAfter(now, nextTick));
    // While the waveform crossfades to a noise, the layout is checked at each control tick, so that
    // unison ends with the fade.
    this.layoutEnd = isTone ? end : lesser(end, nextTick);
    const count = this.count.at(now);
    this.activeCopies = Math.ceil(Math.max(count, this.count.at(end))) as i32;
    for (let i = 0; i < this.activeCopies; i++) {
      const panned = this.copies[i];
      const index = i as f64;
      panned.copy.ratio = exp2((this.placeAt(index, now) * this.detuneCents.at(now)) / 1200.0);
      panned.left.draw(now, this.levelAt(index, -1, now), end, this.levelAt(index, -1, end));
      panned.right.draw(now, this.levelAt(index, 1, now), end, this.levelAt(index, 1, end));
    }
  }

  private placeAt(index: f64, frame: f64): f64 {
    const count = this.count.at(frame);
    const whole = Math.floor(count);
    return mix(placeOf(index, whole), placeOf(index, whole + 1.0), count - whole);
  }

  /** Pans at constant power. Neighbours in pitch go to opposite sides, so neither side is flat. */
  private levelAt(index: f64, side: f64, frame: f64): f64 {
    const count = this.count.at(frame);
    const place = this.placeAt(index, frame);
    const alternation = Math.cos(Math.PI * lesser(index, count - 1.0 - index));
    const pan = this.voice.isWide() ? side * place * alternation * this.spread.at(frame) : 0.0;
    const presence = lesser(Math.max(count - index, 0), 1);
    const power = Math.floor(count) + (count - Math.floor(count)) ** 2.0;
    return (presence * Math.SQRT2 * Math.cos(0.25 * Math.PI * (1.0 - pan))) / Math.sqrt(power);
  }
}
