// A feedback delay network, after Jot and Chaigne: sixteen delay lines that are mixed by a Hadamard
// matrix, each with the loss that gives the whole its decay. All-passes first smear the input.

import { type Floats, floats, from } from "../buffers";
import { DelayLine } from "../dsp/delay-line";
import { greater, lesser, SMALLEST_STATE } from "../dsp/math";
import { addScaled } from "../dsp/mixing";
import { NEPERS_IN_60_DECIBELS, OnePole, poleForLoss } from "../dsp/one-pole";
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
  VECTOR_LENGTH,
  type Vector,
  where,
} from "../dsp/vector";
import { CHUNK_FRAMES, Effect } from "./effect";

const LINES: i32 = 16;
/** Together the lines hold 0.75 s. That puts the resonances 1.3 Hz apart, too close for one to ring. */
const SHORTEST_LINE_SECONDS: f64 = 0.02;
const LONGEST_LINE_SECONDS: f64 = 0.089;
/** Each channel has this many all-pass filters. */
const ALL_PASSES: i32 = 4;
const SHORTEST_ALL_PASS_SECONDS: f64 = 0.0021;
const LONGEST_ALL_PASS_SECONDS: f64 = 0.0127;
const ALL_PASS_GAIN: f64 = 0.62;
/**
 * As in a hall, high frequencies decay sooner. At this frequency and this damping, they take half
 * the time.
 */
const DAMPING_HERTZ: f64 = 5000.0;
export const HALL_DAMPING: f64 = 0.5;
const MOST_DAMPING_NEPERS: f64 = 0.8;
/** The input is high-passed here, since lower frequencies in a reverb only make a mix muddy. */
const HIGH_PASS_HERTZ: f64 = 90.0;
/** The level of the middle frequencies at a full send, over the dry sound's: -4 dB at any decay. */
const WET_LEVEL: f64 = 0.63;
/**
 * Each set bit negates the input of one line, which keeps the input from matching a row of the
 * matrix.
 */
const INPUT_SIGNS: i32 = 0x6a39;
/** The rows of the matrix that are the two outputs. Being orthogonal, they are uncorrelated. */
const LEFT_ROW: i32 = 5;
const RIGHT_ROW: i32 = 10;

function primeFrom(least: i32): i32 {
  let candidate = least;
  for (let divisor = 2; divisor * divisor <= candidate; divisor++) {
    if (candidate % divisor !== 0) continue;
    candidate++;
    divisor = 1;
  }
  return candidate;
}

/**
 * Makes delay lines whose lengths rise geometrically. The lengths are prime, so that the echoes of
 * two lines rarely coincide.
 */
function makeLines(count: i32, shortestFrames: f64, longestFrames: f64): StaticArray<DelayLine> {
  const lines = new StaticArray<DelayLine>(count);
  let length = CHUNK_FRAMES;
  for (let i = 0; i < count; i++) {
    const ideal = shortestFrames * (longestFrames / shortestFrames) ** ((i as f64) / (count - 1));
    length = primeFrom(greater(ideal, (length + 1) as f64) as i32);
    lines[i] = new DelayLine(length);
  }
  return lines;
}

/**
 * Multiplies four vectors by a 4 by 4 Hadamard matrix, and stores the results `step` floats apart.
 * Two rounds of this make the 16 by 16 matrix. @inline
 */
function storeMixed(to: Floats, step: i32, a: Vector, b: Vector, c: Vector, d: Vector): void {
  store(to, 0, add(add(a, b), add(c, d)));
  store(to, step, add(sub(a, b), sub(c, d)));
  store(to, 2 * step, sub(add(a, b), add(c, d)));
  store(to, 3 * step, sub(sub(a, b), sub(c, d)));
}

export class Reverb extends Effect {
  private readonly lines: StaticArray<DelayLine>;
  /** The all-passes of the left and the right channel alternate. */
  private readonly allPasses: StaticArray<DelayLine>;
  private readonly allPassGains: Floats = floats(2 * ALL_PASSES);
  /**
   * There is a damping filter for each line. The last two are low-passes that are subtracted from
   * the inputs to high-pass them.
   */
  private readonly filters: StaticArray<OnePole> = new StaticArray<OnePole>(LINES + 2);
  /** This holds one chunk for each line. */
  private readonly chunks: Floats = floats(LINES * CHUNK_FRAMES);
  private decaySeconds: f64 = 0;
  private damping: f64 = 0;
  private tunedRate: f64 = 0;
  private outputGain: f64 = 0;

  constructor(rate: f64) {
    super();
    this.lines = makeLines(LINES, SHORTEST_LINE_SECONDS * rate, LONGEST_LINE_SECONDS * rate);
    this.allPasses = makeLines(
      2 * ALL_PASSES,
      SHORTEST_ALL_PASS_SECONDS * rate,
      LONGEST_ALL_PASS_SECONDS * rate,
    );
    this.memoryFrames = 1.5 * LONGEST_LINE_SECONDS * rate;
    for (let i = 0; i < LINES + 2; i++) {
      this.filters[i] = new OnePole();
      this.filters[i].tune(Math.exp((-2.0 * Math.PI * HIGH_PASS_HERTZ) / rate), 1);
    }
  }

  /**
   * `seconds` is the time in which the middle frequencies fall by 60 dB. `damping` runs from 0,
   * where the highs last as long, to 1. The delay lines keep their lengths in frames, so another
   * `rate` changes the room's size.
   */
  tune(seconds: f64, damping: f64, rate: f64): void {
    if (seconds === this.decaySeconds && damping === this.damping && rate === this.tunedRate)
      return;
    this.decaySeconds = seconds;
    this.damping = damping;
    this.tunedRate = rate;
    const nepersPerFrame = NEPERS_IN_60_DECIBELS / (seconds * rate);
    const hertz = lesser(DAMPING_HERTZ, 0.45 * rate);
    const extraLoss = ((hertz / DAMPING_HERTZ) * (damping / HALL_DAMPING)) ** 2.0;
    let keptPower = 0.0;
    for (let i = 0; i < LINES; i++) {
      const nepers = nepersPerFrame * this.lines[i].length;
      const pole = poleForLoss(
        lesser(extraLoss * nepers, MOST_DAMPING_NEPERS),
        (2.0 * Math.PI * hertz) / rate,
      );
      // The Hadamard matrix has a gain of four, which the filters take back.
      this.filters[i].tune(pole, 0.25 * Math.exp(-nepers));
      keptPower += Math.exp(-2.0 * nepers) / LINES;
    }
    this.outputGain = WET_LEVEL * Math.sqrt((1.0 - keptPower) / keptPower);
    // An all-pass rings too, and must be over well before a short reverb is.
    for (let i = 0; i < 2 * ALL_PASSES; i++) {
      const most = Math.exp(-2.0 * nepersPerFrame * this.allPasses[i].length);
      this.allPassGains[i] = lesser(ALL_PASS_GAIN, most) as f32;
    }
  }

  protected override clearState(): void {
    for (let i = 0; i < LINES; i++) this.lines[i].clear();
    for (let i = 0; i < 2 * ALL_PASSES; i++) this.allPasses[i].clear();
    for (let i = 0; i < LINES + 2; i++) this.filters[i].clear();
  }

  protected override processChunk(): void {
    this.diffuse(0);
    this.diffuse(1);
    const chunks = this.chunks;
    for (let i = 0; i < LINES; i++)
      this.lines[i].read(from(chunks, i * CHUNK_FRAMES), this.lines[i].length, CHUNK_FRAMES);
    for (let i = 0; i < LINES; i += 4) this.dampAndMix(i);
    const step = 4 * CHUNK_FRAMES;
    for (let i = 0; i < step; i += VECTOR_LENGTH) {
      const at = from(chunks, i);
      storeMixed(at, step, load(at, 0), load(at, step), load(at, 2 * step), load(at, 3 * step));
    }
    const output = this.output;
    const gain = all(this.outputGain);
    for (let i = 0; i < CHUNK_FRAMES; i += VECTOR_LENGTH) {
      store(output, i, mul(load(chunks, LEFT_ROW * CHUNK_FRAMES + i), gain));
      store(output, CHUNK_FRAMES + i, mul(load(chunks, RIGHT_ROW * CHUNK_FRAMES + i), gain));
    }
    for (let line = 0; line < LINES; line++) {
      const chunk = from(chunks, line * CHUNK_FRAMES);
      const input = from(this.input, (line & 1) * CHUNK_FRAMES);
      addScaled(chunk, input, (INPUT_SIGNS >> line) & 1 ? -1.0 : 1.0, CHUNK_FRAMES);
      this.lines[line].write(chunk, CHUNK_FRAMES);
    }
  }

  /**
   * Filters and mixes four lines in one loop, so that the processor can overlap their feedback
   * latencies.
   */
  private dampAndMix(line: i32): void {
    const filterA = this.filters[line];
    const filterB = this.filters[line + 1];
    const filterC = this.filters[line + 2];
    const filterD = this.filters[line + 3];
    let a = filterA.begin();
    let b = filterB.begin();
    let c = filterC.begin();
    let d = filterD.begin();
    const chunks = from(this.chunks, line * CHUNK_FRAMES);
    for (let i = 0; i < CHUNK_FRAMES; i += VECTOR_LENGTH) {
      const at = from(chunks, i);
      a = filterA.step(a, load(at, 0));
      b = filterB.step(b, load(at, CHUNK_FRAMES));
      c = filterC.step(c, load(at, 2 * CHUNK_FRAMES));
      d = filterD.step(d, load(at, 3 * CHUNK_FRAMES));
      storeMixed(at, CHUNK_FRAMES, a, b, c, d);
    }
    filterA.end(a);
    filterB.end(b);
    filterC.end(c);
    filterD.end(d);
  }

  /** Takes one side's input through its high-pass and its all-passes, in place. */
  private diffuse(side: i32): void {
    const input = from(this.input, side * CHUNK_FRAMES);
    const scratch = this.chunks;
    this.filters[LINES + side].process(input, scratch, CHUNK_FRAMES);
    addScaled(input, scratch, -1, CHUNK_FRAMES);
    for (let stage = side; stage < 2 * ALL_PASSES; stage += 2) {
      const line = this.allPasses[stage];
      const gain = all(this.allPassGains[stage] as f64);
      line.read(scratch, line.length, CHUNK_FRAMES);
      for (let i = 0; i < CHUNK_FRAMES; i += VECTOR_LENGTH) {
        const delayed = load(scratch, i);
        const fedBack = mulAdd(delayed, gain, load(input, i));
        store(input, i, sub(delayed, mul(fedBack, gain)));
        store(scratch, i, where(isBelow(all(SMALLEST_STATE), abs(fedBack)), fedBack));
      }
      line.write(scratch, CHUNK_FRAMES);
    }
  }
}
