/**
 * The most frames that the mixer has lately taken between two feeds. It rises at once, and falls
 * back once `holdFrames` have been played without such a peak.
 */
export class PeakConsumption {
  private runnerUp = 0;
  private framesLeft: number;

  /** `frames` is a first guess, which is held for a shorter time than a measured peak. */
  constructor(
    public frames: number,
    private readonly holdFrames: number,
  ) {
    this.framesLeft = holdFrames / 4;
  }

  note(consumption: number): void {
    this.framesLeft -= consumption;
    if (consumption > this.runnerUp) this.runnerUp = consumption;
    if (consumption < this.frames && this.framesLeft > 0) return;
    this.frames = this.runnerUp;
    this.runnerUp = 0;
    this.framesLeft = this.holdFrames;
  }
}
