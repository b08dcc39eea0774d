import type { Clock } from "../clock";
import { greater } from "../dsp/math";
import { Bus } from "./bus";
import { FadeOuts } from "./fade-outs";
import { channelsMatch, type Note } from "./note";
import type { SharedStage } from "./shared-stage";
import type { Takes } from "./takes";
import type { Voice } from "./voice";

/**
 * The voices of one instrument. The sounding ones come first, oldest first. The idle ones cost
 * nothing.
 */
export class VoiceList {
  readonly bus: Bus = new Bus();
  activeCount: i32 = 0;
  /** The number of voices, idle ones included. */
  voiceCount: i32 = 0;
  /** The number of notes since the noise seed was set, which seeds each note's variation. */
  noteVariant: i32 = 0;
  /** The number of voices started since the noise seed was set, which seeds each voice's noise. */
  noiseVariant: i32 = 0;
  /** The shared stage, or null if the program has no `sum_voices`. */
  shared: SharedStage | null = null;
  /** The cached hits, or null unless this is a drum that has takes. */
  takes: Takes | null = null;
  private readonly fadeOuts: FadeOuts;
  private readonly voices: StaticArray<Voice>;
  private endsHeldNotes: bool = false;
  /** The frame at which the latest voice ended. */
  lastVoiceEnd: f64 = 0;

  constructor(
    private readonly clock: Clock,
    capacity: i32,
  ) {
    this.fadeOuts = new FadeOuts(clock);
    this.voices = new StaticArray<Voice>(capacity);
  }

  hasIdleVoice(): bool {
    return this.activeCount < this.voiceCount;
  }

  add(voice: Voice): void {
    this.voices[this.voiceCount++] = voice;
  }

  /** Removes the last voice. It must be idle, unless the whole instrument is being freed. */
  removeLast(): Voice {
    return this.voices[--this.voiceCount];
  }

  voice(index: i32): Voice {
    return this.voices[index];
  }

  /** The index of the oldest released voice, or else of the oldest of all. */
  weakest(): i32 {
    for (let index = 0; index < this.activeCount; index++)
      if (!this.voices[index].isHeld()) return index;
    return 0;
  }

  isSounding(): bool {
    return this.activeCount > 0 || this.fadeOuts.isActive() || this.isSharedSounding();
  }

  /** Whether a sudden change could be heard: a note that starts on this very frame is still silent. */
  hasSoundedVoice(): bool {
    return (this.activeCount > 0 && this.voices[0].hasSounded()) || this.isSharedSounding();
  }

  isAudible(): bool {
    return this.hasSoundedVoice() || this.fadeOuts.isActive();
  }

  /** The frame from which all has been silent. */
  silentSince(): f64 {
    const shared = this.shared;
    const sharedEnd = shared !== null && !shared.isSounding() ? shared.voice.endFrame : 0.0;
    return greater(greater(this.lastVoiceEnd, sharedEnd), this.fadeOuts.endFrame);
  }

  start(note: Note, fadesIn: bool): Voice {
    const voice = this.voices[this.activeCount++];
    const takes = this.takes;
    voice.state.endsWhileHeld = this.endsHeldNotes;
    if (takes !== null) takes.start(voice, note, fadesIn);
    else voice.start(note, this.noiseVariant++, fadesIn);
    for (let i = 0; voice.state.exclusiveClass !== 0 && i < this.activeCount - 1; i++) {
      if (this.voices[i].state.exclusiveClass !== voice.state.exclusiveClass) continue;
      this.voices[i].state.isChoked = true;
      this.voices[i].invalidatePlan();
    }
    return voice;
  }

  /** Chooses whether a voice that dies away ends while its note is still held. */
  setEndsHeldNotes(isOn: bool): void {
    this.endsHeldNotes = isOn;
    for (let i = 0; i < this.activeCount; i++) this.voices[i].state.endsWhileHeld = isOn;
  }

  /** Frees a voice at once, and lets its sound fade. */
  cut(index: i32, fades: bool = true): void {
    const voice = this.voices[index];
    const shared = this.shared;
    if (fades && voice.hasSounded()) {
      if (shared !== null) shared.takeFade(voice, this.bus);
      else this.fadeOuts.take(voice, this.bus);
    }
    this.retire(index, this.clock.frame);
  }

  cutAll(): void {
    while (this.activeCount > 0) this.cut(this.activeCount - 1);
    const shared = this.shared;
    if (shared !== null) shared.cut(this.fadeOuts, this.bus);
  }

  cutChannel(channel: i32): void {
    for (let index = this.activeCount - 1; index >= 0; index--) {
      if (channelsMatch(this.voices[index].channel, channel)) this.cut(index);
    }
    if (this.activeCount === 0) this.cutAll();
  }

  /** Frees every voice with no fade, and starts the noise over. */
  reset(): void {
    while (this.activeCount > 0) this.retire(this.activeCount - 1, this.clock.frame);
    this.fadeOuts.drop();
    const shared = this.shared;
    if (shared !== null) shared.stop();
    this.countFrom(0);
  }

  /**
   * Sets the counts of notes and voices, which together with the noise seed decide the next note's
   * random numbers.
   */
  countFrom(variant: i32): void {
    this.noteVariant = variant;
    this.noiseVariant = variant;
  }

  invalidatePlan(): void {
    for (let i = 0; i < this.activeCount; i++) this.voices[i].invalidatePlan();
    const shared = this.shared;
    if (shared !== null) shared.voice.invalidatePlan();
  }

  render(frames: i32): void {
    const shared = this.shared;
    this.bus.clear(frames);
    if (shared !== null) shared.clearSums(this.clock.frame, frames);
    let index = 0;
    while (index < this.activeCount) {
      const voice = this.voices[index];
      voice.render(this.bus, this.clock.frame, frames);
      if (voice.endFrame < Infinity) this.retire(index, voice.endFrame);
      else index++;
    }
    if (shared !== null) shared.render(this.bus, frames, this.voicesEndFrame(), this.noiseVariant);
    if (this.fadeOuts.isActive()) this.fadeOuts.addTo(this.bus, frames);
  }

  skip(frames: f64): void {
    for (let index = this.activeCount - 1; index >= 0; index--) {
      const voice = this.voices[index];
      voice.skip(this.clock.frame, frames);
      if (voice.endFrame < Infinity) this.retire(index, voice.endFrame);
    }
    this.fadeOuts.drop();
    const shared = this.shared;
    if (shared !== null) shared.skip(frames, this.voicesEndFrame(), this.noiseVariant);
  }

  private isSharedSounding(): bool {
    const shared = this.shared;
    return shared !== null && shared.isSounding();
  }

  private voicesEndFrame(): f64 {
    return this.activeCount > 0 ? Infinity : this.lastVoiceEnd;
  }

  private retire(index: i32, frame: f64): void {
    const voice = this.voices[index];
    this.activeCount--;
    for (let i = index; i < this.activeCount; i++) this.voices[i] = this.voices[i + 1];
    this.voices[this.activeCount] = voice;
    this.lastVoiceEnd = greater(this.lastVoiceEnd, frame);
  }
}
