import { VoiceAllocator } from "./allocator";
import type { Note } from "./note";

/** Gives each note a voice of its own. */
export class PolyAllocator extends VoiceAllocator {
  private voiceLimit: i32 = 0;

  override setVoiceLimit(count: i32): void {
    this.voiceLimit = count;
    while (this.voiceList.activeCount > count) this.steal();
  }

  protected override makeRoom(): void {
    if (this.voiceList.activeCount === this.voiceLimit) this.steal();
  }

  protected override startVoiceFor(note: Note, _isTrigger: bool): void {
    this.voiceList.start(note, false);
  }

  protected override releaseVoiceOf(note: Note): void {
    for (let index = 0; index < this.voiceList.activeCount; index++) {
      const voice = this.voiceList.voice(index);
      if (voice.serial === note.serial) voice.release();
    }
  }

  override resume(fadesIn: bool): void {
    if (this.voiceList.activeCount > 0) return;
    for (let index = 0; index < this.heldCount; index++) {
      this.voiceList.start(this.notes[index], fadesIn);
    }
  }
}
