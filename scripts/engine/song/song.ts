import { type Doubles, type Floats, heapTop } from "../buffers";
import type { Clock } from "../clock";
import { SMOOTHING_SECONDS } from "../clock";
import { clamp, greater, lesser } from "../dsp/math";
import { inherit, report } from "../host";
import type { Parts } from "../parts";
import { MAX_STAGE_SECONDS, Parameter, Report, Status } from "../protocol";
import { OUT, Renderer, STATUS } from "../renderer";
import { BLOCK_FRAMES } from "../signal";
import { Chase } from "./chase";
import { Ensemble } from "./ensemble";
import { Performer } from "./performer";
import { Playhead } from "./playhead";
import { SongCommand, SongHeader, SongReport } from "./protocol";
import { Score } from "./score";
import { Slot } from "./slot";

/** A sound that is still there this long after the end is cut. */
const LONGEST_TAIL_SECONDS: f64 = MAX_STAGE_SECONDS;
const LATEST_SEEK_SECONDS: f64 = 1e9;

enum State {
  Stopped,
  Playing,
  Paused,
  /** Past the end, while the tails ring. */
  Ending,
}

/** Plays a score on an ensemble: starts, loops, changes over to the next score, and ends. */
export class Song extends Renderer {
  private readonly ensemble: Ensemble;
  private readonly playhead: Playhead;
  private readonly performer: Performer;
  private readonly chase: Chase;
  private scores: Score[] = [];
  private changes: Doubles | null = null;
  private layoutId: i32 = 0;
  private state: State = State.Stopped;
  private wantsPause: bool = false;
  /** Where it stands while it is not playing, and while it is handed to a new engine. */
  private restingBeat: f64 = 0;
  private restingSeconds: f64 = 0;
  /** Those of the score that it plays, and the last of all. They outlast the scores' memory. */
  private ticket: f64 = 0;
  private lastTicket: f64 = 0;
  private slotCount: i32 = 0;
  private changeOverBeat: f64 = Infinity;
  /** When it comes to the end or changes over; while ending, when it did. */
  private turnFrame: f64 = Infinity;
  /** All below this lies at the same addresses in every song. */
  private coreBytes: usize = 0;

  constructor(clock: Clock) {
    super(clock);
    const ensemble = new Ensemble(clock);
    const playhead = new Playhead(clock);
    const performer = new Performer(clock, playhead, ensemble);
    this.ensemble = ensemble;
    this.playhead = playhead;
    this.performer = performer;
    this.chase = new Chase(clock, playhead, ensemble, performer);
  }

  override build(parts: Parts, sampleRate: f64): void {
    this.coreBytes = heapTop();
    const header = parts.doubles();
    const changes = parts.doubles();
    this.startClock(sampleRate, 1);
    this.layoutId = header[SongHeader.Layout] as i32;
    const slots: Slot[] = [];
    const scores: Score[] = [];
    while (slots.length < (header[SongHeader.Slots] as i32))
      slots.push(Slot.build(this.clock, parts));
    while (scores.length < (header[SongHeader.Scores] as i32)) scores.push(new Score(parts, slots));
    this.install(slots, 0, scores, changes);
    this.lastTicket = this.ticket;
  }

  override layout(): i32 {
    return this.layoutId;
  }

  override liveEnd(): usize {
    const slots = this.ensemble.slots;
    return slots.length > 0 ? slots[slots.length - 1].rig.liveEnd() : this.coreBytes;
  }

  override giveWay(_voiceLimit: i32, keepsVoices: bool): void {
    this.rest();
    if (!keepsVoices) this.ensemble.cut(0);
  }

  override takeOver(keepsVoices: bool): void {
    const slots = this.ensemble.slots;
    const scores = this.scores;
    const changes = this.changes as Doubles;
    const layoutId = this.layoutId;
    inherit(0, 0, this.coreBytes);
    this.layoutId = layoutId;
    this.install(slots, keepsVoices ? this.slotCount : 0, scores, changes);
    const seconds = this.score().secondsAt(this.restingBeat);
    this.playhead.moveBy(seconds - this.restingSeconds);
    this.restingSeconds = seconds;
    if (this.state !== State.Playing) return;
    if (keepsVoices) {
      this.planTurn(false);
      this.performer.findPlace();
      this.chase.settings();
    } else {
      this.seek(seconds, true);
    }
    this.tell(SongReport.Steered, this.restingBeat, this.restingBeat);
  }

  override submit(kind: i32, _seconds: f64, a: f64, b: f64, c: f64): void {
    this.received++;
    if (kind === SongCommand.Seek) {
      const seconds = this.score().secondsAt(a);
      this.seek(seconds, true);
      this.tell(SongReport.Sought, b, a < this.score().endBeat ? a : this.beat());
    } else if (kind === SongCommand.Stop) {
      this.halt(State.Stopped);
    } else if (kind === SongCommand.Pause) {
      this.setPaused(a === 1);
    } else if (kind === SongCommand.Pace) {
      this.setPace(a);
    } else if (kind === SongCommand.Transpose) {
      this.performer.semitones = a;
    } else if (kind === SongCommand.Layer) {
      this.fadeLayer(a as i32, b, c);
    }
  }

  override status(): Doubles {
    STATUS[Status.Received] = this.received;
    STATUS[Status.Seconds] = this.clock.seconds();
    STATUS[Status.Busy] = this.state !== State.Stopped || this.ensemble.isSounding() ? 1.0 : 0.0;
    return STATUS;
  }

  override render(frames: i32): Floats {
    const clock = this.clock;
    for (let done = 0; done < frames; ) {
      const next = lesser(this.runDue(), this.ensemble.releaseExpired(Infinity));
      const span = lesser(
        lesser((frames - done) as f64, BLOCK_FRAMES as f64),
        next - clock.frame,
      ) as i32;
      this.ensemble.render(OUT, done, span);
      done += span;
    }
    return OUT;
  }

  startAt(seconds: f64, wasPlaying: bool): void {
    this.seek(seconds, wasPlaying && this.ensemble.isSounding());
    if (!wasPlaying) this.ensemble.dropFade();
  }

  /** How many of the next `frames` come before the end of a song that is played as a stream. */
  framesLeft(frames: i32, outputRate: f64): i32 {
    if (this.ensemble.isSounding()) return frames;
    if (this.state !== State.Playing) return 0;
    if (this.score().loopStartBeat >= 0 || this.performer.dueFrame < Infinity) return frames;
    const seconds = (this.turnFrame - this.clock.frame) / this.clock.rate;
    return clamp(Math.round(seconds * outputRate), 0, frames as f64) as i32;
  }

  positionSeconds(): f64 {
    return this.state === State.Playing ? greater(this.playhead.seconds(), 0) : this.restingSeconds;
  }

  protected override hasDelay(): bool {
    return this.ensemble.hasDelay;
  }

  protected override isAudible(): bool {
    return this.ensemble.isSounding();
  }

  protected override stretchTo(rate: f64): void {
    const ratio = rate / this.clock.rate;
    this.playhead.moveTo(this.playhead.seconds());
    this.clock.setRate(rate);
    this.ensemble.stretch(ratio);
    if (this.state === State.Playing) this.planTurn(false);
  }

  private install(slots: Slot[], kept: i32, scores: Score[], changes: Doubles): void {
    this.ensemble.install(slots, kept, changes);
    this.slotCount = slots.length;
    this.changes = changes;
    this.scores = scores;
    let score = scores[0];
    for (let i = 0; i < scores.length; i++) if (scores[i].ticket === this.ticket) score = scores[i];
    this.setScore(score);
  }

  private setScore(score: Score): void {
    this.playhead.score = score;
    this.ticket = score.ticket;
  }

  private score(): Score {
    return this.playhead.score as Score;
  }

  private nextScore(): Score | null {
    const last = this.scores[this.scores.length - 1];
    return last.ticket > this.ticket ? last : null;
  }

  private beat(): f64 {
    return this.state === State.Playing
      ? this.score().beatAt(this.positionSeconds())
      : this.restingBeat;
  }

  private rest(): void {
    this.restingBeat = this.beat();
    this.restingSeconds = this.positionSeconds();
  }

  private tell(kind: i32, from: f64, to: f64): void {
    report(
      kind,
      this.clock.seconds(),
      from,
      to,
      this.state === State.Playing ? this.playhead.pace : 0.0,
    );
  }

  private halt(state: State): void {
    this.rest();
    this.ensemble.cut(0);
    this.state = state;
  }

  private seek(given: f64, fadesIn: bool): void {
    const seconds = this.score().fold(clamp(given, 0, LATEST_SEEK_SECONDS));
    if (this.wantsPause) {
      this.halt(State.Paused);
      this.restingSeconds = seconds;
      this.restingBeat = this.score().beatAt(seconds);
      return;
    }
    const pastFrames = this.clock.framesIn(seconds / this.playhead.pace) + 1.0;
    this.ensemble.cut(pastFrames);
    this.state = State.Playing;
    this.playhead.moveTo(seconds);
    this.planTurn(true);
    this.performer.findPlace();
    this.chase.all(this.clock.frame - pastFrames, fadesIn);
  }

  private setPaused(wantsPause: bool): void {
    this.wantsPause = wantsPause;
    if (this.state !== (wantsPause ? State.Playing : State.Paused)) return;
    if (wantsPause) this.halt(State.Paused);
    else this.seek(this.restingSeconds, true);
    this.tell(SongReport.Steered, this.restingBeat, this.restingBeat);
  }

  private setPace(pace: f64): void {
    const playhead = this.playhead;
    const slots = this.ensemble.slots;
    for (let i = 0; i < slots.length; i++) slots[i].followPace(playhead.pace / pace);
    playhead.moveTo(playhead.seconds());
    playhead.pace = pace;
    if (this.state !== State.Playing) return;
    this.planTurn(false);
    this.tell(SongReport.Steered, this.beat(), this.beat());
  }

  private fadeLayer(track: i32, level: f64, seconds: f64): void {
    const shortest = this.ensemble.isSounding() ? SMOOTHING_SECONDS : 0.0;
    for (let i = 0; i < this.scores.length; i++) {
      if (track >= this.scores[i].tracks.length) continue;
      const slots = this.scores[i].tracks[track].slots;
      for (let each = 0; each < slots.length; each++)
        slots[each].ramp(Parameter.LayerLevel, level, greater(seconds, shortest));
    }
  }

  /** Finds where this stretch of the score ends. A bar line that was chosen stays, unless it `hasJumped`. */
  private planTurn(hasJumped: bool): void {
    const score = this.score();
    const next = this.nextScore();
    if (next === null) {
      this.changeOverBeat = Infinity;
    } else if (hasJumped || next.ticket !== this.lastTicket || this.changeOverBeat === Infinity) {
      this.changeOverBeat = score.barLineAfter(this.beat());
      this.lastTicket = next.ticket;
    }
    this.performer.endBeat = lesser(score.endBeat, this.changeOverBeat);
    this.turnFrame = this.playhead.frameOf(this.performer.endBeat);
    this.performer.reschedule();
  }

  /** Does all that is due on the clock's frame, and returns the frame on which more is. */
  private runDue(): f64 {
    const clock = this.clock;
    if (this.state === State.Ending) this.watchTails();
    while (this.state === State.Playing) {
      this.performer.runDue();
      if (this.turnFrame > clock.frame) return lesser(this.turnFrame, this.performer.dueFrame);
      this.turn();
    }
    return Infinity;
  }

  private turn(): void {
    const score = this.score();
    const playhead = this.playhead;
    const endBeat = this.performer.endBeat;
    const endSeconds = score.secondsAt(endBeat);
    // An edit may have put the end far behind.
    const isOnTime = this.turnFrame === this.clock.frame;
    const next = this.nextScore();
    if (next !== null) {
      this.ensemble.lift();
      this.setScore(next);
      playhead.moveBy(isOnTime ? -endSeconds : -playhead.seconds());
      this.tell(SongReport.ChangedOver, endBeat, next.ticket);
    } else if (score.loopStartBeat >= 0) {
      if (isOnTime) playhead.moveBy(score.secondsAt(score.loopStartBeat) - endSeconds);
      else playhead.moveTo(score.fold(playhead.seconds()));
      this.tell(SongReport.Looped, endBeat, isOnTime ? score.loopStartBeat : this.beat());
    } else {
      this.ensemble.lift();
      this.state = State.Ending;
      this.turnFrame = this.clock.frame;
      this.restingBeat = endBeat;
      this.restingSeconds = endSeconds;
      this.tell(SongReport.Steered, endBeat, endBeat);
      return;
    }
    this.planTurn(true);
    this.performer.findPlace();
    this.chase.settings();
  }

  private watchTails(): void {
    const clock = this.clock;
    if (this.nextScore() !== null) {
      this.state = State.Playing;
      this.turn();
    } else if (!this.ensemble.isSounding()) {
      this.state = State.Stopped;
      report(
        Report.Finished,
        clock.secondsAt(greater(this.turnFrame, this.ensemble.silentSince())),
        0,
        0,
        0,
      );
    } else if (clock.frame - this.turnFrame > clock.framesIn(LONGEST_TAIL_SECONDS)) {
      this.ensemble.cut(0);
      this.turnFrame = clock.frame;
    }
  }
}
