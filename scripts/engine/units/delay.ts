import { addressOf, type Floats, floats, from } from "../buffers";
import {
  abs,
  all,
  first,
  isBelow,
  LANES,
  type Lanes,
  lerp,
  load,
  mul,
  mulAdd,
  store,
  where,
  within,
} from "../dsp/lanes";
import { clamp, lesser, SMALLEST_STATE } from "../dsp/math";
import { inherit } from "../host";
import { SCRATCH_A, SCRATCH_B, type Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { firstCorner, Unit } from "./unit";

const MOST_FEEDBACK: f64 = 0.999;

/** What goes back into the line. Zero where that has died away or blown up. @inline */
function recycled(input: Lanes, echo: Lanes, feedback: Lanes): Lanes {
  const sum = mulAdd(echo, within(feedback, -MOST_FEEDBACK, MOST_FEEDBACK), input);
  const alive = where(isBelow(all(SMALLEST_STATE), abs(sum)), sum);
  return where(isBelow(abs(sum), all(1.0 / SMALLEST_STATE)), alive);
}

/** Puts out the echoes alone, at least a frame late, interpolated between frames. */
export class Delay extends Unit {
  private readonly ring: Floats;
  private head: i32 = 0;
  /** Frames written since the voice started. Older ones count as silence, which spares clearing. */
  private filled: i32 = 0;

  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly input: Signal,
    private readonly seconds: Signal,
    private readonly feedback: Signal,
    private readonly longestSeconds: Signal,
  ) {
    super(voice);
    this.ring = floats((Math.ceil(longestSeconds.target * voice.clock.highestRate) as i32) + 3);
    this.renderInto(buffer);
  }

  override reset(_now: f64): void {
    this.head = 0;
    this.filled = 0;
  }

  override inheritSparsely(address: usize): usize {
    const ring = addressOf(this.ring);
    // This brings `filled` over, since a unit lies before its ring.
    inherit(address, address, ring - address);
    inherit(ring, ring, addressOf(from(this.ring, this.filled)) - ring);
    return addressOf(from(this.ring, this.ring.length));
  }

  override plan(now: f64): f64 {
    return lesser(this.input.cornerAfter(now), firstCorner(now, this.seconds, this.feedback));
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
    const ring = this.ring;
    const isSteady = this.seconds.isSteady(now);
    let done = 0;
    while (done < frames) {
      const seconds = lesser(this.seconds.sample(done, now + done), this.longestSeconds.target);
      const delay = clamp(seconds * this.voice.clock.rate, 1, (ring.length - 2) as f64);
      const whole = delay as i32;
      const fraction = all(delay - (whole as f64));
      let count = isSteady ? this.unbrokenFrames(whole, frames - done) & -LANES : 0;
      if (count > 0) {
        const older = this.indexOf(whole + 1);
        const level = all(whole < this.filled ? 1.0 : 0.0);
        for (let i = 0; i < count; i += LANES) {
          const echo = mul(lerp(load(ring, older + i + 1), load(ring, older + i), fraction), level);
          store(
            ring,
            this.head + i,
            recycled(load(input, done + i), echo, load(feedback, done + i)),
          );
          store(out, done + i, echo);
        }
      } else {
        const echo = lerp(this.past(whole), this.past(whole + 1), fraction);
        ring[this.head] = first(recycled(load(input, done), echo, load(feedback, done)));
        out[done] = first(echo);
        count = 1;
      }
      done += count;
      this.head = this.head + count === ring.length ? 0 : this.head + count;
      this.filled = lesser((this.filled + count) as f64, ring.length as f64) as i32;
    }
  }

  /** How many frames can be done in fours: none wraps round, or meets an echo that is not there yet. */
  private unbrokenFrames(whole: i32, most: i32): i32 {
    const length = this.ring.length;
    const toWrap = lesser(
      (length - this.head) as f64,
      (length - 1 - this.indexOf(whole + 1)) as f64,
    );
    const toEcho = whole < this.filled ? whole : whole - this.filled;
    return lesser(lesser(toWrap, toEcho as f64), most as f64) as i32;
  }

  /** @inline */
  private indexOf(framesAgo: i32): i32 {
    const index = this.head - framesAgo;
    return index < 0 ? index + this.ring.length : index;
  }

  /** @inline */
  private past(framesAgo: i32): Lanes {
    return all(framesAgo > this.filled ? 0.0 : (this.ring[this.indexOf(framesAgo)] as f64));
  }
}
