import { copy, type Floats } from "../buffers";
import { clamp, lesser } from "../dsp/math";
import { load, store, VECTOR_LENGTH, within } from "../dsp/vector";
import { Reverb } from "../effects/reverb";
import { MAX_STAGE_SECONDS } from "../protocol";
import { SCRATCH_A, type Signal } from "../signal";
import { Bus } from "../voices/bus";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

const SHORTEST_DECAY_SECONDS: f64 = 0.02;
/** Sound can stay inside the reverb for this long while its output is silent. */
const MEMORY_SECONDS: f64 = 0.15;
/** The input is clamped to this, since more would leave infinities in the delay lines for good. */
const LARGEST_INPUT: f64 = 1e9;

/**
 * A reverb in a graph, which puts out one channel. Its `bus` holds both, so a second unit can put
 * out the other.
 */
export class Room extends Unit {
  readonly bus: Bus = new Bus();
  private readonly reverb: Reverb;
  private firstFrame: f64 = 0;

  constructor(
    voice: VoiceState,
    buffer: Floats,
    readonly input: Signal,
    readonly decaySeconds: Signal,
    readonly damping: Signal,
    private readonly isRight: bool,
    rate: f64,
  ) {
    super(voice);
    this.reverb = new Reverb(rate);
    this.renderInto(buffer);
  }

  override cost(): f64 {
    return 3;
  }

  override reset(now: f64): void {
    this.firstFrame = now;
    this.reverb.sleep();
  }

  override plan(now: f64): f64 {
    const decay = clamp(this.decaySeconds.at(now), SHORTEST_DECAY_SECONDS, MAX_STAGE_SECONDS);
    this.reverb.tune(decay, clamp(this.damping.at(now), 0, 1), this.voice.clock.rate);
    const nextTick = this.voice.nextTick;
    const end = lesser(
      this.decaySeconds.tickAfter(now, nextTick),
      this.damping.tickAfter(now, nextTick),
    );
    return lesser(end, this.input.breakpointAfter(now));
  }

  override hasTail(): bool {
    return true;
  }

  override tailSeconds(_now: f64): f64 {
    return MEMORY_SECONDS;
  }

  override skip(_now: f64, _frames: f64): void {
    this.reverb.sleep();
  }

  override render(now: f64, frames: i32): void {
    const bus = this.bus;
    const input = this.read(this.input, SCRATCH_A, now, frames);
    for (let i = 0; i < frames; i += VECTOR_LENGTH)
      store(bus.left, i, within(load(input, i), -LARGEST_INPUT, LARGEST_INPUT));
    copy(bus.right, bus.left, frames);
    this.reverb.process(bus, true, now - this.firstFrame, frames);
    copy(this.out.samples, this.isRight ? bus.right : bus.left, frames);
  }
}
