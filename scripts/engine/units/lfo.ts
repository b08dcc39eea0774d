import { centre, clamp, lesser, mix, smoothstep, wrap } from "../dsp/math";
import { Noise } from "../dsp/noise";
import { tone } from "../dsp/waveforms";
import { Waveform } from "../protocol";
import type { Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/** A full swing takes at least 4 ms, so a square on the amplitude does not click. */
const MOST_CHANGE_PER_SECOND: f64 = 2.0 / 0.004;
/** After a skip, it catches up with at most this many cycles of its noise. */
const MOST_PICKS: f64 = 1024.0;

/**
 * A slow wave from -1 to 1, drawn as lines. The noises pick a value each cycle: white steps to it,
 * pink slides to it, and brown slides to one near the last.
 */
export class Lfo extends Unit {
  private phase: f64 = 0;
  /** The frame that `phase` belongs to. */
  private phaseFrame: f64 = 0;
  private readonly noise: Noise = new Noise();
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
    this.noise.seed(this.voice.seedFor(this.ordinal));
    this.phase = 0;
    this.phaseFrame = now;
    this.random = 0;
    this.pickRandom(shape);
    this.out.hold(this.value(shape));
  }

  override plan(now: f64): f64 {
    const shape = this.waveform.at(now) as i32;
    const rate = this.voice.clock.rate;
    const end = this.voice.knot;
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
    const random = this.noise.white();
    this.lastRandom = this.random;
    this.random = shape === Waveform.BrownNoise ? mix(this.random, random, 0.35) : random;
  }

  private value(shape: Waveform): f64 {
    if (shape < Waveform.WhiteNoise) return tone(shape, centre(this.phase), 0, 0.5);
    if (shape === Waveform.WhiteNoise) return this.random;
    return mix(this.lastRandom, this.random, smoothstep(this.phase));
  }
}
