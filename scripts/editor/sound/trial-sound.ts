// An effect's graph reads a bus. In the editor it reads a preset instead, so that it can be heard and drawn.

import {
  addonFolder,
  fromArray,
  GodotObject,
  instantiate,
  singleton,
  toArray,
  type Variant,
} from "../../binding";
import type { SynthGraph } from "../../nodes/synth-graph";

export const TRIAL_PRESETS = [
  "piano",
  "choir",
  "snare_acoustic",
  "gunshot",
  "engine",
  "footstep_wood",
];

let trial: { preset: string; wav?: Variant } = { preset: TRIAL_PRESETS[0] };
let latest: { graph: SynthGraph; key: string; fed: Variant } | undefined;

export function chooseTrialSound(preset: string): void {
  trial = { preset };
}

/** Returns the name of the preset that a graph is tried on, or "" if it has no `input`. */
export function trialSoundOf(resource: Variant | null): string {
  return (GodotObject.of(resource) as SynthGraph | undefined)?.readsBus() ? trial.preset : "";
}

/** Returns the graph, or a copy that has the trial sound in place of each `input`. */
export function fedWithTrialSound(resource: Variant | null): Variant | null {
  if (trialSoundOf(resource) === "") return resource;
  const graph = GodotObject.of(resource) as SynthGraph;
  const key = `${graph.revision} ${trial.preset}`;
  if (latest?.graph === graph && latest.key === key) return latest.fed;
  const path = `${addonFolder()}/presets/natural/${trial.preset}.tres`;
  trial.wav ??= singleton("ResourceLoader").call<Variant>("load", path).call<Variant>("bake");
  const { data } = graph;
  const signals = (fromArray(data.get("signals")) as Variant[]).map((signal) =>
    signal.get(0) === "input" ? toArray(["sample", trial.wav as Variant]) : signal,
  );
  data.call("set", "signals", toArray(signals));
  const fed = instantiate("SynthGraph");
  fed.call("set_data", data);
  latest = { graph, key, fed };
  return fed;
}
