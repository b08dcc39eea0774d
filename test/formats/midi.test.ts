import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { InputError } from "../../scripts/checks";
import { Sequence } from "../../scripts/control/offline-sequence";
import { DRUMS } from "../../scripts/engine/song/protocol";
import { readMidiInto } from "../../scripts/formats/midi/read";
import { writeMidi } from "../../scripts/formats/midi/write";
import { readMidi } from "../../scripts/formats/sequence-file";
import {
  ascii,
  chunk,
  control,
  END,
  meta,
  midiFile,
  NOTE,
  notesOf,
  off,
  on,
  read,
  tempo,
} from "../support/midi";
import { Player } from "../support/song";

describe("reading", () => {
  test("format 0 gets a track for each channel, and format 1 for each track with notes", () => {
    const zero = readMidi(
      midiFile([[on(0, 60), on(0, 36, 127, 9), off(96, 60), on(0, 36, 0, 9)]], { format: 0 }),
    );
    expect(zero.tracks.map(({ program }) => program)).toEqual([0, DRUMS]);
    expect(zero.getNotes(1)).toEqual([{ beat: 0, beats: 1, note: 36, velocity: 1 }]);
    const one = readMidi(midiFile([[[0, 0xc0, 40]], NOTE, [on(48, 64), off(48, 64)]]));
    expect(one.tracks.map(({ program }, track) => [program, notesOf(one, track)])).toEqual([
      [40, [[0, 1, 60]]],
      [40, [[0.5, 0.5, 64]]],
    ]);
  });

  test("format 2 plays its tracks one after another", () => {
    expect(notesOf(readMidi(midiFile([NOTE, NOTE], { format: 2 })), 1)).toEqual([[1, 1, 60]]);
  });

  test("a RIFF wrapper, unknown chunks, running status and system messages are passed over", () => {
    const track = [
      on(0, 60),
      [0, 0xf8],
      [0, 0xf2, 1, 2],
      [0, 0xf0, 2, 1, 0xf7],
      meta(0, 0x60, [1]),
      [96, 60, 0],
      [0, 62, 90],
      [0x81, 0x40, 62, 0],
      END,
    ].flat();
    const plain = [
      ...chunk("MThd", [0, 0, 0, 1, 0, 96, 7, 7]),
      ...chunk("XFIH", [1, 2, 3]),
      ...chunk("MTrk", track),
    ];
    const riff = [
      ...ascii("RIFF"),
      0,
      0,
      0,
      0,
      ...ascii("RMIDdata"),
      plain.length,
      0,
      0,
      0,
      ...plain,
    ];
    for (const bytes of [plain, riff])
      expect(notesOf(readMidi(Uint8Array.from(bytes)))).toEqual([
        [0, 1, 60],
        [1, 2, 62],
      ]);
  });

  test("tempo, metre and SMPTE time", () => {
    const song = read(
      tempo(0, 60),
      meta(0, 0x58, [7, 3, 24, 8]),
      ...NOTE,
      tempo(0, 240),
      meta(96, 0x58, [3, 2, 24, 8]),
      on(0, 60),
      off(96, 60),
    );
    expect([song.bpm, song.beatsPerBar, song.beatToSeconds(2), song.endBeat()]).toEqual([
      60, 3.5, 1.25, 5,
    ]);
    const timed = readMidi(
      midiFile([[tempo(0, 60), on(100, 60)]], { division: ((256 - 25) << 8) | 40 }),
    );
    expect(timed.beatToSeconds(timed.getNotes(0)[0].beat)).toBe(0.1);
  });

  test("notes that overlap end in turn, and one without an end does not hang on", () => {
    expect(notesOf(read(on(0, 60), on(48, 60), off(48, 60), off(48, 60)))).toEqual([
      [0, 1, 60],
      [0.5, 1, 60],
    ]);
    expect(notesOf(read(on(0, 60), on(48, 60), off(48, 60), on(96, 62), off(96, 1)))).toEqual([
      [0, 1, 60],
      [0.5, 0.5, 60],
      [2, 1, 62],
    ]);
  });

  test("the pedal holds notes", () => {
    expect(
      notesOf(
        read(
          control(0, 64, 127),
          ...NOTE,
          on(0, 62),
          off(48, 62),
          on(48, 60),
          off(48, 60),
          control(48, 64, 0),
        ),
      ),
    ).toEqual([
      [0, 2, 60],
      [1, 2, 62],
      [2, 1, 60],
    ]);
  });

  test.each([
    ["Flöte 🎵", [...Buffer.from("Flöte 🎵")]],
    ["élève Größe", ascii("élève Größe")],
    ["Don’t", [68, 111, 110, 0x92, 116]],
    ["ピアノ1", [0x83, 0x73, 0x83, 0x41, 0x83, 0x6d, 49]],
    ["ﾄﾞﾗﾑ", [0xc4, 0xde, 0xd7, 0xd1]],
  ])("a track is called %s", (name, bytes) => {
    expect(read(meta(0, 3, bytes), ...NOTE).tracks[0].name).toBe(name);
  });
});

describe("bad files", () => {
  test("one that is cut short plays what it has, with a warning", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    expect(
      notesOf(readMidi(midiFile([[...NOTE, on(0, 62), off(96, 62), on(0, 64)]]).slice(0, -6))),
    ).toEqual([
      [0, 1, 60],
      [1, 1, 62],
    ]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining("cut short")]]);
    warn.mockRestore();
  });

  test.each([
    [/not a MIDI file/, () => Uint8Array.from(ascii("OggS and so on"))],
    [/not a MIDI file/, () => new Uint8Array()],
    [/16 MB/, () => new Uint8Array(16 * 2 ** 20 + 1)],
    [/too many tracks.*256/, () => midiFile(Array(257).fill(NOTE))],
    [/too many tracks.*256/, () => midiFile(Array(129).fill([on(0, 60), on(0, 60, 1, 1)]))],
    [
      /too many events.*4000000/,
      () =>
        midiFile([
          ...Array(200).fill(NOTE),
          [[0, 0xe0, 0, 0], Array(15_000).fill([1, 1, 64, 1, 2, 60]).flat()],
        ]),
    ],
    [/too many notes.*1000000/, () => midiFile([[on(0, 60), Array(3_000_000).fill(1)]])],
  ])("%s", (message, make) => expect(() => readMidi(make())).toThrow(message));

  test("any damage gives a sequence that plays and saves, or an input error", () => {
    const whole = midiFile([
      [
        tempo(0, 90),
        meta(0, 0x58, [3, 2, 24, 8]),
        meta(0, 3, [0x83, 0x73]),
        meta(20, 6, ascii("loopStart")),
      ],
      [
        [0, 0xc0, 5],
        control(0, 64, 127),
        ...NOTE,
        control(0, 101, 0),
        control(0, 100, 0),
        control(0, 6, 9),
        [3, 0xe0, 1, 2],
        on(0, 40, 99, 9),
        control(9, 120, 0),
      ],
    ]);
    const edits = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), {
      minLength: 1,
      maxLength: 6,
    });
    let played = 0;
    const property = fc.property(edits, fc.nat(2 * whole.length), (changes, length) => {
      const bytes = whole.slice();
      for (const [at, byte] of changes) bytes[at] = byte;
      const song = new Sequence();
      try {
        readMidiInto(song, bytes.slice(0, Math.max(length, 40)));
        writeMidi(song, () => {});
      } catch (error) {
        return error instanceof InputError;
      }
      played++;
      return new Player(song, 0.5).left(512).every((sample) => Math.abs(sample) <= 1);
    });
    fc.assert(property, { seed: 13, numRuns: 1500 });
    expect(played).toBeGreaterThan(500);
  });
});
