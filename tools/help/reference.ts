// What the editor's help and the API page both say, taken from the declarations.

import type { Argument, ClassDeclaration, Method, Property } from "../../scripts/binding/declare";
import type { Variant } from "../../scripts/binding/host";
import type { Type } from "../../scripts/binding/types";
import { describeRange } from "../../scripts/checks";

export function publicClasses(declarations: readonly ClassDeclaration[]): ClassDeclaration[] {
  const rank = ({ name, parent }: ClassDeclaration): string =>
    parent ? `${parent.name} ${name}` : name;
  return declarations
    .filter(({ isHidden }) => !isHidden)
    .sort((a, b) => (rank(a) < rank(b) ? -1 : 1));
}

export function publicMethods({ methods }: ClassDeclaration): Method[] {
  return methods.filter(({ isVirtual }) => !isVirtual);
}

/** The default values of storage-only properties, as GDScript writes them. */
const EMPTY_VALUES: Record<string, string> = {
  Dictionary: "{}",
  String: '""',
  PackedByteArray: "PackedByteArray()",
};

export function literal(type: Type, value: unknown): string {
  if (type.label === "NodePath") return `NodePath("${value}")`;
  if (type.label === "PackedFloat32Array") return `PackedFloat32Array(${value})`;
  if (type.label === "Array") return "[]";
  if (value === Infinity) return "INF";
  if (typeof value === "string") return `${type.label === "StringName" ? "&" : ""}"${value}"`;
  return Number.isInteger(value) && type.label !== "int" && !type.className
    ? `${value}.0`
    : String(value);
}

export function defaultOf(declaration: ClassDeclaration, property: Property): string {
  if (property.isStorageOnly) return EMPTY_VALUES[property.type.label];
  return literal(
    property.type,
    property.get(declaration.construct(undefined as unknown as Variant)),
  );
}

/** Describes a type's range, such as "From 0 to 60 s.", or returns "" if it has none. */
function rangeOf({ range }: Type): string {
  return range
    ? `F${describeRange(range).slice(2)}${range.unit ? ` ${range.unit}` : ""}.`.replace(
        / up (\w+)/,
        " $1 up",
      )
    : "";
}

export function helpOf({ help, type }: Property): string {
  return `${help} ${rangeOf(type)}`.trim();
}

export function signature(parameters: readonly Argument[] = []): string {
  const spell = ({ name, type, initial }: Argument): string =>
    `${name}: ${type.label}${initial === undefined ? "" : ` = ${literal(type, initial)}`}`;
  return parameters.map(spell).join(", ");
}
