// One player in a section of instruments: an oscillator with its own vibrato, drift, jitter and
// shimmer.

import type { Floats } from "../buffers";
import { sineOne } from "./curves";
import { type CyclePair, readCycles } from "./cycle-pair";
import { CHUNK_FRAMES } from "./damped-sines";
import { clamp, wrap } from "./math";
import { nextRandom, RANDOM_SCALE, randomAt, wander } from "./noise";
import {
  add,
  addIntegers,
  all,
  allIntegers,
  countFrom,
  integers,
  load,
  mul,
  mulAdd,
  store,
  VECTOR_LENGTH,
} from "./vector";

/** Jitter and shimmer take a new random value after this many frames. */
const GRAIN_FRAMES: i32 = 32;
/**
 * Jitter and shimmer are given as RMS values at this many grains a second, and are scaled to keep
 * that density at other rates.
 */
export const GRAINS_PER_SECOND: f64 = 1500.0;
const PITCH_DRIFT_HERTZ: f64 = 4.3;
const LEVEL_DRIFT_HERTZ: f64 = 3.1;
/** A player's level follows its pitch, changing by this fraction for each cent. */
const LEVEL_PER_CENT: f64 = 0.006;
/** Players' vibratos differ in speed by up to this share. */
const VIBRATO_SPREAD: f64 = 0.12;

/** The controls that all players of a section share during one chunk. */
export class SectionControls {
  /** The time since the note began, and the length of the chunk. */
  seconds: f64 = 0;
  chunkSeconds: f64 = 0;
  /** The note's frequency, in cycles a frame. */
  step: f64 = 0;
  vibratoCents: f64 = 0;
  vibratoHertz: f64 = 0;
  driftCents: f64 = 0;
  /** These are the largest fractions by which a grain's level and its pitch may deviate. */
  shimmer: f64 = 0;
  jitter: f64 = 0;
  /** The gains of the pair's two cycles at the chunk's start, and at its end. */
  firstGain: f64 = 0;
  secondGain: f64 = 0;
  firstEndGain: f64 = 0;
  secondEndGain: f64 = 0;

  setNoise(shimmer: f64, jitter: f64, rate: f64): void {
    // A uniform random number's largest value is √3 times its root mean square.
    const scale = Math.sqrt((3.0 * rate) / (GRAIN_FRAMES * GRAINS_PER_SECOND));
    this.shimmer = scale * clamp(shimmer, 0, 1);
    this.jitter = scale * clamp(jitter, 0, 0.1);
  }
}

export class SectionPlayer {
  /** The phase is in fixed point, with 2³² to the cycle. */
  private phase: i32 = 0;
  private vibratoPhase: f64 = 0;
  private vibratoSpeed: f64 = 1;
  private level: f64 = 1;
  private seed: i32 = 0;
  private randomState: i32 = 1;
  private readonly leftGain: f64;
  private readonly rightGain: f64;

  /**
   * `position` runs from -1 at the left to 1 at the right. The player is also detuned by `position`
   * times the drift.
   */
  constructor(
    private readonly position: f64,
    private readonly count: i32,
  ) {
    const angle = 0.25 * Math.PI * (1.0 + 0.75 * position);
    this.leftGain = Math.sqrt(2.0 / (count as f64)) * Math.cos(angle);
    this.rightGain = Math.sqrt(2.0 / (count as f64)) * Math.sin(angle);
  }

  start(seed: i32): void {
    this.seed = seed;
    this.randomState = seed | 1;
    this.phase = this.count > 1 ? seed : 0;
    this.vibratoPhase = this.count > 1 ? randomAt(seed, -1) : 0.0;
    this.vibratoSpeed = 1.0 + (this.count > 1 ? VIBRATO_SPREAD * randomAt(seed, -2) : 0.0);
    this.level = 1;
  }

  skip(controls: SectionControls, frames: f64): void {
    this.phase += toPhase(frames * controls.step);
  }

  /** Adds one chunk to `left` and `right`. A solo player adds only to `left`. */
  addTo(left: Floats, right: Floats, cycles: CyclePair, controls: SectionControls): void {
    let cents = 0.0;
    let level = 1.0;
    let pace = this.vibratoSpeed;
    if (controls.driftCents !== 0) {
      const swell = wander(this.seed + 1, LEVEL_DRIFT_HERTZ * controls.seconds);
      cents =
        controls.driftCents *
        (this.position + wander(this.seed, PITCH_DRIFT_HERTZ * controls.seconds));
      level += 2.0 * LEVEL_PER_CENT * controls.driftCents * swell;
      pace *= 1.0 + 0.5 * VIBRATO_SPREAD * swell;
    }
    if (controls.vibratoCents !== 0) {
      this.vibratoPhase = wrap(
        this.vibratoPhase + pace * controls.vibratoHertz * controls.chunkSeconds,
      );
      const vibrato = controls.vibratoCents * sineOne(this.vibratoPhase);
      cents += vibrato;
      level += LEVEL_PER_CENT * vibrato;
    }
    // Three terms of the exponential are exact to a cent within two semitones.
    const x = (cents * Math.LN2) / 1200.0;
    const step = controls.step * (1.0 + x + 0.5 * x * x);
    if (this.count > 1)
      this.loop(true, left, right, cycles, controls, step, clamp(level, 0.5, 1.5));
    else this.loop(false, left, right, cycles, controls, step, clamp(level, 0.5, 1.5));
  }

  /** This is inlined, so mono and stereo each get a loop with no branch in it. @inline */
  private loop(
    isStereo: bool,
    left: Floats,
    right: Floats,
    cycles: CyclePair,
    controls: SectionControls,
    meanStep: f64,
    meanLevel: f64,
  ): void {
    const points = cycles.points;
    const bits = cycles.bits;
    const leftGain = all(this.leftGain);
    const rightGain = all(this.rightGain);
    const firstSlope = (controls.firstEndGain - controls.firstGain) / CHUNK_FRAMES;
    const secondSlope = (controls.secondEndGain - controls.secondGain) / CHUNK_FRAMES;
    for (let start = 0; start < CHUNK_FRAMES; start += GRAIN_FRAMES) {
      const random = nextRandom(this.randomState);
      const endLevel = meanLevel * (1.0 + controls.shimmer * RANDOM_SCALE * (random as f64));
      const step = toPhase(
        meanStep * (1.0 + controls.jitter * RANDOM_SCALE * ((random << 16) as f64)),
      );
      const end = (start + GRAIN_FRAMES) as f64;
      const first = this.level * (controls.firstGain + firstSlope * (start as f64));
      const second = this.level * (controls.secondGain + secondSlope * (start as f64));
      const firstChange =
        (endLevel * (controls.firstGain + firstSlope * end) - first) / GRAIN_FRAMES;
      const secondChange =
        (endLevel * (controls.secondGain + secondSlope * end) - second) / GRAIN_FRAMES;
      let firstGains = mulAdd(countFrom(0), all(firstChange), all(first));
      let secondGains = mulAdd(countFrom(0), all(secondChange), all(second));
      const firstStride = all(VECTOR_LENGTH * firstChange);
      const secondStride = all(VECTOR_LENGTH * secondChange);
      let phases = addIntegers(allIntegers(this.phase), integers(0, step, 2 * step, 3 * step));
      for (let i = start; i < start + GRAIN_FRAMES; i += VECTOR_LENGTH) {
        const x = readCycles(points, bits, phases, firstGains, secondGains);
        store(left, i, add(load(left, i), isStereo ? mul(x, leftGain) : x));
        if (isStereo) store(right, i, mulAdd(x, rightGain, load(right, i)));
        phases = addIntegers(phases, allIntegers(VECTOR_LENGTH * step));
        firstGains = add(firstGains, firstStride);
        secondGains = add(secondGains, secondStride);
      }
      this.phase += GRAIN_FRAMES * step;
      this.level = endLevel;
      this.randomState = random;
    }
  }
}

/** @inline */
function toPhase(cycles: f64): i32 {
  return (wrap(cycles) * 4294967296.0) as i64 as i32;
}
