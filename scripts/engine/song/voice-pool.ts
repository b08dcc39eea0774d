import type { Clock } from "../clock";
import { greater } from "../dsp/math";
import { partWord } from "../host";
import { MAX_VOICES, Op, Setup } from "../protocol";
import { Take } from "../voices/takes";
import { Voice } from "../voices/voice";
import type { Channel } from "./channel";
import { ChannelInstrument } from "./channel-instrument";
import { Heap } from "./heap";
import {
  GraphEntry,
  NONE,
  SongHeader,
  SPARE_VOICES,
  TAKE_BYTES,
  TAKE_MARGIN_SECONDS,
} from "./protocol";
import { findGraph, songWord } from "./score";

const MAX_INSTRUMENTS: i32 = 2 * MAX_VOICES;

/**
 * This is the rule of voice stealing: a released voice goes before a held one, and an older one
 * before a newer.
 */
export function isWeaker(
  isHeld: bool,
  startFrame: f64,
  otherIsHeld: bool,
  otherStartFrame: f64,
): bool {
  return isHeld === otherIsHeld ? startFrame < otherStartFrame : otherIsHeld;
}

/** All of a song's instruments and voices, which are made from the heap as notes need them. */
export class VoicePool {
  readonly heap: Heap = new Heap();
  /** The most voices at once. Released voices count too. */
  maxVoices: i32 = 1;
  instrumentCount: i32 = 0;
  /** The latest frame at which an instrument that has since been removed fell silent. */
  private removedSilentSince: f64 = 0;
  /** The instruments of one channel are kept next to each other. */
  private readonly instruments: StaticArray<ChannelInstrument> = new StaticArray<ChannelInstrument>(
    MAX_INSTRUMENTS,
  );
  /** The number of voices that exist, idle ones included. */
  private voiceCount: i32 = 0;
  private takeBytes: f64 = 0;

  constructor(private readonly clock: Clock) {}

  /** @inline */
  at(index: i32): ChannelInstrument {
    return this.instruments[index];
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
    const graph = findGraph(partWord(setupPart, Setup.GraphId));
    if (this.instrumentCount === MAX_INSTRUMENTS && !this.removeIdleInstrument(null)) return null;
    const delayFrames = songWord(graph + GraphEntry.SharedDelaySeconds) * this.clock.highestRate;
    if (
      !this.open(songWord(graph + GraphEntry.InstrumentBytes) + 4.0 * Math.ceil(delayFrames), null)
    )
      return null;
    const programPart = songWord(graph + GraphEntry.ProgramPart) as i32;
    const made = new ChannelInstrument(this.clock, channel, route, programPart, this.maxVoices);
    this.heap.close();
    let place = this.instrumentCount;
    while (place > 0 && this.at(place - 1).channel !== channel) place--;
    if (place === 0) place = this.instrumentCount;
    for (let i = this.instrumentCount++; i > place; i--) this.instruments[i] = this.at(i - 1);
    this.instruments[place] = made;
    return made;
  }

  /**
   * Makes sure that `owner` has a voice for its next note, stealing one if need be. Returns false
   * if memory is short.
   */
  prepareVoice(owner: ChannelInstrument): bool {
    if (owner.isFull()) return true;
    this.stealDownTo(this.maxVoices - 1);
    const instrument = owner.instrument;
    if (instrument.voiceList.hasIdleVoice()) return true;
    if (this.voiceCount >= this.maxVoices + SPARE_VOICES) this.freeIdleVoice(owner);
    if (!this.open(owner.voiceBytes > 0 ? owner.voiceBytes : this.voiceBytesAtMost(owner), owner))
      return instrument.voiceList.hasIdleVoice();
    instrument.voiceList.add(new Voice(owner.program(), this.clock, instrument.parameters));
    owner.voiceBytes = this.heap.close();
    this.voiceCount++;
    return true;
  }

  /**
   * Lets the next hit of a drum play a take, and makes that take if it does not exist and there is
   * room for it.
   */
  prepareTake(owner: ChannelInstrument, velocity: f64): void {
    const takes = owner.instrument.voiceList.takes;
    if (takes === null || !takes.matchesLiveSound(this.clock.frame)) return;
    const slot = takes.slotFor(velocity * velocity, owner.instrument.voiceList.noteVariant);
    takes.isAllowed = true;
    if (takes.slots[slot] !== null) return;
    const heldSeconds = owner.allocation.heldSeconds();
    const frames = this.clock.framesIn(
      heldSeconds + owner.allocation.setting(Setup.TailSeconds) + TAKE_MARGIN_SECONDS,
    );
    const bytes = TAKE_BYTES + this.voiceBytesAtMost(owner) + 4.0 * frames;
    if (this.takeBytes + bytes > songWord(SongHeader.TakeBytes) || !this.heap.open(bytes)) return;
    const take = new Take(owner.program(), takes.parameters, this.clock.rate, frames as i32);
    const used = this.heap.close();
    take.begin(takes.hitAt(slot), heldSeconds);
    takes.slots[slot] = take;
    owner.takeBytes += used;
    this.takeBytes += used;
  }

  /** Frees a drum's takes. Hits that are playing them end at once. */
  freeTakes(owner: ChannelInstrument): void {
    const voiceList = owner.instrument.voiceList;
    const takes = voiceList.takes;
    if (takes === null) return;
    for (let i = voiceList.activeCount - 1; i >= 0; i--)
      if (voiceList.voice(i).recorded !== null) voiceList.cut(i, false);
    for (let i = 0; i < takes.slots.length; i++) {
      if (takes.slots[i] !== null) this.heap.free(takes.slots[i]);
      takes.slots[i] = null;
    }
    this.takeBytes -= owner.takeBytes;
    owner.takeBytes = 0;
  }

  activeVoices(): i32 {
    let count = 0;
    for (let i = 0; i < this.instrumentCount; i++)
      count += this.at(i).instrument.voiceList.activeCount;
    return count;
  }

  stealDownTo(limit: i32): void {
    for (let count = this.activeVoices(); count > limit; count--) this.stealWeakest();
  }

  /**
   * Opens a block of the heap. To make room it frees idle voices and instruments, and then steals
   * voices. It never frees `keep`, and gives up once `keep` has an idle voice.
   */
  open(bytes: f64, keep: ChannelInstrument | null): bool {
    while (!this.heap.open(bytes)) {
      if (this.freeIdleVoice(keep) || this.removeIdleInstrument(keep)) continue;
      if ((keep !== null && keep.instrument.voiceList.hasIdleVoice()) || !this.stealWeakest())
        return false;
    }
    return true;
  }

  /** Opens a block for something that a song cannot play without, and traps if there is no room. */
  openOrFail(bytes: f64): void {
    if (!this.open(bytes, null)) throw new Error("the heap is full");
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
    const voiceList = removed.instrument.voiceList;
    removed.retire();
    this.removedSilentSince = greater(this.removedSilentSince, voiceList.silentSince());
    this.freeTakes(removed);
    this.voiceCount -= voiceList.voiceCount;
    while (voiceList.voiceCount > 0) this.heap.free(voiceList.removeLast());
    this.instrumentCount--;
    for (let i = index; i < this.instrumentCount; i++) this.instruments[i] = this.at(i + 1);
    const channel = removed.channel;
    this.heap.free(removed);
    if (channel.part === NONE && !this.hasInstrumentOn(channel)) this.heap.free(channel);
  }

  /**
   * Points the instruments at the host's new parts. One whose samples are no longer among them is
   * removed.
   */
  followParts(): void {
    for (let i = this.instrumentCount - 1; i >= 0; i--) {
      const program = this.at(i).program();
      if (!program.has(Op.Sampler) && !program.has(Op.SoundFont)) continue;
      const graph = findGraph(this.at(i).allocation.setting(Setup.GraphId));
      if (graph === NONE) this.remove(i);
      else program.part = songWord(graph + GraphEntry.ProgramPart) as i32;
    }
  }

  isSounding(): bool {
    for (let i = 0; i < this.instrumentCount; i++)
      if (this.at(i).instrument.voiceList.isSounding()) return true;
    return false;
  }

  /** Whether a sudden change of this channel's level could be heard. */
  isAudible(channel: Channel): bool {
    for (let i = 0; i < this.instrumentCount; i++)
      if (this.at(i).channel === channel && this.at(i).instrument.voiceList.isAudible())
        return true;
    return false;
  }

  silentSince(): f64 {
    let frame = this.removedSilentSince;
    for (let i = 0; i < this.instrumentCount; i++)
      frame = greater(frame, this.at(i).instrument.voiceList.silentSince());
    return frame;
  }

  private voiceBytesAtMost(owner: ChannelInstrument): f64 {
    const graph = findGraph(owner.allocation.setting(Setup.GraphId));
    const delayFrames = songWord(graph + GraphEntry.DelaySeconds) * this.clock.highestRate;
    return songWord(graph + GraphEntry.VoiceBytes) + 4.0 * Math.ceil(delayFrames);
  }

  /** Steals one voice. Returns false if none is sounding. */
  private stealWeakest(): bool {
    let victim: Voice | null = null;
    let owner = 0;
    for (let i = 0; i < this.instrumentCount; i++) {
      const voiceList = this.at(i).instrument.voiceList;
      if (voiceList.activeCount === 0) continue;
      const voice = voiceList.voice(voiceList.weakest());
      if (
        victim !== null &&
        !isWeaker(voice.isHeld(), voice.startFrame, victim.isHeld(), victim.startFrame)
      )
        continue;
      victim = voice;
      owner = i;
    }
    if (victim !== null) this.at(owner).instrument.allocator.steal();
    return victim !== null;
  }

  /**
   * Frees one idle voice. A monophonic instrument keeps its only voice, since it may restart that
   * without asking the pool.
   */
  private freeIdleVoice(keep: ChannelInstrument | null): bool {
    for (let i = 0; i < this.instrumentCount; i++) {
      const each = this.at(i);
      if (each === keep || each.isMonophonic() || !each.instrument.voiceList.hasIdleVoice())
        continue;
      this.heap.free(each.instrument.voiceList.removeLast());
      this.voiceCount--;
      return true;
    }
    return false;
  }

  private removeIdleInstrument(keep: ChannelInstrument | null): bool {
    for (let i = 0; i < this.instrumentCount; i++) {
      if (this.at(i) === keep || this.at(i).instrument.voiceList.isSounding()) continue;
      this.remove(i);
      return true;
    }
    return false;
  }
}
