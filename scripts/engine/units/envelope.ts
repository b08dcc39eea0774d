import { clamp, greater, lesser, mix } from "../dsp/math";
import { Curve, MAX_STAGE_SECONDS } from "../protocol";
import type { Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/** Stages last at least this long, since one of zero length would click. */
const SHORTEST_STAGE_SECONDS: f64 = 0.002;
const LINES_PER_CURVE: f64 = 64.0;
/**
 * An exponential stage falls by 60 dB, and is rescaled so that it reaches its target exactly on
 * time.
 */
const CURVE_FLOOR: f64 = 0.001;
const CURVE_NEPERS: f64 = Math.log(CURVE_FLOOR);

enum Stage {
  Attack,
  Decay,
  Sustain,
  Release,
  Idle,
}

/** An ADSR made of lines: one for a linear stage, and 64 for an exponential one. */
export class Envelope extends Unit {
  private stage: Stage = Stage.Idle;
  private stageStart: f64 = 0;
  private stageFrames: f64 = 0;
  private startLevel: f64 = 0;
  private isFresh: bool = true;

  /**
   * If `snaps` is 1, a zero attack in a silent voice starts at full level, as a pitch sweep needs.
   */
  constructor(
    voice: VoiceState,
    private readonly attack: Signal,
    private readonly decay: Signal,
    private readonly sustain: Signal,
    private readonly release: Signal,
    private readonly curve: Signal,
    private readonly snaps: Signal,
  ) {
    super(voice);
  }

  override reset(_now: f64): void {
    this.stage = Stage.Idle;
    this.isFresh = true;
    this.out.hold(0);
  }

  override noteOn(now: f64): void {
    if (this.isFresh && this.snaps.target === 1 && this.attack.at(now) === 0) {
      this.out.hold(1);
      this.enter(Stage.Decay, now, 1);
    } else {
      this.enter(Stage.Attack, now, this.levelNow(now));
    }
    this.isFresh = false;
  }

  override noteOff(now: f64): void {
    if (this.stage < Stage.Release) this.enter(Stage.Release, now, this.levelNow(now));
  }

  override hasTail(): bool {
    return true;
  }

  override tailSeconds(_now: f64): f64 {
    return this.isOver() ? 0.0 : Infinity;
  }

  override isTimedByAudio(): bool {
    return this.release.isAudio;
  }

  override plan(now: f64): f64 {
    const level = this.levelNow(now);
    const nextTick = this.voice.nextTick;
    let end = this.stage === Stage.Idle ? Infinity : this.sustain.tickAfter(now, nextTick);
    if (this.isMoving()) {
      end = lesser(end, lesser(this.stageEnd(), this.duration().tickAfter(now, nextTick)));
      const lineFrames = Math.ceil(this.stageFrames / LINES_PER_CURVE);
      if (this.isCurved())
        end = lesser(end, now + greater(lineFrames, this.voice.shortestLineFrames));
    }
    const target = this.levelAt(end);
    // Only a line of finite length can close a gap, such as a jump in the sustain level.
    if (end === Infinity && level !== target) end = now + this.shortestFrames();
    this.out.draw(now, level, end, target);
    this.out.hasEnded = this.isOver() && level === 0;
    return end;
  }

  /**
   * Advances the stages to `now`, and returns the level there. An envelope that no audio depends on
   * may be many lines behind.
   */
  private levelNow(now: f64): f64 {
    while (this.isMoving()) {
      this.followDuration(now);
      const end = this.stageEnd();
      if (now < end) break;
      this.enter(this.stage + 1, end, this.levelAt(end));
    }
    return now > this.out.endFrame ? this.levelAt(now) : this.out.at(now);
  }

  /** A stage whose time changes, or whose sample rate does, goes on from the same point. */
  private followDuration(now: f64): void {
    const frames = this.framesInStage(now);
    if (frames === this.stageFrames || now >= this.stageEnd()) return;
    const done = Math.floor(((now - this.stageStart) * frames) / this.stageFrames);
    this.stageStart = now - done;
    this.stageFrames = frames;
  }

  private enter(stage: Stage, frame: f64, level: f64): void {
    this.stage = stage;
    this.stageStart = frame;
    this.startLevel = level;
    this.stageFrames = this.framesInStage(frame);
  }

  private levelAt(frame: f64): f64 {
    let goal = this.stage === Stage.Attack ? 1.0 : 0.0;
    if (this.stage === Stage.Decay || this.stage === Stage.Sustain) {
      goal = clamp(this.sustain.at(frame), 0, 1);
    }
    if (!this.isMoving() || frame >= this.stageEnd()) return goal;
    const progress = (frame - this.stageStart) / this.stageFrames;
    if (!this.isCurved()) return mix(this.startLevel, goal, progress);
    const fallen = 1.0 - Math.exp(progress * CURVE_NEPERS);
    return mix(this.startLevel, goal, fallen / (1.0 - CURVE_FLOOR));
  }

  private isOver(): bool {
    if (this.stage === Stage.Idle) return true;
    return this.stage === Stage.Sustain && this.voice.endsWhileHeld && this.sustain.target <= 0;
  }

  private isMoving(): bool {
    return this.stage !== Stage.Sustain && this.stage !== Stage.Idle;
  }

  private isCurved(): bool {
    return (this.curve.target as i32) === Curve.Exponential;
  }

  private duration(): Signal {
    if (this.stage === Stage.Attack) return this.attack;
    return this.stage === Stage.Decay ? this.decay : this.release;
  }

  private framesInStage(frame: f64): f64 {
    const seconds = clamp(this.duration().at(frame), 0, MAX_STAGE_SECONDS);
    return greater(this.voice.clock.framesIn(seconds), this.shortestFrames());
  }

  private shortestFrames(): f64 {
    return this.voice.clock.framesIn(SHORTEST_STAGE_SECONDS);
  }

  private stageEnd(): f64 {
    return this.stageStart + this.stageFrames;
  }
}
