// An automation lane is what a track's events move: a sound property, a graph's line as
// "lines/NAME", or a MIDI controller.

import { type Check, number } from "../checks";
import { Change, Parameter } from "../engine/protocol";
import { CHORUS_SEND, NONE, REVERB_SEND } from "../engine/song/protocol";
import type { CompiledGraph } from "../graph/compile";
import { checkSignalValue } from "../parameters/limits";
import {
  changeOf,
  isParameterName,
  LINE_PREFIX,
  PARAMETER_NAMED,
  toNumber,
} from "../parameters/table";
import { checkPan, checkTrackLevel } from "./limits";

export enum MidiLane {
  Bend = "midi/bend",
  Vibrato = "midi/vibrato",
  Expression = "midi/expression",
  Pan = "midi/pan",
  /** The pan of format 1, which only turns the far side down. */
  Balance = "midi/balance",
  /** These two are added to the track's own sends. */
  Reverb = "midi/reverb",
  Chorus = "midi/chorus",
}

const checkSemitones = number({ min: -256, max: 256 });
const checkSendOffset = number({ min: -1, max: 1 });

export const MIDI_LANES: ReadonlyMap<
  string,
  { index: number; initial: number; check: Check<number> }
> = new Map([
  [MidiLane.Bend, { index: Parameter.BendSemitones, initial: 0, check: checkSemitones }],
  [MidiLane.Vibrato, { index: Parameter.VibratoSemitones, initial: 0, check: checkSemitones }],
  [MidiLane.Expression, { index: Parameter.Expression, initial: 1, check: checkTrackLevel }],
  [MidiLane.Pan, { index: Parameter.MidiPan, initial: 0, check: checkPan }],
  [MidiLane.Reverb, { index: REVERB_SEND, initial: 0, check: checkSendOffset }],
  [MidiLane.Chorus, { index: CHORUS_SEND, initial: 0, check: checkSendOffset }],
  [MidiLane.Balance, { index: Parameter.Balance, initial: 0, check: checkPan }],
]);

/** Returns the engine's parameter for a lane, or `NONE` for a line that the graph lacks. */
export function resolveLane(name: string, graph?: CompiledGraph): [index: number, change: Change] {
  if (isParameterName(name)) return [PARAMETER_NAMED[name].index, changeOf(PARAMETER_NAMED[name])];
  const found = MIDI_LANES.get(name) ?? graph?.lines.get(name.slice(LINE_PREFIX.length));
  return [found?.index ?? NONE, Change.Smooth];
}

/** Returns the check for the values of a lane's events. */
export function laneCheck(name: string): Check<number> {
  if (!isParameterName(name)) return MIDI_LANES.get(name)?.check ?? checkSignalValue;
  const { initial, check } = PARAMETER_NAMED[name];
  // For an arpeggio, a lane's value is the number of steps.
  return (value, title) =>
    toNumber(
      check(
        typeof initial === "object"
          ? new Float32Array(number({ min: 0, max: 1000 })(value, title))
          : value,
        title,
      ),
    );
}
