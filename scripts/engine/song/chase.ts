import type { Clock } from "../clock";
import { FADE_SECONDS } from "../clock";
import { lesser } from "../dsp/math";
import { Change, Command } from "../protocol";
import { BLOCK_FRAMES } from "../signal";
import type { Voice } from "../voices/voice";
import type { Ensemble } from "./ensemble";
import type { Performer } from "./performer";
import type { Playhead } from "./playhead";
import { EventKind, Field, NONE, Role } from "./protocol";
import type { Lane, Score, Track } from "./score";
import type { Slot } from "./slot";

/** This much of a note with a string or a delay is rendered, since skipping would not fill them. */
const PLUCK_SECONDS: f64 = 0.025;

/** Brings the slots to where the events before each track's cursor would have left them. */
export class Chase {
  constructor(
    private readonly clock: Clock,
    private readonly playhead: Playhead,
    private readonly ensemble: Ensemble,
    private readonly performer: Performer,
  ) {}

  /** Programs and lanes, smoothly. */
  settings(): void {
    const tracks = (this.playhead.score as Score).tracks;
    for (let i = 0; i < tracks.length; i++) {
      this.followLanes(tracks[i]);
      this.setLanes(tracks[i], false);
      this.rampLanes(tracks[i]);
    }
  }

  /** Notes too. The slots must have been silent since the frame of the score's start. */
  all(startFrame: f64, fadesIn: bool): void {
    const score = this.playhead.score as Score;
    const now = this.clock.frame;
    for (let i = 0; i < score.tracks.length; i++) {
      const track = score.tracks[i];
      this.followLanes(track);
      this.setLanes(track, true, startFrame);
      this.followNotes(track, now);
      this.rampLanes(track);
    }
    this.ensemble.makeRoom(score.maxVoices + 1);
    const slots = this.ensemble.slots;
    for (let i = 0; i < slots.length; i++) {
      const bank = slots[i].instrument.bank;
      bank.skip(0);
      for (let voice = 0; fadesIn && voice < bank.activeCount; voice++)
        bank.voice(voice).fadeIn(FADE_SECONDS);
    }
  }

  private followLanes(track: Track): void {
    const score = this.playhead.score as Score;
    track.program = track.firstProgram();
    for (let i = 0; i < track.lanes.length; i++) {
      const lane = track.lanes[i];
      lane.isMoved = false;
      if (lane.parameter !== NONE && track.slots.length > 0)
        lane.line.hold(track.slots[0].initial(lane.parameter));
    }
    for (let event = 0; event < track.cursor; event++) {
      const kind = track.kind(event);
      if (kind > EventKind.Ramp) continue;
      const a = track.field(event, Field.A) as i32;
      const value = track.field(event, Field.B);
      if (kind === EventKind.Program) {
        track.program = a;
        continue;
      }
      const lane = track.lanes[a];
      lane.isMoved = true;
      if (kind === EventKind.Set) {
        lane.line.hold(value);
      } else {
        const beat = track.field(event, Field.Beat);
        const start = score.secondsAt(beat);
        lane.line.rampTo(value, start, score.secondsAt(beat + track.field(event, Field.C)) - start);
      }
    }
  }

  /** With `jumps`, the values hold from `frame` on, which may be in the past. */
  private setLanes(track: Track, jumps: bool, frame: f64 = this.clock.frame): void {
    const seconds = this.playhead.seconds();
    const now = this.clock.frame;
    this.clock.frame = frame;
    for (let i = 0; i < track.lanes.length; i++) {
      const lane = track.lanes[i];
      for (let each = 0; lane.parameter !== NONE && each < track.slots.length; each++) {
        const slot = track.slots[each];
        const value = lane.isMoved ? lane.line.at(seconds) : slot.initial(lane.parameter);
        const isThere = slot.instrument.parameters.line(lane.parameter).target === value;
        if (jumps || !isThere) slot.set(lane.parameter, value, jumps ? Change.Jump : lane.change);
      }
    }
    this.clock.frame = now;
  }

  private rampLanes(track: Track): void {
    const seconds = this.playhead.seconds();
    for (let i = 0; i < track.lanes.length; i++) {
      const lane: Lane = track.lanes[i];
      if (lane.parameter === NONE || lane.line.isSteady(seconds)) continue;
      const left = (lane.line.endFrame - seconds) / this.playhead.pace;
      for (let each = 0; each < track.slots.length; each++)
        track.slots[each].ramp(lane.parameter, lane.line.target, left);
    }
  }

  private followNotes(track: Track, now: f64): void {
    const playhead = this.playhead;
    const heardFrom = (playhead.score as Score).beatAt(
      playhead.seconds() - track.tailSeconds() * playhead.pace,
    );
    track.program = track.firstProgram();
    for (let event = 0; event < track.cursor; event++) {
      const kind = track.kind(event);
      const a = track.field(event, Field.A);
      const beat = track.field(event, Field.Beat);
      if (kind === EventKind.Program) {
        track.program = a as i32;
      } else if (kind === EventKind.Command && track.slots.length > 0) {
        // A stop also ends what was started before it. Its fade is dropped with the others'.
        if ((a as i32) !== Command.CountFrom)
          track.slots[0].instrument.run(
            0,
            a as i32,
            track.field(event, Field.B),
            track.field(event, Field.C),
            0,
          );
      } else if (kind >= EventKind.Note && beat + track.field(event, Field.C) > heardFrom) {
        const slot = track.slotFor(a);
        if (slot !== null) this.followNote(track, event, slot, now);
      }
    }
  }

  /** Voices do not depend on each other, so each makes its own way from its start to `now`. */
  private followNote(track: Track, event: i32, slot: Slot, now: f64): void {
    const clock = this.clock;
    const instrument = slot.instrument;
    const bank = instrument.bank;
    const beat = track.field(event, Field.Beat);
    for (let i = 0; i < track.slots.length; i++)
      if (slot.chokes(track.slots[i])) track.slots[i].instrument.reset();
    if (slot.rig.voiceLimit() === 0) instrument.reset();
    else if (!slot.hasFreeVoice()) instrument.keyboard.steal(false);

    clock.frame = this.playhead.frameOf(beat);
    const heldFrames = clock.framesIn(slot.rig.heldSeconds());
    const end =
      slot.role() === Role.Drum
        ? clock.frame + heldFrames
        : this.playhead.frameOf(beat + track.field(event, Field.C));
    this.performer.play(track, event, slot);
    const voice = bank.voice(bank.activeCount - 1);
    this.advance(slot, voice, lesser(end, now));
    if (end < now) instrument.keyboard.releaseSerial(voice.serial);
    this.advance(slot, voice, now);
    if (voice.endFrame < Infinity) bank.cut(bank.activeCount - 1, false);
  }

  private advance(slot: Slot, voice: Voice, frame: f64): void {
    const clock = this.clock;
    const bus = slot.instrument.bank.bus;
    const pluckEnd = slot.instrument.hasDelay
      ? voice.startFrame + clock.framesIn(PLUCK_SECONDS)
      : 0.0;
    while (clock.frame < lesser(pluckEnd, frame)) {
      const frames = lesser(lesser(pluckEnd, frame) - clock.frame, BLOCK_FRAMES as f64) as i32;
      bus.clear(frames);
      voice.render(bus, clock.frame, frames);
      clock.frame += frames;
    }
    voice.skip(clock.frame, frame - clock.frame);
    clock.frame = frame;
  }
}
