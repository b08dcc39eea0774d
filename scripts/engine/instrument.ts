import type { Doubles, Floats } from "./buffers";
import { type Clock, SMOOTHING_SECONDS } from "./clock";
import { hertzToNote, noteToHertz } from "./dsp/math";
import type { Listener } from "./listener";
import { Master } from "./master";
import { Parameters } from "./parameters";
import { Program } from "./program";
import { Change, Parameter, Report } from "./protocol";
import { VoiceBank } from "./voices/bank";
import type { Keyboard } from "./voices/keyboard";
import { MonoKeyboard } from "./voices/mono";
import { PolyKeyboard } from "./voices/poly";

/** All that sounds, as it is on the clock's present frame. It knows nothing of the future. */
export class Instrument {
  readonly parameters: Parameters;
  readonly bank: VoiceBank;
  keyboard: Keyboard;
  private poly: PolyKeyboard | null = null;
  private program: Program | null = null;
  private readonly master: Master;
  private wasSounding: bool = false;

  constructor(
    private readonly clock: Clock,
    private readonly listener: Listener,
  ) {
    const parameters = new Parameters(clock);
    const bank = new VoiceBank(clock, parameters);
    const amplitude = parameters.line(Parameter.Amplitude);
    this.parameters = parameters;
    this.bank = bank;
    this.keyboard = new MonoKeyboard(bank, clock, parameters, listener);
    this.master = new Master(clock, amplitude, parameters.line(Parameter.Pan));
  }

  load(words: Doubles, recordings: Floats): void {
    const wasAudible = this.bank.isAudible();
    const program = new Program(words, recordings);
    this.bank.cutAll();
    program.link(this.parameters);
    this.restart(program, wasAudible);
  }

  /** The first call, which must come before any note, makes the instrument polyphonic. */
  setVoiceLimit(count: i32): void {
    let poly = this.poly;
    if (poly === null)
      poly = new PolyKeyboard(this.bank, this.clock, this.parameters, this.listener);
    this.poly = poly;
    this.keyboard = poly;
    poly.setVoiceLimit(count);
  }

  setSampleRate(rate: f64): void {
    const ratio = rate / this.clock.rate;
    const program = this.program;
    this.clock.setRate(rate);
    this.parameters.stretch(ratio);
    for (let i = 0; i < this.bank.activeCount; i++) {
      this.bank.voice(i).state.glideOctaves.stretch(this.clock.frame, ratio);
    }
    this.bank.disturb();
    // Delay lines are sized in frames.
    if (program === null || !program.hasDelay) return;
    const wasAudible = this.bank.isAudible();
    this.bank.cutAll();
    this.restart(program, wasAudible);
  }

  noteOn(serial: f64, key: f64, velocity: f64): void {
    this.keyboard.press(serial, key, noteToHertz(key), velocity, false);
  }

  trigger(serial: f64, velocity: f64): void {
    const hertz = this.parameters.value(Parameter.Frequency);
    this.keyboard.press(serial, hertzToNote(hertz), hertz, velocity, true);
  }

  stop(): void {
    this.bank.cutAll();
    this.keyboard.releaseAll();
    this.keyboard.setDrone(false);
    this.parameters.haltRamps();
  }

  set(index: i32, value: f64, change: Change): void {
    const fromHertz = change === Change.Retune ? this.leadHertz() : 0.0;
    // Fading tails are past the voices' parameters, but not past the master's.
    const isMaster = index === Parameter.Amplitude || index === Parameter.Pan;
    const isHeard = isMaster ? this.bank.isAudible() : this.bank.hasSoundedVoice();
    this.parameters.set(
      index,
      value,
      change === Change.Smooth && isHeard ? SMOOTHING_SECONDS : 0.0,
    );
    if (change === Change.Retune) this.keyboard.retune(fromHertz, true);
    if (index === Parameter.NoiseSeed) this.bank.noiseVariant = 0;
    this.bank.disturb();
  }

  ramp(index: i32, target: f64, seconds: f64): void {
    const fromHertz = this.leadHertz();
    this.parameters.ramp(index, target, seconds);
    if (index === Parameter.Frequency) this.keyboard.retune(fromHertz, false);
    this.bank.disturb();
  }

  /** Writes at most a block of stereo pairs to `out`, from frame `offset` on, and moves the clock. */
  render(out: Floats, offset: i32, frames: i32): void {
    if (this.bank.isSounding()) {
      this.bank.render(frames);
      this.master.render(this.bank.bus, out, offset, frames);
    } else {
      out.fill(0, 2 * offset, 2 * (offset + frames));
    }
    this.clock.frame += frames;
    this.noticeSilence();
  }

  /** Call after anything that may start or end the sound. */
  noticeSilence(): void {
    const isSounding = this.bank.isSounding();
    if (this.wasSounding && !isSounding) {
      this.master.reset();
      this.listener.hear(Report.Finished, this.clock.secondsAt(this.bank.silentSince()), 0);
    }
    this.wasSounding = isSounding;
  }

  private restart(program: Program, fadesIn: bool): void {
    this.program = program;
    this.bank.load(program);
    this.keyboard.resume(fadesIn);
  }

  private leadHertz(): f64 {
    return this.bank.activeCount > 0 ? this.bank.voice(0).hertzNow() : 0.0;
  }
}
