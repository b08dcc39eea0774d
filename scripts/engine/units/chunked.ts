import { clear, copy, type Floats, from, padded } from "../buffers";
import { fewer, greater, lesser } from "../dsp/math";
import { CHUNK_FRAMES } from "../dsp/sine-bank";
import { STEP_ARGUMENTS } from "../protocol";
import { BLOCK_FRAMES, type Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/**
 * A source that starts with each note, and renders whole chunks ahead. They are counted from the note's
 * start, so its output does not depend on how the frames are split. It reads its inputs once for each.
 */
export abstract class ChunkedSource extends Unit {
  protected readonly leftChunk: Floats;
  /** The same as the left, unless it has a right channel. */
  protected readonly rightChunk: Floats;
  /** How many frames of the chunks have been put out. */
  private place: i32 = CHUNK_FRAMES;
  /** Where in the block the next chunk starts, or -1 during a skip. */
  private blockIndex: i32 = 0;
  private needsStart: bool = false;
  private hasSounded: bool = false;
  private needsJoin: bool = false;

  constructor(voice: VoiceState, buffer: Floats, isStereo: bool) {
    super(voice);
    const left = padded(CHUNK_FRAMES);
    this.leftChunk = left;
    this.rightChunk = isStereo ? padded(CHUNK_FRAMES) : left;
    if (isStereo) this.rightSamples = padded(BLOCK_FRAMES);
    this.renderInto(buffer);
  }

  /** Takes up a new note. */
  protected abstract start(now: f64): void;
  /** Adds the next chunk to the chunks, which are silent. */
  protected abstract renderChunk(now: f64): void;
  protected abstract skipChunks(now: f64, frames: f64): void;

  override reset(_now: f64): void {
    this.hasSounded = false;
  }

  override noteOn(_now: f64): void {
    if (this.hasSounded) {
      this.leftChunk[CHUNK_FRAMES - 1] = this.leftChunk[this.place - 1];
      this.rightChunk[CHUNK_FRAMES - 1] = this.rightChunk[this.place - 1];
    }
    this.joinToLastChunk();
    this.place = CHUNK_FRAMES;
    this.needsStart = true;
  }

  /** Its inputs need a new plan only for the first chunk after one of them has turned. */
  override plan(now: f64): f64 {
    let corner = Infinity;
    for (let i = 0; i < STEP_ARGUMENTS; i++)
      corner = lesser(corner, this.inputs[i].cornerAfter(now));
    const next = now + ((CHUNK_FRAMES - this.place) as f64);
    return next + CHUNK_FRAMES * greater(Math.ceil((corner - next) / CHUNK_FRAMES), 0);
  }

  override skip(now: f64, frames: f64): void {
    const rest = lesser((CHUNK_FRAMES - this.place) as f64, frames);
    this.place += rest as i32;
    if (rest === frames) return;
    this.blockIndex = -1;
    this.startIfNeeded(now);
    const whole = CHUNK_FRAMES * Math.floor((frames - rest - 1.0) / CHUNK_FRAMES);
    this.skipChunks(now, whole);
    this.nextChunk(now);
    this.place = (frames - rest - whole) as i32;
  }

  override render(now: f64, frames: i32): void {
    const right = this.rightSamples;
    for (let done = 0; done < frames; ) {
      this.blockIndex = done;
      if (this.place === CHUNK_FRAMES) this.nextChunk(now + done);
      const count = fewer(CHUNK_FRAMES - this.place, frames - done);
      copy(from(this.out.samples, done), from(this.leftChunk, this.place), count);
      if (right !== null) copy(from(right, done), from(this.rightChunk, this.place), count);
      this.place += count;
      done += count;
    }
  }

  /** For when the waveform is about to jump. The next chunk then slides to it from where this one ends. */
  protected joinToLastChunk(): void {
    this.needsJoin = this.hasSounded;
  }

  /** An input's value at the start of the chunk. @inline */
  protected inputAt(input: Signal, now: f64): f64 {
    return this.blockIndex < 0 ? input.at(now) : input.sample(this.blockIndex, now);
  }

  /** For an input that is read once. In a voice that is struck again, the velocity is still on its way. */
  protected goalOf(input: Signal, now: f64): f64 {
    return input.isAudio || !this.hasSounded ? this.inputAt(input, now) : input.target;
  }

  private startIfNeeded(now: f64): void {
    if (this.needsStart) this.start(now);
    this.needsStart = false;
  }

  private nextChunk(now: f64): void {
    const lastLeft = this.leftChunk[CHUNK_FRAMES - 1];
    const lastRight = this.rightChunk[CHUNK_FRAMES - 1];
    this.startIfNeeded(now);
    clear(this.leftChunk, CHUNK_FRAMES);
    if (this.rightSamples !== null) clear(this.rightChunk, CHUNK_FRAMES);
    this.renderChunk(now);
    if (this.needsJoin) slideFrom(lastLeft, this.leftChunk);
    if (this.needsJoin && this.rightSamples !== null) slideFrom(lastRight, this.rightChunk);
    this.needsJoin = false;
    this.hasSounded = true;
    this.place = 0;
  }
}

function slideFrom(last: f32, chunk: Floats): void {
  const jump = (last - (chunk[0] + chunk[0] - chunk[1])) as f64;
  for (let i = 0; i < CHUNK_FRAMES; i++)
    chunk[i] += (jump * (1.0 - ((i + 1) as f64) / CHUNK_FRAMES)) as f32;
}
