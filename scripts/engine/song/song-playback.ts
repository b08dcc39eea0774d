import { clamp, greater } from "../dsp/math";
import { Playback } from "../playback";
import type { Stream } from "../stream";
import { NONE } from "./protocol";
import type { Song } from "./song";
import { State } from "./transport";

/** A sequence as a stream. */
export class SongPlayback extends Playback {
  constructor(
    private readonly song: Song,
    private readonly stream: Stream,
  ) {
    super();
  }

  override measure(): f64 {
    return 0;
  }

  override start(fromSeconds: f64, _variant: i32, wasPlaying: bool): void {
    this.song.startAt(greater(fromSeconds, 0), wasPlaying);
    if (!wasPlaying) this.stream.reset();
  }

  override mix(frames: i32, mixRate: f64, speed: f64): i32 {
    const count = this.framesBeforeEnd(frames, mixRate / speed);
    this.out = this.stream.pull(count, mixRate, speed);
    return count;
  }

  /** A player can only set whether a song loops. */
  override steer(_kind: i32, _index: i32, value: f64): void {
    this.song.transport.setLoopOverride(Number.isNaN(value) ? NONE : (value as i32));
  }

  private framesBeforeEnd(frames: i32, outputRate: f64): i32 {
    if (this.song.isAudible()) return frames;
    // A stream that resamples has rendered a little more than it has given out.
    const left = this.song.transport.silentSecondsLeft();
    const seconds = left > 0 ? left + this.stream.secondsAhead() : 0.0;
    return clamp(Math.round(seconds * outputRate), 0, frames as f64) as i32;
  }

  override loopCount(): i32 {
    return this.song.transport.loopCount;
  }

  override positionSeconds(): f64 {
    const transport = this.song.transport;
    const ahead = transport.state === State.Playing ? this.stream.secondsAhead() : 0.0;
    return greater(transport.positionSeconds() - ahead, 0);
  }
}
