import { type Clock, SMOOTHING_SECONDS } from "../clock";
import { clamp, lesser } from "../dsp/math";
import { ANY_CHANNEL, Change, Command } from "../protocol";
import type { AutomationLane } from "./automation";
import type { Channel } from "./channel";
import type { ChannelInstrument } from "./channel-instrument";
import type { Playhead } from "./playhead";
import { DRUMS, EventKind, NONE, OWN_PITCH, OWN_ROUTE } from "./protocol";
import { eventAt, type ScoreEvent } from "./score";
import type { Synthesizer } from "./synthesizer";

/**
 * This is added to a recorded note's serial number, so that it is released after the other notes
 * that end on its frame.
 */
export const LATE: f64 = 2.0 ** 48.0;
const HIGHEST_KEY: f64 = 127.0;
/**
 * A parameter within this relative distance of its lane follows the lane without first sliding to
 * it.
 */
const SAME_VALUE: f64 = 1e-6;

/** Carries out a score's events on their frames. */
export class Dispatcher {
  semitones: f64 = 0;
  /** No event is due before this frame. */
  dueFrame: f64 = Infinity;
  /** Events from this beat on are not played. */
  endBeat: f64 = 0;
  private serial: f64 = 0;

  constructor(
    private readonly clock: Clock,
    private readonly playhead: Playhead,
    private readonly synthesizer: Synthesizer,
  ) {}

  /** The index of the channel's first event that is not before `frame`. */
  findEvent(channel: Channel, frame: f64): i32 {
    let low = 0;
    let high = channel.eventCount;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.playhead.frameOf(eventAt(channel.eventsPart(), middle).beat) < frame)
        low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /**
   * Finds when the next event is due. Call it after the cursors have moved, or the beats have new
   * frames.
   */
  reschedule(): void {
    const mixer = this.synthesizer.mixer();
    this.dueFrame = Infinity;
    for (let i = 0; i < mixer.channelCount; i++) {
      const channel = mixer.channels[i];
      this.schedule(channel);
      this.dueFrame = lesser(this.dueFrame, lesser(channel.dueFrame, channel.settleFrame));
    }
  }

  runDue(): void {
    const now = this.clock.frame;
    if (this.dueFrame > now) return;
    const mixer = this.synthesizer.mixer();
    this.synthesizer.releaseExpired(LATE);
    this.dueFrame = Infinity;
    for (let i = 0; i < mixer.channelCount; i++) {
      const channel = mixer.channels[i];
      if (channel.settleFrame <= now) this.restore(channel);
      while (channel.dueFrame <= now) {
        this.run(channel, eventAt(channel.eventsPart(), channel.cursor++));
        this.schedule(channel);
      }
      this.dueFrame = lesser(this.dueFrame, lesser(channel.dueFrame, channel.settleFrame));
    }
  }

  /**
   * Applies an event other than a note to the channel's state, without passing it to any
   * instrument.
   */
  track(channel: Channel, event: ScoreEvent): void {
    const kind = event.kind as i32;
    const a = event.a as i32;
    if (kind === EventKind.Program) {
      channel.program = a;
      channel.variation = event.b as i32;
    } else if (kind === EventKind.Set) {
      channel.lane(a).set(event.b);
    } else if (kind === EventKind.Ramp) {
      const start = this.playhead.frameOf(event.beat);
      channel.lane(a).ramp(event.b, start, this.playhead.frameOf(event.beat + event.c) - start);
    } else if (kind === EventKind.Command) {
      this.trackCommand(channel, event);
    }
  }

  /** Brings the channel's instruments and sends to what its events have set, without a click. */
  restore(channel: Channel): void {
    const pool = this.synthesizer.pool;
    channel.settleFrame = Infinity;
    for (let i = 0; i < pool.instrumentCount; i++) {
      const each = pool.at(i);
      if (each.channel !== channel || each.isRetired) continue;
      for (let lane = 0; lane < channel.laneCount; lane++)
        this.restoreLane(each, channel.lane(lane));
      each.takeChannelState();
    }
    this.synthesizer.mixer().updateSends(channel);
    this.restoreDrone(channel);
  }

  /** Returns the key that a note of this channel sounds, after transposition. */
  keyOf(channel: Channel, key: f64): f64 {
    if (key === OWN_PITCH || channel.program === DRUMS) return key;
    return clamp(key + this.semitones, 0, HIGHEST_KEY);
  }

  /**
   * Starts a note on the clock's frame, which a chase may have set back. The instrument must have a
   * free voice.
   */
  play(target: ChannelInstrument, kind: i32, key: f64, velocity: f64, endBeat: f64): void {
    const midiChannel = kind - EventKind.PlayedNote;
    target.play(
      this.serial++ + (midiChannel < 0 ? 0.0 : LATE),
      key,
      velocity,
      this.playhead.secondsUntil(endBeat),
      midiChannel < 0 ? ANY_CHANNEL : midiChannel,
    );
  }

  private schedule(channel: Channel): void {
    const hasMore = channel.cursor < channel.eventCount;
    const beat = hasMore ? eventAt(channel.eventsPart(), channel.cursor).beat : Infinity;
    channel.dueFrame = beat < this.endBeat ? this.playhead.frameOf(beat) : Infinity;
  }

  private run(channel: Channel, event: ScoreEvent): void {
    const kind = event.kind as i32;
    if (kind >= EventKind.Note) {
      if (!channel.isMuted) this.startNote(channel, event);
      return;
    }
    this.track(channel, event);
    if (kind === EventKind.Set && channel.lane(event.a as i32).parameter < NONE)
      this.synthesizer.mixer().updateSends(channel);
    if (kind === EventKind.Command && event.a === Command.Drone) this.restoreDrone(channel);
    const pool = this.synthesizer.pool;
    for (let i = 0; i < pool.instrumentCount; i++)
      if (pool.at(i).channel === channel) this.control(pool.at(i), event);
  }

  private trackCommand(channel: Channel, event: ScoreEvent): void {
    const command = event.a as i32;
    if (command === Command.Stop) {
      channel.isDroning = false;
      for (let i = 0; i < channel.laneCount; i++)
        channel.lane(i).halt(this.playhead.frameOf(event.beat));
    } else if (command === Command.Drone) {
      channel.isDroning = event.b === 1;
    } else if (command === Command.ArpeggioStep) {
      channel.arpeggio[event.b as i32] = event.c;
    } else if (command === Command.CountFrom) {
      channel.noteCounts.fill(event.b as i32);
      channel.noiseOffset = (event.c as i32) - (event.b as i32);
    } else if (command === Command.Controller) {
      channel.controllers[event.b as i32] = event.c as i32;
    } else if (command === Command.Portamento) {
      channel.portamentoBeat = event.beat;
      channel.portamentoKey = event.b;
      channel.portamentoSeconds = event.c;
    }
  }

  private control(target: ChannelInstrument, event: ScoreEvent): void {
    const kind = event.kind as i32;
    const channel = target.channel;
    if (kind === EventKind.NoteEnd) {
      target.allocator.releaseExpiredKey(this.keyOf(channel, event.a));
    } else if (kind === EventKind.Command) {
      if (event.a === Command.Portamento || event.a === Command.Drone) return;
      target.run(0, event.a as i32, event.b, event.c, 0);
    } else if (kind !== EventKind.Program && !target.isRetired) {
      const lane = channel.lane(event.a as i32);
      if (lane.parameter < 0) return;
      if (kind === EventKind.Set) target.set(lane.parameter, event.b, lane.change);
      else if (channel.settleFrame < Infinity) this.restoreLane(target, lane);
      else target.rampOver(lane.parameter, event.b, lane.rampFramesLeft(this.clock.frame));
    }
  }

  private instrumentFor(channel: Channel, route: i32): ChannelInstrument | null {
    const pool = this.synthesizer.pool;
    const found = pool.find(channel, route);
    if (found !== null) return found;
    const made = pool.create(channel, route);
    for (let i = 0; made !== null && i < channel.laneCount; i++)
      this.restoreLane(made, channel.lane(i));
    return made;
  }

  private startNote(channel: Channel, event: ScoreEvent): void {
    const pool = this.synthesizer.pool;
    const target = this.instrumentFor(channel, channel.routeFor(event.a));
    if (target === null) return;
    for (let i = 0; i < pool.instrumentCount; i++)
      if (target.chokes(pool.at(i))) pool.at(i).allocator.cutChannel(ANY_CHANNEL);
    if (!pool.prepareVoice(target)) return;
    pool.prepareTake(target, event.b);
    if (channel.portamentoBeat === event.beat) {
      const from = this.keyOf(channel, channel.portamentoKey);
      target.run(0, Command.Portamento, from, channel.portamentoSeconds, 0);
      channel.portamentoBeat = NaN;
    }
    this.play(
      target,
      event.kind as i32,
      this.keyOf(channel, event.a),
      event.b,
      event.beat + event.c,
    );
  }

  private restoreDrone(channel: Channel): void {
    const pool = this.synthesizer.pool;
    const isOn = channel.isDroning && !channel.isMuted;
    const target = isOn
      ? this.instrumentFor(channel, channel.routeFor(OWN_PITCH))
      : pool.find(channel, OWN_ROUTE);
    if (target !== null && target.isMonophonic() && (!isOn || pool.prepareVoice(target)))
      target.allocator.setDrone(isOn);
  }

  /**
   * Brings a parameter back to its lane. If it is off the lane, it first slides to it, and follows
   * the lane's ramp from there.
   */
  private restoreLane(target: ChannelInstrument, lane: AutomationLane): void {
    const index = lane.parameter;
    if (index < 0) return;
    const now = this.clock.frame;
    const line = target.parameters.line(index);
    const initial = target.initial(index);
    const goal = lane.target(initial);
    const value = lane.valueAt(now, initial);
    const framesLeft = lane.rampFramesLeft(now);
    const slideFrames = this.clock.framesIn(SMOOTHING_SECONDS);
    const isOnLane = Math.abs(line.at(now) - value) <= SAME_VALUE * Math.abs(value);
    if (framesLeft === 0) {
      if (line.target === goal && line.rampEndFrame <= now) return;
      target.set(index, goal, lane.change);
    } else if (isOnLane || lane.change === Change.Jump || !target.voiceList.isAudible()) {
      if (!isOnLane) target.set(index, value, Change.Jump);
      if (line.target !== goal || line.endFrame !== now + framesLeft)
        target.rampOver(index, goal, framesLeft);
      return;
    } else {
      target.rampOver(index, lane.valueAt(now + slideFrames, initial), slideFrames);
    }
    target.channel.settleFrame = now + slideFrames;
  }
}
