import type { Floats } from "../buffers";
import { CyclePair } from "../dsp/cycle-pair";
import { CHUNK_FRAMES, SILENT_LEVEL } from "../dsp/damped-sines";
import { clamp, exp2, fewer, greater, hertzToNote, lesser } from "../dsp/math";
import { scramble } from "../dsp/noise";
import { SectionControls, SectionPlayer } from "../dsp/section-player";
import { SpectrumPath } from "../dsp/spectra";
import { HarmonicsInput } from "../tables";
import type { VoiceState } from "../voices/state";
import { ChunkedSource } from "./chunked";
import { SHORTEST_RING } from "./overtones";

/**
 * Harmonics above this many cycles a frame are left out. That leaves room for a bend of
 * `LARGEST_BEND` and a vibrato.
 */
const HIGHEST_HARMONIC: f64 = 0.42;
const HIGHEST_HERTZ: f64 = 18000.0;
/** The cycles are made anew when the pitch has moved by this ratio, or the tilt by so many decibels. */
const LARGEST_BEND: f64 = 1.125;
const LARGEST_TILT_CHANGE: f64 = 0.1;
/** The cycles are not rebuilt more often than this, whatever the inputs do. */
const SHORTEST_REFILL_SECONDS: f64 = 0.01;
/** A sound that goes on falling ends below this level: -84 dB. */
const QUIET_LEVEL: f64 = -14.0;
const MOST_CENTS: f64 = 200.0;

/**
 * A periodic tone that follows a table of spectra, by crossfading between single cycles of two
 * neighbouring spectra.
 */
export class Harmonics extends ChunkedSource {
  private readonly path: SpectrumPath;
  private readonly cycles: CyclePair;
  private readonly players: StaticArray<SectionPlayer>;
  private readonly falls: bool;
  private readonly controls: SectionControls = new SectionControls();
  /** Which of the two cycles holds the later spectrum. */
  private laterSide: i32 = 1;
  private tableSeconds: f64 = 0;
  /**
   * The pitch and the tilt that the cycles were built for, and the time at which they were built.
   */
  private filledStep: f64 = 0;
  private filledTilt: f64 = 0;
  private filledSeconds: f64 = 0;
  /** The latest total level, and its amplitude. */
  private level: f64 = 0;
  private amplitude: f64 = 1;

  /**
   * `count` is the number of players, which sustain the last spectrum. With 0, there is one player,
   * whose sound goes on decaying.
   */
  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly ordinal: i32,
    table: Floats,
    count: i32,
  ) {
    super(voice, buffer, count > 1, CHUNK_FRAMES);
    const playerCount = count > 0 ? count : 1;
    this.falls = count === 0;
    const path = new SpectrumPath(table, false);
    const players = new StaticArray<SectionPlayer>(playerCount);
    for (let i = 0; i < playerCount; i++)
      players[i] = new SectionPlayer(
        playerCount > 1 ? (2.0 * (i as f64)) / ((playerCount - 1) as f64) - 1.0 : 0.0,
        playerCount,
      );
    this.path = path;
    this.players = players;
    this.cycles = new CyclePair(path.size);
  }

  override cost(): f64 {
    return 1.0 + 0.25 * (this.players.length as f64);
  }

  protected override start(now: f64): void {
    const seed = this.voice.seedFor(this.ordinal);
    for (let i = 0; i < this.players.length; i++)
      this.players[i].start(scramble(scramble(seed, i), 0));
    this.controls.seconds = 0;
    this.tableSeconds = 0;
    this.followPitch(now);
    this.refill(this.goalOf(this.inputs[HarmonicsInput.Tilt], now));
  }

  protected override renderChunk(now: f64): bool {
    const controls = this.controls;
    if (this.isPastHearing()) return false;
    this.followPitch(now);
    this.followSpectrum(now);
    controls.vibratoCents = clamp(this.input(HarmonicsInput.Vibrato, now), -MOST_CENTS, MOST_CENTS);
    controls.vibratoHertz = this.input(HarmonicsInput.VibratoHertz, now);
    controls.driftCents = clamp(this.input(HarmonicsInput.Drift, now), 0, MOST_CENTS);
    controls.setNoise(
      this.input(HarmonicsInput.Shimmer, now),
      this.input(HarmonicsInput.Jitter, now),
      this.voice.clock.rate,
    );
    controls.firstGain = controls.firstEndGain;
    controls.secondGain = controls.secondEndGain;
    this.moveOn(now, CHUNK_FRAMES);
    const isHeard = this.level - this.attenuation() > QUIET_LEVEL;
    for (let i = 0; i < this.players.length; i++) {
      if (isHeard) this.players[i].addTo(this.leftChunk, this.rightChunk, this.cycles, controls);
      else this.players[i].skip(controls, CHUNK_FRAMES);
    }
    return true;
  }

  protected override skipChunks(now: f64, frames: f64): void {
    this.followPitch(now);
    for (let i = 0; i < this.players.length; i++) this.players[i].skip(this.controls, frames);
    this.moveOn(now, frames);
    this.followSpectrum(now);
    this.setEndGains();
  }

  private isPastHearing(): bool {
    return this.level < QUIET_LEVEL && this.falls && this.path.isPastLast(this.tableSeconds);
  }

  /** @inline */
  private input(which: HarmonicsInput, now: f64): f64 {
    return this.inputAt(this.inputs[which], now);
  }

  private followPitch(now: f64): void {
    const rate = this.voice.clock.rate;
    this.controls.step = clamp(Math.abs(this.input(HarmonicsInput.Hertz, now)) / rate, 1e-6, 0.5);
    this.controls.chunkSeconds = CHUNK_FRAMES / rate;
  }

  private followSpectrum(now: f64): void {
    const controls = this.controls;
    const tilt = this.input(HarmonicsInput.Tilt, now);
    const bend = controls.step / this.filledStep;
    const hasMoved =
      bend > LARGEST_BEND ||
      bend * LARGEST_BEND < 1 ||
      !(Math.abs(tilt - this.filledTilt) < LARGEST_TILT_CHANGE);
    const steps = this.path.moveTo(this.tableSeconds);
    if (
      steps > 1 ||
      (hasMoved && controls.seconds >= this.filledSeconds + SHORTEST_REFILL_SECONDS)
    ) {
      this.refill(tilt);
      this.joinToLastChunk();
    } else if (steps === 1) {
      this.laterSide = 1 - this.laterSide;
      this.cycles.fill(this.laterSide, this.path.later, this.path.laterLevel);
    }
  }

  private refill(tilt: f64): void {
    const path = this.path;
    const step = this.controls.step;
    const hertz = step * this.voice.clock.rate;
    path.start(hertzToNote(hertz), tilt);
    path.moveTo(this.tableSeconds);
    const room = lesser(HIGHEST_HARMONIC / step, HIGHEST_HERTZ / hertz);
    this.cycles.setHarmonics(
      fewer(greater(lesser(room, path.size as f64), 1) as i32, path.audibleSize()),
    );
    this.cycles.fill(1 - this.laterSide, path.earlier, path.earlierLevel);
    this.cycles.fill(this.laterSide, path.later, path.laterLevel);
    this.filledStep = step;
    this.filledTilt = tilt;
    this.filledSeconds = this.controls.seconds;
    this.setEndGains();
  }

  private moveOn(now: f64, frames: f64): void {
    const seconds = frames / this.voice.clock.rate;
    this.controls.seconds += seconds;
    this.tableSeconds += seconds / greater(this.input(HarmonicsInput.Ring, now), SHORTEST_RING);
    this.setEndGains();
  }

  private setEndGains(): void {
    const progress = this.path.progress(this.tableSeconds);
    const share = lesser(progress, 1);
    const level = greater(this.path.totalAt(this.falls ? progress : share), SILENT_LEVEL);
    if (level !== this.level) this.amplitude = exp2(level);
    this.level = level;
    const secondShare = this.laterSide === 1 ? share : 1.0 - share;
    this.controls.firstEndGain = this.amplitude * (1.0 - secondShare);
    this.controls.secondEndGain = this.amplitude * secondShare;
  }
}
