import { Allocation } from "../allocation";
import { type Floats, from } from "../buffers";
import type { Clock } from "../clock";
import { clamp, lesser } from "../dsp/math";
import { addScaled } from "../dsp/mixing";
import { load, mulAdd, store, VECTOR_LENGTH } from "../dsp/vector";
import { partWord } from "../host";
import { Instrument } from "../instrument";
import { channelLevel, constantPowerLevel } from "../master";
import type { Program } from "../program";
import {
  ANY_CHANNEL,
  CHANNEL_PRESSURE,
  Change,
  initialController,
  MAX_ARPEGGIO_STEPS,
  Parameter,
  SETUP_PARAMETERS,
  Setup,
  SOUND_PARAMETERS,
} from "../protocol";
import { SCRATCH_A, SCRATCH_B, Signal } from "../signal";
import type { Bus } from "../voices/bus";
import { Takes } from "../voices/takes";
import { type Channel, countPlace } from "./channel";
import { AS_NEEDED, NONE, OWN_PITCH, OWN_ROUTE, Role, SongPart, TrackHeader } from "./protocol";

/** A gain that is the product of moving lines is computed again after this many frames. */
const CONTROL_PERIOD_FRAMES: f64 = 64.0;
/** A drum's fifth hit takes the voice of its first, as a real drum has only one head to ring. */
const DRUM_VOICES: i32 = 4;

function addTimes(sum: Floats, samples: Floats, levels: Floats, frames: i32): void {
  for (let i = 0; i < frames; i += VECTOR_LENGTH)
    store(sum, i, mulAdd(load(samples, i), load(levels, i), load(sum, i)));
}

/** Returns how many voices an instrument may use, or 0 if it is monophonic. */
function voiceLimitFor(channel: Channel, route: i32, maxVoices: i32): i32 {
  if (route === OWN_ROUTE && channel.ownVoices !== AS_NEEDED) return channel.ownVoices;
  const isDrum = partWord(channel.setupPart(route), Setup.Role) === Role.Drum;
  return isDrum ? DRUM_VOICES : maxVoices;
}

function levelFor(channel: Channel, route: i32): f64 {
  return route === OWN_ROUTE ? channel.word(TrackHeader.PatchLevel) : 1.0;
}

/** One patch on one channel. It is made for its first note, and its voices come from the pool. */
export class ChannelInstrument {
  readonly instrument: Instrument;
  readonly allocation: Allocation;
  /**
   * Whether another patch has replaced this one. A retired instrument gets no more events, and
   * rings out.
   */
  isRetired: bool = false;
  /** The size of one of its voices, or 0 until one has been made. */
  voiceBytes: f64 = 0;
  /** The size of all its takes together. */
  takeBytes: f64 = 0;
  /** During a chase, the frame that a monophonic instrument's voice has been advanced to. */
  chasedFrame: f64 = 0;
  private readonly level: f64;
  private readonly left: Signal = new Signal();
  private readonly right: Signal = new Signal();
  private planFrame: f64 = 0;
  private dueFrame: f64 = 0;

  constructor(
    private readonly clock: Clock,
    readonly channel: Channel,
    readonly route: i32,
    programPart: i32,
    maxVoices: i32,
  ) {
    const allocation = new Allocation(channel.setupPart(route));
    const instrument = new Instrument(clock, false);
    allocation.setup[Setup.VoiceLimit] = voiceLimitFor(channel, route, maxVoices) as f64;
    this.allocation = allocation;
    this.instrument = instrument;
    this.level = levelFor(channel, route);
    // A chase starts notes in the past, and these settings must already hold then, so they are made
    // at frame 0.
    const now = clock.frame;
    clock.frame = 0;
    instrument.build(allocation, programPart);
    if (allocation.setting(Setup.HasTakes) === 1)
      instrument.voiceList.takes = new Takes(clock, instrument.parameters);
    instrument.set(Parameter.TrackPan, channel.pan, Change.Jump);
    for (let i = 0; i < channel.laneCount; i++) {
      const lane = channel.lane(i);
      if (lane.parameter >= 0)
        instrument.set(
          lane.parameter,
          lane.valueAt(now, this.initial(lane.parameter)),
          Change.Jump,
        );
    }
    clock.frame = now;
    this.takeChannelState();
    this.countFrom(channel.noteCounts[countPlace(route)]);
  }

  program(): Program {
    return this.allocation.program as Program;
  }

  /** The value that a parameter has before any event. */
  initial(index: i32): f64 {
    return this.allocation.setting(SETUP_PARAMETERS + index);
  }

  role(): Role {
    return this.allocation.setting(Setup.Role) as i32;
  }

  isMonophonic(): bool {
    return this.allocation.voiceLimit() === 0;
  }

  /** Whether a new note would have to steal one of this instrument's own voices. */
  isFull(): bool {
    return (
      this.instrument.voiceList.activeCount >=
      (this.isMonophonic() ? 1 : this.allocation.voiceLimit())
    );
  }

  hasSendsOf(other: ChannelInstrument): bool {
    const own = this.instrument.parameters;
    const others = other.instrument.parameters;
    return own.reverbSend === others.reverbSend && own.chorusSend === others.chorusSend;
  }

  chokes(other: ChannelInstrument): bool {
    const group = this.allocation.setting(Setup.ChokeGroup);
    if (group === 0 || other.allocation.setting(Setup.ChokeGroup) !== group) return false;
    return other.route !== this.route && this.channel.sharesChokesWith(other.channel);
  }

  /** Sets the count of the next note, which seeds its random numbers. */
  countFrom(noteCount: i32): void {
    const voiceList = this.instrument.voiceList;
    voiceList.countFrom(noteCount);
    if (this.route === OWN_ROUTE) voiceList.noiseVariant += this.channel.noiseOffset;
  }

  /**
   * Stops taking events, and leaves the count of notes with the channel for the instrument that
   * replaces this one.
   */
  retire(): void {
    const voiceList = this.instrument.voiceList;
    if (this.isRetired) return;
    this.isRetired = true;
    this.channel.noteCounts[countPlace(this.route)] = voiceList.noteVariant;
    if (this.route === OWN_ROUTE)
      this.channel.noiseOffset = voiceList.noiseVariant - voiceList.noteVariant;
    this.instrument.allocator.setDrone(false);
  }

  /** Takes the patch's new values after an edit, or retires if the patch now needs other voices. */
  followPatch(maxVoices: i32): void {
    const channel = this.channel;
    const part = channel.setupPart(this.route);
    const setup = this.allocation.setup;
    if (
      part === NONE ||
      partWord(part, Setup.GraphId) !== setup[Setup.GraphId] ||
      partWord(part, Setup.HasTakes) !== setup[Setup.HasTakes] ||
      voiceLimitFor(channel, this.route, maxVoices) !== this.allocation.voiceLimit() ||
      levelFor(channel, this.route) !== this.level
    ) {
      this.retire();
      return;
    }
    for (let word = Setup.HeldSeconds; word < setup.length; word++) {
      const value = partWord(part, word);
      if (value === setup[word]) continue;
      setup[word] = value;
      const index = word - SETUP_PARAMETERS;
      if (index < 0 || channel.findLane(index) !== null) continue;
      this.set(
        index,
        value,
        index < SOUND_PARAMETERS ? (partWord(SongPart.Changes, index) as i32) : Change.Smooth,
      );
    }
    this.takeChannelState();
  }

  /** Copies the arpeggio and the controllers that the channel's events have set. */
  takeChannelState(): void {
    for (let index = 0; index <= CHANNEL_PRESSURE; index++) {
      const value = this.channel.controllers[index];
      this.instrument.parameters.setController(
        index,
        value === NONE ? initialController(index) : value,
      );
    }
    this.instrument.takeArpeggio(this.allocation);
    for (let step = 0; step < MAX_ARPEGGIO_STEPS; step++) {
      const semitones = this.channel.arpeggio[step];
      if (!Number.isNaN(semitones)) this.instrument.parameters.arpeggio[step] = semitones;
    }
  }

  play(serial: f64, key: f64, velocity: f64, seconds: f64, midiChannel: i32): void {
    const role = this.role();
    const level = role === Role.Own ? velocity : velocity * velocity;
    if (role === Role.Drum) this.instrument.trigger(serial, level, this.allocation.heldSeconds());
    else if (key === OWN_PITCH) this.instrument.trigger(serial, level, seconds);
    else this.instrument.noteOn(serial, key, level, seconds, midiChannel);
  }

  /** Releases the held notes. A drum ignores this, since its patch decides how long it is held. */
  releaseAll(): void {
    if (this.role() !== Role.Drum) this.instrument.allocator.releaseAll(ANY_CHANNEL);
    this.instrument.allocator.setDrone(false);
  }

  set(index: i32, value: f64, change: Change): void {
    this.instrument.set(index, value, change);
    this.invalidatePlan();
  }

  ramp(index: i32, target: f64, frames: f64): void {
    this.instrument.ramp(index, target, frames / this.clock.rate);
    this.invalidatePlan();
  }

  /** Notes and ramps are measured in beats, and so last `ratio` times as long at another tempo. */
  followTempo(ratio: f64): void {
    const parameters = this.instrument.parameters;
    if (this.role() !== Role.Drum) this.instrument.allocator.stretch(ratio);
    for (let index = 0; parameters.has(index); index++) parameters.stretchRamp(index, ratio);
    this.instrument.voiceList.invalidatePlan();
    this.invalidatePlan();
  }

  invalidatePlan(): void {
    this.dueFrame = 0;
  }

  /** Renders a block of its voices, and adds it to a stereo bus at its level and pan. */
  addTo(sum: Bus, frames: i32): void {
    const voiceList = this.instrument.voiceList;
    voiceList.render(frames);
    const rights = voiceList.bus.isStereo ? voiceList.bus.right : voiceList.bus.left;
    if (this.clock.frame >= this.dueFrame) this.plan(this.clock.frame);
    if (this.dueFrame === Infinity) {
      addScaled(sum.left, voiceList.bus.left, this.left.target, frames);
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
    addTimes(sum.left, voiceList.bus.left, SCRATCH_A, frames);
    addTimes(sum.right, rights, SCRATCH_B, frames);
  }

  private plan(now: f64): void {
    const parameters = this.instrument.parameters;
    const nextTick = now + CONTROL_PERIOD_FRAMES;
    let end = parameters.line(Parameter.Amplitude).tickAfter(now, nextTick);
    // The pan law has a kink at the centre. A moving pan is computed every frame, so that a
    // recording matches its synth.
    end = lesser(end, parameters.line(Parameter.Pan).tickAfter(now, now + 1.0));
    for (let index = Parameter.Expression; index <= Parameter.TrackPan; index++) {
      end = lesser(end, parameters.line(index).tickAfter(now, nextTick));
    }
    const last = end < Infinity ? end : now;
    this.left.draw(now, this.levelAt(now, -1), end, this.levelAt(last, -1));
    this.right.draw(now, this.levelAt(now, 1), end, this.levelAt(last, 1));
    this.planFrame = now;
    this.dueFrame = end;
  }

  /**
   * Returns one channel's gain: `side` is -1 for the left and 1 for the right. On a MIDI track, the
   * track's pan adds to MIDI's.
   */
  private levelAt(frame: f64, side: f64): f64 {
    const pansItself = this.instrument.pansItself;
    const trackPan = pansItself ? 0.0 : this.at(Parameter.TrackPan, frame);
    const followsMidi = this.channel.midiChannel !== NONE;
    const midiPan = pansItself
      ? 0.0
      : this.at(Parameter.MidiPan, frame) + (followsMidi ? trackPan : 0.0);
    const balance = clamp(
      this.at(Parameter.Balance, frame) + (followsMidi ? 0.0 : trackPan),
      -1,
      1,
    );
    const midiLevel = this.at(Parameter.Expression, frame) * constantPowerLevel(side * midiPan);
    const level = this.level * midiLevel * this.at(Parameter.Amplitude, frame);
    return channelLevel(
      channelLevel(level, side * this.at(Parameter.Pan, frame)),
      side * balance,
    ) as f64;
  }

  private at(index: Parameter, frame: f64): f64 {
    return this.instrument.parameters.line(index).at(frame);
  }
}
