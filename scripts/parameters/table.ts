// The rows of the sound properties, with all that follows from them.

import {
  type Check,
  type Choices,
  choice,
  flag,
  floatList,
  integer,
  number,
  type Slider,
} from "../checks";
import { Change, MAX_ARPEGGIO_STEPS, Parameter, SOUND_PARAMETERS } from "../engine/protocol";
import { GROUPS, type Row, type SoundValue } from "./rows";
import type { Settings } from "./usage";

type Groups = typeof GROUPS;
export type ParameterName = { [G in keyof Groups]: keyof Groups[G] }[keyof Groups];
type InitialOf<Name extends ParameterName> = {
  [G in keyof Groups]: Groups[G] extends Record<Name, { initial: infer Value }> ? Value : never;
}[keyof Groups];
export type Sound = { [Name in ParameterName]: InitialOf<Name> };

export interface SoundParameter extends Omit<Row, "index"> {
  readonly name: ParameterName;
  readonly group: string;
  readonly index: number;
  readonly check: Check<SoundValue>;
  /** Whether it is a number that takes fractions. */
  readonly isContinuous: boolean;
  readonly canRamp: boolean;
  /** Times are not smoothed: a note that follows at once must get the new one. */
  readonly isSmoothed: boolean;
  /** Whether it acts on the stock voice alone, and on a graph only through `property()`. */
  readonly isStockOnly: boolean;
}

/** A graph's line is a property whose name is this prefix and the line's name. */
export const LINE_PREFIX = "lines/";

export function isChoices(values: Slider | Choices): values is Choices {
  return "prefix" in values;
}

function checkOf({ initial, values }: Row): Check<SoundValue> {
  if (!values) return flag;
  if (isChoices(values)) return choice(values);
  if (typeof initial === "object") return floatList(values, { min: 0, max: MAX_ARPEGGIO_STEPS });
  return values.step === 1 ? integer(values) : number(values);
}

function listParameters(): SoundParameter[] {
  let nextIndex: number = Parameter.FirstFree;
  const list = Object.entries(GROUPS).flatMap(([group, rows]) =>
    Object.entries<Row>(rows).map(([name, row]): SoundParameter => {
      const { initial, values, blends = false } = row;
      const slider =
        typeof initial === "number" && values && !isChoices(values) ? values : undefined;
      const isContinuous = slider !== undefined && slider.step !== 1;
      return {
        ...row,
        name: name as ParameterName,
        group,
        index: row.index ?? nextIndex++,
        check: checkOf(row),
        isContinuous,
        canRamp: isContinuous || (blends && slider !== undefined),
        isSmoothed: blends || (isContinuous && slider.unit !== "s"),
        isStockOnly: row.index === undefined,
      };
    }),
  );
  if (nextIndex > SOUND_PARAMETERS) throw new Error("Raise SOUND_PARAMETERS in protocol.ts.");
  return list;
}

export const PARAMETERS: readonly SoundParameter[] = listParameters();

function byName<T>(pick: (parameter: SoundParameter) => T): Record<ParameterName, T> {
  const entries = PARAMETERS.map((parameter) => [parameter.name, pick(parameter)]);
  return Object.fromEntries(entries) as Record<ParameterName, T>;
}

export const PARAMETER_NAMED = byName((parameter) => parameter);
export const DEFAULT_SOUND = byName((parameter) => parameter.initial) as Readonly<Sound>;

export function isParameterName(name: string): name is ParameterName {
  return Object.hasOwn(PARAMETER_NAMED, name);
}

/** `value` must have passed the parameter's check. */
export function write(sound: Sound, { name }: SoundParameter, value: SoundValue): void {
  (sound as Record<ParameterName, SoundValue>)[name] = value;
}

/**
 * Converts a value to the engine's number: 0 or 1 for a flag, and the count for a list of steps.
 */
export function toNumber(value: SoundValue): number {
  return typeof value === "object" ? value.length : Number(value);
}

/** Whether a property changes what the stock voice plays with these settings. */
export function isUsedWith(sound: Sound, { isUsed }: SoundParameter): boolean {
  return isUsed?.({ ...sound, arpeggio: sound.arpeggio.length } as unknown as Settings) ?? true;
}

/** How the engine moves to a new value. */
export function changeOf({ name, isSmoothed }: SoundParameter): Change {
  if (name === "frequency") return Change.Retune;
  return isSmoothed ? Change.Smooth : Change.Jump;
}
