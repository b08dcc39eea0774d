import { type Doubles, doubles } from "../buffers";
import { BLOCK_FRAMES } from "../signal";

/** One block of the voices' sum. The right channel is used only while `isStereo`. */
export class Bus {
  readonly left: Doubles = doubles(BLOCK_FRAMES);
  readonly right: Doubles = doubles(BLOCK_FRAMES);
  isStereo: bool = false;

  clear(frames: i32, isStereo: bool): void {
    this.isStereo = isStereo;
    this.left.fill(0, 0, frames);
    if (isStereo) this.right.fill(0, 0, frames);
  }

  widen(frames: i32): void {
    if (!this.isStereo) for (let i = 0; i < frames; i++) this.right[i] = this.left[i];
    this.isStereo = true;
  }
}
