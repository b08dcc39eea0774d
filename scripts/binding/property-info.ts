import { type PropertyInfo, type Value, VariantType } from "./host";
import { Hint, type Type } from "./types";

export enum Usage {
  Storage = 2,
  Editor = 4,
  Default = Storage | Editor,
  Checkable = 16,
  Group = 64,
  ClassIsEnum = 1 << 16,
  NilIsVariant = 1 << 17,
  ReadOnly = 1 << 28,
}

export function toGodot(type: Type | undefined, value: unknown): Value {
  return type?.toGodot ? type.toGodot(value) : (value as Value);
}

export function describe(
  name: string,
  type: Type | undefined,
  usage = Usage.Default,
): PropertyInfo {
  const isEnum = type?.variantType === VariantType.Int && type.className !== undefined;
  const isAny = type?.variantType === VariantType.Nil;
  return {
    name,
    type: type?.variantType ?? VariantType.Nil,
    className: type?.className ?? "",
    hint: type?.hint ?? Hint.None,
    hintString: type?.hintString ?? "",
    usage: usage | (isEnum ? Usage.ClassIsEnum : 0) | (isAny ? Usage.NilIsVariant : 0),
  };
}
