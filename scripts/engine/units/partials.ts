import type { Floats } from "../buffers";
import {
  CHUNK_FRAMES,
  DampedSines,
  DECIBELS_PER_DOUBLING,
  SILENT_LEVEL,
} from "../dsp/damped-sines";
import { greater, lesser } from "../dsp/math";
import { randomAt } from "../dsp/noise";
import { NEPERS_IN_60_DECIBELS } from "../dsp/one-pole";
import type { Signal } from "../signal";
import { ModeList } from "../tables";
import type { VoiceState } from "../voices/state";
import { ChunkedSource } from "./chunked";

/** A partial is left out once it is this far below where the strongest began: 84 dB. */
const AUDIBLE_RANGE: f64 = 14.0;
/** At full scatter, a partial's level is off by up to this much: 6 dB. */
const MOST_SCATTER: f64 = 1.0;
const SHORTEST_DECAY_SECONDS: f64 = 1e-4;

/** Sines at given frequency ratios, each with its own decay time. */
export class Partials extends ChunkedSource {
  private readonly sines: DampedSines;
  private floor: f64 = 0;
  /** The product of `ring` and the sample rate that the slopes were computed for. */
  private framesPerSecond: f64 = 0;

  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly ordinal: i32,
    private readonly table: Floats,
    private readonly hertz: Signal,
    private readonly tiltDecibels: Signal,
    private readonly ring: Signal,
    private readonly scatter: Signal,
  ) {
    super(voice, buffer, false, CHUNK_FRAMES);
    const count = table.length / ModeList.Count;
    const sines = new DampedSines(count, CHUNK_FRAMES);
    sines.count = count;
    this.sines = sines;
  }

  override cost(): f64 {
    return 1.0 + (this.sines.count as f64) / 32.0;
  }

  protected override start(now: f64): void {
    const sines = this.sines;
    const seed = this.voice.seedFor(this.ordinal);
    const tilt = this.goalOf(this.tiltDecibels, now) / DECIBELS_PER_DOUBLING;
    const scatter = this.goalOf(this.scatter, now);
    let strongest = SILENT_LEVEL;
    for (let i = 0; i < sines.count; i++) {
      const ratio = this.table[ModeList.Ratios * sines.count + i];
      const amplitude = this.table[ModeList.Levels * sines.count + i] as f64;
      let level = Math.log2(Math.abs(amplitude));
      if (tilt !== 0) level += tilt * Math.log2(Math.abs(ratio as f64));
      if (scatter > 0) level += scatter * MOST_SCATTER * randomAt(seed, 2 * i);
      level = lesser(greater(level, SILENT_LEVEL), -SILENT_LEVEL);
      const isInverted = scatter > 0 ? randomAt(seed, 2 * i + 1) < 0 : amplitude < 0;
      sines.ratios[i] = ratio;
      sines.levels[i] = level as f32;
      sines.phases[i] = isInverted ? 0.5 : 0.0;
      strongest = greater(strongest, level);
    }
    this.floor = greater(strongest - AUDIBLE_RANGE, SILENT_LEVEL);
  }

  protected override renderChunk(now: f64): bool {
    this.sines.addTo(this.leftChunk, this.follow(now), this.floor + this.attenuation());
    return true;
  }

  protected override skipChunks(now: f64, frames: f64): void {
    this.sines.advance(this.follow(now), frames);
  }

  /**
   * Updates the decay slopes from the inputs, and returns the fundamental's frequency in cycles a
   * frame.
   */
  private follow(now: f64): f64 {
    const sines = this.sines;
    const rate = this.voice.clock.rate;
    const framesPerSecond = rate * greater(this.inputAt(this.ring, now), SHORTEST_DECAY_SECONDS);
    for (let i = 0; framesPerSecond !== this.framesPerSecond && i < sines.count; i++) {
      const decay = this.table[ModeList.Decays * sines.count + i] as f64;
      const frames = framesPerSecond * greater(decay, SHORTEST_DECAY_SECONDS);
      sines.slopes[i] = (decay > 0 ? -NEPERS_IN_60_DECIBELS / (Math.LN2 * frames) : 0.0) as f32;
    }
    this.framesPerSecond = framesPerSecond;
    return this.inputAt(this.hertz, now) / rate;
  }
}
