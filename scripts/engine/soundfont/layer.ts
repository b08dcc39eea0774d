import { type Doubles, doubles, type Floats, from, padded } from "../buffers";
import { LowPass } from "../dsp/low-pass";
import { clamp, exp2, greater, lesser, noteToHertz, wrap } from "../dsp/math";
import { integratorGain } from "../dsp/svf";
import { add, all, countFrom, first, load, mulAdd, store, VECTOR_LENGTH } from "../dsp/vector";
import { constantPowerLevel } from "../output-level";
import { SoundFontEnvelope, waitSeconds } from "./envelope";
import { type ModulatorSources, USUAL_VOLUME } from "./modulators";
import { Generator, Zone } from "./protocol";
import { LARGEST_STEP, type SampleFile, SampleReader } from "./sample-reader";

/** Envelopes, LFOs and modulators are computed once in this many frames. */
export const CHUNK_FRAMES: i32 = 128;
/**
 * For this long after its delay, a layer computes its controls twice as often, as FluidSynth does,
 * to keep the attack sharp.
 */
const ONSET_SECONDS: f64 = 0.03;
const NEPERS_PER_CENTIBEL: f64 = Math.LN10 / 200.0;
/** The frequency that 0 stands for in a SoundFont's absolute cents. */
const LOWEST_HERTZ: f64 = noteToHertz(0);
const LOWEST_CUTOFF_CENTS: f64 = 1500.0;
const OPEN_CUTOFF_CENTS: f64 = 13500.0;
const HIGHEST_CUTOFF_CYCLES: f64 = 0.45;
/** With no resonance the filter is a Butterworth, whose Q is this many centibels below 1. */
const FLAT_Q_CENTIBELS: f64 = 30.1;
const COARSE_OFFSET_FRAMES: f64 = 32768.0;
/**
 * Cubic interpolation is used as long as no alias can fall below this frequency. Above that speed,
 * the sinc is used.
 */
const HIGHEST_AUDIBLE_HERTZ: f64 = 18000.0;
/** A layer ends once it has fallen by 74 dB. */
const QUIET_GAIN: f64 = 2e-4;

enum LoopMode {
  Always = 1,
  UntilRelease = 3,
}

/** All layers share this scratch buffer, since they render one after another. */
const SAMPLES: Floats = padded(CHUNK_FRAMES);

/** A triangle from -1 to 1 that starts at 0, upwards, after its delay. */
class TriangleLfo {
  private delaySeconds: f64 = 0;
  private hertz: f64 = 0;
  private cycles: f64 = 0;

  reset(): void {
    this.cycles = 0;
  }

  tune(delayTimecents: f64, rateCents: f64): void {
    this.delaySeconds = waitSeconds(delayTimecents);
    this.hertz = LOWEST_HERTZ * exp2(clamp(rateCents, -16000, 4500) / 1200.0);
  }

  /**
   * Advances by `elapsed` seconds, to `seconds` since the note began, and returns the LFO's value
   * there. @inline
   */
  advance(seconds: f64, elapsed: f64): f64 {
    this.cycles += this.hertz * clamp(seconds - this.delaySeconds, 0, elapsed);
    return 1.0 - 4.0 * Math.abs(wrap(this.cycles + 0.25) - 0.5);
  }
}

/** One zone of a SoundFont while it sounds: a sample through a filter, with two envelopes and two LFOs. */
export class ZonePlayer {
  hasEnded: bool = false;
  /** The zone's words, with what its modulators add. */
  readonly values: Doubles = doubles(Zone.Words);
  private zoneWord: i32 = 0;
  private readonly reader: SampleReader;
  private readonly volumeEnvelope: SoundFontEnvelope = new SoundFontEnvelope(true);
  private readonly modEnvelope: SoundFontEnvelope = new SoundFontEnvelope(false);
  private readonly modLfo: TriangleLfo = new TriangleLfo();
  private readonly vibratoLfo: TriangleLfo = new TriangleLfo();
  private readonly filter: LowPass = new LowPass();
  /**
   * Whether the filter is running. It is bypassed until its cutoff first falls below fully open.
   */
  private isFiltered: bool = false;
  /** The cutoff and the sample rate that the filter was tuned for. */
  private tunedCents: f64 = 0;
  private tunedRate: f64 = 0;
  /** The time from the note's start to the end of the latest chunk. */
  private seconds: f64 = 0;
  /** `modulate` computes these five from `values`. */
  private keyCents: f64 = 0;
  private gain: f64 = 0;
  private leftPan: f64 = 0;
  private rightPan: f64 = 0;
  private damping: f64 = 0;
  /** These five hold their values at the end of the latest chunk. */
  private pitchCents: f64 = NaN;
  private speed: f64 = 0;
  private cutoffCents: f64 = 0;
  private left: f64 = 0;
  private right: f64 = 0;

  constructor(
    file: SampleFile,
    private readonly sources: ModulatorSources,
  ) {
    this.reader = new SampleReader(file);
  }

  start(tablePart: i32, zoneWord: i32): void {
    const values = this.values;
    this.zoneWord = zoneWord;
    this.modulate(tablePart);
    this.hasEnded = false;
    this.isFiltered = false;
    this.seconds = 0;
    this.left = 0;
    this.right = 0;
    this.volumeEnvelope.start(values, Generator.VolumeEnvelope, this.key());
    this.modEnvelope.start(values, Generator.ModEnvelope, this.key());
    this.modLfo.reset();
    this.vibratoLfo.reset();
    this.filter.clear();
    const start = this.address(
      Zone.Start,
      Generator.StartOffset,
      Generator.StartCoarseOffset,
      values[Zone.Start],
      values[Zone.End],
    );
    const end = this.address(
      Zone.End,
      Generator.EndOffset,
      Generator.EndCoarseOffset,
      start,
      values[Zone.End],
    );
    const loopStart = this.address(
      Zone.LoopStart,
      Generator.LoopStartOffset,
      Generator.LoopStartCoarseOffset,
      values[Zone.Start],
      values[Zone.End],
    );
    const loopEnd = this.address(
      Zone.LoopEnd,
      Generator.LoopEndOffset,
      Generator.LoopEndCoarseOffset,
      loopStart,
      values[Zone.End],
    );
    const loops = (this.loopMode() & LoopMode.Always) !== 0 && start < loopEnd;
    this.reader.open(
      (loops ? lesser(start, loopStart) : start) as i32,
      end as i32,
      loopStart as i32,
      loopEnd as i32,
      loops,
    );
    if (loops) this.reader.advance(greater(start - loopStart, 0));
  }

  /**
   * Evaluates the modulators again after one of their sources has moved. Envelope times and sample
   * addresses keep their first values.
   */
  modulate(tablePart: i32): void {
    const values = this.values;
    this.sources.evaluate(values, tablePart, this.zoneWord);
    const keys = this.key() - values[Generator.RootKey];
    this.keyCents =
      values[Generator.ScaleTuning] * keys +
      100.0 * values[Generator.CoarseTune] +
      values[Generator.FineTune];
    const qCentibels = clamp(values[Generator.Resonance], 0, 960) - FLAT_Q_CENTIBELS;
    this.damping = Math.exp(-qCentibels * NEPERS_PER_CENTIBEL);
    this.tunedRate = 0;
    // A negative attenuation can at most undo the channel's volume. Resonance lowers the gain by
    // half of its peak's height, as the specification asks.
    const mostGain = 1.0 / (USUAL_VOLUME * USUAL_VOLUME * this.sources.expression);
    const level = lesser(
      Math.exp(-values[Generator.Attenuation] * NEPERS_PER_CENTIBEL),
      lesser(mostGain, 1000),
    );
    this.gain = level * Math.sqrt(this.damping);
    this.leftPan = constantPowerLevel(-values[Generator.Pan] / 500.0);
    this.rightPan = constantPowerLevel(values[Generator.Pan] / 500.0);
    this.modLfo.tune(values[Generator.ModLfoDelay], values[Generator.ModLfoRate]);
    this.vibratoLfo.tune(values[Generator.VibratoLfoDelay], values[Generator.VibratoLfoRate]);
  }

  release(longestSeconds: f64): void {
    this.volumeEnvelope.release(this.seconds, longestSeconds);
    this.modEnvelope.release(this.seconds, Infinity);
    if (this.loopMode() === LoopMode.UntilRelease) this.reader.loops = false;
  }

  /** Adds a chunk to both sums. `cents` moves its pitch. */
  render(leftSum: Floats, rightSum: Floats, rate: f64, cents: f64): void {
    if (this.seconds > this.volumeEnvelope.delaySeconds + ONSET_SECONDS) {
      this.renderSpan(leftSum, rightSum, CHUNK_FRAMES, rate, cents);
      return;
    }
    const half = CHUNK_FRAMES >> 1;
    this.renderSpan(leftSum, rightSum, half, rate, cents);
    if (!this.hasEnded)
      this.renderSpan(from(leftSum, half), from(rightSum, half), half, rate, cents);
  }

  private renderSpan(leftSum: Floats, rightSum: Floats, frames: i32, rate: f64, cents: f64): void {
    const left = this.left;
    const right = this.right;
    if (!this.follow((frames as f64) / rate, cents)) return;
    const step = this.stepAt(rate);
    if (step > greater(2.0 - (2.0 * HIGHEST_AUDIBLE_HERTZ) / rate, 1.0001))
      this.reader.usesSinc = true;
    this.reader.read(SAMPLES, step, frames, rate);
    if (this.cutoffCents < OPEN_CUTOFF_CENTS || this.values[Generator.Resonance] > 0)
      this.isFiltered = true;
    if (this.isFiltered) this.applyFilter(frames, rate);
    const leftSlope = (this.left - left) / (frames as f64);
    const rightSlope = (this.right - right) / (frames as f64);
    let leftGains = mulAdd(countFrom(1), all(leftSlope), all(left));
    let rightGains = mulAdd(countFrom(1), all(rightSlope), all(right));
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      const x = load(SAMPLES, i);
      store(leftSum, i, mulAdd(x, leftGains, load(leftSum, i)));
      store(rightSum, i, mulAdd(x, rightGains, load(rightSum, i)));
      leftGains = add(leftGains, all(VECTOR_LENGTH * leftSlope));
      rightGains = add(rightGains, all(VECTOR_LENGTH * rightSlope));
    }
    if (this.reader.hasEnded()) this.hasEnded = true;
  }

  skip(frames: f64, rate: f64, cents: f64): void {
    if (!this.follow(frames / rate, cents)) return;
    this.reader.advance(
      this.stepAt(rate) * lesser(frames, (this.seconds - this.volumeEnvelope.delaySeconds) * rate),
    );
    if (this.reader.hasEnded()) this.hasEnded = true;
  }

  private key(): f64 {
    return this.values[Generator.Key] >= 0 ? this.values[Generator.Key] : this.sources.key;
  }

  private loopMode(): i32 {
    return (this.values[Generator.LoopMode] as i32) & 3;
  }

  private address(word: Zone, fine: Generator, coarse: Generator, lowest: f64, highest: f64): f64 {
    const values = this.values;
    return clamp(
      Math.round(values[word] + values[fine] + COARSE_OFFSET_FRAMES * values[coarse]),
      lowest,
      highest,
    );
  }

  private stepAt(rate: f64): f64 {
    return clamp((this.speed * this.values[Zone.SampleRate]) / rate, 1e-6, LARGEST_STEP);
  }

  /**
   * Advances the envelopes and the LFOs by `elapsed` seconds. Returns false during the delay, when
   * the sample does not play yet.
   */
  private follow(elapsed: f64, cents: f64): bool {
    const values = this.values;
    this.seconds += elapsed;
    const seconds = this.seconds;
    const modLfo = this.modLfo.advance(seconds, elapsed);
    const vibratoLfo = this.vibratoLfo.advance(seconds, elapsed);
    const usesEnvelope =
      values[Generator.ModEnvelopeToPitch] !== 0 || values[Generator.ModEnvelopeToCutoff] !== 0;
    const envelope = usesEnvelope ? this.modEnvelope.levelAt(seconds) : 0.0;
    const lfoCents =
      modLfo * values[Generator.ModLfoToPitch] + vibratoLfo * values[Generator.VibratoLfoToPitch];
    const pitchCents =
      this.keyCents + cents + lfoCents + envelope * values[Generator.ModEnvelopeToPitch];
    if (pitchCents !== this.pitchCents) this.speed = exp2(pitchCents / 1200.0);
    this.pitchCents = pitchCents;
    this.cutoffCents =
      values[Generator.Cutoff] +
      modLfo * values[Generator.ModLfoToCutoff] +
      envelope * values[Generator.ModEnvelopeToCutoff];

    const envelopeLevel = this.volumeEnvelope.levelAt(seconds);
    // While a note is held, a controller may yet bring its gain back.
    const audible = this.volumeEnvelope.isReleased() ? envelopeLevel * this.gain : envelopeLevel;
    if (audible < QUIET_GAIN && this.volumeEnvelope.isFalling(seconds)) this.hasEnded = true;
    const tremolo = modLfo * clamp(values[Generator.ModLfoToVolume], -960, 960);
    const gain = this.hasEnded
      ? 0.0
      : envelopeLevel * this.gain * (tremolo === 0 ? 1.0 : Math.exp(tremolo * NEPERS_PER_CENTIBEL));
    this.left = gain * this.leftPan;
    this.right = gain * this.rightPan;
    return seconds > this.volumeEnvelope.delaySeconds;
  }

  private applyFilter(frames: i32, rate: f64): void {
    if (this.cutoffCents !== this.tunedCents || rate !== this.tunedRate) {
      const cents = clamp(this.cutoffCents, LOWEST_CUTOFF_CENTS, OPEN_CUTOFF_CENTS);
      const cycles = (LOWEST_HERTZ * exp2(cents / 1200.0)) / rate;
      const g = first(integratorGain(all(lesser(cycles, HIGHEST_CUTOFF_CYCLES))));
      this.filter.tune(g as f64, this.damping);
      this.tunedCents = this.cutoffCents;
      this.tunedRate = rate;
    }
    this.filter.process(SAMPLES, frames);
  }
}
