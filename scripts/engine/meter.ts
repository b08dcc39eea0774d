import { type Doubles, doubles, type Floats } from "./buffers";
import { K_WEIGHTING } from "./dsp/k-weighting";
import { greater } from "./dsp/math";

/** A block is 10 ms at 48 kHz, the only sample rate that the meter's filter is designed for. */
export const METER_BLOCK_FRAMES: i32 = 480;
const WINDOW_BLOCKS: i32 = 10;

/** Measures the peak and the loudness of the blocks that are added to it. */
export class Meter {
  peak: f64 = 0;
  /** The K-weighted squares of both channels, summed over all blocks. */
  totalEnergy: f64 = 0;
  private mostEnergy: f64 = 0;
  private blocks: i32 = 0;
  /** The energies of the latest blocks of each channel. */
  private readonly energies: Doubles = doubles(2 * WINDOW_BLOCKS);
  /** There are two states for each of the two biquads of each channel. */
  private readonly states: Doubles = doubles(8);

  /** The K-weighted RMS of the loudest window of either channel. */
  loudness(): f64 {
    return Math.sqrt(this.mostEnergy / ((WINDOW_BLOCKS * METER_BLOCK_FRAMES) as f64));
  }

  /** Takes one block of stereo pairs. */
  add(pairs: Floats): void {
    for (let side = 0; side < 2; side++) {
      let energy = 0.0;
      for (let i = 0; i < METER_BLOCK_FRAMES; i++) {
        const x = pairs[2 * i + side] as f64;
        const weighted = this.biquad(side, 1, this.biquad(side, 0, x));
        energy += weighted * weighted;
        this.peak = greater(this.peak, Math.abs(x));
      }
      this.totalEnergy += energy;
      this.energies[side * WINDOW_BLOCKS + (this.blocks % WINDOW_BLOCKS)] = energy;
      let sum = 0.0;
      for (let i = 0; i < WINDOW_BLOCKS; i++) sum += this.energies[side * WINDOW_BLOCKS + i];
      this.mostEnergy = greater(this.mostEnergy, sum);
    }
    this.blocks++;
  }

  private biquad(side: i32, stage: i32, x: f64): f64 {
    const states = this.states;
    const at = 4 * side + 2 * stage;
    const factors = K_WEIGHTING[stage];
    const y = factors[0] * x + states[at];
    states[at] = factors[1] * x - factors[3] * y + states[at + 1];
    states[at + 1] = factors[2] * x - factors[4] * y;
    return y;
  }
}
