import { Keyboard } from "./keyboard";
import type { Note } from "./note";

/** Gives each note a voice of its own. */
export class PolyKeyboard extends Keyboard {
  private voiceLimit: i32 = 0;

  override setVoiceLimit(count: i32): void {
    this.voiceLimit = count;
    while (this.bank.activeCount > count) this.steal();
  }

  protected override makeRoom(): void {
    if (this.bank.activeCount === this.voiceLimit) this.steal();
  }

  protected override sound(note: Note, _isTrigger: bool): void {
    this.bank.start(note, false);
  }

  protected override damp(note: Note): void {
    for (let index = 0; index < this.bank.activeCount; index++) {
      const voice = this.bank.voice(index);
      if (voice.serial === note.serial) voice.release();
    }
  }

  override resume(fadesIn: bool): void {
    if (this.bank.activeCount > 0) return;
    for (let index = 0; index < this.heldCount; index++) {
      this.bank.start(this.notes[index], fadesIn);
    }
  }
}
