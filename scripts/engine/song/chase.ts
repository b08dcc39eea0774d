// Chasing: bringing a channel to where its events would have left it, without playing them.

import { type Clock, FADE_SECONDS } from "../clock";
import { clamp, greater, lesser } from "../dsp/math";
import { partWord } from "../host";
import { Trait } from "../ops";
import { Command, MAX_VOICES, Parameter, SETUP_PARAMETERS, Setup } from "../protocol";
import { BLOCK_FRAMES } from "../signal";
import { channelsMatch } from "../voices/note";
import { isWeaker } from "../voices/pool";
import type { Voice } from "../voices/voice";
import { type Channel, countPlace } from "./channel";
import type { ChannelInstrument } from "./channel-instrument";
import { type Dispatcher, LATE } from "./dispatcher";
import type { Playhead } from "./playhead";
import {
  AS_NEEDED,
  DRUMS,
  EventKind,
  NONE,
  OWN_ROUTE,
  Role,
  routeOf,
  TrackHeader,
} from "./protocol";
import { eventAt, type Score, type ScoreEvent } from "./score";
import type { Synthesizer } from "./synthesizer";

/**
 * All chased voices together may render this many frames, each weighted by its voice's `cost`. That
 * takes about 0.5 ms.
 */
const RENDER_BUDGET: f64 = 60000.0;
/**
 * A string stays silent unless its pluck is rendered, so the budget decides between these two
 * lengths of pluck.
 */
const SHORTEST_PLUCK_SECONDS: f64 = 0.008;
const LONGEST_PLUCK_SECONDS: f64 = 0.025;
/** Notes that start this close together, and then sound together for twice as long, are a chord. */
const CHORD_SECONDS: f64 = 0.035;

/** A note that began before the clock's frame, and may still be sounding. */
class ChasedNote {
  channel: Channel | null = null;
  event: i32 = 0;
  route: i32 = 0;
  /** How many notes were played on this route before this one. */
  noteCount: i32 = 0;
  key: f64 = 0;
  startFrame: f64 = 0;
  endFrame: f64 = 0;
  portamentoKey: f64 = 0;
  portamentoSeconds: f64 = 0;
}

export class Chase {
  /** The notes to start, in the order in which they were found. */
  private readonly notes: StaticArray<ChasedNote> = new StaticArray<ChasedNote>(MAX_VOICES);
  private noteCount: i32 = 0;
  /** The frame that the chase ends at. The clock itself is set back to each note's start. */
  private goalFrame: f64 = 0;
  /** Each voice's share of the budget. */
  private budget: f64 = 0;

  constructor(
    private readonly clock: Clock,
    private readonly playhead: Playhead,
    private readonly synthesizer: Synthesizer,
    private readonly dispatcher: Dispatcher,
  ) {
    for (let i = 0; i < MAX_VOICES; i++) this.notes[i] = new ChasedNote();
  }

  /** A patch that glides plays one note at a time, unless its track has chords. */
  chooseVoices(channel: Channel): void {
    channel.ownVoices = channel.word(TrackHeader.Voices) as i32;
    if (!channel.hasOwnPatch || channel.ownVoices !== AS_NEEDED) return;
    const setup = channel.setupPart(OWN_ROUTE);
    const glides = partWord(setup, SETUP_PARAMETERS + Parameter.Glide) > 0;
    const isLegato = partWord(setup, SETUP_PARAMETERS + Parameter.Legato) === 1;
    if ((glides || isLegato) && !this.hasChords(channel)) channel.ownVoices = 0;
  }

  /** Chases a channel's cursor, program and automation. The notes that it is sounding go on. */
  controllers(channel: Channel): void {
    this.scan(channel, false);
    this.dispatcher.restore(channel);
  }

  /**
   * Chases the controllers and the notes of each channel that `needsChase`. Those channels must
   * have no instruments.
   */
  notesAndControllers(fadesIn: bool): void {
    const mixer = this.synthesizer.mixer();
    const pool = this.synthesizer.pool;
    this.goalFrame = this.clock.frame;
    this.noteCount = 0;
    for (let i = 0; i < mixer.channelCount; i++)
      if (mixer.channels[i].needsChase) this.scan(mixer.channels[i], true);
    for (let i = this.noteCount - 1; i >= 0; i--)
      if (this.isChoked(this.notes[i])) this.removeNote(i);
    this.budget = RENDER_BUDGET / greater(this.noteCount as f64, 1);
    for (let i = 0; i < this.noteCount; i++) this.startNote(this.notes[i]);
    for (let i = 0; i < pool.instrumentCount; i++)
      if (pool.at(i).channel.needsChase) this.finish(pool.at(i));
    for (let i = 0; i < mixer.channelCount; i++) {
      const channel = mixer.channels[i];
      if (!channel.needsChase) continue;
      this.dispatcher.restore(channel);
      for (let each = 0; fadesIn && each < pool.instrumentCount; each++) {
        const voiceList = pool.at(each).voiceList;
        for (
          let voice = 0;
          pool.at(each).channel === channel && voice < voiceList.activeCount;
          voice++
        )
          voiceList.voice(voice).fadeIn(FADE_SECONDS);
      }
      channel.needsChase = false;
    }
  }

  private hasChords(channel: Channel): bool {
    const score = this.playhead.score as Score;
    let lastStart = -Infinity;
    let lastEndBeat = 0.0;
    for (let index = 0; index < channel.eventCount; index++) {
      const event = eventAt(channel.eventsPart(), index);
      if (event.kind < EventKind.Note) continue;
      const start = score.secondsAt(event.beat);
      if (start === lastStart) return true;
      if (
        start - lastStart < CHORD_SECONDS &&
        score.secondsAt(lastEndBeat) - start > 2.0 * CHORD_SECONDS
      )
        return true;
      lastStart = start;
      lastEndBeat = event.beat + event.c;
    }
    return false;
  }

  private scan(channel: Channel, takesNotes: bool): void {
    const playhead = this.playhead;
    const tailSeconds = channel.word(TrackHeader.TailSeconds) * playhead.speed;
    const heardFromBeat = (playhead.score as Score).beatAt(playhead.seconds() - tailSeconds);
    const cursor = this.dispatcher.findEvent(channel, this.clock.frame);
    channel.cursor = cursor;
    channel.program = channel.word(TrackHeader.Program) as i32;
    channel.variation = channel.word(TrackHeader.Variation) as i32;
    channel.controllers.fill(NONE);
    channel.isDroning = false;
    channel.portamentoBeat = NaN;
    channel.arpeggio.fill(NaN);
    for (let i = 0; i < channel.laneCount; i++) channel.lane(i).reset();
    if (takesNotes) {
      channel.noteCounts.fill(0);
      channel.noiseOffset = 0;
    }
    const part = channel.eventsPart();
    for (let index = 0; index < cursor; index++) {
      const event = eventAt(part, index);
      if (event.kind < EventKind.Note) {
        this.dispatcher.track(channel, event);
        if (takesNotes) this.followControl(channel, event);
      } else if (takesNotes) {
        const route = channel.routeFor(event.a);
        if (event.beat + event.c > heardFromBeat && !channel.isMuted)
          this.addNote(channel, index, event, route);
        channel.noteCounts[countPlace(route)]++;
        channel.portamentoBeat = NaN;
      }
    }
  }

  /**
   * Applies the events that affect chased notes: a new noise seed restarts the count, and a stop or
   * a cut ends earlier notes.
   */
  private followControl(channel: Channel, event: ScoreEvent): void {
    if (
      event.kind === EventKind.Set &&
      channel.lane(event.a as i32).parameter === Parameter.NoiseSeed
    ) {
      channel.noteCounts.fill(0);
      channel.noiseOffset = 0;
    }
    if (
      event.kind !== EventKind.Command ||
      (event.a !== Command.Stop && event.a !== Command.CutChannel)
    )
      return;
    const midiChannel = event.b as i32;
    for (let i = this.noteCount - 1; i >= 0; i--) {
      const note = this.notes[i];
      if (note.channel !== channel) continue;
      const kind = eventAt(channel.eventsPart(), note.event).kind as i32;
      if (kind === EventKind.Note || channelsMatch(kind - EventKind.PlayedNote, midiChannel))
        this.removeNote(i);
    }
  }

  /**
   * Adds a note if it is still sounding. When there are too many, the one that the pool would have
   * stolen is dropped.
   */
  private addNote(channel: Channel, index: i32, event: ScoreEvent, route: i32): void {
    const setup = channel.setupPart(route);
    if (setup === NONE) return;
    const clock = this.clock;
    const startFrame = greater(this.playhead.frameOf(event.beat), 1);
    const endFrame =
      partWord(setup, Setup.Role) === Role.Drum
        ? startFrame + clock.framesIn(partWord(setup, Setup.HeldSeconds))
        : this.playhead.frameOf(event.beat + event.c);
    const tailSeconds = greater(
      partWord(setup, Setup.TailSeconds),
      channel.word(TrackHeader.AutomatedTailSeconds),
    );
    if (endFrame + clock.framesIn(tailSeconds) < this.goalFrame) return;
    if (this.noteCount === this.synthesizer.pool.maxVoices) {
      const weakest = this.weakestNote();
      const other = this.notes[weakest];
      if (isWeaker(endFrame >= this.goalFrame, startFrame, this.isHeld(other), other.startFrame))
        return;
      this.removeNote(weakest);
    }
    const note = this.notes[this.noteCount++];
    note.channel = channel;
    note.event = index;
    note.route = route;
    note.noteCount = channel.noteCounts[countPlace(route)];
    note.key = this.dispatcher.keyOf(channel, event.a);
    note.startFrame = startFrame;
    note.endFrame = endFrame;
    note.portamentoKey = this.dispatcher.keyOf(channel, channel.portamentoKey);
    note.portamentoSeconds =
      channel.portamentoBeat === event.beat ? channel.portamentoSeconds : 0.0;
  }

  private isHeld(note: ChasedNote): bool {
    return note.endFrame >= this.goalFrame;
  }

  private weakestNote(): i32 {
    let weakest = 0;
    for (let i = 1; i < this.noteCount; i++) {
      const note = this.notes[i];
      const other = this.notes[weakest];
      if (isWeaker(this.isHeld(note), note.startFrame, this.isHeld(other), other.startFrame))
        weakest = i;
    }
    return weakest;
  }

  private removeNote(index: i32): void {
    const removed = this.notes[index];
    this.noteCount--;
    for (let i = index; i < this.noteCount; i++) this.notes[i] = this.notes[i + 1];
    this.notes[this.noteCount] = removed;
  }

  /**
   * Whether a later drum of the same choke group has cut this one. That later drum may have died
   * away by now.
   */
  private isChoked(note: ChasedNote): bool {
    const own = note.channel as Channel;
    const group = partWord(own.setupPart(note.route), Setup.ChokeGroup);
    const mixer = this.synthesizer.mixer();
    for (let i = 0; group > 0 && i < mixer.channelCount; i++) {
      const channel = mixer.channels[i];
      if (!channel.sharesChokesWith(own) || channel.isMuted || channel.hasOwnPatch) continue;
      // Within one frame, the channels play in the order of their tracks.
      const firstFrame = note.startFrame + (i < own.index ? 1.0 : 0.0);
      const first =
        channel === own ? note.event + 1 : this.dispatcher.findEvent(channel, firstFrame);
      for (let index = first; index < channel.cursor; index++) {
        const event = eventAt(channel.eventsPart(), index);
        const route =
          event.kind < EventKind.Note ? note.route : routeOf(DRUMS, channel.variation, event.a);
        const setup = route === note.route ? NONE : channel.setupPart(route);
        if (setup !== NONE && partWord(setup, Setup.ChokeGroup) === group) return true;
      }
    }
    return false;
  }

  /**
   * Starts a note in the past, and advances its voice alone to the goal. Voices do not depend on
   * each other.
   */
  private startNote(note: ChasedNote): void {
    const pool = this.synthesizer.pool;
    const channel = note.channel as Channel;
    let target = pool.find(channel, note.route);
    if (target === null) target = pool.create(channel, note.route);
    if (target === null) return;
    if (!target.isMonophonic() && target.isFull()) target.allocator.steal(false);
    if (!pool.prepareVoice(target)) return;
    if (target.isMonophonic()) this.advanceMono(target, note.startFrame);

    const event = eventAt(channel.eventsPart(), note.event);
    this.clock.frame = note.startFrame;
    target.allocator.releaseExpired(target.isMonophonic() ? LATE : 0.0);
    target.countFrom(note.noteCount);
    target.run(0, Command.Portamento, note.portamentoKey, note.portamentoSeconds, 0);
    this.dispatcher.play(target, event.kind as i32, note.key, event.b, event.beat + event.c);
    target.chasedFrame = note.startFrame;
    if (!target.isMonophonic()) {
      const voice = target.voiceList.voice(target.voiceList.activeCount - 1);
      this.advance(target, voice, lesser(note.endFrame, this.goalFrame));
      if (note.endFrame < this.goalFrame) target.allocator.releaseSerial(voice.serial);
      this.advance(target, voice, this.goalFrame);
      if (voice.endFrame < Infinity) target.voiceList.cut(target.voiceList.activeCount - 1, false);
    }
    // The instrument may be freed before the chase is over, and must then leave the right note
    // count with its channel.
    target.countFrom(channel.noteCounts[countPlace(note.route)]);
    this.clock.frame = this.goalFrame;
  }

  private finish(target: ChannelInstrument): void {
    if (target.isMonophonic()) this.advanceMono(target, this.goalFrame);
    this.clock.frame = this.goalFrame;
  }

  /**
   * A monophonic voice depends on all of its notes, so it is advanced from one note's end to the
   * next.
   */
  private advanceMono(target: ChannelInstrument, frame: f64): void {
    const allocator = target.allocator;
    const voiceList = target.voiceList;
    this.clock.frame = target.chasedFrame;
    while (voiceList.activeCount > 0 && this.clock.frame < frame) {
      allocator.releaseExpired(Infinity);
      this.advance(target, voiceList.voice(0), lesser(allocator.nextEndFrame, frame));
      if (voiceList.voice(0).endFrame < Infinity) voiceList.cut(0, false);
    }
  }

  /** Renders a string's pluck and the last stretch before the goal, and skips what lies between. */
  private advance(target: ChannelInstrument, voice: Voice, frame: f64): void {
    const clock = this.clock;
    const affordable = Math.floor(this.budget / voice.cost());
    const pluckFrames = target.program.hasTrait(Trait.IsPlucked)
      ? clamp(
          affordable,
          clock.framesIn(SHORTEST_PLUCK_SECONDS),
          clock.framesIn(LONGEST_PLUCK_SECONDS),
        )
      : 0.0;
    this.renderUntil(target, voice, lesser(voice.startFrame + pluckFrames, frame));
    const skipEnd = lesser(this.goalFrame - greater(affordable - pluckFrames, 0), frame);
    if (skipEnd > clock.frame) {
      voice.skip(clock.frame, skipEnd - clock.frame);
      clock.frame = skipEnd;
    }
    this.renderUntil(target, voice, frame);
  }

  private renderUntil(target: ChannelInstrument, voice: Voice, frame: f64): void {
    const clock = this.clock;
    const bus = target.voiceList.bus;
    while (clock.frame < frame) {
      const frames = lesser(frame - clock.frame, BLOCK_FRAMES as f64) as i32;
      bus.clear(frames);
      if (voice.endFrame === Infinity) voice.render(bus, clock.frame, frames);
      clock.frame += frames;
    }
  }
}
