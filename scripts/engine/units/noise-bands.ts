import { type Floats, floats } from "../buffers";
import { powerOfTwo } from "../dsp/curves";
import {
  add,
  all,
  any,
  atLeast,
  column,
  integers,
  isBelow,
  LANES,
  type Lanes,
  largestOf,
  load,
  mul,
  mulAdd,
  store,
  sub,
  toFloats,
} from "../dsp/lanes";
import { clamp, greater, hertzToNote } from "../dsp/math";
import { nextRandoms, RANDOM_SCALE, scramble } from "../dsp/noise";
import { CHUNK_FRAMES, SILENT_LEVEL } from "../dsp/sine-bank";
import { SpectrumPath } from "../dsp/spectra";
import type { Signal } from "../signal";
import { bandHertz, NOISE_BANDS } from "../tables";
import type { VoiceState } from "../voices/state";
import { ChunkedSource } from "./chunked";
import { SHORTEST_RING } from "./overtones";

/** Two band-passes of this Q, one after the other, let half an octave of noise through. */
const BAND_Q: f64 = 2.2;
const HIGHEST_BAND_CYCLES: f64 = 0.47;
const LOWEST_BAND_CYCLES: f64 = 2e-4;
/** A band is left out while it is this far below the strongest, or below -90 dB. */
const AUDIBLE_RANGE: f64 = 9.0;
const QUIET_LEVEL: f64 = -15.0;

/** The filters of four bands, with a band in each lane. Each has a noise of its own. */
class BandGroup {
  /** The direct form's two feedback gains, and the gain that gives a band the power of a full sine. */
  turns: Lanes = all(0);
  losses: Lanes = all(0);
  scales: Lanes = all(0);
  /** The levels at the end of the latest chunk. */
  levels: Lanes = all(0);
  private randomStates: Lanes = all(0);
  private firstLast: Lanes = all(0);
  private firstBefore: Lanes = all(0);
  private secondLast: Lanes = all(0);
  private secondBefore: Lanes = all(0);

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

  addTo(out: Floats, endLevels: Lanes): void {
    let gains = mul(powerOfTwo(this.levels), this.scales);
    const slopes = mul(
      sub(mul(powerOfTwo(endLevels), this.scales), gains),
      all(1.0 / CHUNK_FRAMES),
    );
    const turns = this.turns;
    const losses = this.losses;
    let states = this.randomStates;
    let firstLast = this.firstLast;
    let firstBefore = this.firstBefore;
    let secondLast = this.secondLast;
    let secondBefore = this.secondBefore;
    for (let i = 0; i < CHUNK_FRAMES; i++) {
      states = nextRandoms(states);
      const first = mulAdd(turns, firstLast, sub(toFloats(states), mul(losses, firstBefore)));
      const second = mulAdd(
        turns,
        secondLast,
        sub(sub(first, firstBefore), mul(losses, secondBefore)),
      );
      store(BAND_FRAMES, LANES * i, mul(sub(second, secondBefore), gains));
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
    for (let i = 0; i < CHUNK_FRAMES; i += LANES) {
      const a = load(BAND_FRAMES, LANES * i);
      const b = load(BAND_FRAMES, LANES * (i + 1));
      const c = load(BAND_FRAMES, LANES * (i + 2));
      const d = load(BAND_FRAMES, LANES * (i + 3));
      const low = add(column(a, b, c, d, 0), column(a, b, c, d, 1));
      const high = add(column(a, b, c, d, 2), column(a, b, c, d, 3));
      store(out, i, add(load(out, i), add(low, high)));
    }
  }
}

/** Scratch space, which all share since each is done with it before the next begins. */
const BAND_FRAMES: Floats = floats(LANES * CHUNK_FRAMES);

function stateOf(seed: i32, lane: i32): i32 {
  return scramble(scramble(seed, lane), 0) | 1;
}

/** A noise whose bands follow a table of spectra. */
export class NoiseBands extends ChunkedSource {
  private readonly path: SpectrumPath;
  private readonly groups: StaticArray<BandGroup>;
  private tableSeconds: f64 = 0;
  /** The pitch scale as the note began. These filters would click if they were swept. */
  private scale: f64 = 1;
  /** What the filters were tuned for: the pitch scale over the sample rate. */
  private cyclesPerHertz: f64 = 0;

  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly ordinal: i32,
    table: Floats,
    private readonly pitchScale: Signal,
    private readonly tiltDecibels: Signal,
    private readonly ring: Signal,
  ) {
    super(voice, buffer, false);
    const groups = new StaticArray<BandGroup>(NOISE_BANDS / LANES);
    for (let i = 0; i < groups.length; i++) groups[i] = new BandGroup();
    this.groups = groups;
    this.path = new SpectrumPath(table, true);
  }

  protected override start(now: f64): void {
    const seed = this.voice.seedFor(this.ordinal);
    this.path.start(hertzToNote(this.voice.hertz().at(now)), this.goalOf(this.tiltDecibels, now));
    for (let i = 0; i < this.groups.length; i++) this.groups[i].start(scramble(seed, i));
    this.scale = this.goalOf(this.pitchScale, now);
    this.tableSeconds = 0;
    this.skipChunks(now, 0);
  }

  protected override renderChunk(now: f64): void {
    const progress = this.moveOn(now, CHUNK_FRAMES);
    let strongest = all(SILENT_LEVEL);
    for (let i = 0; i < this.groups.length; i++)
      strongest = atLeast(this.groups[i].levels, strongest);
    const floor = all(greater((largestOf(strongest) as f64) - AUDIBLE_RANGE, QUIET_LEVEL));
    for (let i = 0; i < this.groups.length; i++) {
      const group = this.groups[i];
      const levels = this.path.levelsAt(LANES * i, progress);
      if (any(isBelow(floor, atLeast(levels, group.levels)))) {
        this.tune();
        group.addTo(this.leftChunk, levels);
      }
      group.levels = levels;
    }
  }

  protected override skipChunks(now: f64, frames: f64): void {
    const progress = this.moveOn(now, frames);
    for (let i = 0; i < this.groups.length; i++)
      this.groups[i].levels = this.path.levelsAt(LANES * i, progress);
  }

  /** Returns the path's progress after so many frames. */
  private moveOn(now: f64, frames: f64): f64 {
    this.tableSeconds +=
      frames / (this.voice.clock.rate * greater(this.inputAt(this.ring, now), SHORTEST_RING));
    this.path.moveTo(this.tableSeconds);
    return this.path.progress(this.tableSeconds);
  }

  private tune(): void {
    const cyclesPerHertz = this.scale / this.voice.clock.rate;
    if (cyclesPerHertz === this.cyclesPerHertz) return;
    this.cyclesPerHertz = cyclesPerHertz;
    for (let band = 0; band < NOISE_BANDS; band++) {
      const asked = bandHertz(band as f64) * cyclesPerHertz;
      const cycles = clamp(asked, LOWEST_BAND_CYCLES, HIGHEST_BAND_CYCLES);
      const width = Math.tan((Math.PI * cycles) / BAND_Q);
      const peakGain = width / (1.0 + width);
      // The share of white noise's power that both filters pass. That noise has a power of 1/3.
      const passed = (width * (1.0 + 2.0 * width)) / (2.0 * (1.0 + width) * (1.0 + width));
      const scale = RANDOM_SCALE * peakGain * peakGain * Math.sqrt(1.5 / passed);
      BAND_FRAMES[band] = ((2.0 * Math.cos(2.0 * Math.PI * cycles)) / (1.0 + width)) as f32;
      BAND_FRAMES[NOISE_BANDS + band] = ((1.0 - width) / (1.0 + width)) as f32;
      BAND_FRAMES[2 * NOISE_BANDS + band] = (asked === cycles ? scale : 0.0) as f32;
    }
    for (let i = 0; i < this.groups.length; i++) {
      this.groups[i].turns = load(BAND_FRAMES, LANES * i);
      this.groups[i].losses = load(BAND_FRAMES, NOISE_BANDS + LANES * i);
      this.groups[i].scales = load(BAND_FRAMES, 2 * NOISE_BANDS + LANES * i);
    }
  }
}
