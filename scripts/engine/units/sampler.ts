import { type Floats, floats } from "../buffers";
import { hermite } from "../dsp/curves";
import { WIDEST_KERNEL } from "../dsp/interpolation";
import { clamp, greater, lesser, mix } from "../dsp/math";
import { pairBetween, REACH_FRAMES } from "../dsp/sinc";
import { first, second, vector } from "../dsp/vector";
import { SAMPLE_WINDOW } from "../parts";
import type { Program } from "../program";
import { LoopMode, MAX_SAMPLE_SPEED } from "../protocol";
import type { Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/**
 * From this playback speed on, only the sinc is used. Between 1 and this, it is crossfaded with the
 * cubic.
 */
const SINC_FROM_SPEED: f64 = 1.06;
/** The frames that a kernel may read on each side of its position. */
const MARGIN_FRAMES: f64 = REACH_FRAMES * WIDEST_KERNEL + 4.0;
const FRAME_BYTES: i32 = 8;
/**
 * This scratch buffer holds the frames on both sides of a loop point or an end, in playing order.
 */
const JOINED: Floats = floats((4.0 * MARGIN_FRAMES) as i32);

/**
 * Plays a recording of stereo pairs from each note-on. Up to its own speed it is read with a cubic,
 * which leaves its frames as they are, and above that with a sinc, which removes what would alias.
 */
export class Sampler extends Unit {
  /** The position in frames of the recording. It keeps growing through a loop's repeats. */
  private position: f64 = 0;

  /** All arguments but `speed` are constants. */
  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly program: Program,
    private readonly recording: i32,
    private readonly recordedRate: f64,
    private readonly speed: Signal,
    /** The right channel's share of the output, from 0 to 1. */
    private readonly balance: f64,
    private readonly loopMode: LoopMode,
    private readonly loopStart: f64,
    /** The end of the loop, or of the recording if it has no loop. */
    private readonly end: f64,
  ) {
    super(voice);
    this.renderInto(buffer);
  }

  override noteOn(_now: f64): void {
    this.position = 0;
  }

  override plan(now: f64): f64 {
    this.out.hasEnded = this.isOver(this.position);
    return this.speed.breakpointAfter(now);
  }

  override hasTail(): bool {
    return this.loopMode === LoopMode.None;
  }

  override tailSeconds(now: f64): f64 {
    return this.out.hasEnded || this.speed.at(now) <= 0 ? 0.0 : Infinity;
  }

  override isTimedByAudio(): bool {
    return this.speed.isAudio;
  }

  override skip(now: f64, frames: f64): void {
    const speed = clamp(this.speed.meanOver(now, frames), 0, MAX_SAMPLE_SPEED);
    this.position += (frames * speed * this.recordedRate) / this.voice.clock.rate;
  }

  override render(now: f64, frames: i32): void {
    const out = this.out.samples;
    const stepAtUnity = this.recordedRate / this.voice.clock.rate;
    const clockSpeed = this.voice.clock.speed;
    let position = this.position;
    for (let i = 0; i < frames; i++) {
      const speed = clamp(this.speed.sample(i, now + i), 0, MAX_SAMPLE_SPEED);
      const step = speed * stepAtUnity;
      const sincShare = clamp((speed * clockSpeed - 1.0) / (SINC_FROM_SPEED - 1.0), 0, 1);
      out[i] = this.isOver(position) ? 0.0 : (this.valueAt(position, step, sincShare) as f32);
      position += step;
    }
    this.position = position;
  }

  /** @inline */
  private isOver(position: f64): bool {
    return this.loopMode === LoopMode.None && position >= this.end;
  }

  /** @inline */
  private valueAt(position: f64, step: f64, sincShare: f64): f64 {
    const cubic = sincShare < 1 ? this.cubicAt(position) : 0.0;
    return sincShare > 0 ? mix(cubic, this.sincAt(position, step), sincShare) : cubic;
  }

  private cubicAt(position: f64): f64 {
    const whole = Math.floor(position);
    const points = vector(
      this.frame(whole - 1),
      this.frame(whole),
      this.frame(whole + 1),
      this.frame(whole + 2),
    );
    return hermite(points, position - whole) as f64;
  }

  private sincAt(position: f64, step: f64): f64 {
    const widening = clamp(step, 1, WIDEST_KERNEL);
    const margin = Math.ceil(REACH_FRAMES * widening) + 4.0;
    const earliest = Math.floor(position) - margin;
    const index = this.indexOf(earliest);
    const isStraight = this.loopMode === LoopMode.Forward || earliest < this.end;
    const isWhole = isStraight && index >= 0 && index + 2.0 * margin < this.end;
    for (let i = 0; !isWhole && (i as f64) < 2.0 * margin; i++) {
      JOINED[2 * i] = this.frame(earliest + i) as f32;
      JOINED[2 * i + 1] = JOINED[2 * i];
    }
    const pairs = isWhole ? this.pairsFrom(index as i32, 2 * (margin as i32)) : JOINED;
    const pair = pairBetween(pairs, position - earliest, widening);
    return mix(first(pair) as f64, second(pair) as f64, this.balance);
  }

  /** @inline */
  private frame(position: f64): f64 {
    const index = this.indexOf(position);
    if (index < 0) return 0;
    const pair = this.pairsFrom(index as i32, 1);
    return mix(pair[0] as f64, pair[1] as f64, this.balance);
  }

  /** @inline */
  private pairsFrom(index: i32, frames: i32): Floats {
    const part = this.program.recordingPart(this.recording);
    return changetype<Floats>(
      SAMPLE_WINDOW.addressOf(part, index * FRAME_BYTES, frames * FRAME_BYTES),
    );
  }

  /** The recorded frame that plays at a whole `position`. Negative if none does. @inline */
  private indexOf(position: f64): f64 {
    return position < this.end ? position : this.repeated(position - this.end);
  }

  private repeated(beyond: f64): f64 {
    if (this.loopMode === LoopMode.None) return -1;
    const length = this.end - this.loopStart;
    const isPingPong = this.loopMode === LoopMode.PingPong;
    const period = isPingPong ? greater(2.0 * length - 2.0, 1) : length;
    const along = beyond - period * Math.floor(beyond / period);
    if (isPingPong) return this.loopStart + lesser(Math.abs(length - 2.0 - along), length - 1.0);
    return this.loopMode === LoopMode.Forward ? this.loopStart + along : this.end - 1.0 - along;
  }
}
