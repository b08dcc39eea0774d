import { join } from "node:path";
import { Effect } from "../../scripts/control/offline-effect";
import { DRUMS } from "../../scripts/engine/song/protocol";
import { effectText, graphText, patchText } from "../../scripts/formats/resource-text";
import { BUS_EFFECTS } from "../../scripts/instruments/bus-effects";
import { CLASSIC_PRESETS } from "../../scripts/instruments/classic";
import {
  type Calibration,
  NATURAL_SOURCES,
  naturalPreset,
} from "../../scripts/instruments/natural";
import { PLACES } from "../../scripts/instruments/natural/places";
import { graphOf, type Preset, patchOf } from "../../scripts/instruments/preset";
import { ADDON } from "../paths";
import { calibrate } from "./calibration";
import { CALIBRATION_FILE, jsonText, readReferences } from "./data";

function presetText(preset: Preset): string {
  return patchText(patchOf(preset), preset.category);
}

/** The text of each file that follows from the presets' sources, by its path. */
export function presetFiles(): Map<string, string> {
  const files = new Map<string, string>();
  for (const [name, preset] of Object.entries(CLASSIC_PRESETS))
    files.set(join(ADDON, "presets", `${name}.tres`), presetText(preset));
  // The Audio panel can only make new effects, so each graph has a file of its own to load into one.
  for (const [name, build] of Object.entries(BUS_EFFECTS)) {
    const graph = graphOf(build);
    files.set(join(ADDON, "effects", "graphs", `${name}.tres`), graphText(graph));
    files.set(
      join(ADDON, "effects", `${name}.tres`),
      effectText(new Effect({ graph }), `graphs/${name}.tres`),
    );
  }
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
