import { type Floats, from } from "../buffers";
import { ease } from "../dsp/curves";
import {
  abs,
  add,
  all,
  atLeast,
  countFrom,
  isBelow,
  LANES,
  largestOf,
  load,
  mul,
  mulAdd,
  store,
  sub,
  where,
} from "../dsp/lanes";
import { greater } from "../dsp/math";
import { RIGHT, SCRATCH_A, Signal } from "../signal";
import { Multiply } from "../units/arithmetic";
import type { Unit } from "../units/unit";
import type { Bus } from "./bus";
import type { VoiceState } from "./state";

const QUIET_LEVEL: f64 = 1e-5;

/** What all outputs of one voice have in common. */
export class OutputState {
  /** From 0 to 1, for a voice that takes over from another. */
  readonly fadeIn: Signal = new Signal();
  listensForQuiet: bool = false;
  /** These two are kept only while it listens for quiet. */
  lastLoudFrame: f64 = 0;
  peak: f64 = 0;
  /** For a drum that plays one of a few fixed hits, louder or softer. */
  gain: f64 = 1;
}

/** Adds a voice's signals to a bus, and tells when they have died away. */
export class Output {
  /** Most voices end by multiplying with a line. That is done here, in place of its unit. */
  amplifier: Unit | null = null;
  private level: Signal = new Signal();

  constructor(
    private readonly voice: VoiceState,
    private readonly state: OutputState,
    lastUnit: Unit | null,
    private left: Signal,
    private right: Signal,
  ) {
    this.level.hold(1);
    if (lastUnit instanceof Multiply) this.absorb(lastUnit as Multiply);
  }

  private absorb(product: Multiply): void {
    const a = product.a;
    const b = product.b;
    if (this.left !== this.right || product.out !== this.left || a.isAudio === b.isAudio) return;
    this.amplifier = product;
    this.level = a.isAudio ? b : a;
    this.left = a.isAudio ? a : b;
    this.right = this.left;
  }

  /** Adds `frames` to the bus, from its frame `offset` on. The bus holds `blockFrames`. */
  addTo(bus: Bus, offset: i32, blockFrames: i32, now: f64, frames: i32): void {
    const isWide = this.voice.isWide();
    if (isWide || this.left !== this.right) bus.widen(blockFrames);
    this.add(from(bus.left, offset), this.samplesOf(this.left, now, frames), now, frames);
    if (!bus.isStereo) return;
    const right = isWide ? RIGHT : this.samplesOf(this.right, now, frames);
    this.add(from(bus.right, offset), right, now, frames);
  }

  /** @inline */
  private samplesOf(signal: Signal, now: f64, frames: i32): Floats {
    return signal.isAudio
      ? signal.samples
      : signal.spell(SCRATCH_A, this.voice.planFrame, now, frames);
  }

  private add(sum: Floats, samples: Floats, now: f64, frames: i32): void {
    if (this.state.listensForQuiet || this.state.gain !== 1 || !this.state.fadeIn.isSteady(now))
      this.loop(true, sum, samples, now, frames);
    else this.loop(false, sum, samples, now, frames);
  }

  /** Each call is compiled to a loop of its own. @inline */
  private loop(isWatched: bool, sum: Floats, samples: Floats, now: f64, frames: i32): void {
    const planFrame = this.voice.planFrame;
    const level = all(this.level.at(planFrame));
    const levelSlope = all(this.level.slopeAt(planFrame));
    const fade = all(this.state.fadeIn.at(planFrame));
    const fadeSlope = all(this.state.fadeIn.slopeAt(planFrame));
    const gain = all(this.state.gain);
    const end = all(now - planFrame + frames);
    let elapsed = countFrom(now - planFrame);
    let peaks = all(0);
    let lastLoud = all(-1);
    for (let i = 0; i < frames; i += LANES) {
      let x = where(
        isBelow(elapsed, end),
        mul(load(samples, i), mulAdd(levelSlope, elapsed, level)),
      );
      if (isWatched) {
        const isLoud = isBelow(all(QUIET_LEVEL), abs(x));
        lastLoud = atLeast(sub(where(isLoud, add(elapsed, all(1))), all(1)), lastLoud);
        peaks = atLeast(abs(x), peaks);
        x = mul(mul(x, gain), ease(mulAdd(fadeSlope, elapsed, fade)));
      }
      store(sum, i, add(load(sum, i), x));
      elapsed = add(elapsed, all(LANES));
    }
    if (!isWatched) return;
    this.state.peak = greater(this.state.peak, largestOf(peaks) as f64);
    const loudFrame = largestOf(lastLoud) as f64;
    if (loudFrame >= 0)
      this.state.lastLoudFrame = greater(this.state.lastLoudFrame, planFrame + loudFrame);
  }
}
