import type { Clock } from "../clock";
import { greater } from "../dsp/math";
import type { Parameters } from "../parameters";
import type { Program } from "../program";
import { BLOCK_FRAMES } from "../signal";
import type { Bus } from "./bus";
import { FadeOuts } from "./fade-outs";
import { Note } from "./note";
import { Voice } from "./voice";

/**
 * The steps of a program that come after `sum_voices`. They run as one more voice, which is held for as long
 * as any of the others sounds, and then rings on until it has died away.
 */
export class SharedStage {
  readonly voice: Voice;
  /** For each sum, the fade-outs of voices that were cut. */
  private readonly fadeOuts: FadeOuts[] = [];
  private readonly note: Note = new Note();

  constructor(
    private readonly program: Program,
    private readonly clock: Clock,
    parameters: Parameters,
  ) {
    this.voice = new Voice(program, clock, parameters, true);
    for (let i = 0; i < program.sums.length; i++) this.fadeOuts.push(new FadeOuts(clock));
  }

  isSounding(): bool {
    return this.voice.endFrame === Infinity || this.fadeOuts[0].isActive();
  }

  /** Returns the stage's `cost` if all of its units render. */
  mostCost(): f64 {
    let cost = 0.0;
    for (let i = 0; i < this.voice.units.length; i++) cost += this.voice.units[i].cost();
    return cost;
  }

  /** Call this before the voices render a block. */
  clearSums(first: f64, frames: i32): void {
    this.program.sumsFrame = first;
    for (let i = 0; i < this.fadeOuts.length; i++) this.program.sums[i].clear(frames);
  }

  /** Adds a block to the bus. `voicesEndFrame` is when the last voice ended, or infinity while one sounds. */
  render(bus: Bus, frames: i32, voicesEndFrame: f64, noiseVariant: i32): void {
    if (this.fadeOuts[0].isActive()) this.addFadeOuts(frames);
    this.follow(frames as f64, voicesEndFrame, noiseVariant);
    if (this.voice.endFrame === Infinity) this.voice.render(bus, this.clock.frame, frames);
  }

  skip(frames: f64, voicesEndFrame: f64, noiseVariant: i32): void {
    this.dropFadeOuts();
    this.follow(frames, voicesEndFrame, noiseVariant);
    if (this.voice.endFrame === Infinity) this.voice.skip(this.clock.frame, frames);
  }

  /**
   * Renders the fade-out of a voice that is being cut, as later input to the stage. `bus` is used
   * as scratch space.
   */
  takeFade(voice: Voice, bus: Bus): void {
    const fadeOuts = this.fadeOuts;
    for (let done = 0; done < fadeOuts[0].fadeFrames(); done += BLOCK_FRAMES) {
      const frames = fadeOuts[0].blockAfter(done);
      this.clearSums(this.clock.frame + done, frames);
      voice.render(bus, this.clock.frame + done, frames);
      for (let i = 0; i < fadeOuts.length; i++)
        fadeOuts[i].takeBlock(this.program.sums[i], done, frames);
    }
    for (let i = 0; i < fadeOuts.length; i++) fadeOuts[i].start();
  }

  /** Ends the stage, and leaves its fade in `out`. All voices must have been cut. `bus` is scratch space. */
  cut(out: FadeOuts, bus: Bus): void {
    if (this.voice.endFrame === Infinity) {
      for (let done = 0; done < out.fadeFrames(); done += BLOCK_FRAMES) {
        const frames = out.blockAfter(done);
        this.clearSums(this.clock.frame + done, frames);
        this.addFadeOuts(frames);
        bus.clear(frames);
        this.voice.render(bus, this.clock.frame + done, frames);
        out.takeBlock(bus, done, frames);
      }
      out.start();
    }
    this.stop();
  }

  /** Ends the stage with no fade. */
  stop(): void {
    this.dropFadeOuts();
    if (this.voice.endFrame > this.clock.frame) this.voice.endFrame = this.clock.frame;
  }

  /**
   * Keeps the stage's voice held while there is input during the next `frames`, and releases it
   * where the input ends.
   */
  private follow(frames: f64, voicesEndFrame: f64, noiseVariant: i32): void {
    const voice = this.voice;
    const now = this.clock.frame;
    const inputEndFrame = greater(voicesEndFrame, this.fadeOuts[0].endFrame);
    if (inputEndFrame > now && voice.endFrame < Infinity)
      voice.start(this.note, noiseVariant, false);
    else if (inputEndFrame > now && !voice.isHeld()) voice.strike();
    if (voice.isHeld() && inputEndFrame <= now + frames)
      voice.releaseAt(greater(inputEndFrame, now));
  }

  private addFadeOuts(frames: i32): void {
    for (let i = 0; i < this.fadeOuts.length; i++)
      this.fadeOuts[i].addTo(this.program.sums[i], frames);
  }

  private dropFadeOuts(): void {
    for (let i = 0; i < this.fadeOuts.length; i++) this.fadeOuts[i].drop();
  }
}
