// The classic bank, which is made of the presets.

import { asset } from "../assets";
import type { CompiledGraph } from "../graph/compile";
import type { Graph } from "../graph/graph";
import { restoreGraph, type StoredGraph } from "../graph/stored";
import { interruptibly } from "../interruptibly";
import { DEFAULT_PATCH_SECONDS } from "../parameters/limits";
import { DEFAULT_SOUND, LINE_PREFIX } from "../parameters/table";
import { STOCK_VOICE } from "../sound/stock-voice";
import { type BuiltInSound, generalMidiPrograms, type InstrumentSet } from "./bank";
import { type BankEntry, entryAt } from "./general-midi";

const programs = new Map<string, CompiledGraph>();
const sounds = new Map<BankEntry, BuiltInSound>();

function refuseResource(): never {
  throw new Error("The classic bank refers to no resource.");
}

function graphOf(stored: StoredGraph | null): Graph | null {
  return stored && restoreGraph(stored, { recording: refuseResource, bank: refuseResource });
}

function soundOf([name, preset, , changes]: BankEntry): BuiltInSound {
  const parsed = JSON.parse(asset(`presets/${preset}`), (_, value) =>
    value?.floats ? Float32Array.from(value.floats) : value,
  );
  const {
    graph: stored,
    duration = DEFAULT_PATCH_SECONDS,
    ...properties
  } = { ...parsed, ...changes };
  const entries = Object.entries<number>(properties);
  const isLine = ([property]: [string, number]): boolean => property.startsWith(LINE_PREFIX);
  const sound = {
    ...DEFAULT_SOUND,
    ...Object.fromEntries(entries.filter((entry) => !isLine(entry))),
  };
  const lines = new Map(
    entries.filter(isLine).map(([line, value]) => [line.slice(LINE_PREFIX.length), value]),
  );
  const graph =
    programs.get(preset) ?? interruptibly(() => graphOf(stored)?.compile()) ?? STOCK_VOICE;
  programs.set(preset, graph);
  return { name, design: { sound, duration, graph, lines }, makeGraph: () => graphOf(stored) };
}

export const CLASSIC_INSTRUMENTS: InstrumentSet = {
  find({ program, key }) {
    const entry = entryAt(program, key);
    if (entry && !sounds.has(entry)) sounds.set(entry, soundOf(entry));
    return entry && sounds.get(entry);
  },
  programs: generalMidiPrograms,
};
