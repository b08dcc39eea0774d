// How much memory a song's engine asks for, and that it never has less than it needs.

import { join } from "node:path";
import { expect, test } from "vitest";
import { readMidi } from "../../scripts/formats/sequence-file";
import { ADDON } from "../../tools/paths";
import { BEAT, GATE, Player, songOf } from "../support/song";
import { graphOf, largestDifference, RATE } from "../support/sound";

const shipped = () => readMidi(join(ADDON, "songs/lantern_walk.mid"));
const megabytesOf = (song) => new Player(song).port.wasm.memory.buffer.byteLength / 2 ** 20;

test("the shipped song asks for under 16 MB, and a jingle for under 2", () => {
  expect(megabytesOf(shipped())).toBeLessThan(16);
  expect(megabytesOf(songOf(null, (song) => song.addPattern(0, 0, "C5 E5 G5", 0.5)))).toBeLessThan(
    2,
  );
});

test("a song sounds the same in memory that was not cleared", () => {
  const [clean, dirty] = [new Player(shipped()), new Player(shipped())];
  const { wasm } = dirty.port;
  new Uint8Array(wasm.memory.buffer).fill(0xff, wasm.usedBytes());
  expect(largestDifference(dirty.port.render(8 * RATE), clean.port.render(8 * RATE))).toBe(0);
});

test("a short loop has room for the tails of all its passes", () => {
  const echoing = graphOf((g) => g.add(g.envelope(0, 0, 1, 5), g.delay(0, 2)));
  const song = songOf({ ...GATE, graph: echoing }, (song) => song.addNote(0, 0, 60, 0.5), {
    loop: true,
    lengthBeats: 1,
  });
  const player = new Player(song);
  player.left(8.5 * BEAT);
  expect(player.voices()).toBe(9);
});

test("the tails of a piece keep their voices when a smaller one follows", () => {
  const echoing = graphOf((g) => g.add(g.envelope(0, 0, 1, 9), g.delay(0, 2)));
  const player = new Player(
    songOf({ ...GATE, graph: echoing }, (song) => song.addPattern(0, 0, "[C4 E4 G4 B4]", 1), {
      lengthBeats: 4,
    }),
  );
  player.queueSong(songOf(GATE, (song) => song.addNote(0, 0, 60, 8)));
  player.left(5 * BEAT);
  player.heard();
  player.takeEdits();
  player.left(BEAT);
  expect(player.voices()).toBe(5);
});
