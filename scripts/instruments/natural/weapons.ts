import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";
import type { Family } from "../instrument";
import { product, squared } from "../parts/arithmetic";
import {
  bandpass,
  bands,
  breakpoints,
  crackle,
  inRoom,
  lowpass,
  oneShot,
  pink,
  pitchScale,
  wandering,
} from "../parts/effect";
import { hitLevel } from "../parts/struck";
import type { Build, Outputs } from "../preset";

/** The muzzle's blast lasts a few milliseconds. What one hears of a shot is mostly its echoes. */
function gunshot(g: Graph): Outputs {
  const size = g.line("size", 1, 0.5, 2);
  const blast = bands(
    g,
    [
      [0.004, "12 10 8 7 6 5 5 5 6 7 8 9 10 12 15 20"],
      [0.05, "14 13 12 12 12 12 13 14 15 17 19 21 24 27 32 38"],
      [0.2, "30 28 27 26 26 26 27 28 30 32 35 38 42 47 53 60"],
      [0.9, "58 56 55 54 54 55 56 58 61 64 68 73 79 86 94 99"],
    ],
    pitchScale(g, size),
    g.line("brightness", 0, -6, 3),
    size,
  );
  return inRoom(g, product(g, g.tanh(blast), hitLevel(g, 1.1, size), 0.7), 0.25, 1.2, 0.8);
}

/** A shock, a fireball that roars and cools, and the debris that comes down. */
function explosion(usualSize: number): Build {
  return (g) => {
    const [size, debris] = [g.line("size", usualSize, 0.4, 3), g.line("debris", 1, 0, 3)];
    const scale = g.multiply(pitchScale(g), g.curve(size, [0.4, 0.8, 1, 0.55, 3, 0.4]));
    const falling = g.multiply(breakpoints(g, [0, 0, 0.15, 1, 0.7, 0.4, 2, 0], size), debris);
    const level = g.multiply(hitLevel(g, 2.4, size), 0.8);
    const side = (): Input => {
      const roar = bands(
        g,
        [
          [0.01, "8 7 7 7 8 9 10 11 12 13 15 17 19 21 24 28"],
          [0.2, "8 7 7 8 10 12 14 16 18 20 23 26 29 32 36 41"],
          [0.8, "17 17 18 20 22 25 28 31 34 37 40 44 48 52 57 63"],
          [2.2, "42 43 45 48 51 55 59 63 67 71 75 80 85 90 95 99"],
        ],
        scale,
        0,
        size,
      );
      const stones = bandpass(
        g,
        crackle(g, g.multiply(falling, 260)),
        wandering(g, 1800, 0.7, 80),
        0.15,
      );
      return g.multiply(
        g.tanh(g.add(g.multiply(roar, wandering(g, 1, 0.35, 24)), g.multiply(stones, falling))),
        level,
      );
    };
    return [side(), side()];
  };
}

/** Air round something that passes. Its pitch follows the speed, and its level a high power of that. */
function swing(seconds: number, hertz: number, usualEdge: number): Build {
  return (g) => {
    const length = g.divide(seconds, g.line("speed", 1, 0.3, 3));
    const speed = breakpoints(
      g,
      [0, 0.1, 0.25, 0.5, 0.42, 1, 0.55, 0.75, 0.75, 0.35, 1, 0],
      length,
    );
    const hz = product(g, g.add(speed, 0.25), pitchScale(g, g.line("size", 1, 0.4, 2.5)), hertz);
    const body = g.add(
      bandpass(g, pink(g), hz, 0.1),
      g.multiply(lowpass(g, pink(g), g.multiply(hz, 0.3)), 0.6),
    );
    const edge = g.multiply(
      bandpass(g, pink(g), g.multiply(hz, 1.7), 0.7),
      g.line("whistle", usualEdge, 0, 2),
    );
    return g.multiply(g.add(body, edge), product(g, squared(g, speed), g.velocity(), 4));
  };
}

/** A blade is a long free bar, whose modes come in pairs since it is not round. It scrapes as it slides off. */
function swordClash(g: Graph): Input {
  const [scale, ring] = [pitchScale(g, g.line("size", 1, 0.5, 2)), g.line("ring", 1, 0.2, 2)];
  const blade = g.partials(
    g.multiply(scale, 620),
    [
      1, 1.93, 2.76, 3.2, 4.41, 4.46, 5.4, 6.13, 6.2, 7.7, 8.93, 9.02, 10.6, 12.2, 13.34, 15.1,
      17.3, 18.64,
    ],
    [
      0.03, 0.05, 0.07, 0.09, 0.12, 0.08, 0.12, 0.1, 0.08, 0.1, 0.09, 0.07, 0.07, 0.06, 0.06, 0.04,
      0.03, 0.03,
    ],
    [0.4, 0.6, 0.9, 0.8, 1.3, 1.2, 1.1, 1.2, 1, 0.9, 0.8, 0.9, 0.6, 0.5, 0.5, 0.4, 0.3, 0.25],
    0,
    ring,
    0.8,
  );
  const scrape = bands(
    g,
    [
      [0, "- - 34 32 30 28 26 24 22 20 18 16 15 15 16 20"],
      [0.03, "- - 60 58 56 54 50 46 42 38 34 30 28 27 28 32"],
      [0.25, "- - 99 99 96 92 86 80 74 68 62 58 55 54 55 60"],
    ],
    scale,
  );
  return g.multiply(
    g.add(blade, g.multiply(scrape, g.line("scrape", 1, 0, 3))),
    hitLevel(g, 1.3, ring),
  );
}

export const WEAPONS: Family = {
  category: "Weapons",
  instruments: {
    explosion: oneShot(explosion(0.8)),
    explosion_big: oneShot(explosion(1.8)),
    gunshot: oneShot(gunshot),
    sword_clash: oneShot(swordClash),
    sword_swing: oneShot(swing(0.32, 1100, 0.6)),
    whoosh: oneShot(swing(0.75, 1000, 0.1)),
  },
};
