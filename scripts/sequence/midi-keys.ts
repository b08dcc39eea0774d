import { KEYS } from "./midi-numbers";

/**
 * A key that is struck again at less than this share of its velocity does not damp its ringing
 * string.
 */
const SOFT_RESTRIKE = 0.7;
/** After this many soft strikes, the next one damps the key all the same. */
const MOST_RINGING_ON_A_KEY = 4;

export interface KeyListener {
  /** The velocity is from 0 to 1. */
  noteOn(key: number, velocity: number): void;
  /** Ends the key's oldest note. It comes once for each note-off message, when no pedal holds it any longer. */
  noteOff(key: number): void;
  allNotesOff(): void;
}

/** Which notes of one MIDI channel sound, by its keys, its two holding pedals and its mono mode. */
export class MidiKeys {
  /** For each key: how many of its notes are down, and how many only a pedal holds. */
  readonly down = new Int32Array(KEYS);
  private readonly sustained = new Int32Array(KEYS);
  /** For each key: the velocity of its loudest note since it was last damped. */
  private readonly loudest = new Float64Array(KEYS);
  /** 1 for each key that was down when the sostenuto pedal was pressed. */
  private readonly caught = new Uint8Array(KEYS);
  private isSustainDown = false;
  private isSostenutoDown = false;
  /** In mono mode: the keys that are down, oldest first. Only the last one sounds. */
  private stack: { key: number; velocity: number }[] | undefined;

  constructor(private readonly listener: KeyListener) {}

  press(key: number, velocity: number): void {
    const { stack, sustained, loudest } = this;
    if (stack) {
      this.endAll();
      if (stack.push({ key, velocity }) > KEYS) this.down[(stack.shift() as { key: number }).key]--;
    } else if (sustained[key] > 0) {
      if (velocity >= SOFT_RESTRIKE * loudest[key] || sustained[key] >= MOST_RINGING_ON_A_KEY)
        this.damp(key);
    }
    if (sustained[key] === 0 || velocity > loudest[key]) loudest[key] = velocity;
    this.down[key]++;
    this.listener.noteOn(key, velocity);
  }

  lift(key: number): void {
    if (this.down[key] > 0) this.down[key]--;
    if (this.stack && this.liftInMonoMode(this.stack, key)) return;
    if (this.isSustainDown || this.caught[key]) this.sustained[key]++;
    else this.listener.noteOff(key);
  }

  /** Lifts every key. Notes that a pedal holds go on. */
  liftAll(): void {
    const sounding = this.stack?.splice(0).at(-1);
    if (this.stack) this.down.fill(0);
    if (sounding) this.down[sounding.key] = 1;
    if (this.isSustainDown || this.isSostenutoDown) {
      for (let key = 0; key < KEYS; key++) while (this.down[key] > 0) this.lift(key);
    } else {
      this.down.fill(0);
      this.listener.allNotesOff();
    }
  }

  /** Forgets all notes after the listener has stopped. The pedals stay where they are. */
  forget(): void {
    this.down.fill(0);
    this.sustained.fill(0);
    this.stack?.splice(0);
  }

  /** Switches mono mode on or off. Notes that are sounding go on. */
  setMono(isMono: boolean): void {
    this.stack = isMono ? (this.stack ?? []) : undefined;
  }

  setSustain(isDown: boolean): void {
    const isLifted = this.isSustainDown && !isDown;
    this.isSustainDown = isDown;
    if (isLifted) this.dampUnheld();
  }

  setSostenuto(isDown: boolean): void {
    if (isDown === this.isSostenutoDown) return;
    this.isSostenutoDown = isDown;
    for (let key = 0; key < KEYS; key++) this.caught[key] = Number(isDown && this.down[key] > 0);
    if (!this.isSustainDown) this.dampUnheld();
  }

  /**
   * Returns to the previous key if that is still down. Returns false if this is an ordinary
   * note-off.
   */
  private liftInMonoMode(stack: { key: number; velocity: number }[], key: number): boolean {
    const place = stack.findIndex((each) => each.key === key);
    if (place >= 0) stack.splice(place, 1);
    const last = stack.at(-1);
    if (!last) return false;
    if (place === stack.length) {
      this.endAll();
      this.listener.noteOn(last.key, last.velocity);
    }
    return true;
  }

  private endAll(): void {
    this.sustained.fill(0);
    this.listener.allNotesOff();
  }

  private damp(key: number): void {
    for (; this.sustained[key] > 0; this.sustained[key]--) this.listener.noteOff(key);
  }

  private dampUnheld(): void {
    for (let key = 0; key < KEYS; key++)
      if (this.sustained[key] > 0 && !this.caught[key]) this.damp(key);
  }
}
