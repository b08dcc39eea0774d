import type { Floats } from "../buffers";
import { clamp } from "../dsp/math";
import { RIGHT, SCRATCH_A, type Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { firstBreakpoint, Unit } from "./unit";

/** Takes a sample as its voice starts, and then `hertz` times a second. */
export class Hold extends Unit {
  private left: f32 = 0;
  private right: f32 = 0;
  /** This grows by `hertz` in each frame. A sample is due when it reaches the sample rate. */
  private credit: f64 = 0;

  /**
   * If `isCrusher` is 1, the unit works in place as the stock voice's rate crusher, and 0 Hz
   * bypasses it.
   */
  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly input: Signal,
    private readonly hertz: Signal,
    private readonly isCrusher: Signal,
  ) {
    super(voice);
    this.renderInto(buffer);
  }

  override reset(_now: f64): void {
    this.credit = Infinity;
  }

  override plan(now: f64): f64 {
    if (now === this.voice.wideFrame) this.right = this.left;
    if (!this.rendersAudio(now)) this.reset(now);
    return firstBreakpoint(now, this.input, this.hertz);
  }

  override rendersAudio(now: f64): bool {
    return this.isCrusher.target === 0 || this.hertz.exceeds(0, now);
  }

  override render(now: f64, frames: i32): void {
    if (!this.rendersAudio(now)) return;
    const input = this.read(this.input, SCRATCH_A, now, frames);
    const out = this.out.samples;
    const rate = this.voice.clock.rate;
    const isWide = this.voice.isWide();
    let credit = this.credit;
    for (let i = 0; i < frames; i++) {
      if (credit >= rate) {
        credit = credit < 2.0 * rate ? credit - rate : 0.0;
        this.left = input[i];
        if (isWide) this.right = RIGHT[i];
      }
      credit += clamp(this.hertz.sample(i, now + i), 0, rate);
      out[i] = this.left;
      if (isWide) RIGHT[i] = this.right;
    }
    this.credit = credit;
  }
}
