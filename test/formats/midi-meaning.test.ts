// What General MIDI's messages, and those of GS and XG, do to the sound.

import { describe, expect, test } from "vitest";
import { renderSequence } from "../../scripts/control/offline-sequence";
import { DRUMS } from "../../scripts/engine/song/protocol";
import { readPatch } from "../../scripts/formats/patch-file";
import { readMidi } from "../../scripts/formats/sequence-file";
import { channel, decibels, loudness } from "../../tools/spectrum";
import {
  ascii,
  control,
  meta,
  midiFile,
  NOTE,
  notesOf,
  off,
  on,
  program,
  read,
  sysex,
} from "../support/midi";
import { GATE, Player } from "../support/song";
import { FLAT, largestDifference, peakOf, pitchOf, RATE, rmsOf } from "../support/sound";

const TONE = { ...FLAT, amplitude: 0.2 };
const [GM_ON, GS_RESET, XG_ON] = ["7e7f0901", "4110421240007f0041", "43104c00007e00"];

function dry(song, patch) {
  for (const track of song.tracks) track.patch = patch;
  return renderSequence(Object.assign(song, { reverb: 0, chorus: 0 }));
}

/** The middle of an A4 that comes after the messages. */
function played(patch, ...messages) {
  return dry(read(...messages, on(0, 69, 127), off(127, 69)), patch).slice(2000, RATE);
}

const gainsAfter = (...messages) =>
  [...played(GATE, ...messages).slice(0, 2)].map((x) => x / played(GATE)[0]);
const semitonesOf = (samples) => 12 * Math.log2(pitchOf(samples) / 440);
const rpn = (number, high, low = 0) => [
  control(0, 101, 0),
  control(0, 100, number),
  control(0, 6, high),
  control(0, 38, low),
];

describe("levels", () => {
  test.each([
    ["volume and expression", 0.25 * (64 / 127) ** 2, [control(0, 7, 50), control(0, 11, 64)]],
    ["the universal master volume", 0.25, [sysex(0, "7f7f0401 0040")]],
    [
      "GS's master volume, with the channel's",
      0.25 * (64 / 127) ** 2,
      [control(0, 7, 50), sysex(0, "41104212 400004 40 7c")],
    ],
    ["XG's master volume", (32 / 127) ** 2, [sysex(0, "43104c 000004 20")]],
    ["the soft pedal", 0.64, [control(0, 67, 127)]],
    [
      "a reset of controllers, which spares the volume",
      0.25,
      [control(0, 7, 50), control(0, 11, 9), control(0, 67, 127), control(0, 121, 0)],
    ],
  ])("%s", (_, gain, messages) => expect(gainsAfter(...messages)[0]).toBeCloseTo(gain, 4));

  test.each([0, 1, 32, 64, 85, 127])("pan %i follows the sine and cosine law", (value) => {
    const angle = ((Math.PI / 2) * Math.max(value - 1, 0)) / 126;
    const [left, right] = gainsAfter(control(0, 10, value));
    expect(left).toBeCloseTo(Math.SQRT2 * Math.cos(angle), 5);
    expect(right).toBeCloseTo(Math.SQRT2 * Math.sin(angle), 5);
  });

  test.each([
    ["the bank", null],
    ["a patch of its own", GATE],
  ])("on %s, the level goes with the square of velocity", (_, patch) => {
    const peakAt = (velocity) =>
      peakOf(dry(read(program(0, 16), on(0, 69, velocity), off(96, 69)), patch));
    expect(peakAt(40) / peakAt(120)).toBeCloseTo(1 / 9, 2);
  });

  test.each(["lead_saw", "organ_church", "bell", "pad_warm"])(
    "%s sits where the bank's flute did",
    (name) => {
      const levelWith = (patch) =>
        loudness(channel(dry(read(program(0, 73), on(0, 60), off(127, 60)), patch)));
      expect(
        Math.abs(levelWith(readPatch(`addons/timbrel/presets/${name}.tres`)) - levelWith(null)),
      ).toBeLessThan(3);
    },
  );

  test("the sends start at 40 and 0, and a track's own is that of its first note", () => {
    const sendsOf = ({ tracks: [{ reverb, chorus }] }) => [reverb * 127, chorus * 127];
    expect(sendsOf(read(...NOTE))).toEqual([40, 0]);
    const song = read(
      control(0, 91, 0),
      control(0, 93, 127),
      ...NOTE,
      control(96, 91, 127),
      control(0, 93, 0),
      ...NOTE,
    );
    expect(sendsOf(song)).toEqual([0, 127]);
    song.tracks[0].patch = TONE;
    const samples = channel(renderSequence(song));
    expect(
      [0.6, 1.6].map(
        (seconds) => peakOf(samples.slice(seconds * RATE, (seconds + 0.1) * RATE)) > 1e-4,
      ),
    ).toEqual([false, true]);
  });

  test("a channel is one channel, however many tracks share it", () => {
    const split = readMidi(
      midiFile([
        [control(0, 7, 50), control(48, 64, 127), control(96, 64, 0)],
        [on(0, 46, 99, 9), ...NOTE],
        [on(24, 64), on(0, 42, 99, 9), off(48, 64)],
      ]),
    );
    const whole = read(
      control(0, 7, 50),
      on(0, 46, 99, 9),
      on(0, 60),
      on(24, 64),
      on(0, 42, 99, 9),
      control(24, 64, 127),
      off(24, 64),
      off(24, 60),
      control(48, 64, 0),
    );
    for (const song of [split, whole]) song.tracks[0].patch = song.tracks.at(-2).patch = TONE;
    expect(largestDifference(renderSequence(split), renderSequence(whole))).toBeLessThan(1e-5);
  });
});

describe("pitch", () => {
  test.each([
    [-2, [[0, 0xe0, 0, 0]]],
    [6.25, [...rpn(0, 12, 50), [0, 0xe0, 0, 96]]],
    [0.5, rpn(1, 96)],
    [-3, [...rpn(2, 61), control(0, 99, 0), control(0, 6, 0), control(0, 121, 0)]],
    [2.5, [sysex(0, "7f7f0403 0060"), sysex(0, "7f7f0404 0042")]],
    [-0.9, [sysex(0, "41104212 400000 00040604 00"), sysex(0, "41104212 400005 3f 00")]],
    [4, [sysex(0, "43104c 000006 44")]],
    [0.2, [sysex(0, "7e7f0808 000001 404040404040404040 54 4040")]],
    [-0.3, [sysex(0, "41104212 401140 404040404040404040 22 4040 00")]],
  ])("bend and tuning move it by %s semitones", (semitones, messages) => {
    expect(semitonesOf(channel(played(TONE, ...messages)))).toBeCloseTo(semitones, 3);
  });

  test("master tuning leaves the drums alone", () => {
    const tom = [on(0, 45, 99, 9), off(9, 45, 9)];
    expect(dry(read(sysex(0, "7f7f0404 0047"), ...tom), null)).toEqual(dry(read(...tom), null));
  });

  test.each([
    ["modulation", 0.5, [control(0, 1, 127)]],
    ["aftertouch", 0.5, [[0, 0xd0, 127]]],
    ["modulation with a range", 1.5, [...rpn(5, 1, 64), control(0, 1, 127)]],
  ])("%s is a vibrato of %s semitones", (_, depth, messages) => {
    const samples = channel(played(TONE, ...messages));
    const pitches = Array.from({ length: 80 }, (_, i) =>
      semitonesOf(samples.slice(240 * i, 240 * i + 360)),
    );
    expect(Math.min(...pitches)).toBeCloseTo(-depth, 1);
    expect(Math.max(...pitches)).toBeCloseTo(depth, 1);
  });

  test.each([
    ["in milliseconds", -6, [control(0, 65, 127), control(0, 5, 3), control(0, 37, 16)]],
    ["by Roland's table", -12 + 36 * (0.2 / 2.06), [control(0, 65, 127), control(0, 5, 64)]],
    [
      "from a source key",
      -12,
      [control(0, 5, 3), control(0, 37, 16), control(0, 84, 45), on(0, 1, 0)],
    ],
    ["switched off", 0, [control(0, 65, 127), control(0, 5, 64), control(0, 121, 0)]],
  ])("portamento %s", (_, semitones, messages) => {
    const song = read(on(0, 57), off(96, 57), ...messages, on(0, 69), off(127, 69));
    expect(semitonesOf(channel(dry(song, TONE)).slice(0.69 * RATE, 0.71 * RATE))).toBeCloseTo(
      semitones,
      0.7,
    );
  });
});

describe("keys", () => {
  test("sostenuto holds only the keys that were down", () => {
    const song = read(
      on(0, 60),
      control(48, 66, 127),
      off(48, 60),
      on(0, 62),
      off(96, 62),
      control(96, 66, 0),
    );
    expect(notesOf(song)).toEqual([
      [0, 3, 60],
      [1, 1, 62],
    ]);
  });

  test("a note lasts until both pedals that hold it are up", () => {
    for (const [first, second] of [
      [64, 66],
      [66, 64],
    ]) {
      const song = read(
        on(0, 60),
        control(0, 66, 127),
        control(0, 64, 127),
        off(96, 60),
        control(96, first, 0),
        control(96, second, 0),
        off(96, 1),
      );
      expect(notesOf(song)).toEqual([[0, 3, 60]]);
    }
  });

  test("a soft strike under the pedal leaves the loud note ringing", () => {
    const song = read(
      control(0, 64, 127),
      on(0, 60, 120),
      off(48, 60),
      on(48, 60, 20),
      control(96, 64, 0),
      off(96, 60),
    );
    expect(notesOf(song)).toEqual([
      [0, 2, 60],
      [1, 2, 60],
    ]);
  });

  test.each([
    [126, 1],
    [68, 127],
  ])("controller %i plays one note at a time, and goes back to a held key", (number, value) => {
    const song = read(
      control(0, number, value),
      on(0, 60),
      on(96, 64),
      on(96, 67),
      off(48, 64),
      off(48, 67),
      off(96, 60),
      control(0, 127, 0),
      control(0, 68, 0),
      on(0, 60),
      on(0, 64),
      off(96, 60),
      off(0, 64),
    );
    expect(notesOf(song)).toEqual([
      [0, 1, 60],
      [1, 1, 64],
      [2, 1, 67],
      [3, 1, 60],
      [4, 1, 60],
      [4, 1, 64],
    ]);
  });

  test("a note-off that comes first belongs to its note, unless it is one too many", () => {
    expect(notesOf(read(off(0, 60), on(0, 60), on(96, 60), off(96, 60), off(96, 1)))).toEqual([
      [0, 0, 60],
      [1, 1, 60],
    ]);
    expect(notesOf(read(off(0, 60), ...NOTE, off(96, 1)))).toEqual([[0, 1, 60]]);
  });

  test("a note of no length is struck", () => {
    const levelFor = (ticks) =>
      decibels(peakOf(dry(read(program(0, 12), on(0, 60), off(ticks, 60)), null)));
    expect(levelFor(4) - levelFor(0)).toBeLessThan(1);
  });
});

describe("programs and resets", () => {
  const bank = (number, channel = 0) => [control(0, 0, number, channel), program(0, 8, channel)];

  test.each([
    ["Roland's part mode", DRUMS, [sysex(0, "41104212 401115 01 19")]],
    ["General MIDI 2's bank 120", DRUMS, bank(120)],
    ["and then its bank 121", 8, [...bank(120), ...bank(121)]],
    ["bank 127 without XG", 8, bank(127)],
    ["bank 127 in XG", DRUMS, [sysex(0, XG_ON), ...bank(127)]],
    ["and then its bank 0", 8, [sysex(0, XG_ON), ...bank(127), ...bank(0)]],
    ["bank 127 once XG has been left", 8, [sysex(0, XG_ON), sysex(0, GS_RESET), ...bank(127)]],
    ["XG's part mode", DRUMS, [sysex(0, XG_ON), sysex(0, "43104c 080007 02"), program(0, 8)]],
  ])("%s", (_, expected, messages) =>
    expect(read(...messages, ...NOTE).tracks[0].program).toBe(expected),
  );

  test("channel 10 keeps its drums through a program change in XG", () => {
    expect(read(sysex(0, XG_ON), program(0, 8, 9), on(0, 36, 99, 9)).tracks[0].program).toBe(DRUMS);
  });

  test.each([GM_ON, GS_RESET, XG_ON])(
    "%s in mid-file ends the notes, and forgets all that was set",
    (reset) => {
      const settings = [
        program(0, 16),
        control(0, 7, 30),
        control(0, 10, 0),
        control(0, 64, 127),
        ...rpn(2, 70),
        sysex(0, "7f7f0401 0020"),
      ];
      const lastNoteOf = (song) => dry(song, null).slice(2 * RATE, 3 * RATE);
      const plain = lastNoteOf(
        read(on(0, 60, 1), off(1, 60), control(0, 120, 0), off(95, 1), on(96, 69), off(48, 69)),
      );
      const song = read(...settings, on(0, 60), sysex(96, reset), on(96, 69), off(48, 69));
      expect(notesOf(song)).toEqual([
        [0, 1, 60],
        [2, 0.5, 69],
      ]);
      expect(decibels(rmsOf(lastNoteOf(song)) / rmsOf(plain))).toBeCloseTo(0, 0);
    },
  );

  test("a reset spares what another track has set on the same tick", () => {
    expect(
      readMidi(midiFile([[program(0, 40), on(9, 60)], [sysex(0, GM_ON)]])).tracks[0].program,
    ).toBe(40);
  });

  test("a seek takes up the program and the controllers", () => {
    const song = read(
      ...NOTE,
      program(0, 79),
      control(0, 7, 60),
      [0, 0xe0, 0, 80],
      on(127, 72),
      off(96, 72),
    );
    song.reverb = 0;
    const whole = new Player(song).left(2 * RATE).slice(RATE);
    expect(peakOf(whole)).toBeGreaterThan(0.005);
    expect(largestDifference(new Player(song, 2).left(RATE), whole)).toBeLessThan(
      0.05 * peakOf(whole),
    );
  });
});

describe("loops", () => {
  const cc = (number) => (delta) => control(delta, number, 0);
  const mark = (text) => (delta) => meta(delta, 6, ascii(text));
  const none = (delta) => off(delta, 1);

  test.each([
    ["nothing", none, none, undefined],
    ["111 alone", cc(111), none, [1, 5.25]],
    ["110 and 111", cc(110), cc(111), [1, 2]],
    ["110 alone", cc(110), none, undefined],
    ["116 and 117", cc(116), cc(117), [1, 2]],
    ["118 and 119", cc(118), cc(119), [1, 2]],
    ["loopStart and loopEnd", mark("loopStart"), mark("loopEnd"), [1, 2]],
    ["other spellings", mark("LOOP-BEGIN"), mark("end loop"), [1, 2]],
    ["brackets", mark("["), mark("]"), [1, 2]],
    ["an end alone", none, mark("Loop_End"), [0, 2]],
    ["an end before its start", mark("loopEnd"), mark("loopStart"), undefined],
  ])("%s", (_, first, second, points) => {
    const song = read(on(0, 60), first(96), second(96), off(96, 60), none(120), none(96));
    expect(song.loop ? [song.loopStartBeat, song.endBeat()] : undefined).toEqual(points);
  });

  test("an empty loop is no loop, and other markers stay", () => {
    expect(read(...NOTE, cc(111)(0)).loop).toBe(false);
    const song = read(cc(110)(0), cc(111)(0), mark("Boss")(48), ...NOTE);
    expect([song.loop, song.getMarkers()]).toEqual([false, [{ beat: 0.5, text: "Boss" }]]);
  });

  test("a file that is told to loop does so at its end of track, until a note is added past that", () => {
    const song = read(...NOTE, none(48));
    expect([song.endBeat(), Object.assign(song, { loop: true }).endBeat()]).toEqual([4, 1.5]);
    song.addNote(0, 2, 60, 1);
    expect(song.endBeat()).toBe(4);
  });
});

test.each([64, 66])(
  "All Notes Off leaves the notes that pedal %i holds, until it is lifted",
  (pedal) => {
    const song = read(
      on(0, 60),
      control(24, pedal, 127),
      control(24, 123, 0),
      control(96, pedal, 0),
      on(96, 62),
      off(96, 62),
    );
    expect(notesOf(song)[0]).toEqual([0, 1.5, 60]);
  },
);

test("a track's send and that of its controller add up to 1 at most", () => {
  const wet = (send) => {
    const song = read(control(0, 91, 0), on(0, 60), control(1, 91, 127), off(20, 60));
    song.track(0).reverb = send;
    return new Player(song).left(RATE).slice(RATE / 2);
  };
  expect(rmsOf(wet(1)) / rmsOf(wet(0.9))).toBeCloseTo(1, 1);
  expect(rmsOf(wet(1)) / rmsOf(wet(0))).toBeLessThan(1.15);
});
