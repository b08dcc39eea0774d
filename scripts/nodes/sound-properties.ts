// The sound properties as Godot properties, for every class that has them.

import {
  enumOf,
  float,
  type GodotObject,
  int,
  isEditor,
  type Property,
  resourceOrNull,
  type Type,
  Usage,
  type Variant,
} from "../binding";
import {
  isChoices,
  isParameterName,
  PARAMETER_NAMED,
  PARAMETERS,
  type Sound,
  type SoundParameter,
} from "../patch/parameters";

export interface SoundOwner extends GodotObject {
  getParameter(parameter: SoundParameter): number;
  setParameter(parameter: SoundParameter, value: number): void;
  getSound(): Sound;
  graph: Variant | null;
}

function typeOf({ values, isContinuous }: SoundParameter): Type<number> {
  if (isChoices(values)) return enumOf("Synth", values);
  return isContinuous ? float(values) : int(values);
}

/** With a graph, it is the graph that decides what pitch, glide and seed do. */
function isUsed(parameter: SoundParameter, sound: Sound, hasGraph: boolean): boolean {
  return hasGraph ? !parameter.isStockOnly : (parameter.isUsed?.(sound) ?? true);
}

function usedNames(owner: SoundOwner): string {
  const sound = owner.getSound();
  return PARAMETERS.filter((each) => isUsed(each, sound, owner.graph !== null))
    .map(({ name }) => name)
    .join();
}

/** Makes a change, and has the inspector look again if that shows or hides a property. */
export function changeSound(owner: SoundOwner, change: () => void): void {
  const before = isEditor() ? usedNames(owner) : undefined;
  change();
  if (before !== undefined && before !== usedNames(owner)) {
    owner.self.call("call_deferred", "notify_property_list_changed");
  }
}

/** A hidden property is still saved. */
export function hideUnused(owner: SoundOwner, name: string, usage: number): number | undefined {
  if (!isParameterName(name) || !isEditor()) return undefined;
  const isShown = isUsed(PARAMETER_NAMED[name], owner.getSound(), owner.graph !== null);
  return isShown ? undefined : usage & ~Usage.Editor;
}

const PARAMETER_PROPERTIES = PARAMETERS.map(
  (parameter): Property<SoundOwner> => ({
    name: parameter.name,
    type: typeOf(parameter),
    help: parameter.help,
    group: parameter.group,
    get: (owner) => owner.getParameter(parameter),
    set: (owner, value) => changeSound(owner, () => owner.setParameter(parameter, value as number)),
  }),
);

const GRAPH_PROPERTY: Property<SoundOwner> = {
  name: "graph",
  type: resourceOrNull("SynthGraph"),
  group: "Custom Voice",
  help:
    "A graph that replaces the stock voice. Only `amplitude` and `pan` act on its output, and " +
    "`frequency`, `detune` and `glide` on its `pitch()`.",
  get: (owner) => owner.graph,
  set: (owner, graph) =>
    changeSound(owner, () => {
      owner.graph = graph as Variant | null;
    }),
};

export const SOUND_PROPERTIES = [...PARAMETER_PROPERTIES, GRAPH_PROPERTY];
