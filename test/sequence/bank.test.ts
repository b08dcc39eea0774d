import { expect, test } from "vitest";
import { renderSequence } from "../../scripts/control/offline-sequence";
import { DRUMS } from "../../scripts/engine/song/protocol";
import { Bank } from "../../scripts/formats/offline-bank";
import { DRUM_KIT, PROGRAMS } from "../../scripts/sequence/general-midi";
import { Player, songOf } from "../support/song";
import { peakOf, RATE, rmsOf } from "../support/sound";

function songFor(program, steps, bank = null) {
  return songOf(null, (song) => {
    song.bank = bank;
    song.track(0).program = program;
    song.addPattern(0, 0, steps, 1);
  });
}

test.each(["natural", "classic"])(
  "every %s program and drum is heard, stays far from the limiter, and ends",
  (name) => {
    const notes = [
      ...PROGRAMS.map((_, program) => [program, "60 -"]),
      ...Array.from({ length: 47 }, (_, i) => [DRUMS, `${35 + i}`]),
    ];
    expect(notes).toHaveLength(175);
    for (const [program, steps] of notes) {
      const pairs = renderSequence(songFor(program, steps, Bank[name]()), 24000);
      expect(peakOf(pairs), `${program} ${steps}`).toBeGreaterThan(0.005);
      expect(peakOf(pairs), `${program} ${steps}`).toBeLessThan(0.7);
      expect(pairs.length / 2 / 24000, `${program} ${steps}`).toBeLessThan(12);
    }
    expect(
      new Set([...PROGRAMS, ...Object.values(DRUM_KIT)].map(([, preset]) => preset)).size,
    ).toBeGreaterThanOrEqual(64);
  },
);

test("a closed hat cuts an open one, and claves do not", () => {
  const tail = (steps) => rmsOf(new Player(songFor(DRUMS, steps)).left(RATE).slice(0.85 * RATE));
  expect(tail("46 75")).toBeCloseTo(tail("46"), 6);
  expect(tail("46 42")).toBeLessThan(0.05 * tail("46"));
});

test("drums are not transposed", () => {
  const [plain, moved] = [0, 5].map((semitones) => {
    const player = new Player(songFor(DRUMS, "36 38"));
    player.setSemitones(semitones);
    return player.left(RATE);
  });
  expect(moved).toEqual(plain);
});
