import { expect, test } from "vitest";
import { renderSequence, Sequence } from "../../scripts/control/offline-sequence";
import { DRUMS } from "../../scripts/engine/song/protocol";
import { writeMidi } from "../../scripts/formats/midi/write";
import { Bank } from "../../scripts/formats/offline-bank";
import { encodeMidi, readMidi } from "../../scripts/formats/sequence-file";
import {
  chunk,
  control,
  END,
  meta,
  midiFile,
  NOTE,
  off,
  on,
  program,
  read,
  sysex,
  tempo,
} from "../support/midi";
import { songOf } from "../support/song";
import { errorDecibels } from "../support/sound";

const savedAndLoaded = (song) => readMidi(writeMidi(song, (warning) => expect.fail(warning)));
test("the bytes of a small file", () => {
  const song = songOf(null, (song) => song.addNote(0, 0, 60, 0.25, 100 / 127), {
    lengthBeats: 0.25,
  });
  const conductor = [meta(0, 0x58, [4, 2, 24, 8]), tempo(0, 120), [120, 0xff, 0x2f, 0]];
  const track = [
    meta(0, 3, []),
    meta(0, 0x21, [0]),
    [0, 0xc0, 0],
    control(0, 7, 100),
    control(0, 10, 64),
    control(0, 91, 0),
    control(0, 93, 0),
    on(0, 60),
    off(120, 60),
    END,
  ];
  expect([...encodeMidi(song)]).toEqual([
    ...chunk("MThd", [0, 1, 0, 2, 1, 224]),
    ...chunk("MTrk", conductor.flat()),
    ...chunk("MTrk", track.flat()),
  ]);
});

test("a sequence reads back the same, with more tracks than channels", () => {
  const song = Object.assign(new Sequence(), {
    bpm: 96,
    beatsPerBar: 3,
    loop: true,
    loopStartBeat: 3,
    lengthBeats: 9,
  });
  song.setTempo(4, 150);
  song.addMarker(1, "Über");
  for (let track = 0; track < 40; track++) {
    song.track(song.addTrack(null, `ピアノ ${track}`)).program = track % 20 === 3 ? DRUMS : track;
    song.addPattern(track, track / 128, `${40 + track} ${40 + track} [80 ${81 + track}] -`, 1 / 3);
  }
  const outline = (each) => [
    each.tracks.map(({ name, program }, track) => [
      name,
      program,
      each.getNotes(track).map((note) => Object.values(note).map((x) => x.toFixed(9))),
    ]),
    [
      each.beatToSeconds(8),
      each.beatsPerBar,
      each.loop,
      each.loopStartBeat,
      each.endBeat(),
      each.markers,
    ],
  ];
  expect(outline(readMidi(encodeMidi(song)))).toEqual(outline(song));
});

test("a file with every controller sounds the same once it is saved", () => {
  const song = read(
    sysex(0, "7f7f0405 0101010101 0150"),
    program(0, 73),
    control(0, 10, 20),
    control(0, 93, 80),
    on(0, 60),
    control(20, 11, 77),
    control(20, 1, 90),
    [20, 0xe0, 0, 96],
    control(20, 91, 110),
    off(16, 60),
    control(0, 65, 127),
    control(0, 5, 2),
    control(0, 37, 9),
    program(0, 40),
    on(0, 67),
    control(96, 120, 0),
    control(0, 111, 0),
    on(0, 38, 99, 9),
    off(50, 38, 9),
  );
  const copy = savedAndLoaded(song);
  expect([copy.loop, copy.loopStartBeat, copy.endBeat(), copy.reverbDecay]).toEqual([
    true,
    2,
    song.endBeat(),
    Math.E,
  ]);
  expect(errorDecibels(renderSequence(copy), renderSequence(song))).toBeLessThan(-40);
});

test("the mixer of a sequence from code is folded into the file", () => {
  const song = Object.assign(new Sequence(), { volumeDb: -3, reverb: 0.5 });
  const tracks = [
    { pan: -0.5, reverb: 0.8 },
    { program: DRUMS, volume: 0.5 },
    { program: DRUMS, pan: 1, chorus: 1 },
    { mute: true },
  ];
  for (const [index, settings] of tracks.entries()) {
    Object.assign(song.track(song.addTrack()), settings);
    song.addPattern(index, index / 4, `${38 + index} x`, 1);
  }
  const [loaded, original] = [savedAndLoaded(song), song].map((each) =>
    renderSequence(Object.assign(each, { bank: Bank.classic() })),
  );
  expect(errorDecibels(loaded, original)).toBeLessThan(-35);
});

test("tracks share a channel for as long as they are set alike", () => {
  const song = readMidi(midiFile([NOTE, [on(0, 64), off(96, 64)]]));
  const outline = () =>
    savedAndLoaded(song).tracks.map(({ channel, program }) => [channel, program]);
  expect(outline()).toEqual([
    [0, 0],
    [0, 0],
  ]);
  song.tracks[1].program = 73;
  expect(outline()).toEqual([
    [0, 0],
    [1, 73],
  ]);
});

test.each([
  [6, 3, 36],
  [3, 2, 24],
  [2, 1, 48],
])("a metre of %i over 2 to the %i stays", (count, power, clocks) => {
  const signature = meta(0, 0x58, [count, power, clocks, 8]);
  expect(encodeMidi(read(signature, ...NOTE)).join()).toContain(signature.join());
});

test("one warning names all that MIDI cannot hold", () => {
  const song = songOf(
    {},
    (song) => {
      for (const beat of [0, 1, 9]) song.addNote(0, beat, 60.5, 1);
      song.addRamp(0, 0, "pan", 1, 1);
    },
    { volumeDb: 12, reverbDecay: 20, lengthBeats: 4 },
  );
  const warnings = [];
  writeMidi(song, (warning) => warnings.push(warning));
  expect(warnings).toEqual([
    expect.stringMatching(
      /patches, levels.*, pitches.*, ramps.*, notes past the end, the reverb's decay/,
    ),
  ]);
});
