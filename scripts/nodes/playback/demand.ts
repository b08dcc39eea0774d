/**
 * The most frames that the mixer has lately taken between two feeds. It rises at once, and falls
 * back once `holdFrames` have been played without it being needed.
 */
export class PeakDemand {
  private runnerUp = 0;
  private framesLeft: number;

  /** The first guess is dropped sooner than a measured peak. */
  constructor(
    public frames: number,
    private readonly holdFrames: number,
  ) {
    this.framesLeft = holdFrames / 4;
  }

  note(demand: number): void {
    this.framesLeft -= demand;
    if (demand > this.runnerUp) this.runnerUp = demand;
    if (demand < this.frames && this.framesLeft > 0) return;
    this.frames = this.runnerUp;
    this.runnerUp = 0;
    this.framesLeft = this.holdFrames;
  }
}
