import { clear, type Floats } from "../buffers";
import { greater } from "../dsp/math";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/** The latest block of the bus that an effect is on. It stays empty in any other engine. */
class InputBlock {
  /** Interleaved stereo frames. */
  pairs: Floats = changetype<Floats>(0);
  firstFrame: f64 = 0;
  frames: i32 = 0;
}

export const INPUT_BLOCK: InputBlock = new InputBlock();

/** One channel of a bus, or the mean of both for a channel of -1. */
export class BusInput extends Unit {
  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly channel: i32,
  ) {
    super(voice);
    this.renderInto(buffer);
  }

  override plan(_now: f64): f64 {
    return Infinity;
  }

  override render(now: f64, frames: i32): void {
    const out = this.out.samples;
    const count = INPUT_BLOCK.frames;
    if (count === 0) {
      clear(out, frames);
      return;
    }
    const pairs = INPUT_BLOCK.pairs;
    const first = (now - INPUT_BLOCK.firstFrame) as i32;
    const a = this.channel === 1 ? 1 : 0;
    const b = this.channel === 0 ? 0 : 1;
    for (let i = 0; i < frames; i++) {
      // A fade-out is rendered ahead of the bus. It gets the block backwards, which has no step at the turn.
      const frame =
        first + i < count ? first + i : (greater((2 * count - 1 - first - i) as f64, 0) as i32);
      out[i] = (0.5 as f32) * (pairs[2 * frame + a] + pairs[2 * frame + b]);
    }
  }
}
