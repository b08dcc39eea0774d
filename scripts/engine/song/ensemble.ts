import { clear, type Doubles, type Floats, from } from "../buffers";
import type { Clock } from "../clock";
import { greater, lesser } from "../dsp/math";
import { Master } from "../master";
import { Parameter } from "../protocol";
import { BLOCK_FRAMES, Signal } from "../signal";
import { Bus } from "../voices/bus";
import { Tails } from "../voices/tails";
import type { Voice } from "../voices/voice";
import type { Slot } from "./slot";

function constant(value: f64): Signal {
  const signal = new Signal();
  signal.hold(value);
  return signal;
}

function isWeaker(a: Voice, b: Voice): bool {
  return a.isHeld() === b.isHeld() ? a.startFrame < b.startFrame : b.isHeld();
}

/** A song's slots, mixed and limited together. It knows nothing of the future. */
export class Ensemble {
  slots: Slot[] = [];
  hasDelay: bool = false;
  private readonly bus: Bus = new Bus();
  private readonly tails: Tails;
  private readonly master: Master;

  constructor(private readonly clock: Clock) {
    this.tails = new Tails(clock);
    this.master = new Master(clock, constant(1), constant(0));
  }

  /** The first `kept` slots go on from those of the old engine. */
  install(slots: Slot[], kept: i32, changes: Doubles): void {
    this.slots = slots;
    this.hasDelay = false;
    for (let i = 0; i < slots.length; i++) {
      if (i < kept) slots[i].takeOver(changes);
      if (slots[i].instrument.hasDelay) this.hasDelay = true;
    }
  }

  isSounding(): bool {
    for (let i = 0; i < this.slots.length; i++)
      if (this.slots[i].instrument.bank.isSounding()) return true;
    return this.tails.isActive();
  }

  /** The frame from which all has been silent. */
  silentSince(): f64 {
    let frame = this.tails.endFrame;
    for (let i = 0; i < this.slots.length; i++)
      frame = greater(frame, this.slots[i].instrument.bank.silentSince());
    return frame;
  }

  /** Ends the notes whose time is up and whose serial number is below `serial`. Returns when the next is. */
  releaseExpired(serial: f64): f64 {
    let next = Infinity;
    for (let i = 0; i < this.slots.length; i++) {
      const keyboard = this.slots[i].instrument.keyboard;
      keyboard.releaseExpired(serial);
      next = lesser(next, keyboard.nextEndFrame);
    }
    return next;
  }

  /** Frees the weakest voices of all, until fewer than `limit` sound. */
  makeRoom(limit: i32): void {
    for (;;) {
      let count = 0;
      let victim: Voice | null = null;
      let owner = 0;
      for (let i = 0; i < this.slots.length; i++) {
        const bank = this.slots[i].instrument.bank;
        if (bank.activeCount === 0) continue;
        count += bank.activeCount;
        const voice = bank.voice(bank.weakest());
        if (victim !== null && !isWeaker(voice, victim)) continue;
        victim = voice;
        owner = i;
      }
      if (count < limit) return;
      this.slots[owner].instrument.keyboard.steal();
    }
  }

  lift(): void {
    for (let i = 0; i < this.slots.length; i++) this.slots[i].lift();
  }

  /** Keeps notes and ramps as long in seconds when the sample rate changes by `ratio`. */
  stretch(ratio: f64): void {
    for (let i = 0; i < this.slots.length; i++) {
      this.slots[i].instrument.stretch(ratio);
      this.slots[i].disturb();
    }
  }

  /**
   * Silences every slot, and lets their sound fade. The clock's frame moves on by the fade and
   * `spareFrames`, but not its timeline: that leaves a past in which notes can be started.
   */
  cut(spareFrames: f64): void {
    const clock = this.clock;
    const tails = this.tails;
    const start = clock.frame;
    const wasSounding = this.isSounding();
    for (let done = 0; wasSounding && done < tails.fadeFrames(); done += BLOCK_FRAMES) {
      this.mix(tails.blockAfter(done));
      tails.takeBlock(this.bus, done);
      clock.frame += tails.blockAfter(done);
    }
    for (let i = 0; i < this.slots.length; i++) {
      const slot = this.slots[i];
      slot.instrument.reset();
      slot.instrument.parameters
        .line(Parameter.LayerLevel)
        .postpone(clock.frame - start + spareFrames);
      slot.disturb();
    }
    clock.frame += spareFrames;
    clock.slipFrames -= clock.frame - start;
    if (wasSounding) tails.start();
  }

  dropFade(): void {
    this.tails.drop();
    this.master.reset();
  }

  /** Writes at most a block of stereo pairs to `out`, from frame `offset` on, and moves the clock. */
  render(out: Floats, offset: i32, frames: i32): void {
    if (this.isSounding()) {
      this.mix(frames);
      if (this.tails.isActive()) this.tails.addTo(this.bus, frames);
      this.master.render(this.bus, out, offset, frames);
    } else {
      this.master.reset();
      clear(from(out, 2 * offset), 2 * frames);
    }
    this.clock.frame += frames;
  }

  private mix(frames: i32): void {
    this.bus.clear(frames);
    this.bus.widen(frames);
    for (let i = 0; i < this.slots.length; i++) {
      if (this.slots[i].instrument.bank.isSounding()) this.slots[i].addTo(this.bus, frames);
    }
  }
}
