import { join } from "node:path";
import { DRUMS } from "../../scripts/engine/song/protocol";
import { CLASSIC_PRESETS } from "../../scripts/instruments/classic";
import {
  type Calibration,
  NATURAL_SOURCES,
  naturalPreset,
} from "../../scripts/instruments/natural";
import { PLACES } from "../../scripts/instruments/natural/places";
import { ADDON } from "../paths";
import { calibrate } from "./calibration";
import { CALIBRATION_FILE, jsonText, readReferences } from "./data";
import { presetText } from "./preset-text";

/** The text of each file that follows from the presets' sources, by its path. */
export function presetFiles(): Map<string, string> {
  const files = new Map<string, string>();
  for (const [name, preset] of Object.entries(CLASSIC_PRESETS))
    files.set(join(ADDON, "presets", `${name}.tres`), presetText(preset));
  const references = readReferences();
  const calibrations: Record<string, Calibration> = {};
  for (const [name, source] of NATURAL_SOURCES) {
    if (PLACES.has(name) && !references[name])
      throw new Error(`${name} has not been measured. Run npm run measure.`);
    calibrations[name] = calibrate(source, references[name], PLACES.get(name)?.program === DRUMS);
    const preset = naturalPreset(source, references[name]?.measured, calibrations[name].amplitude);
    files.set(join(ADDON, "presets", "natural", `${name}.tres`), presetText(preset));
  }
  return files.set(CALIBRATION_FILE, jsonText(calibrations));
}
