import { type Floats, from } from "../buffers";
import { ease } from "../dsp/curves";
import { greater } from "../dsp/math";
import { addRamped, addScaled } from "../dsp/mixing";
import {
  abs,
  add,
  all,
  atLeast,
  countFrom,
  isBelow,
  largestOf,
  load,
  mul,
  mulAdd,
  store,
  sub,
  VECTOR_LENGTH,
  where,
} from "../dsp/vector";
import { STEP_ARGUMENTS } from "../protocol";
import { RIGHT, SCRATCH_A, Signal } from "../signal";
import { Multiply } from "../units/arithmetic";
import { RightChannel } from "../units/routing";
import type { Unit } from "../units/unit";
import type { Bus } from "./bus";
import type { VoiceState } from "./state";

const QUIET_LEVEL: f64 = 1e-5;

/** What all outputs of one voice have in common. */
export class OutputState {
  /** This rises from 0 to 1 in a voice that replaces another. */
  readonly fadeIn: Signal = new Signal();
  listensForQuiet: bool = false;
  /** These two are only updated while `listensForQuiet` is set. */
  lastLoudFrame: f64 = 0;
  peak: f64 = 0;
  /** This gain scales a drum's velocity layer to the velocity that was played. */
  gain: f64 = 1;
}

/** One channel of an output: a signal, times a line. */
class Side {
  level: Signal = new Signal();

  constructor(public signal: Signal) {
    this.level.hold(1);
  }
}

/** The index of the unit that puts out `signal`, if no other unit reads it. Otherwise -1. */
function findUnreadSource(units: Unit[], signal: Signal): i32 {
  for (let i = units.length - 1; i >= 0; i--) {
    if (units[i].out === signal) return i;
    for (let k = 0; k < STEP_ARGUMENTS; k++) if (units[i].inputs[k] === signal) return -1;
  }
  return -1;
}

/** Whether a unit after the one at `index` renders into `samples`. */
function isOverwritten(units: Unit[], index: i32, samples: Floats): bool {
  for (let i = index + 1; i < units.length; i++)
    if (units[i].out.isAudio && !units[i].isAbsorbed && units[i].out.samples === samples)
      return true;
  return false;
}

/** Adds a voice's signals to a bus, and tells when they have died away. */
export class Output {
  private readonly left: Side;
  /** This is the same object as `left`, unless the voice is stereo. */
  private readonly right: Side;

  constructor(
    private readonly voice: VoiceState,
    private readonly state: OutputState,
    left: Signal,
    right: Signal,
  ) {
    const side = new Side(left);
    this.left = side;
    this.right = right === left ? side : new Side(right);
  }

  /**
   * Takes over the work of the last units, if they multiply by a line or copy a right channel, as
   * most do. That saves a pass over the block.
   */
  absorbLastUnits(units: Unit[]): void {
    if (this.right !== this.left) this.absorb(this.right, units);
    this.absorb(this.left, units);
  }

  /** Adds `frames` to the bus, from its frame `offset` on. The bus holds `blockFrames`. */
  addTo(bus: Bus, offset: i32, blockFrames: i32, now: f64, frames: i32): void {
    const isWide = this.voice.isWide();
    const left = this.left;
    const right = this.right;
    if (isWide || left !== right) bus.widen(blockFrames);
    this.add(from(bus.left, offset), this.samplesOf(left, now, frames), left.level, now, frames);
    if (!bus.isStereo) return;
    const samples = isWide ? RIGHT : this.samplesOf(right, now, frames);
    this.add(from(bus.right, offset), samples, right.level, now, frames);
  }

  private absorb(side: Side, units: Unit[]): void {
    const index = findUnreadSource(units, side.signal);
    if (index < 0) return;
    const unit = units[index];
    if (unit instanceof RightChannel && (unit as RightChannel).samples !== null) {
      side.signal = new Signal();
      side.signal.isAudio = true;
      side.signal.samples = (unit as RightChannel).samples as Floats;
      unit.isAbsorbed = true;
    } else if (unit instanceof Multiply) {
      const a = (unit as Multiply).a;
      const b = (unit as Multiply).b;
      const audio = a.isAudio ? a : b;
      if (a.isAudio === b.isAudio || isOverwritten(units, index, audio.samples)) return;
      side.signal = audio;
      side.level = a.isAudio ? b : a;
      unit.isAbsorbed = true;
    }
  }

  /** @inline */
  private samplesOf(side: Side, now: f64, frames: i32): Floats {
    const signal = side.signal;
    return signal.isAudio
      ? signal.samples
      : signal.toSamples(SCRATCH_A, this.voice.planFrame, now, frames);
  }

  private add(sum: Floats, samples: Floats, level: Signal, now: f64, frames: i32): void {
    if (this.state.listensForQuiet || this.state.gain !== 1 || !this.state.fadeIn.isSteady(now))
      this.addWatched(sum, samples, level, now, frames);
    else this.addPlain(sum, samples, level, now, frames);
  }

  /** @inline */
  private addPlain(sum: Floats, samples: Floats, line: Signal, now: f64, frames: i32): void {
    const planFrame = this.voice.planFrame;
    if (line.isSteady(planFrame)) addScaled(sum, samples, line.at(planFrame), frames);
    else
      addRamped(sum, samples, line.at(planFrame), line.slopeAt(planFrame), now - planFrame, frames);
  }

  /**
   * Does the work of `addPlain`, and also applies the fade-in and the gain, and tracks the peak and
   * the last loud frame.
   */
  private addWatched(sum: Floats, samples: Floats, line: Signal, now: f64, frames: i32): void {
    const planFrame = this.voice.planFrame;
    const level = all(line.at(planFrame));
    const levelSlope = all(line.slopeAt(planFrame));
    const fade = all(this.state.fadeIn.at(planFrame));
    const fadeSlope = all(this.state.fadeIn.slopeAt(planFrame));
    const gain = all(this.state.gain);
    const end = all(now - planFrame + frames);
    let elapsed = countFrom(now - planFrame);
    let peaks = all(0);
    let lastLoud = all(-1);
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      let x = where(
        isBelow(elapsed, end),
        mul(load(samples, i), mulAdd(levelSlope, elapsed, level)),
      );
      const isLoud = isBelow(all(QUIET_LEVEL), abs(x));
      lastLoud = atLeast(sub(where(isLoud, add(elapsed, all(1))), all(1)), lastLoud);
      peaks = atLeast(abs(x), peaks);
      x = mul(mul(x, gain), ease(mulAdd(fadeSlope, elapsed, fade)));
      store(sum, i, add(load(sum, i), x));
      elapsed = add(elapsed, all(VECTOR_LENGTH));
    }
    this.state.peak = greater(this.state.peak, largestOf(peaks) as f64);
    const loudFrame = largestOf(lastLoud) as f64;
    if (loudFrame >= 0)
      this.state.lastLoudFrame = greater(this.state.lastLoudFrame, planFrame + loudFrame);
  }
}
