import { type Doubles, doubles } from "./buffers";
import type { Clock } from "./clock";
import {
  CHANNEL_PRESSURE,
  initialController,
  MAX_ARPEGGIO_STEPS,
  SOUND_PARAMETERS,
} from "./protocol";
import { Signal } from "./signal";

/** A value that can be set or ramped, and that all voices share. */
export class Line extends Signal {
  /**
   * The frame at which the line's latest ramp ends. The smoothing of a value that was set does not
   * count as a ramp.
   */
  rampEndFrame: f64 = 0;
}

export function makeLines(count: i32): StaticArray<Line> {
  const lines = new StaticArray<Line>(count);
  for (let i = 0; i < count; i++) lines[i] = new Line();
  return lines;
}

/** The sound parameters, and after them the lines of the graph. */
export class Parameters {
  graphLines: StaticArray<Line> = makeLines(0);
  /** The arpeggio's steps, in semitones. */
  readonly arpeggio: Doubles = doubles(MAX_ARPEGGIO_STEPS);
  /**
   * The MIDI controllers that only a SoundFont's modulators read. `controllerRevision` counts their
   * changes.
   */
  readonly controllers: StaticArray<u8> = new StaticArray<u8>(CHANNEL_PRESSURE + 1);
  controllerRevision: i32 = 0;
  /**
   * The reverb and chorus sends of a SoundFont's latest note, which a song adds to those of the
   * track.
   */
  reverbSend: f64 = 0;
  chorusSend: f64 = 0;
  private readonly soundLines: StaticArray<Line> = makeLines(SOUND_PARAMETERS);

  constructor(private readonly clock: Clock) {
    for (let index = 0; index <= CHANNEL_PRESSURE; index++)
      this.setController(index, initialController(index));
  }

  setController(index: i32, value: i32): void {
    if ((this.controllers[index] as i32) !== value) this.controllerRevision++;
    this.controllers[index] = value as u8;
  }

  has(index: i32): bool {
    return index < SOUND_PARAMETERS + this.graphLines.length;
  }

  /** @inline */
  line(index: i32): Line {
    const isSoundParameter = index < SOUND_PARAMETERS;
    return isSoundParameter ? this.soundLines[index] : this.graphLines[index - SOUND_PARAMETERS];
  }

  /**
   * Returns the value that a user reads back: the present value during a ramp, but the target
   * during smoothing.
   */
  value(index: i32): f64 {
    const line = this.line(index);
    return this.isRamping(line) ? line.at(this.clock.frame) : line.target;
  }

  set(index: i32, value: f64, smoothingSeconds: f64): void {
    const line = this.line(index);
    line.rampTo(value, this.clock.frame, this.clock.framesIn(smoothingSeconds));
    line.rampEndFrame = 0;
  }

  ramp(index: i32, target: f64, seconds: f64): void {
    const line = this.line(index);
    this.set(index, target, seconds);
    line.rampEndFrame = line.endFrame;
  }

  hasRamp(): bool {
    for (let index = 0; this.has(index); index++) if (this.isRamping(this.line(index))) return true;
    return false;
  }

  haltRamps(): void {
    for (let index = 0; this.has(index); index++) {
      if (this.isRamping(this.line(index))) this.set(index, this.value(index), 0);
    }
  }

  stretch(ratio: f64): void {
    for (let index = 0; this.has(index); index++) {
      if (this.isRamping(this.line(index))) this.stretchRamp(index, ratio);
      else this.line(index).stretch(this.clock.frame, ratio);
    }
  }

  stretchRamp(index: i32, ratio: f64): void {
    const line = this.line(index);
    if (!this.isRamping(line) || line.isSteady(this.clock.frame)) return;
    line.stretch(this.clock.frame, ratio);
    line.rampEndFrame = line.endFrame;
  }

  private isRamping(line: Line): bool {
    return this.clock.frame < line.rampEndFrame;
  }
}
