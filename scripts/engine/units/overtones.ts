import { clear, type Floats, floats } from "../buffers";
import { wrappedSine } from "../dsp/curves";
import { DampedSines, DECIBELS_PER_DOUBLING, SILENT_LEVEL } from "../dsp/damped-sines";
import { clamp, greater, hertzToNote } from "../dsp/math";
import { randomAt } from "../dsp/noise";
import { SpectrumPath } from "../dsp/spectra";
import { halvingsFor, MultirateSum } from "../dsp/upsampler";
import {
  all,
  atLeast,
  largestOf,
  load,
  mul,
  mulAdd,
  store,
  sub,
  VECTOR_LENGTH,
  type Vector,
  vector,
} from "../dsp/vector";
import type { Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { ChunkedSource } from "./chunked";

/** Overtones change slowly, and starting a chunk costs as much as rendering 100 frames of it. */
const CHUNK_FRAMES: i32 = 256;
/** An overtone is left out while it is this far below the strongest: 54 dB. */
const AUDIBLE_RANGE: f64 = 9.0;
/** Nothing is rendered below this level: -78 dB. */
const QUIET_LEVEL: f64 = -13.0;
/** Beating moves an overtone's level up and down by this base-2 logarithm, which is 3.6 dB. */
const BEAT_DEPTH: f64 = 0.6;
/** Low overtones are rendered at down to an eighth of the sample rate. Below that, starting a chunk is most of the cost. */
const MOST_HALVINGS: i32 = 3;
/**
 * The overtones' sample rates leave room for the pitch to rise by this ratio. Beyond that, they are
 * chosen again.
 */
const LARGEST_BEND: f64 = 1.125;
export const SHORTEST_RING: f64 = 1e-3;

/** The stretched overtones of a stiff string, which follow a table of spectra as they die away. */
export class Overtones extends ChunkedSource {
  private readonly path: SpectrumPath;
  private readonly sines: DampedSines;
  private readonly sum: MultirateSum = new MultirateSum(CHUNK_FRAMES, MOST_HALVINGS);
  /**
   * The highest frequency, in cycles a frame, that the overtones' sample rates allow, or 0 before
   * they are chosen.
   */
  private highestStep: f64 = 0;
  /** The frequency at which each overtone beats. */
  private readonly beatHertz: Floats;
  /** The time since the note's start, and the corresponding time in the table. */
  private seconds: f64 = 0;
  private tableSeconds: f64 = 0;
  /** How far the damper has so far lowered the level of an overtone whose ratio is 1. */
  private damped: f64 = 0;

  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly ordinal: i32,
    table: Floats,
    private readonly hertz: Signal,
    private readonly tiltDecibels: Signal,
    private readonly ring: Signal,
    private readonly stiffness: Signal,
    private readonly beatingCents: Signal,
    private readonly damping: Signal,
  ) {
    super(voice, buffer, false, CHUNK_FRAMES);
    const path = new SpectrumPath(table, false);
    this.path = path;
    this.sines = new DampedSines(path.size, CHUNK_FRAMES);
    this.beatHertz = floats(path.size);
  }

  override cost(): f64 {
    return 1.0 + (this.sines.count as f64) / 32.0;
  }

  protected override start(now: f64): void {
    const sines = this.sines;
    const hertz = greater(Math.abs(this.inputAt(this.hertz, now)), 1);
    const note = hertzToNote(hertz);
    const stiffness = clamp(this.goalOf(this.stiffness, now), 0, 1);
    const detuning = (this.goalOf(this.beatingCents, now) * Math.LN2) / 1200.0;
    // A key always has the same strings, so the beating is seeded by the key rather than by the
    // note count.
    const keySeed = Math.round(note) as i32;
    const seed = this.voice.seedFor(this.ordinal);
    this.path.start(note, this.goalOf(this.tiltDecibels, now));
    sines.count = this.path.size;
    for (let i = 0; i < sines.count; i++) {
      const n = (i + 1) as f64;
      const ratio = n * Math.sqrt((1.0 + stiffness * n * n) / (1.0 + stiffness));
      sines.ratios[i] = ratio as f32;
      sines.phases[i] = (0.5 * randomAt(seed, i)) as f32;
      this.beatHertz[i] = (2.0 * hertz * ratio * detuning * randomAt(keySeed, i)) as f32;
    }
    this.seconds = 0;
    this.tableSeconds = 0;
    this.damped = 0;
    this.skipChunks(now, 0);
  }

  protected override renderChunk(now: f64): bool {
    const sines = this.sines;
    if (sines.count === 0) return false;
    const step = this.inputAt(this.hertz, now) / this.voice.clock.rate;
    if (Math.abs(step) > this.highestStep) this.chooseRates(step);
    const progress = this.moveOn(now, CHUNK_FRAMES);
    let strongest = all(SILENT_LEVEL);
    for (let i = 0; i < sines.count; i += VECTOR_LENGTH) {
      const levels = this.levelsAt(i, progress);
      store(sines.slopes, i, mul(sub(levels, load(sines.levels, i)), all(1.0 / CHUNK_FRAMES)));
      strongest = atLeast(levels, strongest);
    }
    const floor = greater((largestOf(strongest) as f64) - AUDIBLE_RANGE, QUIET_LEVEL);
    this.addSines(step, greater(floor, QUIET_LEVEL + this.attenuation()));
    while (sines.count > 0 && this.haveDied(sines.count - VECTOR_LENGTH, floor))
      sines.count -= VECTOR_LENGTH;
    return true;
  }

  protected override skipChunks(now: f64, frames: f64): void {
    const sines = this.sines;
    const progress = this.moveOn(now, frames);
    sines.advance(this.inputAt(this.hertz, now) / this.voice.clock.rate, frames);
    for (let i = 0; i < sines.count; i += VECTOR_LENGTH)
      store(sines.levels, i, this.levelsAt(i, progress));
    this.highestStep = 0;
  }

  /**
   * Chooses each overtone's sample rate. The upsamplers need history, so the chunk before this one
   * is rendered and thrown away.
   */
  private chooseRates(step: f64): void {
    if (this.highestStep > 0) this.joinToLastChunk();
    this.highestStep = LARGEST_BEND * Math.abs(step);
    clear(this.sines.slopes, this.sines.count);
    this.sines.advance(step, -CHUNK_FRAMES);
    this.sum.clear();
    this.addSines(step, QUIET_LEVEL);
    clear(this.leftChunk, CHUNK_FRAMES);
  }

  private addSines(step: f64, floor: f64): void {
    const sines = this.sines;
    for (let i = 0; i < sines.count; i += VECTOR_LENGTH) {
      const highest = this.highestStep * (sines.ratios[i + VECTOR_LENGTH - 1] as f64);
      const halvings = halvingsFor(highest, MOST_HALVINGS);
      sines.addGroupTo(this.sum.input(halvings, this.leftChunk), i, step, floor, halvings);
    }
    this.sum.finishBlock(this.leftChunk);
  }

  /** Advances through the table by `frames`, and returns the path's progress there. */
  private moveOn(now: f64, frames: f64): f64 {
    const seconds = frames / this.voice.clock.rate;
    this.seconds += seconds;
    if (this.voice.gate.target === 0) {
      const decibels =
        1e-3 * this.inputAt(this.hertz, now) * this.inputAt(this.damping, now) * seconds;
      this.damped += greater(decibels, 0) / DECIBELS_PER_DOUBLING;
    }
    this.tableSeconds += seconds / greater(this.inputAt(this.ring, now), SHORTEST_RING);
    this.path.moveTo(this.tableSeconds);
    return this.path.progress(this.tableSeconds);
  }

  /** @inline */
  private levelsAt(first: i32, progress: f64): Vector {
    const beats = wrappedSine(mul(load(this.beatHertz, first), all(this.seconds)));
    // The lowest overtones beat less, since they carry a note's loudness, which must not differ
    // from key to key.
    const depths = mul(first === 0 ? vector(0.25, 0.5, 0.75, 1) : all(1), all(BEAT_DEPTH));
    return atLeast(
      mulAdd(beats, depths, this.damp(first, this.path.levelsAt(first, progress))),
      all(SILENT_LEVEL),
    );
  }

  /** @inline */
  private damp(first: i32, levels: Vector): Vector {
    return sub(levels, mul(load(this.sines.ratios, first), all(this.damped)));
  }

  /** Whether four overtones are inaudible, and do not rise by the next spectrum either. */
  private haveDied(first: i32, floor: f64): bool {
    const highest = atLeast(
      load(this.sines.levels, first),
      this.damp(first, load(this.path.later, first)),
    );
    return (largestOf(highest) as f64) < floor - BEAT_DEPTH;
  }
}
