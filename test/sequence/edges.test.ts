// The start, the end, the seam, the last tail and the change-over.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Sequence } from "../../scripts/control/offline-sequence";
import { DRUMS, QueueTime } from "../../scripts/engine/song/protocol";
import { BEAT, GATE, onsets, Player, songOf } from "../support/song";
import { errorDecibels, graphOf, largestDifference, peakOf, RATE } from "../support/sound";

const heardOf = (player, pattern) => player.heard().filter((text) => pattern.test(text));

function marked(markers, settings) {
  const song = songOf(GATE, (song) => song.addNote(0, 0, 60, 0.1), { lengthBeats: 8, ...settings });
  for (const beat of markers) song.addMarker(beat, `${beat}`);
  return song;
}

describe("markers", () => {
  test("one on the loop's end comes once a turn, before the loop's first", () => {
    const player = new Player(marked([4, 8], { loop: true, loopStartBeat: 4 }));
    player.left(12.5 * BEAT);
    expect(heardOf(player, /marker|looped/).join()).toBe(
      "marker 4,marker 8,looped,marker 4,marker 8,looped,marker 4",
    );
  });

  test("one on the end comes on time, and only once if a sequence is queued in the tail", () => {
    const song = marked([8]);
    song.addNote(song.addTrack({ release: 5 }), 7, 60, 1);
    const player = new Player(song, 7);
    player.left(1.1 * BEAT);
    expect(heardOf(player, /marker|finished/)).toEqual(["marker 8"]);
    player.queueSong(marked([0]));
    player.left(BEAT);
    expect(heardOf(player, /marker|finished|changed/)).toEqual(["changed_over", "marker 0"]);
  });
});

describe("queueing", () => {
  test.each([
    [QueueTime.Bar, 1.5, 4],
    [QueueTime.Beat, 1.5, 2],
    [QueueTime.End, 1.5, 8],
    [QueueTime.Marker, 1.5, 2.5],
    [QueueTime.Marker, 3, 10.5],
  ])("time %i, asked for on beat %s, comes after %s beats", (time, beat, expected) => {
    const player = new Player(marked([2.5], { loop: true }));
    player.left(beat * BEAT);
    player.queueSong(
      songOf(GATE, (song) => song.addNote(0, 0, 60, 0.1, 0.5)),
      time,
    );
    const samples = player.left(12 * BEAT).map((x) => Number(x === 0.5));
    expect(onsets(samples, beat * BEAT)).toEqual([expected * BEAT]);
  });

  test("with keep_position the new piece has its held notes, and a shared marker comes once", () => {
    const player = new Player(marked([4]), 3);
    const next = marked([4]);
    next.addNote(0, 1, 72, 6, 0.5);
    player.queueSong(next, QueueTime.Bar, true);
    expect(player.left(2.5 * BEAT).at(-1)).toBe(0.5);
    expect(heardOf(player, /marker|beat|changed/)).toEqual([
      "beat 3",
      "changed_over",
      "beat 4",
      "marker 4",
      "beat 5",
    ]);
  });

  test("the old piece's reverb rings on at its own level", () => {
    const song = songOf({ amplitude: 0.2 }, (song) => song.addNote(0, 3, 60, 0.5), {
      volumeDb: -6,
      lengthBeats: 16,
    });
    song.track(0).reverb = 1;
    const [player, plain] = [new Player(song, 2), new Player(song, 2)];
    player.queueSong(songOf(null, () => {}, { lengthBeats: 16, reverb: 0 }));
    expect(player.left(4 * BEAT)).toEqual(plain.left(4 * BEAT));
  });
});

describe("looking ahead", () => {
  function announced(player, beats, stepBeats = 0.25) {
    const found = [];
    for (let beat = stepBeats; beat <= beats; beat += stepBeats) {
      player.left(stepBeats * BEAT);
      for (const text of heardOf(player, /ahead/)) found.push(`${text.split(" ")[1]}@${beat}`);
    }
    return found.join(" ");
  }
  const tune = (steps, settings) =>
    songOf(GATE, (song) => song.addPattern(0, 0, steps, 1), settings);

  test("a count-in is silent, counts its beats, and gives the first note its full lead", () => {
    const player = new Player(tune("60"), -2);
    player.tracker.lookahead.beats = 1.9;
    expect(onsets(player.left(2.5 * BEAT))).toEqual([2 * BEAT]);
    expect(player.heard().join()).toBe("note_ahead 60,beat -2,beat -1,bar 0,beat 0,note_played 60");
  });

  test("each note comes once for each turn, over the seam", () => {
    const player = new Player(tune("1 2 . 3", { loop: true, loopStartBeat: 1 }), -2);
    player.tracker.lookahead.beats = 1.9;
    expect(announced(player, 9)).toBe("1@0.25 2@1.25 3@3.25 2@4.25 3@6.25 2@7.25");
  });

  test("a stall and a lead of several turns lose nothing", () => {
    const player = new Player(tune("1", { loop: true, lengthBeats: 1 }));
    player.tracker.lookahead.beats = 2.5;
    expect(announced(player, 10, 5)).toBe(`${"1@5 ".repeat(8)}${"1@10 ".repeat(5)}`.trim());
  });

  test("it looks over a change-over, and not past it in the old piece", () => {
    const player = new Player(tune("1 . . 2 3 4"));
    player.tracker.lookahead.beats = 1.9;
    player.queueSong(tune("5 . 6"));
    expect(announced(player, 7)).toBe("1@0.25 2@1.25 5@2.25 6@4.25");
  });
});

describe("the transport", () => {
  test("speed stretches the notes and ramps that are under way", () => {
    const song = songOf(GATE, (song) => song.addNote(0, 0, 60, 4, 0.5));
    song.addRamp(0, 0, "amplitude", 0, 8);
    const player = new Player(song);
    player.left(2 * BEAT);
    player.setSpeed(2);
    const samples = player.left(2 * BEAT);
    expect(samples.indexOf(0)).toBe(BEAT);
    expect(samples[BEAT / 2]).toBeCloseTo(0.5 * (1 - 3 / 8), 3);
  });

  test("a pause in the last tail holds the tail, and the end waits for it", () => {
    const player = new Player(
      songOf({ release: 1 }, (song) => song.addNote(0, 3, 60, 1)),
      3,
    );
    player.left(1.2 * BEAT);
    player.setPaused(true);
    expect([peakOf(player.left(2 * RATE).slice(480)), heardOf(player, /finished/)]).toEqual([
      0,
      [],
    ]);
    player.setPaused(false);
    expect([peakOf(player.left(RATE)) > 0.05, heardOf(player, /finished/)]).toEqual([
      true,
      ["finished"],
    ]);
  });

  test("after a seek, each drum of a kit is where its ramp has taken it, and a choked one stays silent", () => {
    const song = songOf(null, (song) => song.addPattern(0, 0, "46 42 . . 36 45 51 .", 0.5));
    song.track(0).program = DRUMS;
    song.addRamp(0, 0, "amplitude", 0, 8);
    const whole = new Player(song).left(4 * BEAT);
    expect(
      errorDecibels(new Player(song, 1.5).left(2.5 * BEAT), whole.slice(1.5 * BEAT)),
    ).toBeLessThan(-50);
  });
});

describe("random pieces", () => {
  const BEATS = 64;
  const RELEASE_SECONDS = 0.2;
  const grid = (most) => fc.nat(8 * most).map((eighths) => eighths / 8);
  const anyNote = fc.tuple(fc.nat(2), grid(BEATS - 8), fc.integer({ min: 40, max: 70 }), grid(6));
  const anyPiece = fc.record({
    notes: fc.array(anyNote, { minLength: 40, maxLength: 80 }),
    ramps: fc.array(
      fc.tuple(
        fc.nat(2),
        grid(BEATS),
        fc.constantFrom("amplitude", "pan"),
        fc.constantFrom(0, 0.02, 0.06),
        grid(8),
      ),
      { maxLength: 8 },
    ),
    tempos: fc.array(fc.tuple(grid(BEATS), fc.integer({ min: 90, max: 240 })), { maxLength: 3 }),
  });
  const anyStep = fc.oneof(
    fc.tuple(fc.constant("seek"), grid(BEATS / 2)),
    fc.tuple(fc.constant("pause"), fc.nat(3000)),
    fc.tuple(fc.constant("add"), anyNote),
    fc.tuple(fc.constant("remove"), fc.nat(2)),
    fc.tuple(fc.constant("queue"), anyPiece),
  );
  const ENVELOPE = graphOf((g) => g.envelope(0.1, 0.3, 0.5, RELEASE_SECONDS));
  const PATCHES = [
    { graph: ENVELOPE },
    { attack: 0.02, release: RELEASE_SECONDS },
    { graph: ENVELOPE, pan: 0.5 },
  ].map((patch) => ({ ...patch, amplitude: 0.03 }));

  function compose({ notes, ramps, tempos }) {
    const song = Object.assign(new Sequence(), { lengthBeats: BEATS });
    for (const patch of PATCHES) song.addTrack(patch);
    for (const note of notes) song.addNote(...note);
    for (const ramp of ramps) song.addRamp(...ramp);
    for (const tempo of tempos) song.setTempo(...tempo);
    return song;
  }

  test("after seeks, pauses, edits and change-overs they sound as if played straight through", () => {
    let heard = 0;
    const property = fc.property(
      anyPiece,
      fc.array(anyStep, { minLength: 3, maxLength: 6 }),
      (piece, steps) => {
        let song = compose(piece);
        const player = new Player(song);
        const seconds = () => player.port.wasm.playbackPosition();
        for (const [action, value] of steps) {
          const later = Math.ceil(song.secondsToBeat(seconds()) + 0.01);
          let [expected, settling] = [seconds(), 0.03];
          if (action === "seek") {
            player.seek(value);
            expected = song.beatToSeconds(value);
          } else if (action === "pause") {
            player.setPaused(true);
            player.left(value);
            player.setPaused(false);
          } else if (action === "queue") {
            const next = compose(value);
            player.queueSong(next, QueueTime.Beat, true);
            const beat = Math.floor(song.secondsToBeat(expected)) + 1;
            settling += song.beatToSeconds(beat) - expected + RELEASE_SECONDS;
            expected += next.beatToSeconds(beat) - song.beatToSeconds(beat);
            song = next;
          } else {
            if (action === "add")
              song.addNote(value[0], later + (value[1] % 2), value[2], value[3]);
            else song.removeNotes(value, later, later + 4);
            player.takeEdits();
          }
          player.left(Math.round(settling * RATE));
          player.heard();
          // A pause plays on for the 5 ms of its fade.
          expect(Math.abs(seconds() - expected - settling)).toBeLessThan(
            action === "pause" ? 0.0051 : 1e-4,
          );
          const straight = new Player(song);
          straight.port.render(Math.round(seconds() * RATE));
          const pairs = player.port.render(RATE / 2);
          expect(largestDifference(pairs, straight.port.render(RATE / 2)), action).toBeLessThan(
            2e-3,
          );
          if (peakOf(pairs) > 0.02) heard++;
        }
      },
    );
    fc.assert(property, { seed: 19, numRuns: 60 });
    expect(heard).toBeGreaterThan(120);
  });
});
