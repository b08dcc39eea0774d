// The methods of SynthSequence that only pass a call on to its composition.

import {
  argument,
  DICTIONARIES,
  float,
  host,
  int,
  type Method,
  STRING,
  STRING_NAME,
  toArray,
  toDictionary,
  type Variant,
  variant,
} from "../../binding";
import { DRUMS } from "../../engine/song/protocol";
import { checkNote } from "../../parameters/notes";
import type { Composition } from "../../sequence/composition";
import { checkEndBeat, DEFAULT_STEP_BEATS } from "../../sequence/limits";
import { PATCH, PROGRAM } from "./track-properties";

type Song = Composition<Variant>;

export interface SongOwner {
  readonly composition: Song;
  /** With `hasNewTracks`, the inspector has other properties to show. */
  edit<Result>(change: (song: Song) => Result, hasNewTracks?: boolean): Result;
  checkPatch(value: unknown): Variant | null;
  /** Returns the composition, with the bank that it plays. */
  playable(): Composition;
}

const TRACK = argument("track", int());
const BEAT = argument("beat", float());
const BEATS = argument("beats", float());
const END_BEAT = { ...float(), check: checkEndBeat };

type Description = Omit<Method, "run">;
type Body = (song: Song, ...values: never[]) => unknown;

function asks(description: Description, body: Body): Method<SongOwner> {
  return {
    ...description,
    run: (owner, values) => body(owner.composition, ...(values as never[])),
  };
}

function edits(description: Description, body: Body, hasNewTracks = false): Method<SongOwner> {
  return {
    ...description,
    run: (owner, values) => owner.edit((song) => body(song, ...(values as never[])), hasNewTracks),
  };
}

/** An edit whose argument at `position` is a patch for a track. */
function givesPatch(position: number, description: Description, body: Body): Method<SongOwner> {
  const edit = edits(description, body, true);
  return {
    ...edit,
    run(owner, values) {
      owner.checkPatch(values[position]);
      return edit.run(owner, values);
    },
  };
}

export const COMPOSING_METHODS: Method<SongOwner>[] = [
  givesPatch(
    0,
    {
      name: "add_track",
      help: "Returns the new track's index. With no patch, it plays the General MIDI bank, by its program.",
      arguments: [argument("patch", PATCH, null), argument("name", STRING, "")],
      result: int(),
    },
    (song, patch, name) => song.addTrack(patch, name),
  ),
  edits(
    {
      name: "remove_track",
      help: "Removes a track. Those after it move up by one, and its notes that are sounding are released.",
      arguments: [TRACK],
    },
    (song, track) => song.removeTrack(track),
    true,
  ),
  asks(
    { name: "get_track_count", help: "How many tracks there are.", result: int() },
    (song) => song.tracks.length,
  ),
  asks(
    {
      name: "get_track_name",
      help: "The name that the track was given.",
      arguments: [TRACK],
      result: STRING,
    },
    (song, track) => song.track(track).name,
  ),
  asks(
    {
      name: "get_track_patch",
      help: "The track's patch, or null if it plays the General MIDI bank.",
      arguments: [TRACK],
      result: PATCH,
    },
    (song, track) => song.track(track).patch,
  ),
  givesPatch(
    1,
    {
      name: "set_track_patch",
      help: "Gives a track a patch. The sequence follows later changes to that patch too.",
      arguments: [TRACK, argument("patch", PATCH)],
    },
    (song, track, patch) => Object.assign(song.track(track), { patch }),
  ),
  asks(
    {
      name: "get_track_program",
      help: "The General MIDI program that the track starts with.",
      arguments: [TRACK],
      result: int(),
    },
    (song, track) => song.track(track).program,
  ),
  edits(
    {
      name: "set_track_program",
      help: `From 0 to 127, or ${DRUMS} for drums, which a sequencer does not transpose.`,
      arguments: [TRACK, argument("program", PROGRAM)],
    },
    (song, track, program) => Object.assign(song.track(track), { program }),
  ),
  edits(
    {
      name: "add_note",
      help: "Adds a note. `note` is a MIDI number or a name, as for a synth.",
      arguments: [
        TRACK,
        BEAT,
        argument("note", variant(checkNote)),
        BEATS,
        argument("velocity", float(), 1),
      ],
    },
    (song, track, beat, note, beats, velocity) => song.addNote(track, beat, note, beats, velocity),
  ),
  edits(
    {
      name: "add_pattern",
      help: "Adds notes from text. Steps are separated by spaces, and each is a note's name or number, a chord such as `[C4 E4 G4]`, `x` for the patch's own `frequency`, `.` for a rest, or `-` to hold the last. Bar lines are ignored.",
      arguments: [
        TRACK,
        BEAT,
        argument("steps", STRING),
        argument("step_beats", float(), DEFAULT_STEP_BEATS),
      ],
    },
    (song, track, beat, steps, stepBeats) => song.addPattern(track, beat, steps, stepBeats),
  ),
  {
    name: "add_ramp",
    help: "Moves a sound property or a line, as a synth's `ramp()` does. The patch itself is not changed.",
    arguments: [
      TRACK,
      BEAT,
      argument("parameter", STRING_NAME),
      argument("target", float()),
      BEATS,
    ],
    run(owner, values) {
      const [track, beat, name, target, beats] = values as [number, number, string, number, number];
      const warning = owner.playable().rampWarning(track, name);
      owner.edit((song) => song.addRamp(track, beat, name, target, beats));
      if (warning) host.warning(`SynthSequence.add_ramp(): ${warning}`);
    },
  },
  edits(
    {
      name: "set_tempo",
      help: "The tempo from `beat` until the next change.",
      arguments: [BEAT, argument("bpm", float())],
    },
    (song, beat, bpm) => song.setTempo(beat, bpm),
  ),
  edits(
    {
      name: "add_marker",
      help: "A sequencer emits `marker` when it comes to this beat.",
      arguments: [BEAT, argument("text", STRING)],
    },
    (song, beat, text) => song.addMarker(beat, text),
  ),
  asks(
    {
      name: "get_markers",
      help: "The markers in order of time, each with `beat` and `text`.",
      result: DICTIONARIES,
    },
    (song) => toArray(song.getMarkers().map((marker) => toDictionary({ ...marker }))),
  ),
  edits(
    {
      name: "remove_notes",
      help: "Removes the notes that `get_notes()` gives for this span, if they lie from `lowest` to `highest`.",
      arguments: [
        TRACK,
        argument("from_beat", float()),
        argument("to_beat", END_BEAT),
        argument("lowest", float(), 0),
        argument("highest", float(), 127),
      ],
    },
    (song, track, from, to, lowest, highest) => song.removeNotes(track, from, to, lowest, highest),
  ),
  edits(
    {
      name: "clear_track",
      help: "Removes the track's notes and ramps. A note that is sounding plays to its end.",
      arguments: [TRACK],
    },
    (song, track) => song.clearTrack(track),
  ),
  asks(
    {
      name: "get_notes",
      help: "The notes that start from `from_beat` up to just before `to_beat`, in order of time. Each has `beat`, `beats`, `velocity` and the `note` that is heard.",
      arguments: [
        TRACK,
        argument("from_beat", float(), 0),
        argument("to_beat", END_BEAT, Infinity),
      ],
      result: DICTIONARIES,
    },
    (song, track, from, to) =>
      toArray(song.getNotes(track, from, to).map((note) => toDictionary({ ...note }))),
  ),
  asks(
    {
      name: "beat_to_seconds",
      help: "Converts a beat to seconds, by the tempo map.",
      arguments: [BEAT],
      result: float(),
    },
    (song, beat) => song.beatToSeconds(beat),
  ),
  asks(
    {
      name: "seconds_to_beat",
      help: "Converts seconds to a beat, by the tempo map.",
      arguments: [argument("seconds", float())],
      result: float(),
    },
    (song, seconds) => song.secondsToBeat(seconds),
  ),
];
