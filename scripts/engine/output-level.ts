import { from } from "./buffers";
import type { Clock } from "./clock";
import { clamp, greater, lesser } from "./dsp/math";
import { addScaled } from "./dsp/mixing";
import { load, mulAdd, store, VECTOR_LENGTH } from "./dsp/vector";
import type { Parameters } from "./parameters";
import { isLevelParameter, Parameter } from "./protocol";
import { SCRATCH_A, SCRATCH_B, Signal } from "./signal";
import type { Bus } from "./voices/bus";

/** A gain that is the product of moving lines is computed again after this many frames. */
const CONTROL_PERIOD_FRAMES: f64 = 64.0;

/** Returns one side's gain under a balance control, which is at full level until the pan moves away. */
function balanced(level: f64, panTowards: f64): f64 {
  return (level * lesser(1.0 + panTowards, 1)) as f32 as f64;
}

/** Returns one side's gain under General MIDI's sine and cosine law (RP-036), which is 1 at the centre. */
export function constantPowerLevel(panTowards: f64): f64 {
  if (panTowards === 0) return 1;
  return Math.SQRT2 * Math.sin(0.25 * Math.PI * (1.0 + clamp(panTowards, -1, 1)));
}

/** The gains of an instrument's two sides: its amplitude and pan, and those of MIDI and of its track. */
export class OutputLevel {
  readonly left: Signal = new Signal();
  readonly right: Signal = new Signal();
  /** A track's own patch has this further gain. */
  gain: f64 = 1;
  /** Whether the track's pan adds to MIDI's, and is not a balance control. */
  followsMidi: bool = false;
  /** Whether the voices apply MIDI's pan themselves, as those of a SoundFont do for each zone. */
  pansItself: bool = false;
  private planFrame: f64 = 0;
  private dueFrame: f64 = 0;

  constructor(
    private readonly clock: Clock,
    private readonly parameters: Parameters,
  ) {}

  invalidatePlan(): void {
    this.dueFrame = 0;
  }

  /** Whether `left` and `right` stay at their targets from the clock's frame on. */
  isSteady(): bool {
    if (this.clock.frame >= this.dueFrame) this.plan(this.clock.frame);
    return this.dueFrame === Infinity;
  }

  /** Adds the next block of `bus` to a stereo bus, at these gains. */
  addTo(sum: Bus, bus: Bus, frames: i32): void {
    const rights = bus.isStereo ? bus.right : bus.left;
    if (this.isSteady()) {
      addScaled(sum.left, bus.left, this.left.target, frames);
      addScaled(sum.right, rights, this.right.target, frames);
      return;
    }
    for (let done = 0; done < frames; ) {
      const now = this.clock.frame + done;
      if (now >= this.dueFrame) this.plan(now);
      const span = lesser(this.dueFrame - now, (frames - done) as f64) as i32;
      this.left.toSamples(from(SCRATCH_A, done), this.planFrame, now, span);
      this.right.toSamples(from(SCRATCH_B, done), this.planFrame, now, span);
      done += span;
    }
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      store(sum.left, i, mulAdd(load(bus.left, i), load(SCRATCH_A, i), load(sum.left, i)));
      store(sum.right, i, mulAdd(load(rights, i), load(SCRATCH_B, i), load(sum.right, i)));
    }
  }

  private plan(now: f64): void {
    const nextTick = now + CONTROL_PERIOD_FRAMES;
    let end = Infinity;
    for (let index = Parameter.Amplitude; index <= Parameter.TrackPan; index++)
      if (isLevelParameter(index))
        end = lesser(end, this.parameters.line(index).tickAfter(now, nextTick));
    // The pan law has a kink at the centre, so a line ends where the pan crosses that.
    const pan = this.parameters.line(Parameter.Pan);
    if (end < Infinity && pan.at(now) * pan.at(end) < 0)
      end = now + greater(Math.floor(-pan.at(now) / pan.slopeAt(now)), 1);
    const last = end < Infinity ? end : now;
    this.left.draw(now, this.levelAt(now, -1), end, this.levelAt(last, -1));
    this.right.draw(now, this.levelAt(now, 1), end, this.levelAt(last, 1));
    this.planFrame = now;
    this.dueFrame = end;
  }

  /** Returns one side's gain: `side` is -1 for the left and 1 for the right. */
  private levelAt(frame: f64, side: f64): f64 {
    const trackPan = this.pansItself ? 0.0 : this.at(Parameter.TrackPan, frame);
    const ownMidiPan = this.pansItself ? 0.0 : this.at(Parameter.MidiPan, frame);
    const midiPan = ownMidiPan + (this.followsMidi ? trackPan : 0.0);
    const balance = this.at(Parameter.Balance, frame) + (this.followsMidi ? 0.0 : trackPan);
    const midiLevel = this.at(Parameter.Expression, frame) * constantPowerLevel(side * midiPan);
    const level = this.gain * midiLevel * this.at(Parameter.Amplitude, frame);
    return balanced(
      balanced(level, side * this.at(Parameter.Pan, frame)),
      side * clamp(balance, -1, 1),
    );
  }

  private at(index: Parameter, frame: f64): f64 {
    return this.parameters.line(index).at(frame);
  }
}
