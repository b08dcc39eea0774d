// The rules for bad input: a number out of range is clamped, and all else is refused.

/** A caller's mistake, as opposed to a fault in Timbrel. Nothing has changed when it is thrown. */
export class InputError extends Error {}

/** Returns the value to use, or throws an `InputError` that calls the value by `name`. */
export type Check<T> = (value: unknown, name: string) => T;

export interface Range {
  readonly min: number;
  readonly max: number;
}

export interface Slider extends Range {
  readonly unit?: string;
  readonly step?: number;
  readonly isLogarithmic?: boolean;
  /** The value at which the slider ends, if larger values can be typed. */
  readonly sliderMax?: number;
}

/** An enum that counts from 0. */
export interface Choices {
  readonly name: string;
  readonly prefix: string;
  /** Each constant's name after the prefix, with its help. */
  readonly values: Readonly<Record<string, string>>;
}

export function constantNames({ prefix, values }: Choices): string[] {
  return Object.keys(values).map((key) => prefix + key);
}

function describe(value: unknown): string {
  let text: string;
  try {
    text = typeof value === "string" ? JSON.stringify(value) : String(value);
  } catch {
    // A dictionary from a file may have an entry called toString.
    text = "an object";
  }
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

export function refuse(name: string, value: unknown, allowed: string): never {
  throw new InputError(`${name} cannot be ${describe(value)}. Expected ${allowed}.`);
}

/** Returns how many letters have to be added, dropped or changed to turn one word into the other. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(row[j] + Number(a[i] !== b[j]), row[j + 1] + 1, next[j] + 1));
    row = next;
  }
  return row[b.length];
}

/** Returns the one of `names` that `name` is most likely a slip for. There must be at least one. */
export function nearestName(name: string, names: readonly string[]): string {
  const distances = names.map((each) => editDistance(name.slice(0, 64), each));
  return names[distances.indexOf(Math.min(...distances))];
}

/** Refuses a name, and offers the nearest of `names` before all of them. */
export function refuseName(what: string, name: string, names: readonly string[]): never {
  if (names.length === 0) refuse(what, name, "none, since the graph has no lines");
  throw new InputError(
    `${what} cannot be ${describe(name)}. Did you mean "${nearestName(name, names)}"? Expected one of ${names.join(", ")}.`,
  );
}

export function describeRange({ min, max }: Range): string {
  if (max < Infinity) return ` from ${min} to ${max}`;
  return min > -Infinity ? ` from ${min} up` : "";
}

export function number(range: Range): Check<number> {
  const { min, max } = range;
  return (value, name) => {
    if (!Number.isFinite(value)) refuse(name, value, `a finite number${describeRange(range)}`);
    return Math.min(Math.max(value as number, min), max);
  };
}

export function integer(range: Range): Check<number> {
  const check = number(range);
  return (value, name) => Math.round(check(value, name));
}

export function choice(choices: Choices): Check<number> {
  const names = constantNames(choices);
  return (value, name) => {
    if (typeof value === "number" && names[value] !== undefined) return value;
    return refuse(name, value, `one of ${names.map((key, i) => `${key} (${i})`).join(", ")}`);
  };
}

export const flag: Check<boolean> = (value, name) => {
  if (typeof value === "boolean") return value;
  return value === 0 || value === 1 ? value === 1 : refuse(name, value, "true or false");
};

export const text: Check<string> = (value, name) =>
  typeof value === "string" ? value : refuse(name, value, "a string");

export function orNull<T>(check: Check<T>): Check<T | null> {
  return (value, name) => (value === null ? null : check(value, name));
}

/** Makes a check for a list of finite numbers, which returns a single-precision copy of it. */
export function floatList(range: Range, lengths: Range): Check<Float32Array<ArrayBuffer>> {
  const checkItem = number(range);
  return (value, name) => {
    const isList =
      Array.isArray(value) || value instanceof Float32Array || value instanceof Float64Array;
    if (!isList) refuse(name, value, "an array of numbers");
    if (value.length < lengths.min || value.length > lengths.max)
      refuse(`The length of ${name}`, value.length, `a length${describeRange(lengths)}`);
    return Float32Array.from(value, (item) => checkItem(item, `An item of ${name}`));
  };
}
