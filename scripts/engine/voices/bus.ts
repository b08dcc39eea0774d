import { clear, copy, type Floats, padded } from "../buffers";
import { greater } from "../dsp/math";
import { all, load, mul, store, VECTOR_LENGTH } from "../dsp/vector";
import { BLOCK_FRAMES } from "../signal";

/** One block of the voices' sum. The right channel is used only while `isStereo`. */
export class Bus {
  readonly left: Floats = padded(BLOCK_FRAMES);
  readonly right: Floats = padded(BLOCK_FRAMES);
  isStereo: bool = false;

  clear(frames: i32): void {
    this.isStereo = false;
    clear(this.left, frames);
  }

  clearStereo(frames: i32): void {
    this.isStereo = true;
    clear(this.left, frames);
    clear(this.right, frames);
  }

  /** Multiplies by a gain. Like `multiply` and `peak`, this needs a stereo bus. */
  scale(gain: f64, frames: i32): void {
    if (gain === 1) return;
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      store(this.left, i, mul(load(this.left, i), all(gain)));
      store(this.right, i, mul(load(this.right, i), all(gain)));
    }
  }

  multiply(gains: Floats, frames: i32): void {
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      store(this.left, i, mul(load(this.left, i), load(gains, i)));
      store(this.right, i, mul(load(this.right, i), load(gains, i)));
    }
  }

  peak(frames: i32): f64 {
    let peak = 0.0;
    for (let i = 0; i < frames; i++)
      peak = greater(peak, greater(Math.abs(this.left[i] as f64), Math.abs(this.right[i] as f64)));
    return peak;
  }

  widen(frames: i32): void {
    if (!this.isStereo) copy(this.right, this.left, frames);
    this.isStereo = true;
  }
}
