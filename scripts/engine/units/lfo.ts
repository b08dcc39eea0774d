import { easeOne } from "../dsp/curves";
import { clamp, lesser, mix, wrap } from "../dsp/math";
import { nextRandom, RANDOM_SCALE } from "../dsp/noise";
import { toFixed } from "../dsp/phase";
import { all, allIntegers, first } from "../dsp/vector";
import { tone } from "../dsp/waveforms";
import { Waveform } from "../protocol";
import type { Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/** A full swing takes at least 4 ms, so a square on the amplitude does not click. */
const MOST_CHANGE_PER_SECOND: f64 = 2.0 / 0.004;
/** After a skip, a noise LFO draws at most this many random values to catch up. */
const MOST_PICKS: f64 = 1024.0;

/**
 * A slow wave from -1 to 1, drawn as lines. The noise shapes draw a random value in each cycle:
 * white steps to it, pink slides to it, brown slides part of the way, and chip noise steps to -1 or
 * 1.
 */
export class Lfo extends Unit {
  private phase: f64 = 0;
  /** The frame that `phase` belongs to. */
  private phaseFrame: f64 = 0;
  private randomState: i32 = 1;
  private lastRandom: f64 = 0;
  private random: f64 = 0;

  constructor(
    voice: VoiceState,
    private readonly ordinal: i32,
    private readonly waveform: Signal,
    private readonly hertz: Signal,
  ) {
    super(voice);
  }

  override reset(now: f64): void {
    const shape = this.waveform.at(now) as i32;
    this.randomState = this.voice.seedFor(this.ordinal) | 1;
    this.phase = 0;
    this.phaseFrame = now;
    this.random = 0;
    this.pickRandom(shape);
    this.out.hold(this.value(shape));
  }

  override plan(now: f64): f64 {
    const shape = this.waveform.at(now) as i32;
    const rate = this.voice.clock.rate;
    const end = this.voice.nextTick;
    const phase = this.phase + (this.hertz.at(now) * (end - this.phaseFrame)) / rate;
    const newCycles = lesser(phase, MOST_PICKS) as i32;
    for (let cycle = 0; cycle < newCycles; cycle++) this.pickRandom(shape);
    this.phase = wrap(phase);
    this.phaseFrame = end;

    const start = this.out.at(now);
    const mostChange = (MOST_CHANGE_PER_SECOND * (end - now)) / rate;
    this.out.draw(
      now,
      start,
      end,
      clamp(this.value(shape), start - mostChange, start + mostChange),
    );
    return end;
  }

  private pickRandom(shape: Waveform): void {
    this.randomState = nextRandom(this.randomState);
    const random = (this.randomState as f64) * RANDOM_SCALE;
    this.lastRandom = this.random;
    this.random = shape === Waveform.BrownNoise ? mix(this.random, random, 0.35) : random;
  }

  private value(shape: Waveform): f64 {
    if (shape === Waveform.WhiteNoise) return this.random;
    if (shape === Waveform.ChipNoise) return this.random < 0 ? -1.0 : 1.0;
    if (shape > Waveform.WhiteNoise) return mix(this.lastRandom, this.random, easeOne(this.phase));
    const phases = allIntegers((toFixed(this.phase) >> 32) as i32);
    return first(tone(shape, phases, all(0), all(0.5))) as f64;
  }
}
