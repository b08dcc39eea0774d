import { readFileSync } from "node:fs";
import { InputError, refuse } from "../checks";
import { patchFrom, type TimedPatch } from "../control/offline";
import type { Graph } from "../graph/graph";
import { restoreGraph, type StoredGraph } from "../graph/stored";
import { DEFAULT_SOUND, isParameterName, LINE_PREFIX } from "../parameters/table";
import { BUILT_IN_SETS, placeOfProperty } from "../sequence/bank-properties";
import { Bank } from "./offline-bank";
import { externalPath, followReference, type Resource, readResource } from "./resource-file";
import { readSfxr } from "./sfxr";
import { SOUNDFONT_NAME } from "./soundfont/file";

const SFXR_NAME = /\.(sfs|sfxr)$/i;
/** Resources may be nested this deeply, which also stops banks that fall back on each other. */
const DEEPEST_NESTING = 32;

/** These are the properties that any Resource may store, and that do not affect the sound. */
const GODOT_PROPERTY = /^(resource_|metadata\/|script$)/;

function graphOf(resource: Resource, depth: number): Graph {
  return restoreGraph((resource.properties.data ?? {}) as StoredGraph, {
    recording() {
      throw new Error("The graph plays a sample, which only Godot can decode. Use bake() there.");
    },
    bank: (reference, name) => bankAt(resource, name, reference, depth),
  });
}

function bankOf(resource: Resource, depth: number): Bank {
  const { built_in: name, fallback, soundfont } = resource.properties;
  if (depth > DEEPEST_NESTING) throw new InputError("The banks refer to each other in a circle.");
  if (soundfont)
    throw new InputError(
      "The bank holds a SoundFont of its own. Give it the .sf2 file as its fallback.",
    );
  const bank = new Bank();
  if (name)
    bank.instruments =
      BUILT_IN_SETS.get(name as string) ??
      refuse("built_in", name, [...BUILT_IN_SETS.keys()].join(" or "));
  bank.fallback = bankAt(resource, "fallback", fallback, depth);
  for (const [property, reference] of Object.entries(resource.properties)) {
    const place = placeOfProperty(property);
    if (place) bank.put(place, patchAt(resource, property, reference, depth));
  }
  return bank;
}

/** Reads the bank that a property of `resource` refers to. @internal */
export function bankAt(
  resource: Resource,
  name: string,
  reference: unknown,
  depth = 0,
): Bank | null {
  if (!reference) return null;
  const path = externalPath(resource, reference);
  return path && SOUNDFONT_NAME.test(path)
    ? readBank(path)
    : bankOf(followReference(resource, name, reference, "SynthBank"), depth + 1);
}

/** Reads the patch that a property of `resource` refers to. @internal */
export function patchAt(
  resource: Resource,
  name: string,
  reference: unknown,
  depth = 0,
): TimedPatch | null {
  if (!reference) return null;
  const path = externalPath(resource, reference);
  return path && SFXR_NAME.test(path)
    ? readPatch(path)
    : patchOf(followReference(resource, name, reference, "SynthPatch"), depth);
}

function patchOf(resource: Resource, depth: number): TimedPatch {
  const { graph, ...rest } = resource.properties;
  // If the patch has a script, an unknown name is one of its variables. Otherwise it is a mistake,
  // and is reported.
  const isSoundProperty = (name: string): boolean =>
    rest.script
      ? ["duration", "start_delay", "loop", "max_instances"].includes(name) ||
        name.startsWith(LINE_PREFIX) ||
        isParameterName(name)
      : !GODOT_PROPERTY.test(name);
  const sound = Object.fromEntries(Object.entries(rest).filter(([name]) => isSoundProperty(name)));
  return {
    ...sound,
    graph: graph ? graphOf(followReference(resource, "graph", graph, "SynthGraph"), depth) : null,
  };
}

/** Makes a patch from jsfxr's JSON, code or link, or from the bytes of a .sfs or .sfxr file. */
export function fromSfxr(data: string | Uint8Array): TimedPatch {
  const { graph, ...rest } = readSfxr(data);
  return patchFrom({ ...rest, sound: DEFAULT_SOUND }, graph);
}

/**
 * Reads a SynthPatch that Godot saved as text, or a file of sfxr. `renderPatch` checks its values.
 */
export function readPatch(path: string): TimedPatch {
  return SFXR_NAME.test(path)
    ? fromSfxr(readFileSync(path))
    : patchOf(readResource(path, "SynthPatch"), 0);
}

/** Reads a SynthBank that Godot saved as text, or a SoundFont. */
export function readBank(path: string): Bank {
  return SOUNDFONT_NAME.test(path)
    ? Bank.loadSoundfont(path)
    : bankOf(readResource(path, "SynthBank"), 0);
}
