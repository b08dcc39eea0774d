import type { Clock } from "../clock";
import { greater } from "../dsp/math";
import type { Parameters } from "../parameters";
import type { Program } from "../program";
import { Bus } from "./bus";
import { addPair } from "./chain-pair";
import type { Note } from "./note";
import { Tails } from "./tails";
import { Voice } from "./voice";

/** A program's voices. The sounding ones come first, oldest first; the others cost nothing. */
export class VoiceBank {
  readonly bus: Bus = new Bus();
  activeCount: i32 = 0;
  /** Notes started since the noise seed was set. */
  noiseVariant: i32 = 0;
  private readonly tails: Tails;
  private voices: Voice[] = [];
  private program: Program | null = null;
  private lastVoiceEnd: f64 = 0;

  constructor(
    private readonly clock: Clock,
    private readonly parameters: Parameters,
  ) {
    this.tails = new Tails(clock);
  }

  /** All voices must have been cut. */
  load(program: Program): void {
    const count = this.voices.length;
    this.program = program;
    this.voices = [];
    this.resize(count > 0 ? count : 1);
  }

  /** No more than `count` voices may be active. */
  resize(count: i32): void {
    const program = this.program;
    if (program === null) return;
    while (this.voices.length > count) this.voices.pop();
    while (this.voices.length < count) {
      this.voices.push(new Voice(program, this.clock, this.parameters));
    }
  }

  voice(index: i32): Voice {
    return this.voices[index];
  }

  isFull(): bool {
    return this.activeCount === this.voices.length;
  }

  isSounding(): bool {
    return this.activeCount > 0 || this.tails.isActive();
  }

  /** Whether a sudden change could be heard: a note that starts on this very frame is still silent. */
  hasSoundedVoice(): bool {
    return this.activeCount > 0 && this.voices[0].hasSounded();
  }

  isAudible(): bool {
    return this.hasSoundedVoice() || this.tails.isActive();
  }

  /** The frame from which all has been silent. */
  silentSince(): f64 {
    return greater(this.lastVoiceEnd, this.tails.endFrame);
  }

  start(note: Note, fadesIn: bool): Voice {
    const voice = this.voices[this.activeCount++];
    voice.start(note, this.noiseVariant++, fadesIn);
    return voice;
  }

  /** Frees a voice at once, and lets its sound fade. */
  cut(index: i32): void {
    const voice = this.voices[index];
    if (voice.hasSounded()) this.tails.take(voice, this.bus);
    this.retire(index, this.clock.frame);
  }

  cutAll(): void {
    while (this.activeCount > 0) this.cut(this.activeCount - 1);
  }

  disturb(): void {
    for (let i = 0; i < this.activeCount; i++) this.voices[i].disturb();
  }

  render(frames: i32): void {
    this.bus.clear(frames, this.voices[0].isStereo());
    let index = 0;
    while (index < this.activeCount) {
      if (this.renderPair(index, frames)) {
        index += 2;
        continue;
      }
      const voice = this.voices[index];
      voice.render(this.bus, this.clock.frame, frames);
      if (voice.endFrame < Infinity) this.retire(index, voice.endFrame);
      else index++;
    }
    if (this.tails.isActive()) this.tails.addTo(this.bus, frames);
  }

  private renderPair(index: i32, frames: i32): bool {
    if (index + 1 >= this.activeCount) return false;
    const a = this.voices[index].chainFor(this.clock.frame, frames);
    const b = this.voices[index + 1].chainFor(this.clock.frame, frames);
    return a !== null && b !== null && addPair(a, b, this.bus.left, frames);
  }

  private retire(index: i32, frame: f64): void {
    const voice = this.voices[index];
    this.activeCount--;
    for (let i = index; i < this.activeCount; i++) this.voices[i] = this.voices[i + 1];
    this.voices[this.activeCount] = voice;
    this.lastVoiceEnd = greater(this.lastVoiceEnd, frame);
  }
}
