import { expect, test } from "vitest";
import { renderSequence, Sequence } from "../../scripts/control/offline-sequence";
import { MAX_UNISON } from "../../scripts/engine/protocol";
import { BEAT, GATE, Player, songOf } from "../support/song";
import { graphOf, largestDifference, peakOf } from "../support/sound";
import { bankOf } from "../support/soundfont";

/** A steady level of its velocity, which outlasts its note by a minute. */
const RINGING = {
  amplitude: 1,
  graph: graphOf((g) =>
    g.multiply(g.clamp(g.multiply(g.envelope(0, 0, 1, 60), 9), 0, 1), g.velocity()),
  ),
};

/** Each note has a track and a bit of the result to itself. A note is `[beat, beats]`. */
function soundingNotes(notes, maxVoices, fromBeat) {
  const song = Object.assign(new Sequence(), { maxVoices, lengthBeats: 16 });
  for (const [i, [beat, beats]] of notes.entries())
    song.addNote(song.addTrack(RINGING), beat, 60, beats, 2 ** i / 64);
  const bits = Math.round(64 * new Player(song, fromBeat).left((6 - fromBeat) * BEAT).at(-1));
  return [...notes.keys()].filter((i) => bits & (1 << i));
}

test.each([
  [
    "the oldest held note goes first",
    [
      [1, 9],
      [0, 9],
      [2, 9],
      [3, 9],
    ],
    [0, 2, 3],
  ],
  [
    "a released note goes before an older held one",
    [
      [0, 9],
      [1, 0.5],
      [2, 9],
      [3, 9],
    ],
    [0, 2, 3],
  ],
  [
    "the oldest released note goes first",
    [
      [1, 0.5],
      [0, 2],
      [2, 9],
      [3, 9],
    ],
    [0, 2, 3],
  ],
  [
    "tails count as voices",
    [
      [0, 0.5],
      [1, 0.5],
      [2, 0.5],
      [3, 0.5],
      [4, 0.5],
    ],
    [2, 3, 4],
  ],
])("of three voices, %s, with or without a seek", (_, notes, expected) => {
  for (const fromBeat of [0, 5]) expect(soundingNotes(notes, 3, fromBeat)).toEqual(expected);
});

test("a chord that fills a loop keeps its tail over the seam", () => {
  const pad = { amplitude: 0.1, attack: 0.3, release: 1 };
  const fill = (turns) => (song) => {
    for (let turn = 0; turn < turns; turn++) song.addPattern(0, 4 * turn, "[C4 E4 G4 B4]", 4);
  };
  const looped = new Player(songOf(pad, fill(1), { loop: true })).left(7 * BEAT);
  expect(largestDifference(looped, new Player(songOf(pad, fill(2))).left(7 * BEAT))).toBeLessThan(
    1e-5,
  );
});

test("a chord that is played by hand counts as a chord for a patch that glides", () => {
  const song = songOf({ ...GATE, glide: 0.1 }, (song) =>
    [0, 1, 2].map((i) => song.addNote(0, 0.008 * i, 60 + i, 2, 0.1)),
  );
  expect(new Player(song).left(BEAT).at(-1)).toBeCloseTo(0.3, 5);
});

const MANY_RATIOS = Array.from({ length: 512 }, (_, i) => 1 + i / 3);
const FULL_SPECTRUM = `60 0: ${"60 ".repeat(32)}`;
const many = (count, make) =>
  graphOf((g) =>
    Array.from({ length: count }).reduce((x) => make(g, x), g.oscillator(2, g.pitch())),
  );

test.each([
  ["the stock voice", { unison: MAX_UNISON }],
  ["filters", { graph: many(500, (g, x) => g.filter(1, x, 9000, 0)) }],
  ["oscillators", { graph: many(300, (g, x) => g.add(x, g.oscillator(2, 99))) }],
  ["envelopes", { graph: many(300, (g, x) => g.multiply(x, g.envelope(0, 1, 1, 1))) }],
  ["strings", { graph: many(100, (g, x) => g.string(x, 99, 1, 0.5)) }],
  ["delays", { graph: many(200, (g, x) => g.add(x, g.delay(x, 0.001))) }],
  ["sfxr sounds", { graph: many(20, (g, x) => g.add(x, g.sfxr())) }],
  ["partials", { graph: many(20, (g, x) => g.add(x, g.partials(99, MANY_RATIOS, [0.001], [1]))) }],
  ["resonators", { graph: many(20, (g, x) => g.resonators(x, 99, MANY_RATIOS, [0.001], [1])) }],
  ["sections", { graph: many(20, (g, x) => g.add(x, g.harmonics(99, FULL_SPECTRUM, 0, 8))) }],
  ["overtones", { graph: many(50, (g, x) => g.add(x, g.overtones(99, FULL_SPECTRUM, 0, 1, 0.1))) }],
  ["noise bands", { graph: many(100, (g, x) => g.add(x, g.noise_bands("60 0: 40"))) }],
  ["equalizers", { graph: many(300, (g, x) => g.equalizer(x, 900, 0.1)) }],
  ["reverbs", { graph: many(5, (g, x) => g.reverb(x, 0.5)) }],
  [
    "shared reverbs",
    {
      graph: graphOf((g) =>
        Array.from({ length: 16 }).reduce(
          (x) => g.add(x, g.reverb(g.sum_voices(g.gate()), 0.5)),
          0,
        ),
      ),
    },
  ],
  ["a SoundFont's layers", bankOf(Array(16).fill({ loopMode: 1 })).getPatch(0)],
  [
    "wavetables",
    {
      graph: many(50, (g, x) =>
        g.add(
          x,
          g.wavetable(
            Float32Array.from({ length: 2048 }, (_, i) => i % 7),
            99,
          ),
        ),
      ),
    },
  ],
])("the heap has room for every voice of %s", (_, patch) => {
  const song = Object.assign(new Sequence(), { maxVoices: 24 });
  // Each track measures its own tail, so there are few of them.
  for (let track = 0; track < 3; track++) song.addTrack(patch);
  for (let note = 0; note < 24; note++) song.addNote(note % 3, 0, 40 + note, 1);
  const player = new Player(song);
  player.left(64);
  expect(player.voices()).toBe(24);
});

test("an edit that needs a larger heap leaves what sounds alone", () => {
  const song = songOf({ amplitude: 0.2 }, (song) => song.addNote(0, 0, 60, 4));
  song.track(0).reverb = 1;
  const [edited, plain] = [new Player(song), new Player(song)];
  for (const player of [edited, plain]) player.left(BEAT);
  const { byteLength } = edited.port.wasm.memory.buffer;
  song.addTrack({ graph: many(1, (g, x) => g.delay(x, 10)) });
  edited.takeEdits();
  expect(edited.port.wasm.memory.buffer.byteLength).toBeGreaterThan(byteLength);
  expect(edited.left(BEAT)).toEqual(plain.left(BEAT));
});

test("256 tracks with every program each find their instruments", () => {
  const song = Object.assign(new Sequence(), { maxVoices: 8 });
  for (let track = 0; track < 256; track++) {
    song.track(song.addTrack()).program = track % 128;
    song.addNote(track, track / 16, 60, 0.05);
  }
  expect(peakOf(renderSequence(song, 8000).slice(2 * 7.9 * 8000))).toBeGreaterThan(0.005);
});
