import type { Clock } from "../clock";
import { partWord } from "../host";
import { Instrument } from "../instrument";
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
import { Takes } from "../voices/takes";
import { type Channel, countPlace } from "./channel";
import {
  AS_NEEDED,
  DRUM_VOICES,
  NONE,
  OWN_PITCH,
  OWN_ROUTE,
  Role,
  SongPart,
  TrackHeader,
} from "./protocol";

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
export class ChannelInstrument extends Instrument {
  /**
   * Whether another patch has replaced this one. A retired instrument gets no more events, and
   * rings out.
   */
  isRetired: bool = false;
  /** The size of all its takes together. */
  takeBytes: f64 = 0;
  /** During a chase, the frame that a monophonic instrument's voice has been advanced to. */
  chasedFrame: f64 = 0;

  constructor(
    clock: Clock,
    readonly channel: Channel,
    readonly route: i32,
    programPart: i32,
    maxVoices: i32,
  ) {
    super(clock, voiceLimitFor(channel, route, maxVoices), false);
    this.loadProgram(channel.setupPart(route), programPart);
    this.level.gain = levelFor(channel, route);
    if (this.setup[Setup.HasTakes] === 1) this.voiceList.takes = new Takes(clock, this.parameters);
    // A chase starts notes in the past, so these values are held for all time.
    this.parameters.line(Parameter.TrackPan).hold(channel.pan);
    for (let i = 0; i < channel.laneCount; i++) {
      const index = channel.lane(i).parameter;
      if (index >= 0)
        this.parameters.line(index).hold(channel.lane(i).valueAt(clock.frame, this.initial(index)));
    }
    this.takeChannelState();
    this.countFrom(channel.noteCounts[countPlace(route)]);
  }

  role(): Role {
    return this.setup[Setup.Role] as i32;
  }

  hasSendsOf(other: ChannelInstrument): bool {
    const own = this.parameters;
    const others = other.parameters;
    return own.reverbSend === others.reverbSend && own.chorusSend === others.chorusSend;
  }

  chokes(other: ChannelInstrument): bool {
    const group = this.setup[Setup.ChokeGroup];
    if (group === 0 || other.setup[Setup.ChokeGroup] !== group) return false;
    return other.route !== this.route && this.channel.sharesChokesWith(other.channel);
  }

  /** Sets the count of the next note, which seeds its random numbers. */
  countFrom(noteCount: i32): void {
    const voiceList = this.voiceList;
    voiceList.countFrom(noteCount);
    if (this.route === OWN_ROUTE) voiceList.noiseVariant += this.channel.noiseOffset;
  }

  /**
   * Stops taking events, and leaves the count of notes with the channel for the instrument that
   * replaces this one.
   */
  retire(): void {
    const voiceList = this.voiceList;
    if (this.isRetired) return;
    this.isRetired = true;
    this.channel.noteCounts[countPlace(this.route)] = voiceList.noteVariant;
    if (this.route === OWN_ROUTE)
      this.channel.noiseOffset = voiceList.noiseVariant - voiceList.noteVariant;
    this.allocator.setDrone(false);
  }

  /** Takes the patch's new values after an edit, or retires if the patch now needs other voices. */
  followPatch(maxVoices: i32): void {
    const channel = this.channel;
    const part = channel.setupPart(this.route);
    const setup = this.setup;
    if (
      part === NONE ||
      partWord(part, Setup.GraphId) !== setup[Setup.GraphId] ||
      partWord(part, Setup.HasTakes) !== setup[Setup.HasTakes] ||
      voiceLimitFor(channel, this.route, maxVoices) !== this.voiceLimit ||
      levelFor(channel, this.route) !== this.level.gain
    ) {
      this.retire();
      return;
    }
    for (let word = Setup.HeldSeconds; word < setup.length; word++) {
      const value = partWord(part, word);
      if (value === setup[word]) continue;
      // A take has the sound that its drum had when it was made.
      if (this.voiceList.takes !== null) {
        this.retire();
        return;
      }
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
      this.parameters.setController(index, value === NONE ? initialController(index) : value);
    }
    this.level.followsMidi = this.channel.midiChannel !== NONE;
    this.takeArpeggio();
    for (let step = 0; step < MAX_ARPEGGIO_STEPS; step++) {
      const semitones = this.channel.arpeggio[step];
      if (!Number.isNaN(semitones)) this.parameters.arpeggio[step] = semitones;
    }
  }

  play(serial: f64, key: f64, velocity: f64, seconds: f64, midiChannel: i32): void {
    const role = this.role();
    const level = role === Role.Own ? velocity : velocity * velocity;
    if (role === Role.Drum) this.trigger(serial, level, this.setup[Setup.HeldSeconds]);
    else if (key === OWN_PITCH) this.trigger(serial, level, seconds);
    else this.noteOn(serial, key, level, seconds, midiChannel);
  }

  /** Releases the held notes. A drum ignores this, since its patch decides how long it is held. */
  releaseAll(): void {
    if (this.role() !== Role.Drum) this.allocator.releaseAll(ANY_CHANNEL);
    this.allocator.setDrone(false);
  }

  rampOver(index: i32, target: f64, frames: f64): void {
    this.ramp(index, target, frames / this.clock.rate);
  }

  /** Notes and ramps are measured in beats, and so last `ratio` times as long at another tempo. */
  followTempo(ratio: f64): void {
    const parameters = this.parameters;
    if (this.role() !== Role.Drum) this.allocator.stretch(ratio);
    for (let index = 0; parameters.has(index); index++) parameters.stretchRamp(index, ratio);
    this.invalidatePlan();
  }
}
