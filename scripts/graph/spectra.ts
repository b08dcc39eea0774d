// Spectra as text: docs/graphs.md describes the form.

import { InputError } from "../checks";
import { SpectraHeader } from "../engine/tables";

const MAX_SPECTRA = 512;
const LINE = /^(\S+)\s+(\S+)\s*:(.*)$/;
/** This stands for a column that has no sound. */
export const SILENCE = "-";
const MOST_ATTENUATION = 200;

export interface Spectrum {
  readonly note: number;
  readonly seconds: number;
  /** Each column's attenuation, in decibels below a full-scale sine. Infinity is silence. */
  readonly attenuations: readonly number[];
}

function parseLine(line: string, mostColumns: number): Spectrum {
  const [, note, seconds, rest = ""] = LINE.exec(line) ?? [];
  const attenuations = rest
    .trim()
    .split(/\s+/)
    .map((word) => (word === SILENCE ? Infinity : Number(word)));
  const isValid = Math.abs(Number(note)) <= 1000 && Number(seconds) >= 0 && Number(seconds) <= 1e6;
  if (
    !isValid ||
    rest.trim() === "" ||
    !attenuations.every((each) => each >= -MOST_ATTENUATION / 2)
  )
    throw new InputError(
      `spectra cannot have the line "${line.slice(0, 40)}". Expected a MIDI note, seconds, a colon and decibels, as in "60 0.1: 6 12 - 30".`,
    );
  if (attenuations.length > mostColumns)
    throw new InputError(
      `A line of spectra has ${attenuations.length} levels. The limit is ${mostColumns}.`,
    );
  return { note: Math.fround(Number(note)), seconds: Math.fround(Number(seconds)), attenuations };
}

export function parseSpectra(text: string, mostColumns: number): Spectrum[] {
  const lines = text
    .split(/[\n;]/)
    .map((line) => line.trim())
    .filter((line) => line !== "");
  if (lines.length === 0 || lines.length > MAX_SPECTRA)
    throw new InputError(`spectra has ${lines.length} lines. Expected from 1 to ${MAX_SPECTRA}.`);
  return lines.map((line) => parseLine(line, mostColumns));
}

function distinct(values: readonly number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

/** Parses spectra into a table, as `SpectraHeader` lays it out. */
export function spectraTable(text: string, mostColumns: number): Float32Array {
  const spectra = parseSpectra(text, mostColumns);
  const notes = distinct(spectra.map(({ note }) => note));
  const times = distinct(spectra.map(({ seconds }) => seconds));
  const rows = spectra.map(
    ({ note, seconds }) => notes.indexOf(note) * times.length + times.indexOf(seconds),
  );
  if (spectra.length !== notes.length * times.length || new Set(rows).size !== rows.length)
    throw new InputError("spectra must have one line for each of its times at each of its notes.");
  const columns = Math.max(...spectra.map(({ attenuations }) => attenuations.length));
  const start = SpectraHeader.Words + notes.length + times.length;
  const table = new Float32Array(start + spectra.length * columns);
  table.set([notes.length, times.length, columns, ...notes, ...times]);
  for (const [index, { attenuations }] of spectra.entries())
    table.set(
      attenuations.map((each) => (each < MOST_ATTENUATION ? 10 ** (-each / 10) : 0)),
      start + rows[index] * columns,
    );
  return table;
}
