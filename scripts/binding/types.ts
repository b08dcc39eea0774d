// Each type gives a value its Godot type, its inspector hint and its check.

import type { Choices, Slider } from "../checks";
import * as checks from "../checks";
import { isInstanceOf, isVariant, itemsOf, toFloatArray } from "./godot";
import { host, type Value, type Variant, VariantType } from "./host";

export enum Hint {
  None = 0,
  Range = 1,
  Enum = 2,
  File = 13,
  ResourceType = 17,
  NodePathValidTypes = 26,
  ArrayType = 31,
}

export interface Type<T = unknown> {
  readonly variantType: VariantType;
  /** The type's name in GDScript. */
  readonly label: string;
  readonly check: checks.Check<T>;
  readonly hint?: Hint;
  readonly hintString?: string;
  /** The class of an object type, or `Class.Enum` for an enum. */
  readonly className?: string;
  readonly range?: Slider;
  /** Converts a value on its way to Godot, if the type needs that. */
  toGodot?(value: T): Value;
}

const ANY_NUMBER: Slider = { min: -Infinity, max: Infinity };

function rangeHint(
  range: Slider,
  defaultStep: number,
): Pick<Type, "hint" | "hintString" | "range"> {
  const { min, max, sliderMax, step, isLogarithmic, unit } = range;
  if ((sliderMax ?? max) === Infinity) return {};
  const smallest = step ?? defaultStep;
  // Godot starts a logarithmic slider at 1 if its minimum is 0.
  const isLifted = isLogarithmic && min === 0;
  const options = [
    isLifted && "or_less",
    sliderMax && "or_greater",
    isLogarithmic && "exp",
    unit && `suffix:${unit}`,
  ];
  const parts = [isLifted ? smallest : min, sliderMax ?? max, smallest, ...options.filter(Boolean)];
  return { hint: Hint.Range, hintString: parts.join(","), range };
}

export function float(range: Slider = ANY_NUMBER): Type<number> {
  const check = checks.number(range);
  return { variantType: VariantType.Float, label: "float", check, ...rangeHint(range, 0.001) };
}

export function int(range: Slider = ANY_NUMBER): Type<number> {
  const check = checks.integer(range);
  return {
    variantType: VariantType.Int,
    label: "int",
    check,
    toGodot: BigInt,
    ...rangeHint(range, 1),
  };
}

const SPELLINGS: Record<string, string> = {
  db: "dB",
  fm: "FM",
  hz: "Hz",
  lfo: "LFO",
  pwm: "PWM",
  to: "to",
  ui: "UI",
};

/** Turns a name into a label, such as "FM Piano" for fm_piano. */
export function titleOf(name: string): string {
  const title = name
    .toLowerCase()
    .split("_")
    .map((word) =>
      Object.hasOwn(SPELLINGS, word)
        ? SPELLINGS[word]
        : word.replace(/^./, (first) => first.toUpperCase()),
    )
    .join(" ");
  return title.replace(/^to /, "To ");
}

export function enumOf(owner: string, choices: Choices): Type<number> {
  const { name, values } = choices;
  return {
    ...int(),
    label: `${owner}.${name}`,
    className: `${owner}.${name}`,
    check: checks.choice(choices),
    hint: Hint.Enum,
    hintString: Object.keys(values).map(titleOf).join(","),
  };
}

export const BOOL: Type<boolean> = {
  variantType: VariantType.Bool,
  label: "bool",
  check: checks.flag,
};

export const STRING: Type<string> = {
  variantType: VariantType.String,
  label: "String",
  check: checks.text,
};

export const STRING_NAME: Type<string> = {
  variantType: VariantType.StringName,
  label: "StringName",
  check: checks.text,
  toGodot: (name) => host.construct(VariantType.StringName, name),
};

/** A path to a node of one of these classes, as a string. */
export function nodePath(classNames: readonly string[]): Type<string> {
  return {
    variantType: VariantType.NodePath,
    label: "NodePath",
    check: (value, name) => {
      const isPath = typeof value === "string" || isVariant(value, VariantType.NodePath);
      return isPath ? String(value) : checks.refuse(name, value, "a NodePath");
    },
    hint: Hint.NodePathValidTypes,
    hintString: classNames.join(","),
    toGodot: (path) => host.construct(VariantType.NodePath, path),
  };
}

export function floatArray<T>(check: checks.Check<T>): Type<T> {
  return {
    variantType: VariantType.PackedFloat32Array,
    label: "PackedFloat32Array",
    check: (value, name) => check(itemsOf(value), name),
    toGodot: (floats) => toFloatArray(floats as ArrayLike<number>),
  };
}

export function builtIn(label: keyof typeof VariantType): Type<Variant> {
  const variantType = VariantType[label];
  const check: checks.Check<Variant> = (value, name) =>
    isVariant(value, variantType) ? value : checks.refuse(name, value, `a ${label}`);
  return { variantType, label, check };
}

export function object(className: string): Type<Variant> {
  const check: checks.Check<Variant> = (value, name) =>
    isInstanceOf(value, className)
      ? value
      : checks.refuse(name, value, `an object of class ${className}`);
  return { variantType: VariantType.Object, label: className, className, check };
}

export function resourceOrNull(className: string): Type<Variant | null> {
  const type = object(className);
  const { variantType, label } = type;
  const check = checks.orNull(type.check);
  return { variantType, label, className, check, hint: Hint.ResourceType, hintString: className };
}

/** Takes any type of value that passes `check`. */
export function variant<T>(check: checks.Check<T>): Type<T> {
  return { variantType: VariantType.Nil, label: "Variant", check };
}

export const DICTIONARIES: Type<Variant> = {
  ...builtIn("Array"),
  label: "Array[Dictionary]",
  hint: Hint.ArrayType,
  hintString: "Dictionary",
  toGodot: (array) =>
    host.construct(
      VariantType.Array,
      array,
      BigInt(VariantType.Dictionary),
      host.construct(VariantType.StringName),
      null,
    ),
};
