import { describe, expect, test } from "vitest";
import { generatePatch, Kind, mutatePatch, renderPatch } from "../../scripts/index";
import { channel, loudness, spectrum } from "../../tools/spectrum";
import { graphOf, peakOf, RATE } from "../support/sound";

const SEEDS = Array.from({ length: 40 }, (_, i) => i ** 9);
const WINDOW = 1024;

/** By the first good match of the wave with itself, at a share of its length. */
function pitchAt(samples, share) {
  const start = Math.floor(share * (samples.length - 2 * WINDOW));
  let sum = 0;
  let last = 1;
  for (let lag = 1; lag < WINDOW; lag++) {
    let difference = 0;
    const span = Math.max(lag, 128);
    for (let i = start; i < start + span; i++)
      difference += (samples[i] - samples[i + lag]) ** 2 / span;
    sum += difference;
    const mismatch = (difference * lag) / sum;
    if (last < 0.3 && mismatch > last) return RATE / (lag - 1);
    last = mismatch;
  }
  return NaN;
}

function brightnessAt(samples, share) {
  const start = Math.floor(share * (samples.length - 4096));
  const powers = spectrum(samples.slice(start, start + 4096), true).map((level) => level ** 2);
  return (
    ((powers.reduce((sum, power, bin) => sum + power * bin, 0) / powers.reduce((a, b) => a + b)) *
      RATE) /
    4096
  );
}

const semitonesGained = (samples, from, to) =>
  12 * Math.log2(pitchAt(samples, to) / pitchAt(samples, from));
const seconds = (samples) => samples.length / RATE;

const IS_TRUE_TO_KIND = {
  Coin: (x) => semitonesGained(x, 0.01, 0.7) > 3.5 && Math.abs(semitonesGained(x, 0.75, 0.9)) < 0.7,
  Laser: (x) => semitonesGained(x, 0.05, 0.8) < -7,
  Explosion: (x) => seconds(x) > 0.5 && brightnessAt(x, 0.9) < 0.7 * brightnessAt(x, 0),
  PowerUp: (x) => semitonesGained(x, 0.005, 0.9) > 7,
  Hit: (x) => seconds(x) < 0.3 && peakOf(x.slice(-x.length / 4)) < 0.4 * peakOf(x),
  Jump: (x) => semitonesGained(x, 0.03, 0.9) > 4,
  Blip: (x) => seconds(x) < 0.2 && Math.abs(semitonesGained(x, 0.4, 0.9)) < 0.7,
  Random: (x) => seconds(x) > 0.1,
};

describe.each(Object.entries(IS_TRUE_TO_KIND))("a generated %s", (name, isTrueToKind) => {
  const patches = SEEDS.map((seed) => generatePatch(Kind[name], seed));

  test("is at the presets' loudness, unclipped, short and true to its kind", () => {
    for (const patch of patches) {
      const pairs = renderPatch(patch);
      const sides = [channel(pairs, 0), channel(pairs, 1)];
      const described = JSON.stringify(patch);
      expect(Math.abs(Math.max(...sides.map(loudness)) + 17), described).toBeLessThan(0.5);
      expect(peakOf(pairs), described).toBeLessThan(0.9);
      expect(seconds(sides[0]), described).toBeLessThan(3);
      expect(isTrueToKind(sides[0]), described).toBe(true);
    }
  });

  test("differs from seed to seed in more than pitch, and follows from its seed", () => {
    expect(
      new Set(patches.map((patch) => `${patch.waveform} ${Object.keys(patch)}`)).size,
    ).toBeGreaterThan(5);
    expect(new Set(patches.map((patch) => patch.duration)).size).toBeGreaterThan(25);
    expect(generatePatch(Kind[name], SEEDS[5])).toEqual(patches[5]);
    expect(generatePatch(Kind[name])).not.toEqual(generatePatch(Kind[name]));
  });
});

describe("a mutation", () => {
  const laser = Object.freeze(generatePatch(Kind.Laser, 1));

  test("stays near, as loud, and with the same things switched on", () => {
    const relative = mutatePatch(laser, 0.1, 2);
    expect(Object.keys(relative)).toEqual(expect.arrayContaining(Object.keys(laser)));
    for (const name of ["frequency", "mod_to_pitch", "decay", "duration"]) {
      expect(relative[name]).not.toBe(laser[name]);
      expect(Math.abs(Math.log2(relative[name] / laser[name]))).toBeLessThan(0.21);
    }
    expect(loudness(channel(renderPatch(mutatePatch(laser, 1, 2))))).toBeCloseTo(
      loudness(channel(renderPatch(laser))),
      0,
    );
    expect(mutatePatch(laser, 0.1, 2)).toEqual(relative);
    expect(mutatePatch(laser, 0, 2)).toEqual(laser);
  });

  test("of a graph moves its lines, within their ranges", () => {
    const graph = graphOf((g) =>
      g.multiply(g.oscillator(0, g.line("hz", 400, 390, 410)), g.envelope(0, 0.1, 0, 0)),
    );
    const values = SEEDS.map((seed) => mutatePatch({ graph }, 0.5, seed)["lines/hz"]);
    expect([Math.min(...values), Math.max(...values)]).toEqual([390, 410]);
  });
});
