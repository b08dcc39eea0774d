import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError, refuse, text } from "../checks";
import type { TimedPatch } from "../control/offline";
import type { Graph } from "../graph/graph";
import { restoreGraph, type StoredGraph } from "../graph/stored";
import { isParameterName, LINE_PREFIX } from "../parameters/table";
import { Constructed, parseTextResource, type Section } from "./text-resource";

/** What every Resource may store, and no sound depends on. */
const GODOT_PROPERTY = /^(resource_|metadata\/|script$)/;

function readText(path: string): string {
  const bytes = readFileSync(path);
  if (/^RS(RC|CC)/.test(bytes.toString("latin1", 0, 4))) {
    throw new InputError("This is a binary resource. Save it from Godot as .tres.");
  }
  const byteOrder = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)];
  return new TextDecoder(byteOrder ?? "utf-8").decode(bytes);
}

function readResource(path: string, type: string): { main: Section; sections: Section[] } {
  const sections = parseTextResource(readText(path));
  if (sections[0].attributes.type !== type)
    refuse("The resource's type", sections[0].attributes.type, type);
  const main = sections.find(({ tag }) => tag === "resource");
  if (!main) throw new InputError("The file is cut short: it has no [resource] section.");
  return { main, sections };
}

function locate(path: string, from: string): string {
  if (!path.startsWith("res://")) return resolve(dirname(from), path);
  for (let folder = dirname(resolve(from)); ; folder = dirname(folder)) {
    if (existsSync(join(folder, "project.godot"))) return join(folder, path.slice("res://".length));
    if (folder === dirname(folder))
      throw new InputError(`It needs ${path}, but is in no Godot project.`);
  }
}

function readGraph(reference: unknown, sections: Section[], from: string): Graph {
  const { type, values } = reference instanceof Constructed ? reference : new Constructed("", []);
  const tag = type === "ExtResource" ? "ext_resource" : "sub_resource";
  let section = sections.find((each) => each.tag === tag && each.attributes.id === values[0]);
  if (!section) refuse("graph", reference, "a SynthGraph that the file declares");
  if (tag === "ext_resource")
    section = readResource(locate(text(section.attributes.path, "path"), from), "SynthGraph").main;
  return restoreGraph((section.properties.data ?? {}) as StoredGraph, () => {
    throw new Error("The graph plays a sample, which only Godot can decode. Use bake() there.");
  });
}

/** A SynthPatch that Godot saved as text. `renderPatch` checks its values. */
export function readPatch(path: string): TimedPatch {
  const { main, sections } = readResource(path, "SynthPatch");
  const { graph, ...rest } = main.properties;
  // With a script, any other name is one of its variables. Without one, it is a mistake to report.
  const isSound = (name: string): boolean =>
    rest.script
      ? name === "duration" || name.startsWith(LINE_PREFIX) || isParameterName(name)
      : !GODOT_PROPERTY.test(name);
  const sound = Object.fromEntries(Object.entries(rest).filter(([name]) => isSound(name)));
  return { ...sound, graph: graph ? readGraph(graph, sections, path) : null };
}
