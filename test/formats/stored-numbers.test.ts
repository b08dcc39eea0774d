// Saved sequences hold these numbers and names, so none of them may ever change.

import { expect, test } from "vitest";
import { Command } from "../../scripts/engine/protocol";
import {
  AS_NEEDED,
  DRUMS,
  EventKind,
  Field,
  NONE,
  OWN_PITCH,
} from "../../scripts/engine/song/protocol";
import { MidiLane } from "../../scripts/sequence/lanes";
import { RECORDED_COMMANDS } from "../../scripts/sequence/stored";

test("the kinds of events and their fields", () => {
  expect(EventKind).toMatchObject({
    Program: 0,
    Set: 1,
    Ramp: 2,
    Command: 3,
    NoteEnd: 4,
    Note: 5,
    PlayedNote: 6,
  });
  expect(Field).toMatchObject({ Kind: 0, Beat: 1, A: 2, B: 3, C: 4 });
  expect([DRUMS, OWN_PITCH, NONE, AS_NEEDED]).toEqual([128, -1, -1, -1]);
});

test("the commands", () => {
  expect(
    Object.fromEntries([...RECORDED_COMMANDS.keys()].map((value) => [Command[value], value])),
  ).toEqual({
    CutChannel: 5,
    Stop: 6,
    Drone: 9,
    ArpeggioStep: 15,
    CountFrom: 19,
    Portamento: 20,
    Controller: 21,
  });
});

test("the lanes of MIDI", () => {
  expect(MidiLane).toEqual({
    Bend: "midi/bend",
    Vibrato: "midi/vibrato",
    Expression: "midi/expression",
    Pan: "midi/pan",
    Balance: "midi/balance",
    Reverb: "midi/reverb",
    Chorus: "midi/chorus",
  });
});
