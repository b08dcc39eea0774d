import { clear, copy, type Floats, padded } from "../buffers";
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

  widen(frames: i32): void {
    if (!this.isStereo) copy(this.right, this.left, frames);
    this.isStereo = true;
  }
}
