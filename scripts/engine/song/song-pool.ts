import type { Clock } from "../clock";
import { greater } from "../dsp/math";
import { HEAP } from "../heap";
import { partWord } from "../host";
import { Trait } from "../ops";
import { instrumentBytesAtMost } from "../program";
import { LAST_PARTS, MAX_VOICES, Setup } from "../protocol";
import { VoicePool } from "../voices/pool";
import { Take } from "../voices/takes";
import type { Channel } from "./channel";
import { ChannelInstrument } from "./channel-instrument";
import { NONE, SongHeader, TAKE_BYTES, TAKE_MARGIN_SECONDS, TrackHeader } from "./protocol";
import { programPartOf, songWord } from "./score";

const MAX_INSTRUMENTS: i32 = 2 * MAX_VOICES;

/** A song's pool also makes its instruments and their takes. Those of one channel are kept next to each other. */
export class SongPool extends VoicePool<ChannelInstrument> {
  /** The latest frame at which an instrument that has since been removed fell silent. */
  private removedSilentSince: f64 = 0;
  private takeBytes: f64 = 0;

  constructor(private readonly clock: Clock) {
    super(MAX_INSTRUMENTS);
  }

  find(channel: Channel, route: i32): ChannelInstrument | null {
    for (let i = 0; i < this.instrumentCount; i++) {
      const each = this.at(i);
      if (each.channel === channel && each.route === route && !each.isRetired) return each;
    }
    return null;
  }

  /**
   * Makes the instrument for a route. Returns null if nothing plays that route, or memory is short.
   */
  create(channel: Channel, route: i32): ChannelInstrument | null {
    const setupPart = channel.setupPart(route);
    if (setupPart === NONE) return null;
    const programPart = programPartOf(partWord(setupPart, Setup.GraphId));
    if (this.instrumentCount === MAX_INSTRUMENTS && !this.removeIdleInstrument(null)) return null;
    if (!this.open(instrumentBytesAtMost(programPart, this.clock.highestRate), null)) return null;
    const made = new ChannelInstrument(this.clock, channel, route, programPart, this.maxVoices);
    HEAP.close();
    let place = this.instrumentCount;
    while (place > 0 && this.at(place - 1).channel !== channel) place--;
    this.insert(place > 0 ? place : this.instrumentCount, made);
    return made;
  }

  /**
   * Lets the next hit of a drum play a take, and makes that take if it does not exist and there is
   * room for it.
   */
  prepareTake(owner: ChannelInstrument, velocity: f64): void {
    const takes = owner.voiceList.takes;
    if (takes === null || owner.channel.word(TrackHeader.AllowsTakes) === 0) return;
    const slot = takes.slotFor(velocity * velocity, owner.voiceList.noteVariant);
    takes.isAllowed = true;
    if (takes.slots[slot] !== null) return;
    const heldSeconds = owner.setup[Setup.HeldSeconds];
    const frames = this.clock.framesIn(
      heldSeconds + owner.setup[Setup.TailSeconds] + TAKE_MARGIN_SECONDS,
    );
    const bytes = TAKE_BYTES + owner.voiceBytes + 4.0 * frames;
    if (this.takeBytes + bytes > songWord(SongHeader.TakeBytes) || !HEAP.open(bytes)) return;
    const take = new Take(owner.program, takes.parameters, this.clock.rate, frames as i32);
    const used = HEAP.close();
    take.begin(takes.hitAt(slot), heldSeconds);
    takes.slots[slot] = take;
    owner.takeBytes += used;
    this.takeBytes += used;
  }

  /** Frees a drum's takes. Hits that are playing them end at once. */
  freeTakes(owner: ChannelInstrument): void {
    const voiceList = owner.voiceList;
    const takes = voiceList.takes;
    if (takes === null) return;
    for (let i = voiceList.activeCount - 1; i >= 0; i--)
      if (voiceList.voice(i).recorded !== null) voiceList.cut(i, false);
    for (let i = 0; i < takes.slots.length; i++) {
      if (takes.slots[i] !== null) HEAP.free(takes.slots[i]);
      takes.slots[i] = null;
    }
    this.takeBytes -= owner.takeBytes;
    owner.takeBytes = 0;
  }

  hasInstrumentOn(channel: Channel): bool {
    for (let i = 0; i < this.instrumentCount; i++) if (this.at(i).channel === channel) return true;
    return false;
  }

  /**
   * Removes an instrument, whose sound ends at once. The channel of a removed track is freed with
   * its last instrument.
   */
  remove(index: i32): void {
    const removed = this.at(index);
    const voiceList = removed.voiceList;
    removed.retire();
    this.removedSilentSince = greater(this.removedSilentSince, voiceList.silentSince());
    this.freeTakes(removed);
    this.freeVoices(removed);
    this.instrumentCount--;
    for (let i = index; i < this.instrumentCount; i++) this.instruments[i] = this.at(i + 1);
    const channel = removed.channel;
    HEAP.free(removed);
    if (channel.part === NONE && !this.hasInstrumentOn(channel)) HEAP.free(channel);
  }

  /** Points the instruments at the host's new parts. One whose samples are no longer among them fades out. */
  followParts(): void {
    for (let i = 0; i < this.instrumentCount; i++) {
      const each = this.at(i);
      if (!each.program.hasTrait(Trait.ReadsSamples)) continue;
      const part = programPartOf(each.setup[Setup.GraphId]);
      each.program.part = part !== NONE ? part : each.program.part | LAST_PARTS;
      if (part !== NONE) continue;
      each.retire();
      each.stop();
    }
  }

  isSounding(): bool {
    for (let i = 0; i < this.instrumentCount; i++)
      if (this.at(i).voiceList.isSounding()) return true;
    return false;
  }

  /** Whether a sudden change of this channel's level could be heard. */
  isAudible(channel: Channel): bool {
    for (let i = 0; i < this.instrumentCount; i++)
      if (this.at(i).channel === channel && this.at(i).voiceList.isAudible()) return true;
    return false;
  }

  silentSince(): f64 {
    let frame = this.removedSilentSince;
    for (let i = 0; i < this.instrumentCount; i++)
      frame = greater(frame, this.at(i).voiceList.silentSince());
    return frame;
  }

  protected override removeIdleInstrument(keep: ChannelInstrument | null): bool {
    for (let i = 0; i < this.instrumentCount; i++) {
      if (this.at(i) === keep || this.at(i).voiceList.isSounding()) continue;
      this.remove(i);
      return true;
    }
    return false;
  }
}
