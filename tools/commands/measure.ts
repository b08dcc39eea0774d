import { resolve } from "node:path";
import type { TimedPatch } from "../../scripts/control/offline";
import { DRUMS } from "../../scripts/engine/song/protocol";
import { Bank } from "../../scripts/formats/offline-bank";
import { MEASURED_MIDI_VELOCITY, type Measured } from "../../scripts/instruments/instrument";
import {
  NATURAL_SOURCES,
  type NaturalSource,
  naturalPreset,
} from "../../scripts/instruments/natural";
import { PLACES } from "../../scripts/instruments/natural/places";
import { patchOf } from "../../scripts/instruments/preset";
import { installEngine } from "../build/engine";
import { writeIfChanged } from "../cache";
import { songLoudness } from "../instruments/calibration";
import { jsonText, MEASURED_FILE, readReferences } from "../instruments/data";
import { measureModes } from "../instruments/modes";
import { measureTone } from "../instruments/tone";
import { Failure, progress } from "../shell";

/** With this gain, songs are about as loud on FluidR3's balance as on the classic bank. */
const REFERENCE_DECIBELS = -17;

function measureSource(recording: TimedPatch, source: NaturalSource): Measured | undefined {
  const { method } = source;
  if (method?.kind === "tone")
    return measureTone(recording, method, (measured) =>
      patchOf(naturalPreset(source, measured, 1)),
    );
  return method && measureModes(recording, method);
}

/** `npm run measure -- FluidR3_GM.sf2 [PRESET...]` */
export default async function measure([path, ...given]: string[]): Promise<void> {
  const unknown = given.find((name) => !PLACES.has(name));
  if (!path || unknown)
    throw new Failure(
      unknown
        ? `The natural bank has no ${unknown}.`
        : "Usage: npm run measure -- FluidR3_GM.sf2 [PRESET...]",
    );
  await installEngine();
  const bank = Bank.loadSoundfont(resolve(process.env.INIT_CWD ?? "", path));
  const references = readReferences();
  for (const [name, { program, key }] of PLACES) {
    if (given.length > 0 && !given.includes(name)) continue;
    progress(`Measuring ${name}...`);
    const source = NATURAL_SOURCES.get(name) as NaturalSource;
    const recording = program === DRUMS ? bank.getDrum(key) : bank.getPatch(program);
    if (!recording) throw new Failure(`The SoundFont has nothing in the place of ${name}.`);
    const loudness = songLoudness(
      recording,
      source.method,
      program === DRUMS,
      MEASURED_MIDI_VELOCITY / 127,
    );
    references[name] = {
      loudness: Math.round(10 * (loudness + REFERENCE_DECIBELS)) / 10,
      measured: measureSource(recording, source),
    };
    writeIfChanged(
      MEASURED_FILE,
      jsonText(Object.fromEntries([...PLACES.keys()].map((each) => [each, references[each]]))),
    );
  }
}
