import { type Check, refuse } from "../checks";

const SEMITONES_ABOVE_C: Record<string, number> = { c: 0, d: 2, e: 4, f: 5, g: 7, a: 9, b: 11 };
const NOTE_NAME = /^([a-g])([#♯b♭]?)(-1|\d)$/;
const HIGHEST_NOTE = 127;

function parseName(name: string): number | undefined {
  const [, letter = "", accidental, octave] = NOTE_NAME.exec(name.trim().toLowerCase()) ?? [];
  const semitones = SEMITONES_ABOVE_C[letter];
  if (semitones === undefined) return undefined;
  const shift = accidental === "" ? 0 : accidental === "#" || accidental === "♯" ? 1 : -1;
  return 12 * (Number(octave) + 1) + semitones + shift;
}

/** A MIDI number, from a number or from a name such as "F#3". */
export const checkNote: Check<number> = (value, name) => {
  const note = typeof value === "string" ? parseName(value) : value;
  if (Number.isFinite(note)) return Math.min(Math.max(note as number, 0), HIGHEST_NOTE);
  return refuse(
    name,
    value,
    `a MIDI number from 0 to ${HIGHEST_NOTE}, or a letter A to G, an optional # or b and an ` +
      'octave from -1 to 9, such as "A4", "F#3" or "Bb2"',
  );
};
