import type { Floats } from "../buffers";
import { DelayLine } from "../dsp/delay-line";
import { clamp, fewer, lesser, SMALLEST_STATE } from "../dsp/math";
import {
  abs,
  all,
  first,
  isBelow,
  lerp,
  load,
  mulAdd,
  store,
  VECTOR_LENGTH,
  type Vector,
  where,
  within,
} from "../dsp/vector";
import { SCRATCH_A, SCRATCH_B, SCRATCH_C, SCRATCH_D, type Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { firstBreakpoint, Unit } from "./unit";

const MOST_FEEDBACK: f64 = 0.999;

/**
 * Returns the input plus the feedback, or zero where that has decayed to nothing or blown up.
 * @inline
 */
function recycled(input: Vector, echo: Vector, feedback: Vector): Vector {
  const sum = mulAdd(echo, within(feedback, -MOST_FEEDBACK, MOST_FEEDBACK), input);
  const alive = where(isBelow(all(SMALLEST_STATE), abs(sum)), sum);
  return where(isBelow(abs(sum), all(1.0 / SMALLEST_STATE)), alive);
}

/** Puts out the echoes alone, at least a frame late, interpolated between frames. */
export class Delay extends Unit {
  private readonly line: DelayLine;

  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly input: Signal,
    private readonly seconds: Signal,
    private readonly feedback: Signal,
    private readonly longestSeconds: Signal,
  ) {
    super(voice);
    this.line = new DelayLine(
      (Math.ceil(longestSeconds.target * voice.clock.highestRate) as i32) + 3,
    );
    this.renderInto(buffer);
  }

  override reset(_now: f64): void {
    this.line.clear();
  }

  override plan(now: f64): f64 {
    return lesser(
      this.input.breakpointAfter(now),
      firstBreakpoint(now, this.seconds, this.feedback),
    );
  }

  override hasTail(): bool {
    return true;
  }

  override tailSeconds(now: f64): f64 {
    return clamp(this.seconds.at(now), 0, this.longestSeconds.target);
  }

  override skip(now: f64, _frames: f64): void {
    this.reset(now);
  }

  override render(now: f64, frames: i32): void {
    const input = this.read(this.input, SCRATCH_A, now, frames);
    const feedback = this.read(this.feedback, SCRATCH_B, now, frames);
    const out = this.out.samples;
    const line = this.line;
    const isSteady = this.seconds.isSteady(now);
    let done = 0;
    while (done < frames) {
      const seconds = lesser(this.seconds.sample(done, now + done), this.longestSeconds.target);
      const delay = clamp(seconds * this.voice.clock.rate, 1, (line.length - 2) as f64);
      const whole = delay as i32;
      const fraction = all(delay - (whole as f64));
      // Frames can be processed as vectors as long as none of them is the echo of another.
      const count = isSteady ? fewer(whole, frames - done) & -VECTOR_LENGTH : 0;
      if (count > 0) {
        line.read(SCRATCH_C, whole + 1, count + 1);
        for (let i = 0; i < count; i += VECTOR_LENGTH) {
          const echo = lerp(load(SCRATCH_C, i + 1), load(SCRATCH_C, i), fraction);
          store(SCRATCH_D, i, recycled(load(input, done + i), echo, load(feedback, done + i)));
          store(out, done + i, echo);
        }
        line.write(SCRATCH_D, count);
        done += count;
      } else {
        const echo = lerp(all(line.at(whole) as f64), all(line.at(whole + 1) as f64), fraction);
        line.push(first(recycled(load(input, done), echo, load(feedback, done))));
        out[done++] = first(echo);
      }
    }
  }
}
