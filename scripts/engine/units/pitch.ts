import { exp2, greater, lesser, noteToHertz } from "../dsp/math";
import { Parameter } from "../protocol";
import type { Signal } from "../signal";
import { Draw, type VoiceState } from "../voices/state";
import { Unit } from "./unit";

const SEMITONES_AT_FULL_VARIATION: f64 = 2.0;
/**
 * This is added before rounding, so that an arpeggio step that is due on a frame does not slip to
 * the next.
 */
const TIE_BREAK_STEPS: f64 = 1e-7;
const VIBRATO_HERTZ: f64 = 5.5;
const C4_HERTZ: f64 = noteToHertz(60);

/** The voice's note in hertz, with glide, detune, MIDI's bend and vibrato, variation and the arpeggio. */
export class Pitch extends Unit {
  /** The number of arpeggio steps that had passed at `stepFrame`. */
  private steps: f64 = 0;
  private stepFrame: f64 = 0;
  private stepsPerFrame: f64 = 0;
  private stepSemitones: f64 = 0;
  private startFrame: f64 = 0;

  override reset(now: f64): void {
    this.startFrame = now;
    this.noteOn(now);
  }

  override noteOn(now: f64): void {
    this.steps = TIE_BREAK_STEPS;
    this.stepFrame = now;
  }

  override plan(now: f64): f64 {
    const voice = this.voice;
    const nextTick = voice.nextTick;
    let end = lesser(
      voice.hertz().tickAfter(now, nextTick),
      voice.glideOctaves.tickAfter(now, nextTick),
    );
    end = lesser(end, voice.parameters.line(Parameter.Detune).tickAfter(now, nextTick));
    end = lesser(end, voice.parameters.line(Parameter.BendSemitones).tickAfter(now, nextTick));
    end = lesser(end, voice.parameters.line(Parameter.Variation).tickAfter(now, nextTick));
    if (!voice.parameters.line(Parameter.VibratoSemitones).isZero(now)) end = lesser(end, nextTick);
    end = lesser(end, this.planArpeggio(now));
    this.out.draw(now, this.hertzAt(now), end, this.hertzAt(end));
    return end;
  }

  /**
   * Returns the offset from the note's pitch, without MIDI's bend and vibrato. A SoundFont applies
   * those through its modulators.
   */
  ownCentsAt(frame: f64): f64 {
    const voice = this.voice;
    const variation = voice.parameters.line(Parameter.Variation).at(frame);
    this.planArpeggio(frame);
    const flatness =
      variation > 0 ? variation * SEMITONES_AT_FULL_VARIATION * voice.draw(Draw.Flatness) : 0.0;
    const cents = voice.parameters.line(Parameter.Detune).at(frame);
    return cents + 100.0 * (this.stepSemitones - flatness) + 1200.0 * voice.glideOctaves.at(frame);
  }

  /** Finds the present step of the arpeggio, and returns the frame until which it lasts. */
  private planArpeggio(now: f64): f64 {
    const parameters = this.voice.parameters;
    const length = parameters.line(Parameter.ArpeggioLength).target;
    const rate = parameters.line(Parameter.ArpeggioRate);
    this.steps += (now - this.stepFrame) * this.stepsPerFrame;
    this.stepFrame = now;
    this.stepsPerFrame = 0;
    this.stepSemitones = 0;
    if (length === 0) return Infinity;

    const step = Math.floor(this.steps);
    const loops = parameters.line(Parameter.ArpeggioLoops).target === 1;
    const index = loops ? step - length * Math.floor(step / length) : lesser(step, length - 1.0);
    this.stepSemitones = parameters.arpeggio[index as i32];
    if (!loops && step >= length - 1.0) return Infinity;
    this.stepsPerFrame = rate.at(now) / this.voice.clock.rate;
    const framesLeft = greater(Math.ceil((step + 1.0 - this.steps) / this.stepsPerFrame), 1);
    return lesser(now + framesLeft, rate.tickAfter(now, this.voice.nextTick));
  }

  private hertzAt(frame: f64): f64 {
    const voice = this.voice;
    const cents = voice.parameters.line(Parameter.Detune).at(frame);
    const variation = voice.parameters.line(Parameter.Variation).at(frame);
    let semitones = voice.parameters.line(Parameter.BendSemitones).at(frame) + this.stepSemitones;
    if (variation > 0)
      semitones -= variation * SEMITONES_AT_FULL_VARIATION * voice.draw(Draw.Flatness);
    const vibrato = voice.parameters.line(Parameter.VibratoSemitones).at(frame);
    if (vibrato !== 0) {
      const cycles = (VIBRATO_HERTZ * (frame - this.startFrame)) / voice.clock.rate;
      semitones += vibrato * Math.sin(2.0 * Math.PI * cycles);
    }
    const octaves = voice.glideOctaves.at(frame) + cents / 1200.0 + semitones / 12.0;
    return voice.hertz().at(frame) * exp2(octaves);
  }
}

/** How far a pitch is above C4, times an amount. Both are lines. */
export class Octaves extends Unit {
  constructor(
    voice: VoiceState,
    private readonly hertz: Signal,
    private readonly amount: Signal,
  ) {
    super(voice);
  }

  override plan(now: f64): f64 {
    const nextTick = this.voice.nextTick;
    let end = this.amount.tickAfter(now, nextTick);
    if (this.amount.isZero(now)) {
      this.out.draw(now, 0, end, 0);
    } else {
      end = lesser(end, this.hertz.tickAfter(now, nextTick));
      this.out.draw(now, this.octavesAt(now), end, this.octavesAt(end));
    }
    return end;
  }

  private octavesAt(frame: f64): f64 {
    return this.amount.at(frame) * Math.log2(this.hertz.at(frame) / C4_HERTZ);
  }
}
