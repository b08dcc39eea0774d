import { SMOOTHING_SECONDS } from "../clock";
import { greater } from "../dsp/math";
import { Parameter } from "../protocol";
import { VoiceAllocator } from "./allocator";
import { Note } from "./note";
import type { Voice } from "./voice";

function droneNote(): Note {
  const note = new Note();
  note.serial = -1;
  note.velocity = 1;
  note.followsFrequency = true;
  return note;
}

/** This note stands for the continuous tone, which sounds whenever no other note is held. */
const DRONE: Note = droneNote();

/** One voice, which plays the newest held note. */
export class MonoAllocator extends VoiceAllocator {
  private isDroning: bool = false;

  protected override makeRoom(): void {
    if (this.heldCount === this.notes.length) this.release(0);
  }

  protected override startVoiceFor(note: Note, isTrigger: bool): void {
    note.followsFrequency = isTrigger;
    if (this.voiceList.activeCount === 0) {
      this.start(note, false);
      return;
    }
    const isLegato = this.parameters.line(Parameter.Legato).target === 1;
    const overlaps = this.heldCount > 1;
    this.voice().moveTo(note, isLegato && !overlaps ? 0.0 : this.glideSeconds());
    if (!(isLegato && overlaps)) this.voice().strike();
  }

  protected override releaseVoiceOf(note: Note): void {
    if (this.voiceList.activeCount === 0 || this.voice().serial !== note.serial) return;
    const next = this.newest();
    if (next === null) this.voice().release();
    else this.voice().moveTo(next, this.glideSeconds());
  }

  override resume(fadesIn: bool): void {
    const note = this.newest();
    if (note !== null && this.voiceList.activeCount === 0) this.start(note, fadesIn);
  }

  override retune(fromHertz: f64, glides: bool): void {
    if (this.voiceList.activeCount === 0) return;
    if (this.heldCount > 0) this.notes[this.heldCount - 1].followsFrequency = true;
    this.voice().state.followsFrequency = true;
    const seconds = greater(glides ? this.glideSeconds() : 0.0, SMOOTHING_SECONDS);
    this.voice().glideFrom(fromHertz, seconds);
  }

  override setDrone(isOn: bool): void {
    if (isOn === this.isDroning) return;
    this.isDroning = isOn;
    if (this.heldCount > 0) {
      this.voice().smooth(this.voice().state.drone, isOn ? 1.0 : 0.0);
    } else {
      const wasAudible = this.voiceList.isAudible();
      this.voiceList.cutAll();
      this.resume(wasAudible);
    }
  }

  private start(note: Note, fadesIn: bool): void {
    const voice = this.voiceList.start(note, fadesIn);
    if (this.isDroning) voice.smooth(voice.state.drone, 1);
  }

  private newest(): Note | null {
    if (this.heldCount > 0) return this.notes[this.heldCount - 1];
    return this.isDroning ? DRONE : null;
  }

  private voice(): Voice {
    return this.voiceList.voice(0);
  }

  private glideSeconds(): f64 {
    return this.parameters.line(Parameter.Glide).at(this.clock.frame);
  }
}
