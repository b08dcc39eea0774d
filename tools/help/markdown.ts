// Generates docs/api.md.

import type { ClassDeclaration, Property } from "../../scripts/binding/declare";
import { defaultOf, helpOf, publicClasses, publicMethods, signature } from "./reference";

function table(title: string, columns: string[], rows: string[][]): string[] {
  if (rows.length === 0) return [];
  const lines = [columns, columns.map(() => "---"), ...rows].map(
    (cells) => `| ${cells.join(" | ")} |`,
  );
  return [`### ${title}`, lines.join("\n")];
}

function section(declaration: ClassDeclaration, listed: Map<Property, string>): string[] {
  const { name, base, help, example, isAbstract, enums = [], signals = {} } = declaration;
  const sharedWith = declaration.properties.map((property) => listed.get(property)).find(Boolean);
  const properties = declaration.properties.filter((property) => !listed.has(property));
  for (const property of properties) listed.set(property, name);
  return [
    `## ${name}`,
    `${isAbstract ? "Abstract. " : ""}Extends ${base}. ${help}`,
    `\`\`\`gdscript\n${example}\n\`\`\``,
    ...(sharedWith
      ? [
          `It has the sound properties of [${sharedWith}](#${sharedWith.toLowerCase()}), from \`waveform\` to \`graph\`.`,
        ]
      : []),
    ...table(
      "Properties",
      ["Property", "Default", "Meaning"],
      properties.map((each) => [
        `\`${each.name}: ${each.type.label}\``,
        `\`${defaultOf(declaration, each)}\``,
        helpOf(each),
      ]),
    ),
    ...table(
      "Methods",
      ["Method", "Does"],
      publicMethods(declaration).map((each) => [
        `${each.isStatic ? "static " : ""}\`${each.name}(${signature(each.arguments)})${each.result ? ` -> ${each.result.label}` : ""}\``,
        each.help,
      ]),
    ),
    ...table(
      "Signals",
      ["Signal", "When"],
      Object.entries(signals).map(([name, each]) => [
        `\`${name}(${signature(each.arguments)})\``,
        each.help,
      ]),
    ),
    ...table(
      "Constants",
      ["Enum", "Constant", "Value", "Meaning"],
      enums.flatMap(({ name, prefix, values }) =>
        Object.entries(values).map(([key, help], value) => [
          name,
          `\`${prefix}${key}\``,
          `${value}`,
          help,
        ]),
      ),
    ),
  ];
}

export function apiPage(declarations: readonly ClassDeclaration[]): string {
  const listed = new Map<Property, string>();
  const parts = [
    "# API",
    "<!-- `npm run docs` writes this page from the declarations in scripts/. -->",
    "Times are seconds, pitches hertz and levels linear. The editor's F1 help has the same text. " +
      "[Notes and timing](notes-and-timing.md#bad-input) says what happens to bad input.",
    ...publicClasses(declarations).flatMap((declaration) => section(declaration, listed)),
  ];
  return `${parts.join("\n\n")}\n`;
}
