// Generates and mutates effects, and sets their loudness by rendering and measuring them.

import { integer, number } from "../checks";
import { Command, NOW, Status } from "../engine/protocol";
import { DEFAULT_SOUND, isUsedWith, PARAMETERS, type Sound, write } from "../parameters/table";
import type { Design } from "../sound/design";
import { mutate } from "../sound/mutation";
import { type Kind, RECIPES } from "../sound/recipes";
import { toDigits } from "../sound/rounding";
import { SeededRandom } from "../sound/seeded-random";
import { STOCK_VOICE } from "../sound/stock-voice";
import { Controller } from "./controller";
import type { EnginePort, PortBuilder } from "./engine-port";

export const DEFAULT_MUTATION = 0.1;
export const checkMutation = number({ min: 0, max: 1 });
export const checkSeed = integer({ min: -1, max: Infinity });

/** Effects are normalised to -17 dB, K-weighted, which is the loudness of the presets. */
const COMMON_LOUDNESS = 10 ** (-17 / 20);
const HIGHEST_PEAK = 0.85;
/** A sound is measured at this amplitude, which is low enough to keep the limiter out of it. */
const PROBE_AMPLITUDE = 0.01;
const PROBE_SECONDS = 4;
/** Most recipes succeed at once. Only an engine that makes no sound fails this often. */
const MOST_ATTEMPTS = 100;

type Builder = PortBuilder<EnginePort>;

/**
 * Returns the loudness at an amplitude of 1, and the highest amplitude at which the sound does not
 * clip.
 */
function measure(design: Design, build: Builder): { loudness: number; mostAmplitude: number } {
  const controller = new Controller(build);
  controller.setGraph(design.graph);
  controller.setLines(design.lines);
  controller.setSound({ ...design.sound, amplitude: PROBE_AMPLITUDE });
  controller.noteOn(null, 1, design.duration, NOW);
  const channel = controller.open();
  const loudness = channel.ask(Command.Measure, PROBE_SECONDS, Status.Loudness) / PROBE_AMPLITUDE;
  const peak = channel.port.status(Status.Peak) / PROBE_AMPLITUDE;
  return { loudness, mostAmplitude: Math.min(HIGHEST_PEAK / peak, 1) };
}

function withAmplitude(design: Design, amplitude: number): Design {
  return { ...design, sound: { ...design.sound, amplitude: toDigits(amplitude) } };
}

/** Keeps only the settings that affect the sound, so that the inspector shows no stray values. */
function soundOf(settings: Partial<Sound>): Sound {
  const given = { ...DEFAULT_SOUND, ...settings };
  const sound = { ...DEFAULT_SOUND };
  for (const parameter of PARAMETERS) {
    const { name, initial } = parameter;
    if (given[name] !== initial && isUsedWith(given, parameter))
      write(sound, parameter, parameter.check(given[name], name));
  }
  return sound;
}

/**
 * If a sound cannot reach the common loudness without clipping, the next one that the seed gives is
 * tried.
 */
export function generateEffect(kind: Kind, seed: number, build: Builder): Design {
  const random = new SeededRandom(seed);
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const { duration, ...settings } = RECIPES[kind](random);
    const sound = soundOf({ ...settings, noise_seed: random.whole(0, 9999) });
    const design = { sound, duration, graph: STOCK_VOICE, lines: new Map() };
    const { loudness, mostAmplitude } = measure(design, build);
    if (COMMON_LOUDNESS <= loudness * mostAmplitude)
      return withAmplitude(design, COMMON_LOUDNESS / loudness);
  }
  throw new Error("The sound engine failed.");
}

/**
 * Returns a mutation that is as loud as the original, unless it would then clip more than the
 * original does.
 */
export function mutateEffect(
  original: Design,
  amount: number,
  seed: number,
  build: Builder,
): Design {
  if (amount === 0) return original;
  const design = mutate(original, amount, new SeededRandom(seed));
  const { amplitude } = original.sound;
  const [before, after] = [original, design].map((each) => measure(each, build));
  if (!(before.loudness > 0 && after.loudness > 0)) return design;
  const ceiling = after.mostAmplitude * Math.max(amplitude / before.mostAmplitude, 1);
  return withAmplitude(
    design,
    Math.min((amplitude * before.loudness) / after.loudness, ceiling, 1),
  );
}
