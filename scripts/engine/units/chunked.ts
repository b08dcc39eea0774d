import { clear, copy, type Floats, from, padded } from "../buffers";
import { fewer, greater, lesser } from "../dsp/math";
import { STEP_ARGUMENTS } from "../protocol";
import { BLOCK_FRAMES, type Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/**
 * A source that restarts with each note, and renders whole chunks ahead. Chunks are counted from
 * the note's start, so the output does not depend on how the frames are split. Inputs are read once
 * for each chunk.
 */
export abstract class ChunkedSource extends Unit {
  protected readonly leftChunk: Floats;
  /** This is the same buffer as `leftChunk`, unless the source is stereo. */
  protected readonly rightChunk: Floats;
  /** How many frames of the chunks have been put out. */
  private place: i32;
  /** The index in the block at which the next chunk starts, or -1 during a skip. */
  private blockIndex: i32 = 0;
  private needsStart: bool = false;
  private hasSounded: bool = false;
  private hasAudioInput: bool = false;
  private needsJoin: bool = false;

  /** Whether the chunks are silent, and stay so until the next note. */
  protected hasDied: bool = false;

  constructor(
    voice: VoiceState,
    buffer: Floats,
    isStereo: bool,
    private readonly chunkFrames: i32,
  ) {
    super(voice);
    this.place = chunkFrames;
    const left = padded(chunkFrames);
    this.leftChunk = left;
    this.rightChunk = isStereo ? padded(chunkFrames) : left;
    if (isStereo) this.rightSamples = padded(BLOCK_FRAMES);
    this.renderInto(buffer);
  }

  /** Prepares for a new note, just before its first chunk. */
  protected abstract start(now: f64): void;
  /**
   * Adds the next chunk to `leftChunk` and `rightChunk`, which have been cleared. Returns false
   * once the note has died away.
   */
  protected abstract renderChunk(now: f64): bool;
  protected abstract skipChunks(now: f64, frames: f64): void;

  override reset(_now: f64): void {
    this.hasSounded = false;
    for (let i = 0; i < STEP_ARGUMENTS; i++) if (this.inputs[i].isAudio) this.hasAudioInput = true;
  }

  override noteOn(_now: f64): void {
    if (this.hasSounded) {
      this.leftChunk[this.chunkFrames - 1] = this.leftChunk[this.place - 1];
      this.rightChunk[this.chunkFrames - 1] = this.rightChunk[this.place - 1];
    }
    this.joinToLastChunk();
    this.place = this.chunkFrames;
    this.needsStart = true;
    this.hasDied = false;
  }

  /**
   * Inputs are only read between chunks, so the next plan is due at the first chunk after an
   * input's breakpoint.
   */
  override plan(now: f64): f64 {
    this.out.isSilent = this.hasDied;
    let breakpoint = Infinity;
    for (let i = 0; i < STEP_ARGUMENTS; i++)
      breakpoint = lesser(breakpoint, this.inputs[i].breakpointAfter(now));
    const next = now + ((this.chunkFrames - this.place) as f64);
    return next + this.chunkFrames * greater(Math.ceil((breakpoint - next) / this.chunkFrames), 0);
  }

  override skip(now: f64, frames: f64): void {
    const rest = lesser((this.chunkFrames - this.place) as f64, frames);
    this.place += rest as i32;
    if (rest === frames) return;
    this.blockIndex = -1;
    this.startIfNeeded(now);
    const whole = this.chunkFrames * Math.floor((frames - rest - 1.0) / this.chunkFrames);
    this.skipChunks(now + rest, whole);
    this.nextChunk(now + rest + whole);
    this.place = (frames - rest - whole) as i32;
  }

  override render(now: f64, frames: i32): void {
    const right = this.rightSamples;
    for (let done = 0; done < frames; ) {
      this.blockIndex = done;
      if (this.place === this.chunkFrames) this.nextChunk(now + done);
      const count = fewer(this.chunkFrames - this.place, frames - done);
      copy(from(this.out.samples, done), from(this.leftChunk, this.place), count);
      if (right !== null) copy(from(right, done), from(this.rightChunk, this.place), count);
      this.place += count;
      done += count;
    }
  }

  override passOutputGain(now: f64): void {
    if (this.hasAudioInput) super.passOutputGain(now);
  }

  /**
   * Call this when the waveform is about to jump. The next chunk then starts where this one ends,
   * which avoids a click.
   */
  protected joinToLastChunk(): void {
    this.needsJoin = this.hasSounded;
  }

  /** An input's value at the start of the chunk. @inline */
  protected inputAt(input: Signal, now: f64): f64 {
    return this.blockIndex < 0 ? input.at(now) : input.sample(this.blockIndex, now);
  }

  /**
   * Returns the value of an input that is read once for each note. In a retriggered voice the
   * velocity is still ramping, so its target is used.
   */
  protected goalOf(input: Signal, now: f64): f64 {
    return input.isAudio || !this.hasSounded ? this.inputAt(input, now) : input.target;
  }

  /**
   * Returns how much a release has attenuated this source on its way to the output, as a base-2
   * logarithm.
   */
  protected attenuation(): f64 {
    const gain = this.out.outputGain;
    return this.voice.hasOutputGains && gain < 1 ? -Math.log2(gain) : 0.0;
  }

  private startIfNeeded(now: f64): void {
    if (this.needsStart) this.start(now);
    this.needsStart = false;
  }

  private nextChunk(now: f64): void {
    const lastLeft = this.leftChunk[this.chunkFrames - 1];
    const lastRight = this.rightChunk[this.chunkFrames - 1];
    this.startIfNeeded(now);
    clear(this.leftChunk, this.chunkFrames);
    if (this.rightSamples !== null) clear(this.rightChunk, this.chunkFrames);
    if (!this.hasDied) this.hasDied = !this.renderChunk(now) && !this.needsJoin;
    if (this.needsJoin) slideFrom(lastLeft, this.leftChunk, this.chunkFrames);
    if (this.needsJoin && this.rightSamples !== null)
      slideFrom(lastRight, this.rightChunk, this.chunkFrames);
    this.needsJoin = false;
    this.hasSounded = true;
    this.place = 0;
  }
}

function slideFrom(last: f32, chunk: Floats, frames: i32): void {
  const jump = (last - (chunk[0] + chunk[0] - chunk[1])) as f64;
  for (let i = 0; i < frames; i++) chunk[i] += (jump * (1.0 - ((i + 1) as f64) / frames)) as f32;
}
