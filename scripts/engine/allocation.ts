import { addressOf, type Doubles, doubles, heapTop } from "./buffers";
import type { Clock } from "./clock";
import { EVENT_WORDS } from "./events";
import { inherit } from "./host";
import type { Parameters } from "./parameters";
import { copyOfDoubles } from "./parts";
import { Program } from "./program";
import { MAX_VOICES, Setup } from "./protocol";
import { Note } from "./voices/note";
import { SharedStage } from "./voices/shared-stage";
import { Voice } from "./voices/voice";

/** How many held notes a mono synth remembers. One more releases the oldest. */
const MONO_KEYS: i32 = 32;

/**
 * Everything of an instrument whose size depends on its settings: the program, the voices, the
 * notes and the event queue. To change those settings, the host builds a second engine while the
 * first plays on, and the second then copies what is live. Objects are made in a fixed order, so a
 * program's voices have the same addresses in both.
 */
export class Allocation {
  program: Program | null = null;
  shared: SharedStage | null = null;
  readonly voices: StaticArray<Voice> = new StaticArray<Voice>(MAX_VOICES);
  readonly notes: StaticArray<Note> = new StaticArray<Note>(MAX_VOICES);
  voiceCount: i32 = 0;
  noteCount: i32 = 0;
  events: Doubles = doubles(0);
  readonly setup: Doubles;
  private programStart: usize = 0;
  private programBytes: usize = 0;
  private voiceBytes: usize = 0;
  /** The distance from the first byte that a voice owns to the `Voice` object itself. */
  private voiceOffset: usize = 0;

  constructor(setupPart: i32) {
    this.setup = copyOfDoubles(setupPart);
  }

  setting(index: i32): f64 {
    return this.setup[index];
  }

  /** Returns how many voices may sound at once, or 0 for a monophonic instrument. */
  voiceLimit(): i32 {
    return this.setting(Setup.VoiceLimit) as i32;
  }

  heldSeconds(): f64 {
    return this.setting(Setup.HeldSeconds);
  }

  build(clock: Clock, parameters: Parameters, programPart: i32): void {
    this.programStart = heapTop();
    const program = new Program(programPart, parameters);
    this.program = program;
    if (program.sums.length > 0) this.shared = new SharedStage(program, clock, parameters);
    this.programBytes = heapTop() - this.programStart;

    this.voiceCount = this.setting(Setup.Voices) as i32;
    for (let i = 0; i < this.voiceCount; i++) {
      const start = heapTop();
      this.voices[i] = new Voice(program, clock, parameters);
      this.voiceOffset = addressOf(this.voices[i]) - start;
      this.voiceBytes = heapTop() - start;
    }
    // A song's instrument starts with no voices, and gets them from the pool.
    const mostVoices = this.voiceCount > 0 ? this.voiceCount : this.voiceLimit();
    this.noteCount = this.voiceLimit() > 0 ? mostVoices : MONO_KEYS;
    for (let i = 0; i < this.noteCount; i++) this.notes[i] = new Note();
    this.events = doubles((this.setting(Setup.Events) as i32) * EVENT_WORDS);
  }

  /**
   * Returns the address at which the last sounding voice ends, or the end of the program if none
   * sounds.
   */
  liveEnd(): usize {
    let count = this.voiceCount;
    while (count > 0 && this.voices[count - 1].endFrame < Infinity) count--;
    if (count === 0) return this.programStart + this.programBytes;
    return addressOf(this.voices[count - 1]) - this.voiceOffset + this.voiceBytes;
  }

  inheritProgram(): void {
    inherit(this.programStart, this.programStart, this.programBytes);
  }

  inheritVoice(voice: Voice): void {
    const start = addressOf(voice) - this.voiceOffset;
    let next = start;
    for (let i = 0; i < voice.units.length; i++) next = voice.units[i].inheritSparsely(next);
    inherit(next, next, start + this.voiceBytes - next);
  }
}
