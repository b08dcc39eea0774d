import { clear, type Floats, floats, from } from "../buffers";
import { DelayLine } from "../dsp/delay-line";
import { greater } from "../dsp/math";
import {
  add,
  all,
  countFrom,
  interpolate,
  load,
  mulAdd,
  store,
  VECTOR_LENGTH,
} from "../dsp/vector";
import { CHORUS_SECONDS } from "../protocol";
import { CHUNK_FRAMES, Effect } from "./effect";

const TAPS_PER_SIDE: i32 = 2;
const FIRST_TAP_SECONDS: f64 = 0.012;
const TAP_SPACING_SECONDS: f64 = 0.0037;
/** With the rates below, this detunes a tap by 11 to 17 cents at most. */
const DEPTH_SECONDS: f64 = 0.0025;
/**
 * The first tap sweeps at the rate of General MIDI 2's default chorus. The others differ, so that
 * no repetition is heard.
 */
const FIRST_TAP_HERTZ: f64 = 0.4;
const TAP_SPACING_HERTZ: f64 = 0.073;
const TAP_LEVEL: f64 = 0.5;
/** The sweep and the interpolation may read this many frames past a chunk. */
const SPARE_FRAMES: i32 = 4;

/** A chorus: it adds copies of each channel, which slowly sweeping delays detune. */
export class Chorus extends Effect {
  private readonly left: DelayLine;
  private readonly right: DelayLine;
  private readonly window: Floats = floats(CHUNK_FRAMES + SPARE_FRAMES);
  /** The number of frames since the effect last woke up. */
  private elapsedFrames: f64 = 0;

  constructor(private readonly rate: f64) {
    super();
    const length = ((CHORUS_SECONDS * rate) as i32) + CHUNK_FRAMES;
    this.left = new DelayLine(length);
    this.right = new DelayLine(length);
    this.memoryFrames = length as f64;
  }

  protected override clearState(): void {
    this.left.clear();
    this.right.clear();
    this.elapsedFrames = 0;
  }

  protected override processChunk(): void {
    this.left.write(this.input, CHUNK_FRAMES);
    this.right.write(from(this.input, CHUNK_FRAMES), CHUNK_FRAMES);
    clear(this.output, 2 * CHUNK_FRAMES);
    for (let tap = 0; tap < 2 * TAPS_PER_SIDE; tap += 2) {
      this.addTap(tap, this.left, this.output);
      this.addTap(tap + 1, this.right, from(this.output, CHUNK_FRAMES));
    }
    this.elapsedFrames += CHUNK_FRAMES;
  }

  private delayFrames(tap: i32, frame: f64): f64 {
    const cycles = ((FIRST_TAP_HERTZ + TAP_SPACING_HERTZ * tap) * frame) / this.rate + 0.25 * tap;
    const sweep = DEPTH_SECONDS * Math.sin(2.0 * Math.PI * cycles);
    return (FIRST_TAP_SECONDS + TAP_SPACING_SECONDS * tap + sweep) * this.rate;
  }

  private addTap(tap: i32, line: DelayLine, out: Floats): void {
    const start = this.delayFrames(tap, this.elapsedFrames);
    const end = this.delayFrames(tap, this.elapsedFrames + CHUNK_FRAMES);
    const longest = Math.ceil(greater(start, end));
    line.read(this.window, (longest as i32) + CHUNK_FRAMES, CHUNK_FRAMES + SPARE_FRAMES);
    const first = all(longest - start);
    const speed = all(1.0 - (end - start) / CHUNK_FRAMES);
    let frames = countFrom(0);
    for (let i = 0; i < CHUNK_FRAMES; i += VECTOR_LENGTH) {
      const samples = interpolate(this.window, mulAdd(frames, speed, first));
      store(out, i, mulAdd(samples, all(TAP_LEVEL), load(out, i)));
      frames = add(frames, all(VECTOR_LENGTH));
    }
  }
}
