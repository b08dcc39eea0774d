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

test.each([
  ["a jump", 0],
  ["a ramp", 0.5],
  ["a ramp that began before the hit", 3],
])("%s of the pitch reaches a hit that is sounding, with takes or without", (_, beats) => {
  const crashes = (cents) =>
    drums((song) => {
      song.addPattern(0, 0, "49 49 49 49 49 49", 1);
      song.addRamp(0, beats === 3 ? 2.2 : 4.2, "detune", cents, beats);
    });
  const [plain, cached, live] = [
    new Player(crashes(0)),
    new Player(crashes(700)),
    withoutTakes(crashes(700)),
  ].map((player) => player.left(5 * BEAT).subarray(4.5 * BEAT));
  expect(largestDifference(cached, live)).toBe(0);
  expect(errorDecibels(cached, plain)).toBeGreaterThan(-3);
});

test("a soft hit is duller than a hard one, and not only quieter", () => {
  const brightness = (velocity) => {
    const hit = new Player(drums((song) => song.addNote(0, 0, 38, 0.1, velocity))).left(4800);
    return rmsOf(hit.slice(1).map((sample, i) => sample - hit[i])) / rmsOf(hit);
  };
  expect(brightness(0.25) / brightness(1)).toBeLessThan(0.9);
});

test("drums whose only automation is of their level still use takes", () => {
  const usedBytes = (open, lane) => {
    const player = open(
      drums((song) => {
        song.addPattern(0, 0, "49 49 49 49", 1);
        song.addRamp(0, 0, lane, 0.1, 4);
      }),
    );
    player.left(4 * BEAT);
    return player.port.wasm.usedBytes();
  };
  const cached = (song) => new Player(song);
  expect(usedBytes(cached, "amplitude")).toBeGreaterThan(
    usedBytes(withoutTakes, "amplitude") + 1e5,
  );
  expect(usedBytes(cached, "detune")).toBe(usedBytes(withoutTakes, "detune"));
});
