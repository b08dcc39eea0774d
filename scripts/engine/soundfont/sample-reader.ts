import { addressOf, clear, type Floats, floats, from } from "../buffers";
import { marginFrames, readCubic } from "../dsp/interpolation";
import { fewer } from "../dsp/math";
import { PolyphaseSinc } from "../dsp/polyphase";
import {
  all,
  load,
  mul,
  shiftLeft,
  shiftRight,
  store,
  toFloats,
  VECTOR_LENGTH,
  zipEarly,
  zipLate,
} from "../dsp/vector";
import { readPart } from "../host";

/** A sample is played at no more than this many of its frames for each output frame. */
export const LARGEST_STEP: f64 = 64.0;
const WINDOW_FRAMES: i32 = 512;
const SPARE_FRAMES: i32 = 16;
/**
 * These scratch buffers hold the frames around a position, and the file's bytes for them. All
 * readers share them, which is safe since they render one after another.
 */
const WINDOW: Floats = floats(WINDOW_FRAMES + SPARE_FRAMES);
const BYTES: StaticArray<u8> = new StaticArray<u8>(2 * (WINDOW_FRAMES + SPARE_FRAMES));

/** Where a SoundFont's file lies among the host's parts, and its samples in the file. */
export class SampleFile {
  part: i32 = 0;
  samplesByte: i32 = 0;
  /** The offset of the extra 8 bits of 24-bit samples, or a negative number if there are none. */
  lowBytesByte: i32 = -1;

  /** Converts samples to floats. It may write up to seven frames more than were asked for. */
  read(out: Floats, firstFrame: i32, frames: i32): void {
    readPart(this.part, this.samplesByte + 2 * firstFrame, addressOf(BYTES), 2 * frames);
    const scale = all(1.0 / 2147483648.0);
    for (let i = 0; i < frames; i += 2 * VECTOR_LENGTH) {
      // Each element holds two 16-bit samples. Shifting either one to the top makes it a signed
      // 32-bit integer.
      const pairs = load(changetype<Floats>(BYTES), i >> 1);
      const even = mul(toFloats(shiftLeft(pairs, 16)), scale);
      const odd = mul(toFloats(shiftLeft(shiftRight(pairs, 16), 16)), scale);
      store(out, i, zipEarly(even, odd));
      store(out, i + VECTOR_LENGTH, zipLate(even, odd));
    }
    if (this.lowBytesByte < 0) return;
    readPart(this.part, this.lowBytesByte + firstFrame, addressOf(BYTES), frames);
    for (let i = 0; i < frames; i++) out[i] += ((BYTES[i] as f64) / 8388608.0) as f32;
  }
}

/** Plays through one sample and its loop. It reads nothing before `start` or from `end` on. */
export class SampleReader {
  /**
   * Once this is set it stays set for the note, so that a vibrato does not switch back and forth
   * between two interpolators.
   */
  usesSinc: bool = false;
  loops: bool = false;
  private start: i32 = 0;
  private end: i32 = 0;
  private loopStart: i32 = 0;
  private loopEnd: i32 = 0;
  private position: f64 = 0;
  private hasLooped: bool = false;
  private readonly sinc: PolyphaseSinc = new PolyphaseSinc();

  constructor(private readonly file: SampleFile) {}

  /** The loop must lie within the sample. */
  open(start: i32, end: i32, loopStart: i32, loopEnd: i32, loops: bool): void {
    this.start = start;
    this.end = end;
    this.loopStart = loopStart;
    this.loopEnd = loopEnd;
    this.loops = loops && loopEnd - loopStart >= 2;
    this.position = start as f64;
    this.hasLooped = false;
    this.usesSinc = false;
  }

  hasEnded(): bool {
    return this.position >= (this.end as f64);
  }

  advance(frames: f64): void {
    this.position += frames;
    if (!this.loops || this.position < (this.loopEnd as f64)) return;
    const length = (this.loopEnd - this.loopStart) as f64;
    this.position -= length * Math.floor((this.position - this.loopStart) / length);
    this.hasLooped = true;
  }

  /** Resamples into `out`. `frames` must be a multiple of four. */
  read(out: Floats, step: f64, frames: i32, rate: f64): void {
    const margin = marginFrames(step, this.usesSinc);
    const mostFrames = Math.min(
      ((WINDOW_FRAMES - 2 * margin - 2) as f64) / step,
      frames as f64,
    ) as i32;
    for (let done = 0; done < frames; ) {
      const count = fewer(mostFrames & -VECTOR_LENGTH, frames - done);
      const whole = Math.floor(this.position);
      const place = this.position - whole + margin;
      this.gather((whole as i32) - margin, ((place + step * count) as i32) + margin + 1);
      if (this.usesSinc) this.sinc.read(from(out, done), WINDOW, place, step, count, rate);
      else readCubic(from(out, done), WINDOW, place, step, count);
      this.advance(step * count);
      done += count;
    }
  }

  /**
   * Copies the frames from `first` on into the window in playing order: the loop is unrolled, and
   * there is silence outside the sample.
   */
  private gather(first: i32, frames: i32): void {
    const loopFrames = this.loopEnd - this.loopStart;
    const end = this.loops ? this.loopEnd : this.end;
    let frame = first;
    while (this.hasLooped && this.loops && frame < this.loopStart) frame += loopFrames;
    for (let done = 0; done < frames; ) {
      if (this.loops && frame >= end) frame -= loopFrames;
      const isInside = frame >= this.start && frame < end;
      const count =
        frame >= end ? frames - done : fewer((isInside ? end : this.start) - frame, frames - done);
      if (isInside) this.file.read(from(WINDOW, done), frame, count);
      else clear(from(WINDOW, done), count);
      frame += count;
      done += count;
    }
  }
}
