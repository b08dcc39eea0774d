import fc from "fast-check";
import { jsfxr, sfxr } from "jsfxr";
import { describe, expect, test } from "vitest";
import { InputError } from "../../scripts/checks";
import { renderPatch } from "../../scripts/control/offline";
import { nextRandom, scramble } from "../../scripts/engine/dsp/noise";
import { fromSfxr } from "../../scripts/formats/patch-file";
import { channel, decibels, spectrum } from "../../tools/spectrum";
import { errorDecibels, peakOf, pitchOf, rmsOf } from "../support/sound";

const GENERATORS =
  "pickupCoin laserShoot explosion powerUp hitHurt jump blipSelect synth tone click random".split(
    " ",
  );
const SFXR_RATE = 44100;
const NOISE = 3;

function withSeed(seed, work) {
  const { random } = Math;
  let state = scramble(seed, 0);
  Math.random = () => {
    state = nextRandom(state);
    return (state >>> 0) / 2 ** 32;
  };
  try {
    return work();
  } finally {
    Math.random = random;
  }
}

/** Quiet enough to stay clear of the limiter. */
const generated = (name, seed) => withSeed(seed, () => sfxr.generate(name, { sound_vol: 0.05 }));
/** For a stage of no length jsfxr divides by zero, and gives one frame of silence. */
const theirs = (sound, seed = 1) =>
  Float32Array.from(
    withSeed(seed, () => new jsfxr.SoundEffect(sound).getRawBuffer().normalized),
    (x) => x || 0,
  );
const ours = (data, rate = SFXR_RATE, changes = {}) =>
  channel(renderPatch({ ...fromSfxr(data), ...changes }, rate));
const sounds = (name, count) =>
  Array.from({ length: count }, (_, seed) => generated(name, seed + 1));

/** The power in each octave from 250 to 8000 Hz. */
function octaves(samples, rate) {
  const size = 2 ** Math.ceil(Math.log2(samples.length));
  const powers = Array(5).fill(0);
  spectrum(Float32Array.from({ length: size }, (_, i) => samples[i] ?? 0)).forEach((level, bin) => {
    const octave = Math.floor(Math.log2((bin * rate) / size / 250));
    if (octave in powers) powers[octave] += (level * level * size) / rate;
  });
  return powers;
}

describe.each(GENERATORS)("jsfxr's %s", (name) => {
  test("has its length, and all but noise its very samples", () => {
    for (const sound of sounds(name, name === "random" ? 60 : 12)) {
      const [expected, heard] = [theirs(sound), ours(JSON.stringify(sound))];
      expect(heard.length - expected.length).toBeGreaterThanOrEqual(0);
      expect(heard.length - expected.length).toBeLessThan(0.01 * SFXR_RATE);
      if (sound.wave_type !== NOISE && peakOf(expected) > 1e-5)
        expect(
          errorDecibels(
            heard.map((x, i) => (expected[i] === 0 ? 0 : x)),
            expected,
          ),
          JSON.stringify(sound),
        ).toBeLessThan(-60);
    }
  });

  test.each([22050, 48000, 96000])("has its length and its spectrum at %i Hz", (rate) => {
    const [expected, heard] = [Array(5).fill(0), Array(5).fill(0)];
    for (const sound of sounds(name, 8)) {
      // Two short bursts of noise differ by chance, so those are drawn many times.
      const draws =
        sound.wave_type === NOISE ? Math.min(Math.ceil(1e5 / theirs(sound).length), 200) : 1;
      for (let seed = 1; seed <= draws; seed++) {
        const [a, b] = [
          theirs(sound, seed),
          ours(JSON.stringify(sound), rate, { noise_seed: seed }),
        ];
        expect(Math.abs(b.length / rate - a.length / SFXR_RATE)).toBeLessThan(0.015);
        for (const [octave, power] of octaves(a, SFXR_RATE).entries())
          expected[octave] += power / draws;
        for (const [octave, power] of octaves(b, rate).entries()) heard[octave] += power / draws;
      }
    }
    const audible = Math.max(...expected) / 1e4;
    for (const [octave, power] of expected.entries())
      expect(Math.abs(decibels((heard[octave] + audible) / (power + audible)) / 2)).toBeLessThan(
        1.5,
      );
  });
});

test("a code, a link and the JSON are one sound", () => {
  for (const sound of sounds("random", 20)) {
    const code = sound.toB58();
    const json = JSON.stringify({ ...sfxr.b58decode(code), sound_vol: 0.5 });
    const lines = ({ graph: _, ...rest }) => rest;
    for (const data of [code, ` https://sfxr.me/#${code}\n`, Buffer.from(json)])
      expect(lines(fromSfxr(data))).toEqual(lines(fromSfxr(json)));
  }
});

test("a lower sample rate takes means, as jsfxr does", () => {
  const sound = Object.assign(generated("laserShoot", 3), { sample_rate: 11025 });
  expect(errorDecibels(ours(JSON.stringify(sound), 11025), theirs(sound))).toBeLessThan(-60);
});

test("it is a live patch: its frequency, its amplitude and its sliders apply", () => {
  const tone = JSON.stringify(generated("tone", 1));
  const middle = (changes) => ours(tone, 48000, changes).slice(4800, 24000);
  expect(pitchOf(middle({}))).toBeCloseTo(440, -0.5);
  expect(pitchOf(middle({ frequency: 660 })) / pitchOf(middle({}))).toBeCloseTo(1.5, 2);
  expect(rmsOf(middle({ amplitude: 0.25 })) / rmsOf(middle({}))).toBeCloseTo(0.5, 3);
  expect(pitchOf(middle({ "lines/start_frequency": 0.5 }))).toBeCloseTo((8 * SFXR_RATE) / 398, 0);
});

describe("a file of sfxr", () => {
  /** A sawtooth at the slider 0.5, held for 25000 frames, with the filter open. */
  function file(version) {
    const floats = (...values) => Buffer.from(Float32Array.from(values).buffer);
    const since = (first, ...values) => floats(...(version >= first ? values : []));
    return Buffer.concat([
      Buffer.from(Int32Array.of(version, 1).buffer),
      since(102, 0.25),
      floats(0.5, 0, 0),
      since(101, 0),
      floats(0, 0, 0, 0, 0, 0, 0.5, 0, 0),
      Buffer.alloc(1),
      floats(0, 1, 0, 0, 0, 0, 0, 0),
      since(101, 0, 0),
    ]);
  }

  test.each([
    [100, 0.5],
    [101, 0.5],
    [102, 0.25],
  ])(
    "in version %i has a plain sawtooth, at a level that follows its volume",
    (version, volume) => {
      const samples = ours(file(version));
      expect(samples.length / 25000).toBeCloseTo(1, 1);
      const steady = samples.slice(2000, 22000);
      expect(pitchOf(steady, SFXR_RATE)).toBeCloseTo((8 * SFXR_RATE) / 398, 0);
      expect(rmsOf(steady) / ((0.8 * volume) / Math.sqrt(3))).toBeCloseTo(1, 1);
      const falling = steady.filter((sample, i) => sample < steady[i - 1]).length;
      expect(falling / steady.length).toBeGreaterThan(0.9);
    },
  );

  test("that is cut anywhere is refused", () => {
    expect(file(102).length).toBe(105);
    for (let size = 0; size < 105; size++)
      expect(() => fromSfxr(file(102).subarray(0, size))).toThrow(InputError);
  });

  test("that is damaged is refused, or plays within -1 to 1", () => {
    let played = 0;
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(104), fc.nat(255)), { maxLength: 6 }), (edits) => {
        const bytes = file(102);
        for (const [at, value] of edits) bytes[at] = value;
        try {
          expect(peakOf(ours(bytes, 8000))).toBeLessThanOrEqual(1);
          played++;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }),
      { seed: 1, numRuns: 150 },
    );
    expect(played).toBeGreaterThan(30);
  });
});

test.each([
  ["", "a link, a code or JSON"],
  ["https://sfxr.me/#0OIl", "a link, a code or JSON"],
  ["{", "cannot be parsed"],
  ['{"name": 1}', "none of its fields"],
  ['{"p_base_freq": "high"}', "p_base_freq"],
  ['{"p_base_freq": 0.3, "wave_type": 7}', "wave_type"],
  [7, "a string or bytes"],
])("%j is refused", (data, words) => expect(() => fromSfxr(data)).toThrow(words));
