import { type Floats, floats, from } from "../buffers";
import { bandHertz } from "../tables";
import { powerOfTwo } from "./curves";
import { CHUNK_FRAMES } from "./damped-sines";
import { clamp } from "./math";
import { nextRandoms, RANDOM_SCALE, scramble } from "./noise";
import { halvingsFor } from "./upsampler";
import {
  add,
  all,
  column,
  integers,
  load,
  mul,
  mulAdd,
  store,
  sub,
  toFloats,
  VECTOR_LENGTH,
  type Vector,
} from "./vector";

/** Two band-pass filters of this Q in series pass half an octave of noise. */
const BAND_Q: f64 = 2.2;
const HIGHEST_BAND_CYCLES: f64 = 0.47;
const LOWEST_BAND_CYCLES: f64 = 2e-4;
/**
 * The sample rate is halved at most this often. Below an eighth, the lowest bands would start
 * audibly late.
 */
export const MOST_HALVINGS: i32 = 3;

/**
 * Four bands of filtered noise, one in each element of a vector. Each band has its own noise
 * source.
 */
export class BandGroup {
  /** The group runs at the sample rate halved this many times, which makes low bands cheap. */
  halvings: i32 = 0;
  /**
   * These are the filters' two feedback coefficients, and the gain that gives a band the power of a
   * full-scale sine.
   */
  private a1s: Vector = all(0);
  private a2s: Vector = all(0);
  private scales: Vector = all(0);
  /** The levels at the end of the latest chunk. */
  levels: Vector = all(0);
  private randomStates: Vector = all(0);
  private firstLast: Vector = all(0);
  private firstBefore: Vector = all(0);
  private secondLast: Vector = all(0);
  private secondBefore: Vector = all(0);

  start(seed: i32): void {
    this.randomStates = integers(
      stateOf(seed, 0),
      stateOf(seed, 1),
      stateOf(seed, 2),
      stateOf(seed, 3),
    );
    this.firstLast = all(0);
    this.firstBefore = all(0);
    this.secondLast = all(0);
    this.secondBefore = all(0);
  }

  /**
   * Tunes the four bands from `firstBand` on. `cyclesPerHertz` is the pitch scale divided by the
   * sample rate.
   */
  tune(firstBand: i32, cyclesPerHertz: f64): void {
    const highest = bandHertz((firstBand + VECTOR_LENGTH - 1) as f64) * cyclesPerHertz;
    const halvings = halvingsFor(highest, MOST_HALVINGS);
    for (let element = 0; element < VECTOR_LENGTH; element++) {
      const asked =
        bandHertz((firstBand + element) as f64) * cyclesPerHertz * ((1 << halvings) as f64);
      const cycles = clamp(asked, LOWEST_BAND_CYCLES, HIGHEST_BAND_CYCLES);
      const width = Math.tan((Math.PI * cycles) / BAND_Q);
      const peakGain = width / (1.0 + width);
      // The share of white noise's power that both filters pass. That noise has a power of 1/3.
      const passed = (width * (1.0 + 2.0 * width)) / (2.0 * (1.0 + width) * (1.0 + width));
      const scale = RANDOM_SCALE * peakGain * peakGain * Math.sqrt(1.5 / passed);
      BAND_FRAMES[element] = ((2.0 * Math.cos(2.0 * Math.PI * cycles)) / (1.0 + width)) as f32;
      BAND_FRAMES[VECTOR_LENGTH + element] = ((1.0 - width) / (1.0 + width)) as f32;
      BAND_FRAMES[2 * VECTOR_LENGTH + element] = (asked === cycles ? scale : 0.0) as f32;
    }
    this.halvings = halvings;
    this.a1s = load(BAND_FRAMES, 0);
    this.a2s = load(BAND_FRAMES, VECTOR_LENGTH);
    this.scales = load(BAND_FRAMES, 2 * VECTOR_LENGTH);
  }

  /** Adds one chunk to `out`, at the group's reduced sample rate. */
  addTo(out: Floats, endLevels: Vector): void {
    const frames = CHUNK_FRAMES >> this.halvings;
    let gains = mul(powerOfTwo(this.levels), this.scales);
    const slopes = mul(
      sub(mul(powerOfTwo(endLevels), this.scales), gains),
      all(1.0 / (frames as f64)),
    );
    const a1s = this.a1s;
    const a2s = this.a2s;
    let states = this.randomStates;
    let firstLast = this.firstLast;
    let firstBefore = this.firstBefore;
    let secondLast = this.secondLast;
    let secondBefore = this.secondBefore;
    for (let i = 0; i < frames; i++) {
      states = nextRandoms(states);
      const first = mulAdd(a1s, firstLast, sub(toFloats(states), mul(a2s, firstBefore)));
      const second = mulAdd(a1s, secondLast, sub(sub(first, firstBefore), mul(a2s, secondBefore)));
      store(BAND_FRAMES, VECTOR_LENGTH * i, mul(sub(second, secondBefore), gains));
      gains = add(gains, slopes);
      firstBefore = firstLast;
      firstLast = first;
      secondBefore = secondLast;
      secondLast = second;
    }
    this.randomStates = states;
    this.firstLast = firstLast;
    this.firstBefore = firstBefore;
    this.secondLast = secondLast;
    this.secondBefore = secondBefore;
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      const rows = from(BAND_FRAMES, VECTOR_LENGTH * i);
      const a = load(rows, 0);
      const b = load(rows, VECTOR_LENGTH);
      const c = load(rows, 2 * VECTOR_LENGTH);
      const d = load(rows, 3 * VECTOR_LENGTH);
      const low = add(column(a, b, c, d, 0), column(a, b, c, d, 1));
      const high = add(column(a, b, c, d, 2), column(a, b, c, d, 3));
      store(out, i, add(load(out, i), add(low, high)));
    }
  }
}

/** All groups share this scratch buffer, which is safe since they render one after another. */
const BAND_FRAMES: Floats = floats(VECTOR_LENGTH * CHUNK_FRAMES);

function stateOf(seed: i32, element: i32): i32 {
  return scramble(scramble(seed, element), 0) | 1;
}
