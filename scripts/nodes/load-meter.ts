/** A shorter stretch of audio would give a noisy reading. */
const SHORTEST_WINDOW_SECONDS = 0.1;

/** Measures the time spent rendering as a share of the time rendered, since the last reading. */
export class LoadMeter {
  private busySeconds = 0;
  private audioSeconds = 0;

  private load = 0;

  read(busySeconds: number, audioSeconds: number): number {
    const window = audioSeconds - this.audioSeconds;
    const isLongEnough = window >= SHORTEST_WINDOW_SECONDS;
    if (isLongEnough || (this.audioSeconds === 0 && window > 0)) {
      this.load = Math.max(busySeconds - this.busySeconds, 0) / window;
    }
    if (isLongEnough) {
      this.busySeconds = busySeconds;
      this.audioSeconds = audioSeconds;
    }
    return this.load;
  }
}
