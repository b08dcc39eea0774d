import { clear, copy, type Floats, floats } from "../buffers";
import { clamp, lesser, SMALLEST_STATE } from "../dsp/math";
import { NEPERS_IN_60_DECIBELS } from "../dsp/one-pole";
import {
  abs,
  add,
  all,
  isBelow,
  load,
  mul,
  mulAdd,
  store,
  sub,
  sumOf,
  VECTOR_LENGTH,
  where,
} from "../dsp/vector";
import { MAX_STAGE_SECONDS } from "../protocol";
import { SCRATCH_A, SCRATCH_B, type Signal } from "../signal";
import { MODE_GROUP, ModeList } from "../tables";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

const SHORTEST_DECAY_SECONDS: f64 = 1e-4;
/** This offset is added to the input, so that the states never decay into denormal numbers. */
const RESTING_LEVEL: f64 = SMALLEST_STATE;

/**
 * Parallel resonators. Each is a complex one-pole filter, which stays exact at low frequencies and
 * keeps its level when it is retuned. Here each element of a vector is a resonator, not a frame.
 */
export class Resonators extends Unit {
  private readonly count: i32;
  private readonly reals: Floats;
  private readonly imaginaries: Floats;
  /** The real and imaginary part of each pole, and the gain of its input. */
  private readonly cosines: Floats;
  private readonly sines: Floats;
  private readonly gains: Floats;
  private tunedHertz: f64 = NaN;
  private tunedRing: f64 = 0;
  private tunedRate: f64 = 0;

  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly table: Floats,
    private readonly input: Signal,
    private readonly hertz: Signal,
    private readonly ring: Signal,
  ) {
    super(voice);
    const count = table.length / ModeList.Count;
    this.count = count;
    this.reals = floats(count);
    this.imaginaries = floats(count);
    this.cosines = floats(count);
    this.sines = floats(count);
    this.gains = floats(count);
    this.renderInto(buffer);
  }

  override cost(): f64 {
    return 1.0 + (this.count as f64) / 16.0;
  }

  override reset(_now: f64): void {
    clear(this.reals, this.count);
    clear(this.imaginaries, this.count);
  }

  override plan(now: f64): f64 {
    for (let i = 0; this.voice.isFullPlan && i < this.count; i += VECTOR_LENGTH) {
      const size = add(abs(load(this.reals, i)), abs(load(this.imaginaries, i)));
      const isBounded = isBelow(size, all(1.0 / SMALLEST_STATE));
      store(this.reals, i, where(isBounded, load(this.reals, i)));
      store(this.imaginaries, i, where(isBounded, load(this.imaginaries, i)));
    }
    this.tune(this.hertz.at(now), this.ring.at(now), this.voice.clock.rate);
    const nextTick = this.voice.nextTick;
    const end = lesser(this.hertz.tickAfter(now, nextTick), this.ring.tickAfter(now, nextTick));
    return lesser(end, this.input.breakpointAfter(now));
  }

  override skip(_now: f64, frames: f64): void {
    for (let i = 0; i < this.count; i++) {
      const left = Math.pow(Math.hypot(this.cosines[i] as f64, this.sines[i] as f64), frames);
      const gain = (left > SMALLEST_STATE ? lesser(left, 1) : 0.0) as f32;
      this.reals[i] *= gain;
      this.imaginaries[i] *= gain;
    }
  }

  override render(now: f64, frames: i32): void {
    copy(SCRATCH_B, this.read(this.input, SCRATCH_A, now, frames), frames);
    clear(this.out.samples, frames);
    for (let i = 0; i < this.count; i += MODE_GROUP) this.addGroup(i, frames);
  }

  /**
   * Runs eight resonators as two vectors, so that the processor can overlap their feedback
   * latencies.
   */
  private addGroup(a: i32, frames: i32): void {
    const b = a + VECTOR_LENGTH;
    const out = this.out.samples;
    const cosA = load(this.cosines, a);
    const cosB = load(this.cosines, b);
    const sinA = load(this.sines, a);
    const sinB = load(this.sines, b);
    const gainA = load(this.gains, a);
    const gainB = load(this.gains, b);
    let realA = load(this.reals, a);
    let realB = load(this.reals, b);
    let imaginaryA = load(this.imaginaries, a);
    let imaginaryB = load(this.imaginaries, b);
    for (let i = 0; i < frames; i++) {
      const x = add(all(SCRATCH_B[i] as f64), all(RESTING_LEVEL));
      const nextA = sub(mulAdd(cosA, realA, mul(gainA, x)), mul(sinA, imaginaryA));
      const nextB = sub(mulAdd(cosB, realB, mul(gainB, x)), mul(sinB, imaginaryB));
      imaginaryA = mulAdd(sinA, realA, mul(cosA, imaginaryA));
      imaginaryB = mulAdd(sinB, realB, mul(cosB, imaginaryB));
      realA = nextA;
      realB = nextB;
      out[i] += sumOf(add(realA, realB));
    }
    store(this.reals, a, realA);
    store(this.reals, b, realB);
    store(this.imaginaries, a, imaginaryA);
    store(this.imaginaries, b, imaginaryB);
  }

  private tune(hertz: f64, ring: f64, rate: f64): void {
    if (hertz === this.tunedHertz && ring === this.tunedRing && rate === this.tunedRate) return;
    this.tunedHertz = hertz;
    this.tunedRing = ring;
    this.tunedRate = rate;
    const count = this.count;
    for (let i = 0; i < count; i++) {
      const cycles = Math.abs((hertz * (this.table[ModeList.Ratios * count + i] as f64)) / rate);
      const isHeard = cycles < 0.5;
      const decay = this.table[ModeList.Decays * count + i] as f64;
      const seconds = clamp(
        decay > 0 ? decay * ring : Infinity,
        SHORTEST_DECAY_SECONDS,
        MAX_STAGE_SECONDS,
      );
      const radius = isHeard ? Math.exp(-NEPERS_IN_60_DECIBELS / (seconds * rate)) : 0.0;
      const angle = isHeard ? 2.0 * Math.PI * cycles : 0.0;
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      // At its own frequency, the real part has a gain of half of 1/(1 - r) + 1/(1 - r·e^(-2jω)).
      const real = 1.0 - radius * (cos * cos - sin * sin);
      const imaginary = 2.0 * radius * sin * cos;
      const size = real * real + imaginary * imaginary;
      const response = 0.5 * Math.hypot(1.0 / (1.0 - radius) + real / size, imaginary / size);
      this.cosines[i] = (radius * cos) as f32;
      this.sines[i] = (radius * sin) as f32;
      this.gains[i] = (
        isHeard ? (this.table[ModeList.Levels * count + i] as f64) / response : 0.0
      ) as f32;
    }
  }
}
