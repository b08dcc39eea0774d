import { HEAP } from "../heap";
import type { Instrument } from "../instrument";
import { MAX_VOICES, SPARE_VOICES } from "../protocol";
import { Voice } from "./voice";

/** This is the rule of voice stealing: a released voice goes before a held one, and an older one before a newer. */
export function isWeaker(
  isHeld: bool,
  startFrame: f64,
  otherIsHeld: bool,
  otherStartFrame: f64,
): bool {
  return isHeld === otherIsHeld ? startFrame < otherStartFrame : otherIsHeld;
}

/** The voices of an engine's instruments, which are made from the heap as notes need them. */
export class VoicePool<Member extends Instrument> {
  /** The most voices at once. Released voices count too. */
  maxVoices: i32 = MAX_VOICES;
  instrumentCount: i32 = 0;
  protected readonly instruments: StaticArray<Member>;
  /** The number of voices that exist, idle ones included. */
  private voiceCount: i32 = 0;

  constructor(capacity: i32) {
    this.instruments = new StaticArray<Member>(capacity);
  }

  /** @inline */
  at(index: i32): Member {
    return this.instruments[index];
  }

  insert(place: i32, instrument: Member): void {
    for (let i = this.instrumentCount++; i > place; i--) this.instruments[i] = this.at(i - 1);
    this.instruments[place] = instrument;
  }

  /** Makes sure that `owner` has a voice for its next note, stealing one if need be. Returns false if memory is short. */
  prepareVoice(owner: Member): bool {
    if (owner.isFull()) return true;
    this.stealDownTo(this.maxVoices - 1);
    return owner.voiceList.hasIdleVoice() || this.addVoice(owner);
  }

  /** Gives `owner` one more idle voice. Returns false if it has none, and memory is short. */
  addVoice(owner: Member): bool {
    if (this.voiceCount >= this.maxVoices + SPARE_VOICES) this.freeIdleVoice(owner);
    if (!this.open(owner.voiceBytes, owner)) return owner.voiceList.hasIdleVoice();
    owner.voiceList.add(new Voice(owner.program, owner.clock, owner.parameters));
    owner.voiceBytes = HEAP.close();
    this.voiceCount++;
    return true;
  }

  /** Frees all of an instrument's voices. Any that still sound end at once. */
  freeVoices(owner: Member): void {
    this.voiceCount -= owner.voiceList.voiceCount;
    while (owner.voiceList.voiceCount > 0) HEAP.free(owner.voiceList.removeLast());
  }

  activeVoices(): i32 {
    let count = 0;
    for (let i = 0; i < this.instrumentCount; i++) count += this.at(i).voiceList.activeCount;
    return count;
  }

  stealDownTo(limit: i32): void {
    for (let count = this.activeVoices(); count > limit; count--) this.stealWeakest();
  }

  /**
   * Opens a block of the heap. To make room it frees idle voices and instruments, and then steals
   * voices. It never frees `keep`, and gives up once `keep` has an idle voice.
   */
  open(bytes: f64, keep: Member | null): bool {
    while (!HEAP.open(bytes)) {
      if (this.freeIdleVoice(keep) || this.removeIdleInstrument(keep)) continue;
      if ((keep !== null && keep.voiceList.hasIdleVoice()) || !this.stealWeakest()) return false;
    }
    return true;
  }

  /** Opens a block for something that the engine cannot play without, and traps if there is no room. */
  openOrFail(bytes: f64): void {
    if (!this.open(bytes, null)) throw new Error("the heap is full");
  }

  /** Returns false if no instrument can be removed. A synth always keeps its only one. */
  protected removeIdleInstrument(_keep: Member | null): bool {
    return false;
  }

  /** Steals one voice. Returns false if none is sounding. */
  private stealWeakest(): bool {
    let victim: Voice | null = null;
    let owner = 0;
    for (let i = 0; i < this.instrumentCount; i++) {
      const voiceList = this.at(i).voiceList;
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
    if (victim !== null) this.at(owner).allocator.steal();
    return victim !== null;
  }

  /** Frees one idle voice. A monophonic instrument keeps its only voice, since it may restart that without asking the pool. */
  private freeIdleVoice(keep: Member | null): bool {
    for (let i = 0; i < this.instrumentCount; i++) {
      const each = this.at(i);
      if (each === keep || each.isMonophonic() || !each.voiceList.hasIdleVoice()) continue;
      HEAP.free(each.voiceList.removeLast());
      this.voiceCount--;
      return true;
    }
    return false;
  }
}
