// Godot's text resources on disk, and the resources that they refer to.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError, refuse, text } from "../checks";
import { Constructed, parseTextResource, type Section } from "./text-resource";

/** One resource of a file. */
export interface Resource {
  readonly properties: Section["properties"];
  readonly sections: Section[];
  readonly path: string;
}

function readText(path: string): string {
  const bytes = readFileSync(path);
  if (/^RS(RC|CC)/.test(bytes.toString("latin1", 0, 4))) {
    throw new InputError("This is a binary resource. Save it from Godot as .tres.");
  }
  const byteOrder = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)];
  return new TextDecoder(byteOrder ?? "utf-8").decode(bytes);
}

export function readResource(path: string, type: string): Resource {
  const sections = parseTextResource(readText(path));
  if (sections[0].attributes.type !== type)
    refuse("The resource's type", sections[0].attributes.type, type);
  const main = sections.find(({ tag }) => tag === "resource");
  if (!main) throw new InputError("The file is cut short: it has no [resource] section.");
  return { properties: main.properties, sections, path };
}

function locate(path: string, from: string): string {
  if (!path.startsWith("res://")) return resolve(dirname(from), path);
  for (let folder = dirname(resolve(from)); ; folder = dirname(folder)) {
    if (existsSync(join(folder, "project.godot"))) return join(folder, path.slice("res://".length));
    if (folder === dirname(folder))
      throw new InputError(`It needs ${path}, but is in no Godot project.`);
  }
}

function sectionOf({ sections }: Resource, reference: unknown): Section | undefined {
  const { type, values } = reference instanceof Constructed ? reference : new Constructed("", []);
  const tag = type === "ExtResource" ? "ext_resource" : "sub_resource";
  return sections.find((each) => each.tag === tag && each.attributes.id === values[0]);
}

/**
 * Returns the path of the file that a reference points to, or undefined if it is not an external
 * resource.
 */
export function externalPath(resource: Resource, reference: unknown): string | undefined {
  const section = sectionOf(resource, reference);
  return section?.tag === "ext_resource"
    ? locate(text(section.attributes.path, "path"), resource.path)
    : undefined;
}

/** `name` is the property that holds the reference. */
export function followReference(
  resource: Resource,
  name: string,
  reference: unknown,
  wantedType: string,
): Resource {
  const section =
    sectionOf(resource, reference) ??
    refuse(name, reference, `a ${wantedType} that the file declares`);
  const path = externalPath(resource, reference);
  return path ? readResource(path, wantedType) : { ...resource, properties: section.properties };
}
