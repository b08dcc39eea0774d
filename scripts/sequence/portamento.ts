import { Control } from "./midi-numbers";

/**
 * Controller 5, and the seconds that a slide of three octaves then takes on Roland's Sound Canvas.
 * John Novak measured these.
 */
const SLIDE_TIMES = [
  [0, 0],
  [1, 0.006],
  [2, 0.023],
  [4, 0.05],
  [8, 0.11],
  [16, 0.25],
  [32, 0.5],
  [64, 2.06],
  [80, 4.2],
  [96, 8.4],
  [112, 19.5],
  [116, 26.7],
  [120, 40],
  [124, 80],
  [127, 480],
];
const TIMED_SEMITONES = 36;

/** One MIDI channel's portamento: which key a note slides from, and for how long. */
export class Portamento {
  private isOn = false;
  private time = 0;
  /**
   * The low byte of the portamento time. Once it has been sent, the time is in milliseconds
   * whatever the interval, as in FluidSynth.
   */
  private timeLow: number | undefined;
  private lastKey: number | undefined;
  /** The key that the next note slides from, whether or not portamento is on. */
  private sourceKey: number | undefined;

  control(controller: Control, value: number): void {
    if (controller === Control.Portamento) this.isOn = value >= 64;
    else if (controller === Control.PortamentoTime) this.time = value;
    else if (controller === Control.PortamentoTimeLow) this.timeLow = value;
    else if (controller === Control.PortamentoSource) this.sourceKey = value;
  }

  switchOff(): void {
    this.isOn = false;
    this.sourceKey = undefined;
  }

  /** Call this for each note. Returns its slide, or undefined if it has none. */
  slideTo(key: number): { fromKey: number; seconds: number } | undefined {
    const fromKey = this.sourceKey ?? (this.isOn ? this.lastKey : undefined);
    this.lastKey = key;
    this.sourceKey = undefined;
    if (fromKey === undefined || fromKey === key) return undefined;
    const seconds = this.secondsFor(Math.abs(key - fromKey));
    return seconds > 0 ? { fromKey, seconds } : undefined;
  }

  private secondsFor(semitones: number): number {
    const { time, timeLow } = this;
    if (timeLow !== undefined) return ((time << 7) | timeLow) / 1000;
    const next = Math.max(
      SLIDE_TIMES.findIndex(([value]) => value >= time),
      1,
    );
    const [[low, from], [high, to]] = [SLIDE_TIMES[next - 1], SLIDE_TIMES[next]];
    return ((from + ((to - from) * (time - low)) / (high - low)) * semitones) / TIMED_SEMITONES;
  }
}
