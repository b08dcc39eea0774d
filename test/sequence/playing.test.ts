import { describe, expect, test } from "vitest";
import { OfflineSynth } from "../../scripts/control/offline";
import { renderSequence } from "../../scripts/control/offline-sequence";
import { DRUMS } from "../../scripts/engine/song/protocol";
import { readPatch } from "../../scripts/formats/patch-file";
import { channel } from "../../tools/spectrum";
import { BEAT, GATE, onsets, Player, songOf } from "../support/song";
import { clickOf, FLAT, largestDifference, peakOf, pitchOf, RATE } from "../support/sound";

const TONE = { ...FLAT, amplitude: 0.25 };
const PAD = { amplitude: 0.2, attack: 0.05, decay: 0.3, sustain: 0.5, release: 0.4 };

describe("time", () => {
  test.each([47.3, 120, 133.7, 999])("each note lands on its frame at %s bpm", (bpm) => {
    const beats = [0, 1 / 3, 1.1, 2.75, 5];
    const song = songOf(
      GATE,
      (song) => beats.toReversed().map((beat) => song.addNote(0, beat, 60, 0.1, 0.5)),
      { bpm },
    );
    song.setTempo(2, 2 * bpm);
    const seconds = (beat) => (60 / bpm) * (Math.min(beat, 2) + Math.max(beat - 2, 0) / 2);
    expect(onsets(channel(renderSequence(song)))).toEqual(
      beats.map((beat) => Math.round(RATE * seconds(beat))),
    );
  });

  test("an hour of loops does not drift", () => {
    const [rate, bpm] = [8000, 133.7];
    const song = songOf(GATE, (song) => song.addNote(0, 1, 60, 0.1, 0.5), {
      bpm,
      loop: true,
      loopStartBeat: 1,
    });
    const player = new Player(song, 0, rate);
    const found = onsets(player.left(3600 * rate));
    expect(found.length).toBeGreaterThan(2600);
    const errors = found.map((frame, turn) => frame - ((1 + 3 * turn) * 60 * rate) / bpm);
    expect(peakOf(errors)).toBeLessThan(0.501);
  });

  test("a loop is the same as its notes written out, tails and all", () => {
    const fill = (turns) => (song) => {
      for (let turn = 0; turn < turns; turn++) song.addPattern(0, 4 * turn, "C4 - E4 [G4 C5]", 1);
    };
    const looped = new Player(songOf(PAD, fill(1), { loop: true })).left(12 * BEAT);
    expect(
      largestDifference(looped, new Player(songOf(PAD, fill(3))).left(12 * BEAT)),
    ).toBeLessThan(1e-5);
  });

  test("a track sounds as a PolySynth does, and ends with its tail", () => {
    const patch = readPatch("addons/timbrel/presets/piano.tres");
    const song = songOf(patch, (song) => song.addPattern(0, 0, "C4 [E4 G4] . C5", 1));
    song.addRamp(0, 1, "filter_cutoff", 500, 2);
    const { duration, ...sound } = patch;
    const synth = new OfflineSynth(sound, { maxVoices: 8 });
    for (const [note, beat] of [
      ["C4", 0],
      ["E4", 1],
      ["G4", 1],
      ["C5", 3],
    ])
      synth.playNote(note, 0.5, 1, beat / 2);
    synth.ramp("filter_cutoff", 500, 1, 0.5);
    const pairs = renderSequence(song);
    expect(pairs.length / 2 / RATE).toBeCloseTo(2 + patch.release, 0);
    expect(largestDifference(pairs, synth.render(pairs.length / 2))).toBeLessThan(1e-4);
    expect(peakOf(synth.render(RATE))).toBe(0);
  });

  test("speed changes the tempo and not the pitch, and transpose spares an x", () => {
    const player = new Player(
      songOf({ ...TONE, frequency: 300 }, (song) => song.addPattern(0, 0, ". A4 . x", 1)),
      0,
    );
    player.setSpeed(2);
    player.setSemitones(12);
    const samples = player.left(2 * BEAT);
    expect(samples.findIndex(Boolean)).toBe(BEAT / 2 + 1);
    expect(pitchOf(samples.slice(0.55 * BEAT, 0.95 * BEAT))).toBeCloseTo(880, 1);
    expect(pitchOf(samples.slice(1.55 * BEAT, 1.95 * BEAT))).toBeCloseTo(300, 1);
  });
});

describe("control", () => {
  test("after a seek, held notes, tails and ramps are as they would have been", () => {
    const song = songOf(PAD, (song) => {
      song.addNote(0, 0, "C4", 4);
      song.addNote(0, 0.5, "E4", 1.25);
      song.addNote(0, 2.5, "G4", 1);
      song.addRamp(0, 1, "amplitude", 0.05, 2);
    });
    const whole = new Player(song).left(5 * BEAT).slice(2 * BEAT);
    const sought = new Player(song, 2).left(3 * BEAT);
    expect(largestDifference(whole.slice(480), sought.slice(480))).toBeLessThan(2e-3);
    expect(peakOf(sought.slice(0, 10))).toBeLessThan(0.005);
  });

  test("a seek, a pause and a stop make no click", () => {
    const player = new Player(songOf(TONE, (song) => song.addNote(0, 0, "A2", 16)));
    const steps = [
      () => player.seek(5.3),
      () => player.setPaused(true),
      () => player.setPaused(false),
      () => player.stop(),
    ];
    const parts = [player.left(5000), ...steps.map((step) => step() ?? player.left(5003))];
    expect(parts.map((part) => peakOf(part.slice(1000)) > 0.2)).toEqual([
      true,
      true,
      false,
      true,
      false,
    ]);
    expect(clickOf(parts.flatMap((part) => [...part]).slice(1000))).toBeLessThan(1e-3);
    expect(player.isBusy()).toBe(false);
  });

  test("edits are heard from their next turn, and leave what sounds alone", () => {
    const song = songOf(PAD, (song) => song.addNote(0, 0, "C3", 3.5), { loop: true });
    song.addTrack(GATE);
    song.track(1).pan = 1;
    const [edited, plain] = [new Player(song), new Player(song)];
    const samples = [];
    const edits = [
      () => song.addPattern(1, 0.5, "60 . . . . . . . 60"),
      () => song.addPattern(1, 3, "[60 61 62 63 64 65 66 67 68]"),
      () => song.addTrack(PAD),
      () => song.clearTrack(1),
    ];
    edited.left(BEAT);
    plain.left(BEAT);
    for (const edit of edits) {
      song.track(1).volume = 0.01;
      edit();
      edited.takeEdits();
      const pairs = edited.port.render(1.25 * BEAT);
      const left = plain.left(1.25 * BEAT);
      expect(largestDifference(channel(pairs), left)).toBeLessThan(1e-6);
      samples.push(...channel(pairs, 1).map((right, i) => Math.round(100 * (right - left[i]))));
    }
    expect(onsets(samples, BEAT)).toEqual([2.5, 3, 4.5].map((beat) => beat * BEAT));
  });

  test("a queued sequence starts on the next bar line", () => {
    const player = new Player(
      songOf(GATE, (song) => song.addPattern(0, 0, "60 . 60 . 60 . 60 .", 1), { beatsPerBar: 3 }),
    );
    const before = player.left(BEAT);
    player.queue({
      composition: songOf(GATE, (song) => song.addNote(0, 0.5, 72, 0.1), { bpm: 60 }),
    });
    player.refresh(RATE);
    expect(onsets([...before, ...player.left(6 * BEAT)])).toEqual([0, 2 * BEAT, 4 * BEAT]);
    expect(player.heard().join()).toBe(
      "bar 0,beat 0,note_played 60,beat 1,beat 2,note_played 60,changed_over,bar 0,beat 0,note_played 72,beat 1",
    );
  });

  test("a layer fades in a straight line", () => {
    const player = new Player(songOf(GATE, (song) => song.addNote(0, 0, 60, 8, 0.5)));
    player.left(100);
    player.fadeTrack(0, 0, 1);
    const samples = player.left(RATE + 1);
    expect([samples[0], samples[RATE / 4], samples[RATE]].map((x) => x.toFixed(3))).toEqual([
      "0.500",
      "0.375",
      "0.000",
    ]);
  });

  test.each([1, 7, 333, 100000])(
    "each event is told once and in order, when asked every %i frames",
    (frames) => {
      const song = songOf(GATE, (song) => song.addPattern(0, 0, "60 . 62", 1), {
        bpm: 6000,
        beatsPerBar: 2,
        loop: true,
        loopStartBeat: 2,
      });
      song.addMarker(2, "verse");
      const player = new Player(song);
      const heard = [];
      while (heard.length < 22) {
        player.left(frames);
        heard.push(...player.heard());
      }
      const turn = ["bar 1", "beat 2", "marker verse", "note_played 62", "beat 3", "looped"];
      expect(heard.slice(0, 22)).toEqual([
        "bar 0",
        "beat 0",
        "note_played 60",
        "beat 1",
        ...turn,
        ...turn,
        ...turn,
      ]);
    },
  );
});

describe("composing", () => {
  test("a pattern has notes, chords, rests and holds", () => {
    const song = songOf({ frequency: 220 }, (song) =>
      song.addPattern(0, 1, "C4 - . | [62 f#4] - -|x", 0.5),
    );
    expect(song.getNotes(0).map(({ beat, beats, note }) => [beat, beats, note])).toEqual([
      [1, 1, 60],
      [2.5, 1.5, 62],
      [2.5, 1.5, 66],
      [4, 0.5, 57],
    ]);
    expect(song.endBeat()).toBe(8);
  });

  test.each([
    ["C4 H4", /Step 2.*"H4"/],
    ["C4 [E4 G4", /Step 2.*both brackets/],
  ])("%s adds nothing", (steps, message) => {
    const song = songOf(null, (song) =>
      expect(() => song.addPattern(0, 0, steps)).toThrow(message),
    );
    expect(song.getNotes(0)).toEqual([]);
  });

  test("notes are found and removed by a span that leaves out its end", () => {
    const song = songOf(null, (song) => song.addPattern(0, 0, "60 [62 70] 64 . 65", 1));
    const keys = (...span) => song.getNotes(0, ...span).map(({ note }) => note);
    expect(keys(1, 2)).toEqual([62, 70]);
    song.removeNotes(0, 1, 2, 0, 62);
    song.removeNotes(0, 4, Infinity);
    expect([keys(), song.endBeat()]).toEqual([[60, 70, 64], 4]);
  });

  test("an x names the pitch that is heard, under a ramp too, and is no note on a kit", () => {
    const song = songOf({ ...TONE, frequency: 220 }, (song) => song.addPattern(0, 0, "x x x", 1));
    song.addRamp(0, 0.5, "frequency", 660, 1);
    expect(song.getNotes(0).map(({ note }) => Math.round(note))).toEqual([57, 69, 76]);
    Object.assign(song.track(0), { patch: null, program: DRUMS });
    expect([song.getNotes(0), peakOf(renderSequence(song))]).toEqual([[], 0]);
  });

  test("bpm scales the whole tempo map", () => {
    const song = songOf(null, (song) => song.setTempo(4, 60));
    expect(song.beatToSeconds(6)).toBe(4);
    song.bpm = 240;
    expect([song.beatToSeconds(6), song.secondsToBeat(1.5)]).toEqual([2, 5]);
  });

  test("a patch that glides is monophonic, unless its track has chords", () => {
    const voices = (steps) =>
      new Player(
        songOf(
          { ...GATE, glide: 0.1, amplitude: 0.1 },
          (song) => song.addPattern(0, 0, steps, 1) ?? song.addNote(0, 0.5, 70, 1),
        ),
      )
        .left(0.75 * BEAT)
        .at(-1) / 0.1;
    expect([voices("C4"), voices("[C4 E4]")].map(Math.round)).toEqual([1, 3]);
  });
});
