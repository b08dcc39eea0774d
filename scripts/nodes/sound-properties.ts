// The sound properties as Godot properties, for every class that has them.

import {
  enumOf,
  float,
  type GodotObject,
  int,
  type Property,
  resourceOrNull,
  type Type,
  type Variant,
} from "../binding";
import {
  isChoices,
  isParameterName,
  PARAMETER_NAMED,
  PARAMETERS,
  type Sound,
  type SoundParameter,
} from "../parameters/table";
import type { GraphSlot } from "./graph-slot";

export interface SoundOwner extends GodotObject {
  getParameter(parameter: SoundParameter): number;
  setParameter(parameter: SoundParameter, value: number): void;
  getSound(): Sound;
  readonly graph: GraphSlot;
  setGraph(resource: Variant | null): void;
}

function typeOf({ values, isContinuous }: SoundParameter): Type<number> {
  if (isChoices(values)) return enumOf("Synth", values);
  return isContinuous ? float(values) : int(values);
}

/** With a graph, it is the graph that decides what pitch, glide and seed do. */
export function isSoundUsed(owner: SoundOwner, name: string): boolean {
  if (!isParameterName(name)) return true;
  const { isStockOnly, isUsed } = PARAMETER_NAMED[name];
  return owner.graph.resource ? !isStockOnly : (isUsed?.(owner.getSound()) ?? true);
}

const PARAMETER_PROPERTIES = PARAMETERS.map(
  (parameter): Property<SoundOwner> => ({
    name: parameter.name,
    type: typeOf(parameter),
    help: parameter.help,
    group: parameter.group,
    get: (owner) => owner.getParameter(parameter),
    set: (owner, value) => owner.setParameter(parameter, value as number),
  }),
);

const GRAPH_PROPERTY: Property<SoundOwner> = {
  name: "graph",
  type: resourceOrNull("SynthGraph"),
  group: "Custom Voice",
  help:
    "A graph that replaces the stock voice. Only `amplitude` and `pan` act on its output, and " +
    "`frequency`, `detune` and `glide` on its `pitch()`.",
  get: (owner) => owner.graph.resource,
  set: (owner, graph) => owner.setGraph(graph as Variant | null),
};

export const SOUND_PROPERTIES = [...PARAMETER_PROPERTIES, GRAPH_PROPERTY];
