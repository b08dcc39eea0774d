import type { Clock } from "../clock";
import { clamp, greater, lesser } from "../dsp/math";
import { HEAP } from "../heap";
import { partWord, report } from "../host";
import { MAX_STAGE_SECONDS, Report } from "../protocol";
import type { Channel } from "./channel";
import { Chase } from "./chase";
import { Dispatcher } from "./dispatcher";
import { Playhead } from "./playhead";
import { NONE, QueueTime, ScoreHeader, SongReport, TrackHeader } from "./protocol";
import { Score, scoreCount, scorePart } from "./score";
import type { Synthesizer } from "./synthesizer";

/** A sound that is still there this long after the end is cut. */
const LONGEST_TAIL_SECONDS: f64 = MAX_STAGE_SECONDS;
const FARTHEST_SEEK_SECONDS: f64 = 1e9;
/** A marker that is less than this many beats ahead counts as passed. */
const SAME_BEAT: f64 = 1e-9;

export enum State {
  Stopped,
  Playing,
  /** The score has ended, and its tails are ringing out. */
  Ending,
}

/** Moves through a score: starts, loops, changes over to the next score, and ends. */
export class SongTransport {
  state: State = State.Stopped;
  /** While this is on, the song's clock stands still. */
  isPaused: bool = false;
  loopCount: i32 = 0;
  readonly dispatcher: Dispatcher;
  private readonly playhead: Playhead;
  private readonly chase: Chase;
  /** This is 1 or 0 if the playback has been told whether to loop, and otherwise `NONE`. */
  private loopOverride: i32 = NONE;
  /** The position while the song is not playing. */
  private restingSeconds: f64 = 0;
  /** The first part of the score that is queued, or `NONE`. */
  private queuedPart: i32 = NONE;
  /** The queue id of the score that `changeOverBeat` was chosen for. */
  private plannedQueueId: f64 = NaN;
  private changeOverBeat: f64 = Infinity;
  /**
   * The frame at which the score ends, loops or changes over. In the state `Ending`, it is the
   * frame at which it ended.
   */
  private boundaryFrame: f64 = Infinity;

  constructor(
    private readonly clock: Clock,
    private readonly synthesizer: Synthesizer,
  ) {
    const playhead = new Playhead(clock);
    const dispatcher = new Dispatcher(clock, playhead, synthesizer);
    this.playhead = playhead;
    this.dispatcher = dispatcher;
    this.chase = new Chase(clock, playhead, synthesizer, dispatcher);
  }

  /**
   * Finds the playing score among the host's present parts. Returns its first part, or `NONE` if it
   * is gone.
   */
  findOwnScore(): i32 {
    const score = this.playhead.score;
    for (let i = 0; score !== null && i < scoreCount(); i++)
      if (partWord(scorePart(i), ScoreHeader.QueueId) === score.queueId) return scorePart(i);
    return NONE;
  }

  /** Opens another sequence on a new mixer, without starting it. */
  openScore(part: i32): void {
    this.synthesizer.startMixer();
    this.replaceScore(part);
    const mixer = this.synthesizer.mixer();
    for (let i = 0; i < mixer.channelCount; i++) this.takeEdits(mixer.channels[i]);
  }

  /** Switches to an edited version of the playing sequence, and goes on from the same beat. */
  updateScore(part: i32): void {
    const beat = this.beat();
    const seconds = this.positionSeconds();
    const beatsPerSecond = this.score().beatsPerSecondAt(beat);
    const hasNewTempos = this.replaceScore(part);
    if (hasNewTempos) {
      this.playhead.moveBy(this.score().secondsAt(beat) - seconds);
      this.restingSeconds = this.score().secondsAt(beat);
      this.synthesizer.followTempo(beatsPerSecond / this.score().beatsPerSecondAt(beat));
    }
    const mixer = this.synthesizer.mixer();
    for (let i = 0; i < mixer.channelCount; i++) {
      const channel = mixer.channels[i];
      const isEdited = this.takeEdits(channel);
      if (this.state === State.Playing && (isEdited || (hasNewTempos && channel.laneCount > 0)))
        this.chase.controllers(channel);
    }
    const pool = this.synthesizer.pool;
    for (let i = 0; i < pool.instrumentCount; i++)
      if (!pool.at(i).isRetired) pool.at(i).followPatch(pool.maxVoices);
    pool.stealDownTo(pool.maxVoices);
    if (this.state !== State.Playing) return;
    for (let i = 0; i < mixer.channelCount; i++) this.dispatcher.restore(mixer.channels[i]);
    this.reportPosition();
    this.planBoundary(false);
  }

  /** Starts playing from a time. The synthesizer must be silent. */
  startAt(seconds: f64, fadesIn: bool): void {
    this.state = State.Playing;
    this.playhead.moveTo(
      this.score().fold(
        clamp(seconds, -FARTHEST_SEEK_SECONDS, FARTHEST_SEEK_SECONDS),
        this.loops(),
      ),
    );
    this.chaseAll(fadesIn);
  }

  /**
   * Starts playing from a beat, and sends the `Seeked` report with `number` that a sequencer waits
   * for.
   */
  seek(beat: f64, number: f64): void {
    this.startAt(this.score().secondsAt(beat), true);
    this.reportAt(SongReport.Seeked, number, beat < this.endBeat() ? beat : this.beat());
    this.reportPlan();
  }

  stop(): void {
    this.restingSeconds = this.positionSeconds();
    this.state = State.Stopped;
  }

  setSpeed(speed: f64): void {
    const playhead = this.playhead;
    if (speed === playhead.speed) return;
    this.synthesizer.followTempo(playhead.speed / speed);
    playhead.moveTo(playhead.seconds());
    playhead.speed = speed;
    this.reportPosition();
    this.planBoundary(false);
  }

  setLoopOverride(loops: i32): void {
    this.loopOverride = loops;
    this.planBoundary(false);
  }

  /** Changes the clock's sample rate, and keeps the position. */
  setRate(rate: f64): void {
    this.playhead.moveTo(this.playhead.seconds());
    this.clock.setRate(rate);
    this.planBoundary(false);
  }

  /** Brings back the held notes of tracks that have just been unmuted. */
  chaseUnmuted(): void {
    const mixer = this.synthesizer.mixer();
    for (let i = 0; this.state === State.Playing && i < mixer.channelCount; i++) {
      if (!mixer.channels[i].needsChase) continue;
      this.chase.notesAndControllers(true);
      this.dispatcher.reschedule();
    }
  }

  /** The position is negative during a count-in. */
  positionSeconds(): f64 {
    return this.state === State.Playing ? this.playhead.seconds() : this.restingSeconds;
  }

  /** Returns the time until the end if no more events are due, and otherwise infinity. */
  silentSecondsLeft(): f64 {
    if (this.state !== State.Playing) return 0;
    if (this.loops() || this.dispatcher.dueFrame < Infinity) return Infinity;
    return (this.boundaryFrame - this.clock.frame) / this.clock.rate;
  }

  hasEndlessTail(): bool {
    const frames = this.clock.frame - this.boundaryFrame;
    return this.state === State.Ending && frames > this.clock.framesIn(LONGEST_TAIL_SECONDS);
  }

  /** Reports the position and the speed from here on. */
  reportPosition(): void {
    if (this.state === State.Playing) this.reportAt(SongReport.Position, this.beat(), this.beat());
  }

  /**
   * Runs everything that is due on the clock's frame, and returns the frame on which the next thing
   * is due.
   */
  runDue(): f64 {
    if (this.state === State.Ending) this.watchTails();
    while (this.state === State.Playing) {
      this.dispatcher.runDue();
      if (this.boundaryFrame > this.clock.frame)
        return lesser(this.boundaryFrame, this.dispatcher.dueFrame);
      if (this.queuedPart !== NONE && this.changeOverBeat < Infinity) this.changeOver();
      else if (this.loops()) this.loopBack();
      else this.end();
    }
    return Infinity;
  }

  private score(): Score {
    return this.playhead.score as Score;
  }

  private loops(): bool {
    return this.loopOverride === NONE ? this.score().loops() : this.loopOverride === 1;
  }

  private endBeat(): f64 {
    return this.score().endBeat(this.loops());
  }

  private beat(): f64 {
    return this.score().beatAt(this.positionSeconds());
  }

  /** Returns whether the new score has other tempos. */
  private replaceScore(part: i32): bool {
    const pool = this.synthesizer.pool;
    const old = this.playhead.score;
    pool.openOrFail(Score.bytesFor(part));
    const score = new Score(part);
    HEAP.close();
    this.playhead.score = score;
    const last = scorePart(scoreCount() - 1);
    this.queuedPart = partWord(last, ScoreHeader.QueueId) > score.queueId ? last : NONE;
    const hasNewTempos = old === null || !score.hasTemposOf(old);
    if (old !== null) HEAP.free(old);
    this.synthesizer.openChannels(score);
    return hasNewTempos;
  }

  /** Returns whether the channel's track is new or has changed. */
  private takeEdits(channel: Channel): bool {
    const revision = channel.word(TrackHeader.Revision);
    if (revision === channel.revision) return false;
    channel.revision = revision;
    this.chase.chooseVoices(channel);
    return true;
  }

  private chaseAll(fadesIn: bool): void {
    const mixer = this.synthesizer.mixer();
    mixer.pollValues();
    for (let i = 0; i < mixer.channelCount; i++) mixer.channels[i].needsChase = true;
    this.chase.notesAndControllers(fadesIn);
    this.planBoundary(true);
  }

  private reportAt(kind: i32, from: f64, to: f64): void {
    const isMoving = this.state === State.Playing && !this.isPaused;
    report(kind, this.clock.seconds(), from, to, isMoving ? this.playhead.speed : 0.0);
  }

  private reportPlan(): void {
    const beat = this.changeOverBeat;
    report(
      SongReport.ChangePlanned,
      this.clock.seconds(),
      beat,
      this.plannedQueueId,
      this.startBeatAfter(beat),
    );
  }

  private startBeatAfter(beat: f64): f64 {
    return this.queuedPart !== NONE && partWord(this.queuedPart, ScoreHeader.KeepsPosition) === 1
      ? beat
      : 0.0;
  }

  /**
   * Finds the beat at which the score next ends, loops or changes over. A planned change-over is
   * kept unless the position `hasJumped`.
   */
  private planBoundary(hasJumped: bool): void {
    if (this.state !== State.Playing) return;
    const queueId =
      this.queuedPart === NONE ? -1.0 : partWord(this.queuedPart, ScoreHeader.QueueId);
    const before = this.changeOverBeat;
    const isAtEnd =
      queueId >= 0 && partWord(this.queuedPart, ScoreHeader.QueueTime) === QueueTime.End;
    const isNewPlan = hasJumped || queueId !== this.plannedQueueId;
    if (isNewPlan || isAtEnd || before === Infinity)
      this.changeOverBeat = queueId < 0 ? Infinity : this.chooseChangeOver();
    if (this.changeOverBeat < Infinity)
      this.changeOverBeat = lesser(this.changeOverBeat, this.endBeat());
    this.plannedQueueId = queueId;
    if (this.changeOverBeat !== before || (isNewPlan && queueId >= 0)) this.reportPlan();
    this.dispatcher.endBeat = lesser(this.endBeat(), this.changeOverBeat);
    this.boundaryFrame = this.playhead.frameOf(this.dispatcher.endBeat);
    this.dispatcher.reschedule();
  }

  /**
   * Returns the beat of the change-over, or infinity if it has to wait for a marker in the next
   * pass of the loop.
   */
  private chooseChangeOver(): f64 {
    const score = this.score();
    const beat = this.beat();
    const time = partWord(this.queuedPart, ScoreHeader.QueueTime) as i32;
    if (time === QueueTime.Bar) return score.barLineAfter(beat);
    if (time === QueueTime.Beat) return Math.floor(beat) + 1.0;
    if (time === QueueTime.End) return this.endBeat();
    const next = score.markerFrom(beat + SAME_BEAT);
    if (next <= this.endBeat()) return next;
    const firstInLoop = score.markerFrom(score.loopStartBeat);
    const waits = this.loops() && firstInLoop > score.loopStartBeat && firstInLoop < this.endBeat();
    return waits ? Infinity : this.endBeat();
  }

  private changeOver(): void {
    const playhead = this.playhead;
    const endBeat = this.dispatcher.endBeat;
    // The part of a frame by which the boundary was rounded carries over to the next score, unless
    // an edit has put the boundary far behind.
    const isOnTime = this.boundaryFrame === this.clock.frame;
    const lateSeconds = isOnTime ? playhead.seconds() - this.score().secondsAt(endBeat) : 0.0;
    const askedBeat = this.startBeatAfter(endBeat);
    this.openScore(this.queuedPart);
    const score = this.score();
    const seconds = score.fold(score.secondsAt(askedBeat), this.loops());
    const startBeat = askedBeat < this.endBeat() ? askedBeat : score.beatAt(seconds);
    playhead.moveTo(seconds + lateSeconds);
    report(SongReport.ChangedOver, this.clock.seconds(), endBeat, score.queueId, startBeat);
    this.reportAt(SongReport.Position, startBeat, startBeat);
    this.chaseAll(true);
  }

  private loopBack(): void {
    const score = this.score();
    const playhead = this.playhead;
    const endBeat = this.endBeat();
    const isOnTime = this.boundaryFrame === this.clock.frame;
    if (isOnTime) playhead.moveBy(score.secondsAt(score.loopStartBeat) - score.secondsAt(endBeat));
    else playhead.moveTo(score.fold(playhead.seconds(), true));
    this.loopCount++;
    this.reportAt(SongReport.Looped, endBeat, isOnTime ? score.loopStartBeat : this.beat());
    const mixer = this.synthesizer.mixer();
    for (let i = 0; i < mixer.channelCount; i++) this.chase.controllers(mixer.channels[i]);
    this.planBoundary(true);
  }

  private end(): void {
    const endBeat = this.endBeat();
    this.synthesizer.releaseAll();
    this.state = State.Ending;
    this.boundaryFrame = this.clock.frame;
    this.restingSeconds = this.score().secondsAt(endBeat);
    this.reportAt(SongReport.Ended, endBeat, endBeat);
  }

  private watchTails(): void {
    if (this.queuedPart !== NONE) {
      this.state = State.Playing;
      this.boundaryFrame = -Infinity;
      this.changeOver();
    } else if (!this.synthesizer.isSounding()) {
      const lastSound = this.hasEndlessTail() ? this.clock.frame : this.synthesizer.silentSince();
      const frame = greater(this.boundaryFrame, lastSound);
      this.state = State.Stopped;
      report(Report.Finished, this.clock.secondsAt(frame), 0, 0, 0);
    }
  }
}
