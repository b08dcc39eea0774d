// Edits of a song that is playing, and seeks into what automation has changed.

import { describe, expect, test } from "vitest";
import { renderSequence, Sequence } from "../../scripts/control/offline-sequence";
import { DRUMS } from "../../scripts/engine/song/protocol";
import { Bank } from "../../scripts/formats/offline-bank";
import { readMidi } from "../../scripts/formats/sequence-file";
import { control, midiFile, off, on } from "../support/midi";
import { BEAT, GATE, Player, songOf } from "../support/song";
import { clickOf, errorDecibels, FLAT, graphOf, peakOf, pitchOf } from "../support/sound";
import { bankOf, smallSoundFont, timecents } from "../support/soundfont";

describe("notes whose samples leave the song", () => {
  /** Each track has a SoundFont of its own, so that there are more than can ring out. */
  function sampled() {
    const song = Object.assign(new Sequence(), { lengthBeats: 2, reverb: 0 });
    for (let track = 0; track < 8; track++) {
      const patch = bankOf([{ loopMode: 1, release: timecents(20) }]).getPatch(0);
      song.addNote(song.addTrack({ ...patch, amplitude: 0.05 }), 0, 45, 1);
    }
    return song;
  }
  const silent = () => songOf(GATE, (song) => song.addNote(0, 7, 60, 1));

  test.each([
    ["in an edit", (song) => song.tracks.map((track) => Object.assign(track, { patch: GATE }))],
    ["at a second change-over", (_, player) => player.queueSong(silent())],
  ])("fade out %s", (name, change) => {
    const song = sampled();
    const player = new Player(song);
    if (name.includes("change-over")) player.queueSong(silent());
    const before = player.left(5 * BEAT * Number(name.includes("change-over")) + 5003).slice(-2000);
    player.heard();
    change(song, player);
    player.takeEdits();
    const after = player.left(2000);
    expect(peakOf(after.slice(1000)) / peakOf(before)).toBeCloseTo(0.5, 1);
    expect(clickOf([...before, ...after])).toBeLessThan(3 * clickOf(before));
  });
});

describe("a fade", () => {
  function faded() {
    const song = new Sequence();
    const ringing = graphOf((g) =>
      g.multiply(g.clamp(g.multiply(g.envelope(0, 0, 1, 60), 9), 0, 1), g.velocity()),
    );
    for (const level of [0.4, 0.2, 0.1])
      song.addNote(song.addTrack({ ...GATE, graph: ringing }), 0, 60, 16, level);
    const player = new Player(song);
    for (const [track, level] of [0, 1, 0.5].entries()) player.fadeTrack(track, level, 0);
    player.left(BEAT);
    song.removeTrack(0);
    player.takeEdits();
    return player;
  }

  test("stays with its track when an earlier one is removed, whose tail stays faded", () => {
    expect(faded().left(BEAT).at(-1)).toBeCloseTo(0.25, 5);
  });

  test("is found by its track's new index, even in a new engine", () => {
    const player = faded();
    player.close();
    player.takeEdits();
    player.seek(0);
    expect(player.left(BEAT).at(-1)).toBeCloseTo(0.25, 5);
    player.fadeTrack(1, 1, 0);
    expect(player.left(BEAT).at(-1)).toBeCloseTo(0.3, 5);
  });
});

test.each([
  ["release", { ...FLAT, release: 0.01 }],
  [
    "tail",
    {
      graph: graphOf((g) =>
        g.multiply(g.oscillator(0, g.pitch()), g.envelope(0, 0, 1, g.line("tail", 0.01))),
      ),
    },
  ],
])("a seek keeps the tail of a note whose %s was automated", (name, patch) => {
  const song = songOf(
    { ...patch, amplitude: 0.3 },
    (song) => {
      song.addRamp(0, 0, name, 4, 0);
      song.addNote(0, 1, 57, 1);
    },
    { lengthBeats: 16 },
  );
  const played = new Player(song).left(5 * BEAT).slice(4.5 * BEAT);
  expect(peakOf(played)).toBeGreaterThan(0.01);
  expect(errorDecibels(new Player(song, 4).left(BEAT).slice(BEAT / 2), played)).toBeLessThan(-30);
});

test("a track's new variation is heard from its next note", () => {
  const bank = Bank.loadSoundfontBuffer(smallSoundFont());
  const song = songOf(null, (song) => song.addPattern(0, 0, "A4 . A4 .", 1), { bank, reverb: 0 });
  const player = new Player(song);
  const pitch = () => pitchOf(player.left(2 * BEAT).slice(2000, 20000));
  expect(pitch()).toBeCloseTo(440, 0);
  song.track(0).variation = 8;
  player.takeEdits();
  expect(pitch()).toBeCloseTo(880, 0);
});

test("an instrument's own send and its track's add up to 1 at most", () => {
  const wet = (ownSend, reverb) => {
    const bank = bankOf([{ loopMode: 1, reverb: ownSend }]);
    const song = songOf(null, (song) => song.addNote(0, 0, 69, 0.2), { bank, lengthBeats: 4 });
    song.track(0).reverb = reverb;
    return new Player(song).left(2 * BEAT).slice(BEAT);
  };
  expect(peakOf(wet(0, 1))).toBeGreaterThan(1e-4);
  expect(errorDecibels(wet(300, 0.3), wet(0, 0.6))).toBeLessThan(-60);
  expect(errorDecibels(wet(800, 0.7), wet(0, 1))).toBeLessThan(-60);
});

describe("a MIDI file's track", () => {
  function midiSong(events, bank) {
    return Object.assign(readMidi(midiFile([events])), { bank, lengthBeats: 8 });
  }
  const gateBank = () => {
    const bank = new Bank();
    bank.setPatch(0, { ...GATE, amplitude: 0.25 });
    return bank;
  };

  test("has a send of 1 at most, with its controller's on top", () => {
    const wet = (reverb) => {
      const song = midiSong(
        [
          control(0, 91, 0),
          on(0, 60, 1),
          off(1, 60),
          control(10, 91, 127),
          on(85, 69, 127),
          off(20, 69),
        ],
        bankOf([{ loopMode: 1 }]),
      );
      song.track(0).reverb = reverb;
      return new Player(song).left(3 * BEAT).slice(2 * BEAT);
    };
    expect(errorDecibels(wet(1), wet(0))).toBeLessThan(-40);
  });

  test.each([
    ["a patch", gateBank],
    ["a SoundFont", () => bankOf([{ loopMode: 1 }])],
  ])("pans %s once, at constant power", (_, makeBank) => {
    const song = Object.assign(midiSong([on(0, 69, 127), off(96, 69)], makeBank()), { reverb: 0 });
    song.track(0).pan = 0.5;
    const pairs = renderSequence(song).subarray(0, BEAT);
    const [left, right] = [0, 1].map((side) => peakOf(pairs.filter((_, i) => i % 2 === side)));
    expect(left / right).toBeCloseTo(Math.tan(Math.PI / 8), 2);
  });
});

test("one drum has four voices at most", () => {
  const song = songOf(null, (song) => song.addPattern(0, 0, "49 49 49 49 49 49 49 49", 0.1));
  song.track(0).program = DRUMS;
  const player = new Player(song);
  player.left(BEAT);
  expect(player.voices()).toBe(4);
});

test("a seek far into a plucked string finds it ringing", () => {
  const graph = graphOf((g) => g.string(g.envelope(0, 0.002, 0, 0), g.pitch(), 60, 0));
  const song = songOf({ graph }, (song) => song.addNote(0, 0, 45, 64));
  expect(peakOf(new Player(song, 16).left(BEAT))).toBeGreaterThan(1e-3);
});

test("a fade keeps its length in seconds when the engine's rate changes", () => {
  const player = new Player(songOf(GATE, (song) => song.addNote(0, 0, 60, 16, 0.5)));
  player.left(100);
  player.fadeTrack(0, 0, 1);
  expect(player.port.render(BEAT / 2, 2 * BEAT, 2).at(-1)).toBeCloseTo(0.25, 2);
});

test("after an edit of its patch, a track goes on with new random numbers", () => {
  const random = () => ({
    amplitude: 0.5,
    graph: graphOf((g) => g.multiply(g.gate(), g.random())),
  });
  const second = (isEdited) => {
    const song = songOf(random(), (song) => song.addPattern(0, 0, "C4 . C4", 1));
    const player = new Player(song);
    player.left(1.5 * BEAT);
    if (isEdited) song.setTrackPatch(0, random());
    player.takeEdits();
    return player.left(BEAT).at(-1);
  };
  expect(second(true)).toBe(second(false));
});

test("the tails of the oldest piece fade when change-overs come faster than they die", () => {
  const piece = () =>
    songOf({ ...FLAT, release: 60, amplitude: 0.05 }, (song) => song.addNote(0, 0, 45, 0.5), {
      lengthBeats: 1,
    });
  const player = new Player(Object.assign(piece(), { bpm: 97 }));
  const samples = [];
  for (let i = 0; i < 6; i++) {
    player.queueSong(piece());
    samples.push(...player.left(i === 0 ? 1.5 * BEAT : BEAT));
    player.heard();
  }
  expect(clickOf(samples.slice(2 * BEAT))).toBeLessThan(0.003);
});
