import { type Clock, FADE_SECONDS, SMOOTHING_SECONDS } from "../clock";
import { lesser } from "../dsp/math";
import { Trait } from "../ops";
import type { Parameters } from "../parameters";
import type { Program } from "../program";
import { Parameter } from "../protocol";
import type { Signal } from "../signal";
import type { Unit } from "../units/unit";
import { Wiring } from "../units/wiring";
import type { Bus } from "./bus";
import type { Note } from "./note";
import { Output, OutputState } from "./output";
import type { Recorded } from "./recorded";
import { Schedule } from "./schedule";
import { Draw, VoiceState } from "./state";

/** Control-rate curves are computed this often, and are straight lines in between. */
const CONTROL_PERIOD_SECONDS: f64 = 1.0 / 750.0;
/** Every unit plans at least this often, which is when it flushes denormals. */
const LONGEST_PLAN_FRAMES: f64 = 2048.0;
/** A note that is released on the frame that it is struck is held this long, so that its attack is heard. */
const TAP_SECONDS: f64 = 0.01;
/**
 * An additive voice's envelopes use lines of at least this many frames, which saves plans in an
 * attack. Other graphs keep shorter lines, since their sound must not change.
 */
const ADDITIVE_LINE_FRAMES: f64 = 32.0;
const QUIET_SECONDS: f64 = 0.05;
/** A held note that its gate or an envelope keeps open may pause for this long, as a bird or a telephone does. */
const LONGEST_PAUSE_SECONDS: f64 = 4.0;
/** At full variation, a note loses up to this share of its velocity. */
const MOST_SOFTENING: f64 = 0.35;

/** Runs a program for one note. */
export class Voice {
  readonly state: VoiceState;
  /** The serial number of the note that it plays. */
  serial: f64 = 0;
  channel: i32 = 0;
  startFrame: f64 = 0;
  /** The frame at which it fell silent, or infinity while it sounds. */
  endFrame: f64 = 0;
  /** The frame at which it plans next. */
  dueFrame: f64 = 0;
  /** The units are in the program's order. */
  readonly units: Unit[];
  /** The units that can keep the voice going after its release. */
  private readonly tailUnits: Unit[] = [];
  private readonly schedule: Schedule;
  readonly output: OutputState;
  /** While this is set, the voice plays these samples instead of running its units. */
  recorded: Recorded | null = null;
  /**
   * There is one output for the voice's left and right channels, or else one for each of the
   * program's sums.
   */
  private readonly outputs: Output[];
  private readonly outputSignals: Signal[];
  private readonly sums: Bus[] | null;
  /**
   * Whether the voice has a source that saves work by leaving out what the release has made
   * inaudible.
   */
  private tracksOutputGain: bool = false;
  private readsGate: bool = false;
  private strikeFrame: f64 = 0;
  /** The frame of a release that has been put off, or infinity. */
  private releaseFrame: f64 = Infinity;
  private fullPlanFrame: f64 = 0;
  private controlPeriodFrames: f64 = 1;

  /**
   * With `isShared` the voice runs the program's shared stage, and otherwise the steps before that.
   */
  constructor(program: Program, clock: Clock, parameters: Parameters, isShared: bool = false) {
    const state = new VoiceState(clock, parameters);
    const wiring = new Wiring(program, state, isShared);
    const units = wiring.units;
    const sumCount = isShared ? 0 : program.sums.length;
    const output = new OutputState();
    const outputs: Output[] = [];
    const outputSignals: Signal[] = [];
    for (let i = 0; i === 0 || i < sumCount; i++) {
      const left = wiring.signals[sumCount > 0 ? program.summedSteps[i] : program.left];
      const right = sumCount > 0 ? left : wiring.signals[program.right];
      outputs.push(new Output(state, output, left, right));
      outputSignals.push(left);
      if (right !== left) outputSignals.push(right);
    }
    if (sumCount < 2) outputs[0].absorbLastUnits(units);
    this.state = state;
    this.units = units;
    this.sums = sumCount > 0 ? program.sums : null;
    this.output = output;
    this.outputs = outputs;
    this.outputSignals = outputSignals;
    this.schedule = new Schedule(units);
    const isAdditive = program.hasTrait(Trait.IsAdditive);
    this.readsGate = program.hasTrait(Trait.FollowsGate);
    this.tracksOutputGain = isAdditive && sumCount === 0;
    if (isAdditive) state.shortestLineFrames = ADDITIVE_LINE_FRAMES;
    for (let i = 0; i < units.length; i++) if (units[i].hasTail()) this.tailUnits.push(units[i]);
  }

  isHeld(): bool {
    return this.state.gate.target === 1;
  }

  /** Starts a note from silence. */
  start(note: Note, noiseVariant: i32, fadesIn: bool): void {
    const state = this.state;
    const now = state.clock.frame;
    this.startFrame = now;
    this.endFrame = Infinity;
    this.output.listensForQuiet = false;
    this.fadeIn(fadesIn ? FADE_SECONDS : 0.0);
    state.noiseVariant = noiseVariant;
    state.wideFrame = Infinity;
    state.hasFailed = false;
    state.drone.hold(0);
    this.output.gain = 1;
    this.recorded = null;
    for (let i = 0; i < this.units.length; i++) {
      if (this.units[i].out.isAudio) this.units[i].out.target = 0;
      this.units[i].reset(now);
    }
    this.moveTo(note, 0);
    this.strike();
  }

  /**
   * Starts a note that plays recorded samples. No unit runs, but the voice can be stolen or cut
   * like any other.
   */
  startRecorded(note: Note, recorded: Recorded): void {
    this.startFrame = this.state.clock.frame;
    this.endFrame = Infinity;
    this.serial = note.serial;
    this.channel = note.channel;
    this.recorded = recorded;
    this.state.gate.hold(1);
  }

  fadeIn(seconds: f64): void {
    const clock = this.state.clock;
    this.output.fadeIn.draw(clock.frame, 0, clock.frame + clock.framesIn(seconds), 1);
    this.invalidatePlan();
  }

  /** Restarts the envelopes from their present level. */
  strike(): void {
    const now = this.state.clock.frame;
    this.state.gate.hold(1);
    this.strikeFrame = now;
    this.releaseFrame = Infinity;
    // An envelope's times may come from other units, which have to be up to date.
    this.invalidatePlan();
    this.plan(now);
    for (let i = 0; i < this.units.length; i++) this.units[i].noteOn(now);
    this.invalidatePlan();
  }

  release(): void {
    const clock = this.state.clock;
    if (this.recorded !== null) this.state.gate.hold(0);
    else if (clock.frame > this.strikeFrame) this.closeGate(clock.frame);
    else this.releaseFrame = clock.frame + clock.framesIn(TAP_SECONDS);
    this.invalidatePlan();
  }

  /** Schedules the release for a frame that has not been rendered yet. */
  releaseAt(frame: f64): void {
    this.releaseFrame = frame;
    this.dueFrame = lesser(this.dueFrame, frame);
  }

  /** Takes on a note's pitch and velocity, and leaves the envelopes alone. */
  moveTo(note: Note, glideSeconds: f64): void {
    const fromHertz = this.hertzNow();
    this.serial = note.serial;
    this.channel = note.channel;
    this.state.noteHertz.hold(note.hertz);
    this.state.followsFrequency = note.followsFrequency;
    this.glideFrom(fromHertz, glideSeconds);
    const state = this.state;
    state.noteVariant = note.variant;
    const variation = state.parameters.line(Parameter.Variation).at(state.clock.frame);
    const softening = variation * MOST_SOFTENING * 0.5 * (1.0 + state.draw(Draw.Softness));
    this.smooth(state.velocity, note.velocity * (1.0 - softening));
  }

  hertzNow(): f64 {
    const now = this.state.clock.frame;
    return this.state.hertz().at(now) * Math.pow(2.0, this.state.glideOctaves.at(now));
  }

  /**
   * Glides from `hertz` to the note's pitch. A voice that has not been rendered yet starts at the
   * note's pitch instead.
   */
  glideFrom(hertz: f64, seconds: f64): void {
    this.slideFrom(hertz, this.hasSounded() ? seconds : 0.0);
  }

  slideFrom(hertz: f64, seconds: f64): void {
    const state = this.state;
    const now = state.clock.frame;
    if (seconds > 0) {
      const octaves = Math.log2(hertz / state.hertz().at(now));
      state.glideOctaves.draw(now, octaves, now + state.clock.framesIn(seconds), 0);
    } else {
      state.glideOctaves.hold(0);
    }
    this.invalidatePlan();
  }

  /**
   * Ramps one of the voice's own lines to `value`, or sets it at once if the voice has not been
   * rendered yet.
   */
  smooth(line: Signal, value: f64): void {
    const clock = this.state.clock;
    line.rampTo(value, clock.frame, this.hasSounded() ? clock.framesIn(SMOOTHING_SECONDS) : 0.0);
    this.invalidatePlan();
  }

  hasSounded(): bool {
    return this.state.clock.frame > this.startFrame;
  }

  /**
   * Has every unit plan again before the next frame. Call it after any change from outside the
   * voice.
   */
  invalidatePlan(): void {
    this.dueFrame = 0;
    this.fullPlanFrame = 0;
  }

  /**
   * Renders `frames` frames from the frame `first` on, into the bus or the program's sums. It stops
   * early if the note ends.
   */
  render(bus: Bus, first: f64, frames: i32): void {
    const recorded = this.recorded;
    if (recorded !== null) {
      this.endFrame =
        this.startFrame +
        recorded.addTo(bus, (first - this.startFrame) as i32, frames, this.output.gain);
      return;
    }
    const sums = this.sums;
    let done = 0;
    for (;;) {
      const now = first + done;
      this.planIfDue(now);
      if (done === frames || now >= this.endFrame) return;

      const span = lesser(this.dueFrame - now, (frames - done) as f64) as i32;
      const rendering = this.schedule.rendering;
      for (let i = 0; i < rendering.length; i++) {
        const unit = rendering.units[i];
        unit.render(now, span);
        unit.out.target = unit.out.samples[span - 1] as f64;
      }
      if (sums === null) this.outputs[0].addTo(bus, done, frames, now, span);
      else
        for (let i = 0; i < sums.length; i++)
          this.outputs[i].addTo(sums[i], done, frames, now, span);
      done += span;
    }
  }

  /** Advances without rendering. */
  skip(first: f64, frames: f64): void {
    const held = this.releaseFrame - first;
    if (held > 0 && held < frames) {
      this.skip(first, held);
      this.skip(first + held, frames - held);
      return;
    }
    this.planIfDue(first);
    if (first >= this.endFrame) return;
    for (let i = 0; i < this.units.length; i++) this.units[i].skip(first, frames);
    // The skipped frames were not measured, so they count as loud.
    this.output.lastLoudFrame = first + frames;
    this.dueFrame = lesser(this.dueFrame, first + frames);
    this.planIfDue(first + frames);
  }

  /** Estimates the work for one frame as of the latest plan, where an oscillator's is 1. */
  cost(): f64 {
    const rendering = this.schedule.rendering;
    let cost = 1.0 + (this.units.length as f64) / 32.0;
    for (let i = 0; i < rendering.length; i++) cost += rendering.units[i].cost();
    return cost;
  }

  /** Whether the end of the note can only be found by rendering it. */
  isTimedByAudio(): bool {
    for (let i = 0; i < this.units.length; i++) if (this.units[i].isTimedByAudio()) return true;
    return false;
  }

  /**
   * Whether the voice's envelopes and samples are over, so that it ends once its output has died
   * away.
   */
  listensForQuiet(): bool {
    return this.output.listensForQuiet;
  }

  /**
   * Returns the largest sample since the last call. It is only measured while `listensForQuiet` is
   * true.
   */
  takePeak(): f64 {
    const peak = this.output.peak;
    this.output.peak = 0;
    return peak;
  }

  /** Returns how long the output must stay quiet before no unit has anything more to give. */
  tailSeconds(now: f64): f64 {
    let seconds = 0.0;
    for (let i = 0; i < this.tailUnits.length && seconds < Infinity; i++) {
      seconds += this.tailUnits[i].tailSeconds(now);
    }
    return seconds;
  }

  private closeGate(now: f64): void {
    this.releaseFrame = Infinity;
    this.state.gate.hold(0);
    for (let i = 0; i < this.units.length; i++) this.units[i].noteOff(now);
    this.invalidatePlan();
  }

  private planIfDue(now: f64): void {
    if (now < this.dueFrame) return;
    if (now >= this.releaseFrame) this.closeGate(now);
    this.plan(now);
    if (this.state.wantsFullPlan) {
      this.state.wantsFullPlan = false;
      this.fullPlanFrame = now;
      this.plan(now);
    }
    if (this.hasDiedAway(now)) this.endFrame = now;
  }

  private plan(now: f64): void {
    const state = this.state;
    const isFull = now >= this.fullPlanFrame;
    if (isFull) {
      this.fullPlanFrame = this.nextOnGrid(now, LONGEST_PLAN_FRAMES);
      this.controlPeriodFrames = state.clock.framesIn(CONTROL_PERIOD_SECONDS);
      if (state.hasFailed) this.output.gain = 0;
      state.gate.hasEnded = !this.isHeld();
      state.drone.hasEnded = state.drone.target === 0;
    }
    state.planFrame = now;
    state.isFullPlan = isFull;
    if (isFull || now >= state.nextTick)
      state.nextTick = this.nextOnGrid(now, this.controlPeriodFrames);

    let due = isFull
      ? this.schedule.planAll(now, this.fullPlanFrame, this.outputSignals)
      : this.schedule.planMoving(now, this.fullPlanFrame);
    const signals = this.outputSignals;
    state.hasOutputGains = this.tracksOutputGain && !this.isHeld();
    if (state.hasOutputGains) this.schedule.findOutputGains(now, signals);
    for (let i = 0; i < signals.length; i++) due = lesser(due, signals[i].breakpointAfter(now));
    this.dueFrame = lesser(lesser(due, this.releaseFrame), this.output.fadeIn.breakpointAfter(now));
  }

  private nextOnGrid(now: f64, spacing: f64): f64 {
    return this.startFrame + spacing * (Math.floor((now - this.startFrame) / spacing) + 1.0);
  }

  private hasDiedAway(now: f64): bool {
    if (this.isHeld() && !this.state.endsWhileHeld) {
      this.output.listensForQuiet = false;
      return false;
    }
    let hasEnded = true;
    for (let i = 0; i < this.outputSignals.length; i++)
      if (!this.outputSignals[i].hasEnded) hasEnded = false;
    if (hasEnded) return true;

    let tailSeconds = this.tailSeconds(now);
    if (this.isHeld() && tailSeconds === Infinity) tailSeconds = LONGEST_PAUSE_SECONDS;
    else if (this.isHeld() && this.readsGate) tailSeconds += LONGEST_PAUSE_SECONDS;
    if (!this.output.listensForQuiet) this.output.lastLoudFrame = now;
    this.output.listensForQuiet = tailSeconds < Infinity;
    return now - this.output.lastLoudFrame >= (tailSeconds + QUIET_SECONDS) * this.state.clock.rate;
  }
}
