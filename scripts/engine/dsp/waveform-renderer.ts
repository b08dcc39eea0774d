import type { Floats } from "../buffers";
import { Waveform } from "../protocol";
import { SCRATCH_A } from "../signal";
import { type PhaseCounter, toPhases } from "./phase";
import {
  abs,
  add,
  addIntegers,
  addWide,
  all,
  atLeast,
  atMost,
  countFrom,
  elementAt,
  load,
  mul,
  mulAdd,
  oneBefore,
  store,
  sub,
  upperHalves,
  VECTOR_LENGTH,
} from "./vector";
import { tone } from "./waveforms";

/**
 * Where phase modulation stops or reverses the phase, an edge is still band-limited as if at this
 * share of the speed.
 */
const SLOWEST_SHARE: f64 = 0.25;
/** Asking for this waveform gives the phases themselves. */
export const BARE_PHASES: Waveform = Waveform.WhiteNoise;

/** A straight line, whose start is the value at the voice's latest plan. */
export class Slope {
  start: f64 = 0;
  perFrame: f64 = 0;

  /** @inline */
  set(start: f64, perFrame: f64): void {
    this.start = start;
    this.perFrame = perFrame;
  }
}

/**
 * Renders a band-limited waveform. All units share the one instance: each sets the fields that it
 * uses just before `run`.
 */
export class WaveformRenderer {
  /** The frames since the voice's plan. */
  elapsed: f64 = 0;
  /** The frequency, in cycles a frame. */
  readonly step: Slope = new Slope();
  readonly width: Slope = new Slope();
  /**
   * If the frequency or the width is an audio signal, these buffers give the phase, step and width
   * of each frame instead.
   */
  isGiven: bool = false;
  phases: Floats = SCRATCH_A;
  steps: Floats = SCRATCH_A;
  widths: Floats = SCRATCH_A;
  /** With phase modulation, `phaseOffsets` times `depth` is added to the phase, in cycles. */
  isPhaseModulated: bool = false;
  phaseOffsets: Floats = SCRATCH_A;
  readonly depth: Slope = new Slope();
  /** The phase offset of the frame before this block. `run` leaves that of its last frame here. */
  lastPhaseOffset: f32 = 0;

  /** Renders `frames` frames into `out`. The caller advances the counter. */
  run(shape: Waveform, counter: PhaseCounter, out: Floats, frames: i32): void {
    // Each branch is inlined with a constant shape, so the loops have no branches in them.
    if (shape === Waveform.Sine) this.runAs(Waveform.Sine, counter, out, frames);
    else if (shape === Waveform.Triangle) this.runAs(Waveform.Triangle, counter, out, frames);
    else if (shape === Waveform.Sawtooth) this.runAs(Waveform.Sawtooth, counter, out, frames);
    else if (shape === Waveform.Square) this.runAs(Waveform.Square, counter, out, frames);
    else this.runAs(BARE_PHASES, counter, out, frames);
  }

  /** @inline */
  private runAs(shape: Waveform, counter: PhaseCounter, out: Floats, frames: i32): void {
    const isMoving =
      counter.isChangingPace() || this.step.perFrame !== 0 || this.width.perFrame !== 0;
    if (this.isGiven) this.loop(shape, true, this.isPhaseModulated, true, counter, out, frames);
    else if (this.isPhaseModulated) this.loop(shape, false, true, true, counter, out, frames);
    else if (isMoving) this.loop(shape, false, false, true, counter, out, frames);
    else this.loop(shape, false, false, false, counter, out, frames);
  }

  /** @inline */
  private loop(
    shape: Waveform,
    isGiven: bool,
    isPhaseModulated: bool,
    isMoving: bool,
    counter: PhaseCounter,
    out: Floats,
    frames: i32,
  ): void {
    const givenPhases = this.phases;
    const givenSteps = this.steps;
    const givenWidths = this.widths;
    const offsetSamples = this.phaseOffsets;
    const firstStep = all(this.step.start);
    const stepSlope = all(this.step.perFrame);
    const firstWidth = all(this.width.start);
    const widthSlope = all(this.width.perFrame);
    const firstDepth = all(this.depth.start);
    const depthSlope = all(this.depth.perFrame);
    const strideChange = counter.strideChange();
    let early = counter.pairAt(0);
    let late = counter.pairAt(2);
    let earlyStride = counter.strideAt(0);
    let lateStride = counter.strideAt(2);
    let elapsed = countFrom(this.elapsed);
    let phaseOffsets = all(this.lastPhaseOffset as f64);
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      const step = isGiven ? load(givenSteps, i) : mulAdd(stepSlope, elapsed, firstStep);
      let phases = isGiven ? load(givenPhases, i) : upperHalves(early, late);
      let speed = abs(step);
      if (isPhaseModulated) {
        const before = phaseOffsets;
        phaseOffsets = mul(load(offsetSamples, i), mulAdd(depthSlope, elapsed, firstDepth));
        phases = addIntegers(phases, toPhases(phaseOffsets));
        const modulatedSpeed = abs(add(step, sub(phaseOffsets, oneBefore(before, phaseOffsets))));
        speed = atMost(atLeast(modulatedSpeed, mul(speed, all(SLOWEST_SHARE))), all(1));
      }
      const width = isGiven ? load(givenWidths, i) : mulAdd(widthSlope, elapsed, firstWidth);
      store(out, i, shape === BARE_PHASES ? phases : tone(shape, phases, speed, width));

      early = addWide(early, earlyStride);
      late = addWide(late, lateStride);
      if (!isMoving) continue;
      elapsed = add(elapsed, all(VECTOR_LENGTH));
      earlyStride = addWide(earlyStride, strideChange);
      lateStride = addWide(lateStride, strideChange);
    }
    if (isPhaseModulated)
      this.lastPhaseOffset = elementAt(phaseOffsets, (frames - 1) & (VECTOR_LENGTH - 1));
  }
}

export const WAVEFORM_RENDERER: WaveformRenderer = new WaveformRenderer();
