import { expect, test } from "vitest";
import { DRUMS, SongHeader } from "../../scripts/engine/song/protocol";
import { decibels } from "../../tools/spectrum";
import { BEAT, Player, songOf } from "../support/song";
import { errorDecibels, largestDifference, peakOf, RATE, rmsOf } from "../support/sound";

function drums(fill) {
  return songOf(null, (song) => {
    song.track(0).program = DRUMS;
    fill(song);
  });
}

/** Its engine has no memory for takes, and so renders every hit. */
function withoutTakes(song) {
  const player = new Player(song);
  const [header] = player.port.link.parts;
  expect(new Float64Array(header.buffer)[SongHeader.TakeBytes]).toBeGreaterThan(0);
  new Float64Array(header.buffer)[SongHeader.TakeBytes] = 0;
  return player;
}

test("a groove has the same bits with takes as without", () => {
  const song = drums((song) => {
    for (let step = 0; step < 48; step++)
      song.addNote(0, step / 3, [36, 46, 42, 38, 49, 42, 45][step % 7], 0.1, 0.3 + (step % 5) / 7);
  });
  const [recorded, live] = [new Player(song), withoutTakes(song)].map((player) =>
    player.left(20 * BEAT),
  );
  expect(rmsOf(live)).toBeGreaterThan(0.005);
  expect(largestDifference(recorded, live)).toBe(0);
});

test("hits in a row differ a little, and follow their velocity without steps", () => {
  const hits = (velocities) => {
    const samples = new Player(
      drums((song) => velocities.map((velocity, i) => song.addNote(0, 2 * i, 38, 0.1, velocity))),
    ).left(velocities.length * RATE);
    return velocities.map((_, i) => samples.subarray(i * RATE, (i + 1) * RATE));
  };
  const [first, second] = hits([0.8, 0.8]);
  expect(errorDecibels(first, second)).toBeGreaterThan(-15);
  expect(Math.abs(decibels(rmsOf(first) / rmsOf(second)))).toBeLessThan(2);

  const velocities = Array.from({ length: 17 }, (_, i) => 0.2 + i / 20);
  const offsets = hits(velocities).map((hit, i) => decibels(rmsOf(hit) / velocities[i] ** 2));
  expect(peakOf(offsets.slice(1).map((offset, i) => offset - offsets[i]))).toBeLessThan(3);
});

test("a bend reaches a drum that has takes", () => {
  const cowbell = (cents) =>
    new Player(
      drums((song) => {
        song.addPattern(0, 0, "56 56 56 56", 1);
        song.addRamp(0, 2.5, "detune", cents, 0);
      }),
    ).left(4 * BEAT);
  const [plain, bent] = [cowbell(0), cowbell(700)];
  expect(largestDifference(plain.subarray(0, 2 * BEAT), bent.subarray(0, 2 * BEAT))).toBe(0);
  expect(errorDecibels(bent.subarray(3 * BEAT), plain.subarray(3 * BEAT))).toBeGreaterThan(-3);
});
