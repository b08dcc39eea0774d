import { FilterMode, Waveform } from "../../engine/protocol";
import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";
import type { Family } from "../instrument";
import { product, sum } from "../parts/arithmetic";
import {
  bandpass,
  bands,
  held,
  heldLevel,
  inRoom,
  lowpass,
  pink,
  pitchScale,
  pulses,
  wandering,
  white,
} from "../parts/effect";
import type { Outputs } from "../preset";

/** Four cylinders fire in turn, never quite alike, into an exhaust pipe that has its own resonances. The valves tick. */
function engine(g: Graph): Input {
  const cycleHertz = wandering(
    g,
    g.multiply(g.divide(g.line("rpm", 850, 500, 7000), 120), pitchScale(g)),
    0.02,
    5,
  );
  const firingHertz = g.multiply(cycleHertz, 4);
  const cylinders = g.curve(g.phasor(cycleHertz), [0, 1, 0.25, 0.7, 0.5, 0.92, 0.75, 0.6, 1, 1]);
  const firing = product(
    g,
    pulses(g, firingHertz, 0.7),
    cylinders,
    g.add(1, g.multiply(g.hold(white(g), firingHertz), 0.2)),
  );
  const gas = g.multiply(firing, g.add(1, g.multiply(pink(g), g.line("roughness", 2.5, 0, 6))));
  const pipe = g.resonators(
    gas,
    g.divide(1, g.line("size", 1, 0.5, 2)),
    [58, 112, 185, 290, 460, 720, 1150],
    [0.5, 0.8, 0.9, 1, 1, 0.9, 0.8],
    [0.1, 0.07, 0.05, 0.035, 0.025, 0.015, 0.008],
  );
  const ticks = g.multiply(
    pulses(g, g.multiply(firingHertz, 2), 0.5),
    wandering(g, 1, 0.6, firingHertz),
  );
  const block = bands(g, [[0, "- - 30 27 25 23 22 21 21 21 22 23 25 28 33 41"]]);
  const valves = g.multiply(block, g.add(g.add(ticks, g.multiply(firing, 0.8)), 0.45));
  const fan = g.multiply(pink(g), 0.12);
  return g.multiply(sum(g, g.filter(FilterMode.Highpass, pipe, 35), valves, fan), heldLevel(g));
}

/** Each blade slaps the wake of the one before. The tail rotor buzzes, and the turbine whines. */
function helicopter(g: Graph): Input {
  const speed = wandering(g, g.multiply(g.line("speed", 1, 0.3, 1.5), pitchScale(g)), 0.01, 1.5);
  const blades = pulses(g, g.multiply(speed, 17), 0.55);
  const wash = g.multiply(
    bands(g, [[0, "18 17 17 18 19 20 22 24 26 29 32 35 39 43 48 55"]]),
    g.add(g.multiply(blades, 1.6), 0.55),
  );
  const slap = g.multiply(bandpass(g, blades, 90), g.line("slap", 1, 0, 3));
  const tail = g.multiply(bandpass(g, pulses(g, g.multiply(speed, 88), 0.5), 260), 0.14);
  const whine = g.multiply(
    bandpass(g, white(g), g.multiply(speed, 5200), 1),
    g.line("turbine", 0.02, 0, 0.1),
  );
  return g.multiply(sum(g, wash, slap, tail, whine), heldLevel(g));
}

/** A horn loudspeaker that wails up and down, with the street's echoes. */
function siren(g: Graph): Outputs {
  const wail = g.curve(
    g.phasor(g.line("speed", 0.28, 0.1, 4)),
    [0, 0, 0.1, 0.5, 0.25, 0.87, 0.45, 1, 0.6, 0.62, 0.8, 0.24, 1, 0],
  );
  const hz = g.transpose(
    g.multiply(pitchScale(g), 680),
    g.multiply(wail, g.line("range", 13, 3, 20)),
  );
  const driver = g.oscillator(Waveform.Square, wandering(g, hz, 0.002, 25), 0, 0.44);
  const horn = lowpass(g, bandpass(g, driver, 1250, 0.1), 3000);
  return inRoom(g, product(g, horn, heldLevel(g), 0.6), 0.6, 1.6);
}

/** A clapper strikes two gongs in turn. Their modes come in close pairs, as those of any bell that is not quite round do. */
function telephone(g: Graph): Outputs {
  const phase = g.phasor(g.line("speed", 20, 10, 30));
  const [scale, ring] = [pitchScale(g), g.line("ring", 1, 0.2, 2)];
  const level = heldLevel(g);
  // The clapper damps a gong as well as striking it.
  const damping = g.curve(level, [0, 1, 0.2, 0.25]);
  const force = product(g, g.oscillator(Waveform.ChipNoise, 20000), level, 16);
  const gong = (hertz: number, at: number): Input => {
    const strokes = g.multiply(g.curve(phase, [at, 0, at + 0.004, 1, at + 0.04, 0]), force);
    const modes = g.resonators(
      strokes,
      g.multiply(scale, hertz),
      [1, 1.004, 2.38, 2.39, 4.1, 4.12, 6.1, 8.3],
      [1.2, 0.9, 1.5, 1.1, 0.9, 0.6, 0.4, 0.2],
      [1.3, 1.2, 0.9, 0.8, 0.5, 0.45, 0.25, 0.15],
      g.multiply(ring, damping),
    );
    return g.add(modes, g.multiply(strokes, 0.012));
  };
  return inRoom(g, g.add(gong(1040, 0), gong(1290, 0.5)), 0.2, 0.4);
}

/** A piezo disc that beeps four times and rests, as an alarm clock does. */
function alarm(g: Graph): Outputs {
  const bars = g.line("speed", 1, 0.4, 3);
  const beep = g.curve(g.phasor(g.multiply(bars, 8)), [0, 0, 0.02, 1, 0.5, 1, 0.53, 0]);
  const group = g.curve(g.phasor(bars), [0.46, 1, 0.48, 0, 0.99, 0, 1, 1]);
  const disc = g.equalizer(
    g.oscillator(Waveform.Square, g.multiply(pitchScale(g), 2048), 0, 0.42),
    4000,
    g.line("brightness", 6, -12, 12),
    2,
  );
  return inRoom(g, product(g, disc, beep, group, heldLevel(g), 0.4), 0.3, 0.4);
}

export const MACHINES: Family = {
  category: "Machines",
  instruments: {
    alarm: held(alarm, { duration: 2.5, attack: 0, release: 0.02, variation: 0 }),
    engine: held(engine, { duration: 3, attack: 0.1, release: 0.4 }),
    helicopter: held(helicopter, { duration: 3, attack: 0.4, release: 0.8 }),
    siren: held(siren, { duration: 3.6, attack: 0.1, release: 0.3 }),
    telephone: held(telephone, { duration: 1.6, attack: 0, release: 0.02, variation: 0 }),
  },
};
