// The natural bank's levels, beside those of FluidSynth with FluidR3, which it was balanced on.

import { renderSequence, Sequence } from "../scripts/control/offline-sequence";
import { DRUMS } from "../scripts/engine/song/protocol";
import { encodeMidi } from "../scripts/formats/sequence-file";
import { PROGRAMS } from "../scripts/sequence/general-midi";
import { decibels } from "../tools/spectrum";
import { median } from "../tools/statistics";
import { FLUID_R3, missingFluidSynth, playInFluidSynth } from "./fluidsynth";
import { atMost, type Row } from "./table";
import { RATE } from "./voices";

/** FluidR3's contrabass has no sample for middle C. */
const CONTRABASS = 43;
const VELOCITY = 100 / 127;
const [FIRST_DRUM, LAST_DRUM] = [35, 81];

function level(pairs: Float32Array, seconds: number): number {
  const samples = pairs.subarray(0, 2 * seconds * RATE);
  return decibels(Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / (2 * seconds * RATE)));
}

/**
 * Returns how many decibels louder the program is than in FluidSynth, over a note that is held for
 * `seconds`.
 */
async function levelOverPeer(program: number, key: number, seconds = 1): Promise<number> {
  const song = new Sequence();
  song.bpm = 60;
  song.track(song.addTrack()).program = program;
  song.addNote(0, 0, key, seconds, VELOCITY);
  song.lengthBeats = seconds;
  return (
    level(renderSequence(song, RATE), seconds) -
    level((await playInFluidSynth(encodeMidi(song), { soundFont: FLUID_R3 })).pairs, seconds)
  );
}

export async function bankRows(): Promise<Row[]> {
  const missing = missingFluidSynth("The bank's levels", FLUID_R3);
  if (missing) return missing;
  const [programs, drums]: number[][] = [[], []];
  for (const program of PROGRAMS.keys())
    programs.push(await levelOverPeer(program, program === CONTRABASS ? 48 : 60));
  for (let key = FIRST_DRUM; key <= LAST_DRUM; key++) drums.push(await levelOverPeer(DRUMS, key));
  const worst = (levels: number[]): number =>
    Math.max(...levels.map((each) => Math.abs(each - median(programs))));
  return [
    atMost("Off FluidSynth's relative level, worst program", worst(programs), 4, " dB"),
    atMost("The same for the worst drum", worst(drums), 4, " dB"),
  ];
}
