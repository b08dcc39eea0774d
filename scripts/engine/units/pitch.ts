import { exp2, lesser } from "../dsp/math";
import { Parameter } from "../protocol";
import { Unit } from "./unit";

/** The voice's note in hertz, with glide, detune and pitch bend. */
export class Pitch extends Unit {
  override plan(now: f64): f64 {
    const voice = this.voice;
    const knot = voice.knot;
    let end = lesser(voice.hertz().knotAfter(now, knot), voice.glideOctaves.knotAfter(now, knot));
    end = lesser(end, voice.parameters.line(Parameter.Detune).knotAfter(now, knot));
    end = lesser(end, voice.parameters.line(Parameter.BendSemitones).knotAfter(now, knot));
    this.out.draw(now, this.hertzAt(now), end, this.hertzAt(end));
    return end;
  }

  private hertzAt(frame: f64): f64 {
    const voice = this.voice;
    const cents = voice.parameters.line(Parameter.Detune).at(frame);
    const semitones = voice.parameters.line(Parameter.BendSemitones).at(frame);
    const octaves = voice.glideOctaves.at(frame) + cents / 1200.0 + semitones / 12.0;
    return voice.hertz().at(frame) * exp2(octaves);
  }
}
