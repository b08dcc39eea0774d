import { FilterMode, Waveform } from "../../engine/protocol";
import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";
import type { Family } from "../instrument";
import { product, squared, sum } from "../parts/arithmetic";
import {
  bandpass,
  bands,
  breakpoints,
  crackle,
  held,
  heldLevel,
  inRoom,
  lowpass,
  oneShot,
  pink,
  pitchScale,
  wandering,
  white,
} from "../parts/effect";
import { hitLevel } from "../parts/struck";
import type { Outputs } from "../preset";

/** Each channel gets its own noise, so that the sound surrounds the listener. */
function wide(g: Graph, side: () => Input, level: Input): Outputs {
  const [left, right] = ["Left", "Right"].map((title) =>
    g.framed(title, () => g.multiply(side(), level)),
  );
  return [left, right];
}

/** Near drops tick one by one, each with its own ring, over the hiss of the far ones. */
function rain(g: Graph): Outputs {
  const [strength, drops, scale] = [
    g.line("strength", 1, 0.1, 3),
    g.line("drops", 1, 0, 3),
    pitchScale(g),
  ];
  const hiss = wandering(g, strength, 0.12, 0.7);
  return wide(
    g,
    () => {
      const far = bands(g, [[0, "40 39 38 37 36 35 34 33 32 31 30 30 30 31 33 38"]], scale);
      const near = bandpass(
        g,
        crackle(g, g.multiply(strength, 70)),
        wandering(g, 2600, 0.7, 90),
        0.45,
      );
      const patter = bandpass(g, crackle(g, g.multiply(strength, 900)), g.multiply(scale, 4200));
      return g.add(
        g.multiply(far, hiss),
        g.multiply(g.add(g.multiply(near, 11), g.multiply(patter, 2.4)), drops),
      );
    },
    heldLevel(g),
  );
}

/** Gusts raise the level and the pitch together. Edges in the stream shed eddies, which whistle. */
function wind(g: Graph): Outputs {
  const gust = wandering(g, g.line("speed", 1, 0.3, 2.5), g.line("gusts", 0.4, 0, 0.8), 0.7);
  const [hz, howl] = [g.multiply(gust, pitchScale(g)), g.line("howl", 0.25, 0, 1)];
  return wide(
    g,
    () => {
      const rush = lowpass(g, pink(g), g.multiply(hz, 900));
      const buffets = g.multiply(
        lowpass(g, pink(g), 130),
        g.multiply(squared(g, wandering(g, 1, 0.8, 9)), 1.6),
      );
      const leaves = g.multiply(bandpass(g, pink(g), 3500), 0.12);
      const whistle = bandpass(g, pink(g), wandering(g, g.multiply(hz, 620), 0.08, 2), 0.75);
      return g.filter(
        FilterMode.Highpass,
        sum(g, rush, buffets, leaves, g.multiply(whistle, howl)),
        25,
      );
    },
    product(g, heldLevel(g), gust, 2),
  );
}

/** A wave rises, breaks, and runs out as foam, over the roar of those behind it. */
function waves(g: Graph): Outputs {
  const phase = g.phasor(g.divide(1, g.line("period", 5, 2, 12)));
  const [scale, foam] = [pitchScale(g), g.line("foam", 1, 0, 3)];
  const breaker = g.curve(phase, [0, 0.35, 0.15, 0.55, 0.26, 1, 0.45, 0.7, 0.75, 0.4, 1, 0.35]);
  const wash = g.multiply(g.curve(phase, [0, 0.2, 0.2, 0.3, 0.35, 1, 0.6, 0.7, 1, 0.2]), foam);
  return wide(
    g,
    () => {
      const roar = bands(g, [[0, "22 21 20 19 18 17 17 18 20 22 25 28 32 37 43 50"]], scale);
      const fizz = bands(g, [[0, "- - - - - - 36 31 28 26 26 27 28 30 34 40"]], scale);
      return g.add(
        g.multiply(roar, wandering(g, breaker, 0.2, 4)),
        g.multiply(fizz, wandering(g, wash, 0.3, 14)),
      );
    },
    heldLevel(g),
  );
}

/** Flames flutter, sap hisses, and wood snaps. */
function fire(g: Graph): Outputs {
  const [size, snaps] = [g.line("size", 1, 0.3, 3), g.line("crackle", 1, 0, 3)];
  const scale = pitchScale(g);
  return wide(
    g,
    () => {
      const flames = g.multiply(
        lowpass(g, pink(g), g.multiply(scale, 160)),
        wandering(g, g.multiply(size, 0.16), 0.3, 9),
      );
      const hiss = g.multiply(
        bandpass(g, white(g), 4000),
        g.multiply(squared(g, wandering(g, 1, 0.5, 11)), 0.012),
      );
      const pops = bandpass(
        g,
        crackle(g, wandering(g, g.multiply(snaps, 16), 0.9, 4)),
        wandering(g, 2400, 0.7, 60),
        0.15,
      );
      const ticks = g.filter(
        FilterMode.Highpass,
        crackle(g, wandering(g, g.multiply(snaps, 110), 0.9, 7)),
        1800,
      );
      return g.tanh(sum(g, flames, hiss, g.multiply(pops, 12), g.multiply(ticks, 0.9)));
    },
    heldLevel(g),
  );
}

/** A bubble rings at a pitch that rises as it nears the surface. A stream is many of them, of all sizes. */
function bubbles(g: Graph, perSecond: Input, hertz: Input): Input {
  const cycleHertz = wandering(g, perSecond, 0.6, 11);
  const phase = g.phasor(cycleHertz);
  const [pitch, level] = [g.hold(white(g), cycleHertz), g.hold(white(g), cycleHertz)];
  const hz = g.multiply(hertz, g.add(g.add(1, g.multiply(pitch, 0.45)), g.multiply(phase, 0.35)));
  const ring = g.curve(phase, [0, 0, 0.04, 1, 0.25, 0.3, 0.55, 0.05, 0.9, 0]);
  return product(g, g.oscillator(Waveform.Sine, hz), ring, squared(g, level));
}

function stream(g: Graph): Outputs {
  const [flow, scale] = [g.line("flow", 1, 0.3, 2), pitchScale(g, g.line("depth", 1, 0.5, 2))];
  return wide(
    g,
    () => {
      const sizes = [
        [17, 520],
        [29, 900],
        [43, 1500],
        [67, 2600],
      ].map(([perSecond, hertz]) =>
        bubbles(g, g.multiply(flow, perSecond), g.multiply(scale, hertz)),
      );
      const spray = bandpass(
        g,
        crackle(g, g.multiply(flow, 2500)),
        wandering(g, 3000, 0.6, 120),
        0.5,
      );
      return sum(g, ...sizes, g.multiply(spray, 3));
    },
    g.multiply(heldLevel(g), 0.5),
  );
}

/** The slap on the surface, the cavity that closes, and the drops that fall back. */
function splash(g: Graph): Input {
  const size = g.line("size", 1, 0.4, 2.5);
  const scale = pitchScale(g, size);
  const slap = bands(
    g,
    [
      [0, "40 36 32 28 25 23 22 21 21 21 22 23 24 26 30 36"],
      [0.07, "34 32 32 34 36 36 35 34 33 32 32 32 33 35 38 44"],
      [0.2, "46 42 38 34 31 29 27 26 25 24 24 25 26 28 32 38"],
      [0.9, "80 78 76 72 68 64 60 58 56 54 54 54 55 57 60 66"],
    ],
    scale,
    0,
    size,
  );
  const drops = sum(
    g,
    bubbles(g, 21, g.multiply(scale, 600)),
    bubbles(g, 47, g.multiply(scale, 1600)),
  );
  const dropLevel = g.multiply(
    breakpoints(g, [0.03, 0, 0.15, 0.4, 0.5, 0.2, 1.1, 0], size),
    g.line("bubbles", 1, 0, 3),
  );
  return g.multiply(
    g.add(g.multiply(slap, wandering(g, 1, 0.6, 70)), g.multiply(drops, dropLevel)),
    hitLevel(g, 1.2, size),
  );
}

/** The crack comes from the nearest part of the bolt. The rest arrives later, and has lost its highs on the way. */
function thunder(g: Graph): Outputs {
  const [length, tilt] = [
    g.line("length", 1, 0.5, 2),
    g.multiply(g.line("distance", 0.3, 0, 1), -5),
  ];
  const scale = g.multiply(pitchScale(g), 0.5);
  return wide(
    g,
    () => {
      const roll = bands(
        g,
        [
          [0, "40 38 36 34 32 30 29 28 28 28 29 30 32 34 37 41"],
          [0.2, "18 16 15 15 15 16 17 18 20 22 24 27 30 34 39 45"],
          [1.2, "15 14 14 15 17 20 23 27 31 36 41 47 54 62 70 78"],
          [3, "22 22 23 25 29 33 38 44 50 57 64 72 80 88 96 99"],
          [5.5, "44 45 47 51 56 62 68 75 82 90 99 - - - - -"],
        ],
        scale,
        tilt,
        length,
      );
      return g.multiply(roll, wandering(g, wandering(g, 1, 0.6, 3.5), 0.45, 28));
    },
    hitLevel(g, 6, length),
  );
}

/** Each pair of hands is a short burst at a pitch of its own. A few are near, and the rest are one crowd. */
function applause(g: Graph): Outputs {
  const [crowd, scale] = [g.line("crowd", 1, 0.1, 3), pitchScale(g)];
  const clappers = [
    [900, 30],
    [1350, 50],
    [1900, 50],
    [2700, 40],
  ].map(([hertz, perSecond]) => {
    const bursts = lowpass(g, g.abs(g.impulses(g.multiply(crowd, perSecond))), 45);
    return bandpass(
      g,
      g.multiply(bursts, white(g)),
      wandering(g, g.multiply(scale, hertz), 0.3, 40),
      0.33,
    );
  });
  const far = bands(g, [[0, "- - - 52 45 38 32 27 24 24 25 27 30 34 40 48"]], scale);
  const all = g.add(
    g.multiply(g.filter(FilterMode.Highpass, sum(g, ...clappers), 550), 700),
    g.multiply(far, crowd),
  );
  return inRoom(g, g.multiply(all, heldLevel(g)), 0.35, 1.1);
}

/** A syrinx is nearly a pure tone, which sweeps through each syllable. No two syllables are at one pitch. */
function bird(g: Graph): Outputs {
  const syllables = g.line("speed", 8.5, 4, 16);
  const progress = g.phasor(syllables);
  const sweep = g.multiply(
    g.curve(progress, [0, -5, 0.14, 4, 0.3, 2, 0.6, -7, 1, -5]),
    g.line("sweep", 1, 0, 2),
  );
  const semitones = sum(
    g,
    sweep,
    g.multiply(g.hold(white(g), syllables), 2),
    g.multiply(g.drift(140), 0.7),
  );
  const phase = g.phasor(g.transpose(g.multiply(pitchScale(g), 3900), semitones));
  const tone = g.add(g.cos(phase), g.multiply(g.cos(g.multiply(phase, 2)), 0.04));
  const syllable = g.curve(progress, [0, 0, 0.12, 0.8, 0.3, 1, 0.5, 0.3, 0.6, 0]);
  return inRoom(g, product(g, tone, syllable, heldLevel(g)), 0.12, 0.7, 0.3);
}

export const AMBIENCE: Family = {
  category: "Ambience",
  instruments: {
    applause: held(applause, { duration: 3, attack: 0.4, release: 1 }),
    bird: held(bird, { duration: 0.3, attack: 0, release: 0.03, variation: 0.6 }),
    fire: held(fire, { duration: 4, attack: 0.2, release: 0.5 }),
    rain: held(rain, { duration: 4, attack: 0.3, release: 0.6 }),
    thunder: oneShot(thunder),
    water_splash: oneShot(splash),
    water_stream: held(stream, { duration: 4, attack: 0.2, release: 0.5 }),
    waves: held(waves, { duration: 5, attack: 0.5, release: 1.2 }),
    wind: held(wind, { duration: 4, attack: 0.5, release: 1 }),
  },
};
