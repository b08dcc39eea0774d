// The natural bank's two files of numbers. Both are by preset name.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Measured } from "../../scripts/instruments/instrument";
import type { Calibration } from "../../scripts/instruments/natural";
import { ROOT } from "../paths";

/** What was measured from the recording in a preset's place. */
export interface Reference {
  /** The recording's loudness in a song, as `songLoudness` measures it. */
  readonly loudness: number;
  readonly measured?: Measured;
}

const FOLDER = join(ROOT, "scripts", "instruments", "natural");
export const MEASURED_FILE = join(FOLDER, "measured.json");
export const CALIBRATION_FILE = join(FOLDER, "calibration.json");

export function readReferences(): Record<string, Reference> {
  return JSON.parse(readFileSync(MEASURED_FILE, "utf8"));
}

export function readCalibrations(): Record<string, Calibration> {
  return JSON.parse(readFileSync(CALIBRATION_FILE, "utf8"));
}

/** Formats JSON with one line for each spectrum and for each list of numbers. */
export function jsonText(data: object): string {
  const text = JSON.stringify(data, null, 2).replace(/\[[-\d\s.,e]+\]/g, (list) =>
    list.replace(/\s+/g, "").replaceAll(",", ", "),
  );
  return `${text}\n`;
}
