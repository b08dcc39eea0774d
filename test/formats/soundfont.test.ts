import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../scripts/checks";
import { OfflineSynth, renderPatch } from "../../scripts/control/offline";
import { renderSequence } from "../../scripts/control/offline-sequence";
import { Bank, NODE_ARRAYS, prepareVorbis } from "../../scripts/formats/offline-bank";
import { encodeMidi, readMidi } from "../../scripts/formats/sequence-file";
import { readSoundFontFile } from "../../scripts/formats/soundfont/file";
import { openSoundFont, repack } from "../../scripts/formats/soundfont/repack";
import { ROOT } from "../../tools/paths";
import { GENERATORS, soundFont } from "../../tools/soundfont-writer";
import { channel } from "../../tools/spectrum";
import { control, off, on, program, read } from "../support/midi";
import { GATE } from "../support/song";
import { peakOf, pitchOf, RATE } from "../support/sound";
import { SINE, smallSoundFont } from "../support/soundfont";

const load = (bytes) => Bank.loadSoundfontBuffer(bytes);
const hertzOf = (pairs) => Math.round(pitchOf(channel(pairs).slice(0.05 * RATE, 0.3 * RATE)));
const heard = (song, bank) => renderSequence(Object.assign(song, { bank, reverb: 0 }));
const oneZone = (sample, zone = {}) =>
  soundFont({
    presets: [{ zones: [{ instrument: 0 }] }],
    instruments: [{ zones: [{ sample: 0, ...zone }] }],
    samples: [sample],
  });

test("its presets are listed, and what it lacks falls back to variation and kit 0", () => {
  const bank = load(smallSoundFont());
  expect(bank.getPrograms()).toEqual([
    { program: 0, variation: 0, name: "Sine" },
    { program: 0, variation: 8, name: "High Sine" },
    { program: 40, variation: 0, name: "Long Sine" },
    { program: 128, variation: 0, name: "Sine Kit" },
  ]);
  const patches = [bank.getPatch(0), bank.getPatch(0, 8), bank.getPatch(0, 9), bank.getDrum(36, 5)];
  expect(patches.map((patch) => hertzOf(renderPatch(patch)))).toEqual([262, 523, 262, 440]);
  expect([bank.getPatch(1), bank.getDrum(41)]).toEqual([null, null]);
});

test("a song's bank select chooses the variation, also after it is saved", () => {
  const song = read(control(0, 0, 8), program(0, 0), on(0, 69), off(96, 69));
  for (const each of [song, readMidi(encodeMidi(song))])
    expect(hertzOf(heard(each, load(smallSoundFont())))).toBe(880);
});

test("a bank plays its own patches, and the rest from its fallbacks", () => {
  const bank = Object.assign(new Bank(), { fallback: load(smallSoundFont()) });
  bank.fallback.fallback = Bank.classic();
  bank.setPatch(40, { ...GATE, frequency: 100 });
  const note = (number) => read(program(0, number), on(0, 69), off(96, 69));
  expect(hertzOf(heard(note(0), bank))).toBe(440);
  expect(Math.min(...channel(heard(note(40), bank)).slice(100, 20000))).toBeGreaterThan(0);
  expect(heard(note(73), bank)).toEqual(heard(note(73), Bank.classic()));
  expect(() => Object.assign(bank.fallback, { fallback: bank })).toThrow("itself");
});

test("a global zone gives the others their defaults", () => {
  const bytes = soundFont({
    presets: [{ zones: [{ coarseTune: 5 }, { instrument: 0 }] }],
    instruments: [
      {
        zones: [
          { loopMode: 1, coarseTune: 1 },
          { sample: 0, coarseTune: 4 },
        ],
      },
    ],
    samples: [SINE],
  });
  expect(hertzOf(renderPatch(load(bytes).getPatch(0)))).toBe(440);
});

test("an .sf3 is decoded, with loops that count from each sample's start", async () => {
  const vorbis = readFileSync(join(ROOT, "test/fixtures/a440.ogg"));
  const bytes = oneZone({ vorbis, rate: vorbis.readUInt32LE(40), key: 60, loop: [0, 0] });
  expect(() => load(bytes)).toThrow("prepareVorbis");
  await prepareVorbis();
  expect(hertzOf(renderPatch(load(bytes).getPatch(0)))).toBe(440);
  expect(() => load(oneZone({ vorbis: Buffer.alloc(99), rate: 8000, key: 60 }))).toThrow(
    "not Ogg Vorbis",
  );
});

test("one that keeps only what is used is smaller, and sounds the same", () => {
  const { bytes, file } = openSoundFont(NODE_ARRAYS, smallSoundFont());
  const used = load(bytes).instruments.usage([{ program: 0, variation: 8, key: 0 }]);
  const trimmed = repack(NODE_ARRAYS, bytes, file, { used });
  expect(trimmed.length).toBeLessThan(bytes.length / 10);
  expect(
    load(trimmed)
      .getPrograms()
      .map(({ name }) => name),
  ).toEqual(["High Sine"]);
  expect(renderPatch(load(trimmed).getPatch(0, 8))).toEqual(
    renderPatch(load(bytes).getPatch(0, 8)),
  );
});

test("one that is huge is refused before any of it is read", () => {
  const read = () => expect.unreachable();
  expect(() => readSoundFontFile({ size: 2 ** 32, read })).toThrow("the limit is 2000 MB");
});

test("a preset of too many zones is refused", () => {
  const zones = (zone) => Array(100).fill(zone);
  const bytes = soundFont({
    presets: [{ zones: zones({ instrument: 0 }) }],
    instruments: [{ zones: zones({ sample: 0 }) }],
    samples: [SINE],
  });
  expect(() => load(bytes)).toThrow("has 10000 zones");
});

test("one that is cut anywhere is refused", () => {
  const bytes = oneZone(SINE);
  for (let size = 0; size < bytes.length; size++)
    expect(() => load(bytes.subarray(0, size))).toThrow(InputError);
});

test("one that is damaged is clearly refused, or plays within -1 to 1", () => {
  const zone = {
    loopMode: 1,
    cutoff: 9000,
    modLfoToPitch: 50,
    startOffset: 1,
    release: -3000,
    modulators: [[0x0003, "fineTune", 10]],
  };
  const good = oneZone({ ...SINE, samples: SINE.samples.slice(0, 20), loop: [4, 16] }, zone);
  const anyEdit = fc.tuple(
    fc.nat(good.length - 1),
    fc.oneof(fc.nat(255), fc.nat(60), fc.constantFrom(0, 127, 128, 255)),
  );
  const counts = { played: 0, refused: 0 };
  fc.assert(
    fc.property(fc.array(anyEdit, { minLength: 1, maxLength: 8 }), (edits) => {
      const bytes = Buffer.from(good);
      for (const [at, value] of edits) bytes[at] = value;
      let bank;
      try {
        bank = load(bytes);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        counts.refused++;
        return;
      }
      const patch = bank.getPatch(0);
      if (patch)
        expect(peakOf(renderPatch({ ...patch, duration: 0.05 }, 8000))).toBeLessThanOrEqual(1);
      counts.played++;
    }),
    { seed: 5, numRuns: 4000 },
  );
  expect(Math.min(counts.played, counts.refused)).toBeGreaterThan(500);
});

test("no generator, at either end of its range, makes a voice fail or read another sample", () => {
  const silent = { ...SINE, samples: Array(1100).fill(0) };
  const names = Object.keys(GENERATORS).filter(
    (name) => !["-", "sample", "instrument"].includes(name),
  );
  const anyZone = fc.dictionary(
    fc.constantFrom(...names),
    fc.oneof(fc.integer({ min: -32768, max: 32767 }), fc.constantFrom(-32768, -1, 1, 32767)),
    { maxKeys: 8 },
  );
  fc.assert(
    fc.property(anyZone, fc.nat(127), (zone, key) => {
      const peakWith = (sample) => {
        const bytes = soundFont({
          presets: [{ zones: [{ instrument: 0 }] }],
          instruments: [{ zones: [{ loopMode: 1, ...zone, sample }] }],
          samples: [SINE, silent, SINE],
        });
        const { duration: _, ...patch } = load(bytes).getPatch(0) ?? { amplitude: 0 };
        const synth = new OfflineSynth(patch, { sampleRate: 8000 });
        synth.playNote(key, 0.1);
        return peakOf(synth.render(2000));
      };
      expect(peakWith(0)).toBeLessThanOrEqual(1);
      expect(peakWith(1)).toBeLessThan(1e-9);
    }),
    { seed: 5, numRuns: 600 },
  );
});
