import { asset } from "../assets";
import { DRUMS, Role } from "../engine/song/protocol";
import type { CompiledGraph } from "../graph/compile";
import { restoreGraph, type StoredGraph } from "../graph/stored";
import { DEFAULT_PATCH_SECONDS } from "../parameters/limits";
import { DEFAULT_SOUND, LINE_PREFIX } from "../parameters/table";
import type { Design } from "../sound/design";
import { STOCK_VOICE } from "../sound/stock-voice";
import { type BankEntry, CHOKE_GROUPS, DRUM_KIT, PROGRAMS } from "./general-midi";

/** What plays the notes of one program, or of one drum. */
export interface Instrument {
  readonly design: Design;
  readonly role: Role;
  /** 0 for none. */
  readonly chokeGroup: number;
}

const graphs = new Map<string, CompiledGraph>();
const instruments = new Map<number, Instrument>();

function graphOf(preset: string, stored: StoredGraph | null): CompiledGraph {
  if (!stored) return STOCK_VOICE;
  const graph =
    graphs.get(preset) ??
    restoreGraph(stored, () => {
      throw new Error("The bank has no samples.");
    }).compile();
  graphs.set(preset, graph);
  return graph;
}

function presetDesign([, preset, decibels, changes]: BankEntry): Design {
  const parsed = JSON.parse(asset(`presets/${preset}`), (_, value) =>
    value?.floats ? Float32Array.from(value.floats) : value,
  );
  const { graph, duration = DEFAULT_PATCH_SECONDS, ...properties } = { ...parsed, ...changes };
  const sound = { ...DEFAULT_SOUND, ...properties };
  sound.amplitude *= 10 ** (decibels / 20);
  const lines = Object.entries<number>(properties)
    .filter(([name]) => name.startsWith(LINE_PREFIX))
    .map(([name, value]): [string, number] => [name.slice(LINE_PREFIX.length), value]);
  return { sound, duration, graph: graphOf(preset, graph), lines: new Map(lines) };
}

function entryOf(route: number): BankEntry | undefined {
  return route < DRUMS ? PROGRAMS[route] : DRUM_KIT[route - DRUMS];
}

/** For a program, or `DRUMS` plus a key. Undefined for a key that has no drum. */
export function bankInstrument(route: number): Instrument | undefined {
  const key = route - DRUMS;
  const entry = entryOf(route);
  if (entry && !instruments.has(route)) {
    const chokeGroup = CHOKE_GROUPS.findIndex((group) => group.includes(key)) + 1;
    instruments.set(route, {
      design: presetDesign(entry),
      role: key < 0 ? Role.Melodic : Role.Drum,
      chokeGroup,
    });
  }
  return instruments.get(route);
}

/** The level of that instrument, over that of a preset. Undefined for a key that has no drum. */
export function bankDecibels(route: number): number | undefined {
  return entryOf(route)?.[2];
}

export function programName(program: number): string {
  return program === DRUMS ? "Drums" : PROGRAMS[program][0];
}
