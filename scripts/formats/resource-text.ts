// Writes patches, effects and sequences as the text resources that Godot would save.

import { deflateSync } from "node:zlib";
import { InputError } from "../checks";
import { designOf, type TimedPatch } from "../control/offline";
import type { Effect } from "../control/offline-effect";
import { checked, type Sequence } from "../control/offline-sequence";
import type { Graph } from "../graph/graph";
import { Points } from "../graph/signal";
import { storeGraph } from "../graph/stored";
import { DEFAULT_SOUND, LINE_PREFIX } from "../parameters/table";
import { storeSequence } from "../sequence/stored";
import { SEQUENCE_SETTINGS } from "./sequence-file";

/** Text that is written as it is. */
class Verbatim {
  constructor(readonly text: string) {}
}

/** The fewest digits that give the same 32 bits. */
function singleText(value: number): string {
  let digits = 1;
  while (Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return String(Number(value.toPrecision(digits)));
}

function valueText(value: unknown): string {
  if (value instanceof Verbatim) return value.text;
  if (value instanceof Float32Array)
    return `Packed${value instanceof Points ? "Vector2" : "Float32"}Array(${Array.from(value, singleText).join(", ")})`;
  if (value instanceof Float64Array)
    return `PackedByteArray(${value.length > 0 ? deflateSync(value).join(", ") : ""})`;
  if (Array.isArray(value)) {
    const isHandle = value.length === 1 && typeof value[0] === "number";
    return `[${isHandle ? value[0] : value.map(valueText).join(", ")}]`;
  }
  if (typeof value === "string") return `"${value.replace(/["\\]/g, "\\$&")}"`;
  if (typeof value === "number") return Number.isInteger(value) ? value.toFixed(1) : String(value);
  if (value === null || typeof value === "boolean") return String(value);
  if ((value as object).constructor !== Object || "samples" in (value as object))
    throw new InputError(
      "A graph with a sample or a SoundFont cannot be built. Add that in the editor.",
    );
  const entries = Object.entries(value as object).sort(([a], [b]) => (a < b ? -1 : 1));
  return `{\n${entries.map(([key, item]) => `"${key}": ${valueText(item)}`).join(",\n")}\n}`;
}

/** One file: its main resource, and those that lie inside it. */
class ResourceFile {
  private readonly sections: string[] = [];
  private readonly references = new Map<object, Verbatim>();
  private readonly counts = new Map<string, number>();

  text(type: string, properties: object): string {
    return [
      `[gd_resource type="${type}" format=3]\n`,
      ...this.sections,
      section("resource", properties),
    ].join("\n");
  }

  /** Ids stay the same from one build to the next, so Godot reloads a resource in place. */
  embed(type: string, source: object, properties: () => object): Verbatim {
    const known = this.references.get(source);
    if (known) return known;
    const count = this.counts.get(type) ?? 0;
    const id = `${type.replace("Synth", "").toLowerCase()}${count || ""}`;
    this.counts.set(type, count + 1);
    const text = section(`sub_resource type="${type}" id="${id}"`, properties());
    this.sections.push(text);
    return this.references
      .set(source, new Verbatim(`SubResource("${id}")`))
      .get(source) as Verbatim;
  }

  refer(type: string, path: string): Verbatim {
    this.sections.push(`[ext_resource type="${type}" path="${path}" id="file"]\n`);
    return new Verbatim('ExtResource("file")');
  }

  graph(graph: Graph | null | undefined): Verbatim | undefined {
    return graph ? this.embed("SynthGraph", graph, () => graphProperties(graph)) : undefined;
  }

  /** Godot sets properties in order, and a line needs its graph. */
  patchProperties(patch: TimedPatch): object {
    const { sound } = designOf(patch);
    const changed = Object.entries(sound).flatMap(([name, value]) =>
      `${value}` === `${Reflect.get(DEFAULT_SOUND, name)}`
        ? []
        : [[name, typeof value === "object" ? Float32Array.from(value) : value]],
    );
    const { duration, start_delay, loop, max_instances } = patch;
    return {
      ...{ duration, start_delay, loop, max_instances },
      ...Object.fromEntries(changed),
      graph: this.graph(patch.graph),
      ...linesOf(patch),
    };
  }
}

function section(heading: string, properties: object): string {
  const given = Object.entries(properties).filter(([, value]) => value !== undefined);
  const key = (name: string): string => (/^[\w/]+$/.test(name) ? name : valueText(name));
  return `[${heading}]\n${given.map(([name, value]) => `${key(name)} = ${valueText(value)}\n`).join("")}`;
}

function linesOf(properties: object): object {
  return Object.fromEntries(
    Object.entries(properties).filter(([name]) => name.startsWith(LINE_PREFIX)),
  );
}

function graphProperties(graph: Graph): object {
  const stored = storeGraph(graph);
  return { data: { ...stored, version: new Verbatim(`${stored.version}`) } };
}

export function graphText(graph: Graph): string {
  return new ResourceFile().text("SynthGraph", graphProperties(graph));
}

/** `category` is the heading that the editor lists it under. */
export function patchText(patch: TimedPatch, category?: string): string {
  const file = new ResourceFile();
  return file.text("SynthPatch", { ...file.patchProperties(patch), "metadata/category": category });
}

/** With `graphPath`, the effect refers to that file for its graph. */
export function effectText({ properties }: Effect, graphPath?: string): string {
  const file = new ResourceFile();
  const graph = graphPath ? file.refer("SynthGraph", graphPath) : file.graph(properties.graph);
  return file.text("SynthEffect", { graph, mix: properties.mix, ...linesOf(properties) });
}

export function sequenceText(song: Sequence): string {
  if (song.bank)
    throw new InputError(
      "A sequence with a bank cannot be built. Set timbrel/default_bank in Godot.",
    );
  const file = new ResourceFile();
  const stored = storeSequence(checked(song));
  const tracks = (stored.tracks as { patch: TimedPatch | null }[]).map(({ patch, ...track }) => ({
    ...track,
    patch: patch && file.embed("SynthPatch", patch, () => file.patchProperties(patch)),
  }));
  const settings = Object.entries(SEQUENCE_SETTINGS).map(([name, field]) => [name, song[field]]);
  return file.text("SynthSequence", {
    ...Object.fromEntries(settings),
    data: { ...stored, tracks },
  });
}
