// Class reference XML, for F1 help and the inspector's tooltips.

import type { Argument, ClassDeclaration } from "../../scripts/binding/declare";
import type { Type } from "../../scripts/binding/types";
import { defaultOf, helpOf, literal, publicClasses, publicMethods } from "./reference";

export function escaped(text: string): string {
  return text
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll('"', "&quot;");
}

function tag(name: string, attributes: Record<string, unknown>, ...children: string[]): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const list = given.map(([key, value]) => ` ${key}="${escaped(String(value))}"`).join("");
  return `<${name}${list}>${children.join("")}</${name}>`;
}

function typeAttributes(type: Type | undefined): Record<string, unknown> {
  return type?.label.includes(".")
    ? { type: "int", enum: type.label }
    : { type: type?.label ?? "void" };
}

/** Turns `name` and `name()` into links where the class has such a member, and class names too. */
function bbcode(help: string, owner: ClassDeclaration): string {
  const link = (code: string): string => {
    for (let each: ClassDeclaration | undefined = owner; each; each = each.parent) {
      if (each.properties.some(({ name }) => name === code)) return `[member ${each.name}.${code}]`;
      if (each.methods.some(({ name }) => `${name}()` === code))
        return `[method ${each.name}.${code.slice(0, -2)}]`;
    }
    return `[code]${code}[/code]`;
  };
  const withClasses = help.replace(
    /\b((Mono|Poly)Synth|Synth(Graph|Patch)|Audio(Stream)\w+)\b/g,
    "[$1]",
  );
  return escaped(
    withClasses.replace(/`([^`]*)`/g, (_, code) => link(code)).replaceAll("\n\n", "\n"),
  );
}

function page(declaration: ClassDeclaration): string {
  const { name, base, help, example, properties, enums = [], signals = {} } = declaration;
  const [summary, ...rest] = help.split("\n\n");
  const describe = (text: string): string => tag("description", {}, bbcode(text, declaration));
  const parameters = (list: readonly Argument[] = []): string[] =>
    list.map(({ name, type, initial }, index) =>
      tag("param", {
        index,
        name,
        ...typeAttributes(type),
        default: initial === undefined ? undefined : literal(type, initial),
      }),
    );

  const methods = publicMethods(declaration).map((method) =>
    tag(
      "method",
      { name: method.name, qualifiers: method.isStatic ? "static" : undefined },
      tag("return", typeAttributes(method.result)),
      ...parameters(method.arguments),
      describe(method.help),
    ),
  );
  const members = properties.map((property) => {
    const { name, type } = property;
    const accessors = { setter: `set_${name}`, getter: `get_${name}` };
    const attributes = {
      name,
      ...typeAttributes(type),
      ...accessors,
      default: defaultOf(declaration, property),
    };
    return tag("member", attributes, bbcode(helpOf(property), declaration));
  });
  const signalTags = Object.entries(signals).map(([name, signal]) =>
    tag("signal", { name }, ...parameters(signal.arguments), describe(signal.help)),
  );
  const constants = enums.flatMap((choices) =>
    Object.entries(choices.values).map(([key, help], value) =>
      tag(
        "constant",
        { name: choices.prefix + key, value, enum: choices.name },
        bbcode(help, declaration),
      ),
    ),
  );
  return `<?xml version="1.0" encoding="UTF-8" ?>${tag(
    "class",
    { name, inherits: base },
    tag("brief_description", {}, bbcode(summary, declaration)),
    tag(
      "description",
      {},
      bbcode(rest.join("\n\n"), declaration),
      escaped(`\n[codeblock]\n${example}\n[/codeblock]`),
    ),
    tag("methods", {}, ...methods),
    tag("members", {}, ...members),
    tag("signals", {}, ...signalTags),
    tag("constants", {}, ...constants),
  )}`;
}

export function helpPages(declarations: readonly ClassDeclaration[]): string[] {
  return publicClasses(declarations).map(page);
}
