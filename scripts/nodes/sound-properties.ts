// The sound properties as Godot properties, for every class that has them.

import {
  BOOL,
  enumOf,
  float,
  floatArray,
  type GodotObject,
  int,
  type Property,
  resourceOrNull,
  type Type,
  type Variant,
} from "../binding";
import type { LineValues } from "../control/engine-port";
import type { SoundValue } from "../parameters/rows";
import {
  isChoices,
  isParameterName,
  isUsedWith,
  PARAMETER_NAMED,
  PARAMETERS,
  type Sound,
  type SoundParameter,
} from "../parameters/table";
import { STOCK_VOICE } from "../sound/stock-voice";
import type { GraphSlot } from "./graph-slot";

export interface SoundOwner extends GodotObject {
  getParameter(parameter: SoundParameter): SoundValue;
  setParameter(parameter: SoundParameter, value: SoundValue): void;
  getSound(): Sound;
  readonly graph: GraphSlot;
  setGraph(resource: Variant | null): void;
  getLines(): LineValues;
  setLine(name: string, value: number): void;
}

export function typeOf({ initial, values, isContinuous, check }: SoundParameter): Type {
  if (!values) return BOOL;
  if (isChoices(values)) return enumOf("Synth", values);
  if (typeof initial === "object") return floatArray(check);
  return isContinuous ? float(values) : int(values);
}

/** Whether a property affects the sound. With a graph, that depends on what the graph reads. */
export function isSoundUsed(owner: SoundOwner, name: string): boolean {
  if (!isParameterName(name)) return true;
  const parameter = PARAMETER_NAMED[name];
  const { resource, program } = owner.graph;
  if (resource && parameter.isStockOnly)
    return program !== STOCK_VOICE && program.parameters.has(parameter.index);
  if (resource && name === "noise_seed") return program.isRandom || owner.getSound().variation > 0;
  const isArpeggioSetting = name.startsWith("arpeggio_");
  return (resource !== null && !isArpeggioSetting) || isUsedWith(owner.getSound(), parameter);
}

const PARAMETER_PROPERTIES = PARAMETERS.map(
  (parameter): Property<SoundOwner> => ({
    name: parameter.name,
    type: typeOf(parameter),
    help: parameter.help,
    group: parameter.group,
    get: (owner) => owner.getParameter(parameter),
    set: (owner, value) => owner.setParameter(parameter, value as SoundValue),
  }),
);

const GRAPH_PROPERTY: Property<SoundOwner> = {
  name: "graph",
  type: resourceOrNull("SynthGraph"),
  group: "Custom Voice",
  help:
    "A graph that replaces the stock voice. `amplitude` and `pan` act on its output, the settings " +
    "of pitch on its `pitch()`, and the rest only where it reads them with `property()`. Each of " +
    "its lines is a property, `lines/NAME`.",
  get: (owner) => owner.graph.resource,
  set: (owner, graph) => owner.setGraph(graph as Variant | null),
};

export const SOUND_PROPERTIES = [...PARAMETER_PROPERTIES, GRAPH_PROPERTY];
