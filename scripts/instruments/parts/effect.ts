// What the sound effects are made of.

import { FilterMode, Waveform } from "../../engine/protocol";
import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";
import { type InstrumentModel, unmeasured } from "../instrument";
import type { Build, Outputs, Properties } from "../preset";
import { product } from "./arithmetic";
import { HIT_SECONDS } from "./struck";

/** An effect has its own size at middle C, and is smaller or faster at a higher note. */
const USUAL_HERTZ = 261.63;

/** An effect that runs its course, however long its note is held. */
export function oneShot(build: Build, variation = 0.4): InstrumentModel {
  return unmeasured(build, { duration: HIT_SECONDS, frequency: USUAL_HERTZ, variation });
}

/** An effect that goes on while its note is held. */
export function held(build: Build, properties: Properties): InstrumentModel {
  return unmeasured(build, { frequency: USUAL_HERTZ, variation: 0.2, ...properties });
}

/** The ratio by which the note and `variation` move an effect's frequencies. A larger `size` lowers them. */
export function pitchScale(g: Graph, size: Input = 1): Input {
  return g.divide(g.pitch(), product(g, size, USUAL_HERTZ));
}

/** The level of a held effect, between the `attack` and the `release`. */
export function heldLevel(g: Graph): Input {
  return g.multiply(g.envelope(g.property("attack"), 0, 1, g.property("release")), g.velocity());
}

/**
 * Returns a piecewise linear envelope. `points` holds seconds and values alternately, and `length`
 * stretches the time.
 */
export function breakpoints(g: Graph, points: readonly number[], length: Input = 1): Input {
  return g.curve(length === 1 ? g.time() : g.divide(g.time(), length), points);
}

/** A noise whose bands have these attenuations at these seconds, as `noise_bands` takes them. */
export function bands(
  g: Graph,
  spectra: readonly (readonly [seconds: number, attenuations: string])[],
  scale: Input = 1,
  tilt: Input = 0,
  length: Input = 1,
): Input {
  const text = spectra
    .map(([seconds, attenuations]) => `60 ${seconds}: ${attenuations}`)
    .join("\n");
  return g.noise_bands(text, scale, tilt, length);
}

export function white(g: Graph): Input {
  return g.oscillator(Waveform.WhiteNoise, 0);
}

export function pink(g: Graph): Input {
  return g.oscillator(Waveform.PinkNoise, 0);
}

export function lowpass(g: Graph, x: Input, hertz: Input, resonance = 0): Input {
  return g.filter(FilterMode.Lowpass, x, hertz, resonance);
}

export function bandpass(g: Graph, x: Input, hertz: Input, resonance = 0): Input {
  return g.filter(FilterMode.Bandpass, x, hertz, resonance);
}

/** A value that wanders round `centre`, by up to the share `depth`. */
export function wandering(g: Graph, centre: Input, depth: Input, hertz: Input): Input {
  return product(g, centre, g.add(1, g.multiply(g.drift(hertz), depth)));
}

/** Clicks of which most are faint and a few are loud, as those of a fire or of gravel are. */
export function crackle(g: Graph, perSecond: Input): Input {
  const clicks = g.impulses(perSecond);
  return product(g, clicks, clicks, clicks);
}

/**
 * Returns a level that jumps to 1 `hertz` times a second, and dies away within the share `length`
 * of each period.
 */
export function pulses(g: Graph, hertz: Input, length: number): Input {
  return g.curve(g.phasor(hertz), [
    0,
    0,
    0.06 * length,
    1,
    0.3 * length,
    0.4,
    0.6 * length,
    0.12,
    length,
    0,
  ]);
}

/** The sound with its surroundings, which all voices share. The slider `room` is their level. */
export function inRoom(g: Graph, x: Input, level: number, seconds: number, damping = 0.6): Outputs {
  return g.framed("Room, shared by all voices", () => {
    const all = g.sum_voices(x);
    const send = g.multiply(all, g.line("room", level, 0, 1));
    const side = (channel: number): Input => g.add(all, g.reverb(send, seconds, damping, channel));
    return [side(0), side(1)];
  });
}
