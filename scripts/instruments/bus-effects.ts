// The sources of the shipped effects for buses. `npm run presets` writes their files.

import { FilterMode, Waveform } from "../engine/protocol";
import type { Graph } from "../graph/graph";
import type { Input } from "../graph/signal";
import type { Build } from "./preset";

/** A level that follows a sound's peaks, and falls by 60 dB in half a second. */
const FOLLOWER = `(sampleRate) => {
  const fall = Math.exp(-14 / sampleRate);
  let level = 0;
  return (x) => (level = Math.max(Math.abs(x), fall * level));
}`;

/** A loop of tape, which loses highs and saturates on each pass. It holds 1.3 s at 48 kHz. */
const TAPE_LOOP = `(sampleRate) => {
  const tape = new Float32Array(65536);
  const mask = tape.length - 1;
  let head = 0, low = 0, offset = 0;
  return (x, seconds, feedback, hertz) => {
    const lag = Math.min(Math.max(seconds * sampleRate, 1), mask - 1);
    const whole = Math.floor(lag);
    const near = tape[(head - whole) & mask];
    const echo = near + (lag - whole) * (tape[(head - whole - 1) & mask] - near);
    low += (1 - Math.exp((-2 * Math.PI * hertz) / sampleRate)) * (echo - low);
    offset += (200 / sampleRate) * (low - offset);
    const heard = low - offset;
    tape[head] = Math.tanh(x + feedback * heard);
    head = (head + 1) & mask;
    return heard;
  };
}`;

function eachSide(g: Graph, build: (x: Input, channel: number) => Input): [Input, Input] {
  return [build(g.input(0), 0), build(g.input(1), 1)];
}

/** A filter of four poles. */
function steep(g: Graph, mode: FilterMode, x: Input, hertz: Input): Input {
  return g.filter(mode, g.filter(mode, x, hertz), hertz);
}

function space(decaySeconds: number, damping: number, wet: number): Build {
  return (g) => {
    const decay = g.line("seconds", decaySeconds, 0.1, 10);
    const highs = g.line("damping", damping, 0, 1);
    const [level, middle] = [g.line("wet", wet, 0, 1), g.input()];
    return eachSide(g, (x, channel) =>
      g.add(x, g.multiply(g.reverb(middle, decay, highs, channel), level)),
    );
  };
}

export const BUS_EFFECTS: Record<string, Build> = {
  radio(g) {
    const voice = g.input();
    const drive = g.line("grit", 4, 1, 20);
    const band = (x: Input): Input =>
      steep(
        g,
        FilterMode.Lowpass,
        steep(g, FilterMode.Highpass, x, 400),
        g.line("top", 3200, 1000, 6000),
      );
    const driven = g.divide(
      g.tanh(g.multiply(band(voice), drive)),
      g.add(1, g.multiply(drive, 0.3)),
    );
    // The static opens with the voice, as a squelch does, so a silent bus stays silent.
    const squelch = g.clamp(g.multiply(g.code(FOLLOWER, [voice]), 30), 0, 1);
    const noise = g.multiply(g.oscillator(Waveform.WhiteNoise, 0), g.line("static", 0.04, 0, 0.5));
    return band(g.add(driven, g.multiply(noise, squelch)));
  },
  robot(g) {
    const carrier = g.oscillator(Waveform.Sine, g.line("buzz", 55, 10, 400));
    const ringing = g.multiply(g.input(), carrier);
    const metal = g.line("metal", 0.6, 0, 0.9);
    return g.add(
      ringing,
      g.multiply(g.delay(ringing, g.line("tube", 0.008, 0.002, 0.02), metal), metal),
    );
  },
  underwater(g) {
    const cutoff = g.transpose(1200, g.multiply(g.line("depth", 0.5, 0, 1), -30));
    const wobble = g.line("wobble", 0.5, 0, 1);
    return eachSide(g, (x, channel) => {
      const sway = g.multiply(g.oscillator(Waveform.Sine, 0.7 + 0.2 * channel), wobble);
      const hertz = g.multiply(cutoff, g.add(1, g.multiply(sway, 0.35)));
      return g.filter(FilterMode.Lowpass, g.filter(FilterMode.Lowpass, x, hertz, 0.4), hertz);
    });
  },
  wall(g) {
    const thickness = g.line("thickness", 0.5, 0, 1);
    const cutoff = g.transpose(2000, g.multiply(thickness, -48));
    const level = g.transpose(1, g.multiply(thickness, -24));
    const opening = g.line("opening", 0, 0, 1);
    return eachSide(g, (x) =>
      g.mix(g.multiply(g.filter(FilterMode.Lowpass, x, cutoff), level), x, opening),
    );
  },
  tape_echo(g) {
    const wow = g.multiply(
      g.oscillator(Waveform.Sine, 0.8),
      g.multiply(g.line("wow", 0.3, 0, 1), 0.002),
    );
    const seconds = g.add(g.line("time", 0.3, 0.03, 1.3), wow);
    const inputs = [
      g.input(),
      seconds,
      g.line("feedback", 0.5, 0, 0.95),
      g.line("tone", 3000, 500, 10000),
    ];
    const echo = g.multiply(g.code(TAPE_LOOP, inputs), g.line("wet", 0.5, 0, 1));
    return eachSide(g, (x) => g.add(x, echo));
  },
  room: space(0.6, 0.6, 0.3),
  hall: space(2.4, 0.4, 0.35),
};
