// Gives declared classes to Godot. Every call from Godot passes through here, so this is the one
// place where arguments are checked and exceptions become errors.

import { constantNames } from "../checks";
import { type ClassDeclaration, declaredClasses, type Method, type Property } from "./declare";
import { reportError } from "./errors";
import { host, type Value } from "./host";
import type { GodotObject } from "./object";
import { describe, toGodot, Usage } from "./property-info";

let registeredCount = 0;

/**
 * `member` is the name that errors use. `className` is needed for a static method or a playback's,
 * which has no object to ask.
 */
function addMethod(method: Method, member: string, className = ""): void {
  const { name, result, arguments: parameters = [], isVirtual = false, isStatic = false } = method;
  function guarded(this: GodotObject, ...values: unknown[]): Value {
    try {
      for (let i = 0; i < parameters.length; i++) {
        const { type, name, initial } = parameters[i];
        values[i] = type.check(i < values.length ? values[i] : initial, name);
      }
      return toGodot(result, method.run(this, values));
    } catch (error) {
      reportError(`${this?.self?.call("get_class") ?? className}.${member}`, error);
      return undefined;
    }
  }
  host.addMethod(
    { name, hasResult: result !== undefined, isVirtual, isStatic },
    [describe("", result), ...parameters.map(({ name, type }) => describe(name, type))],
    guarded,
    ...parameters
      .filter(({ initial }) => initial !== undefined)
      .map(({ type, initial }) => toGodot(type, initial)),
  );
}

function addProperty({ name, type, help, get, set, isStorageOnly, isDerived }: Property): void {
  const setter = `set_${name}`;
  const getter = `get_${name}`;
  const run: Method["run"] = (instance, values) => set(instance, values[0]);
  addMethod({ name: setter, help, arguments: [{ name: "value", type }], run }, name);
  addMethod({ name: getter, help, result: type, run: get }, name);
  const usage = isStorageOnly ? Usage.Storage : isDerived ? Usage.Editor : Usage.Default;
  host.addProperty([describe(name, type, usage)], setter, getter);
}

/** The inspector leaves out a name's first word if that is its group's first word too. */
function headingOf({ name, group = "" }: Property): [group: string, prefix: string] {
  const prefix = `${group.split(" ")[0].toLowerCase()}_`;
  return [group, name.startsWith(prefix) ? prefix : ""];
}

function nativeBase({ parent, base }: ClassDeclaration): string {
  return parent ? nativeBase(parent) : base;
}

function addClass(declaration: ClassDeclaration): void {
  const {
    name,
    base,
    isAbstract = false,
    isHidden = false,
    listsPaths = false,
    enums = [],
    signals = {},
  } = declaration;
  const info = {
    name,
    base,
    nativeBase: nativeBase(declaration),
    isAbstract,
    isHidden,
    listsPaths,
  };
  host.addClass(
    {
      ...info,
      isStream: info.nativeBase === "AudioStream",
      isEffect: info.nativeBase === "AudioEffect",
      isPlayback: base === "AudioStreamPlayback",
    },
    (self, source) => declaration.construct(self).hostCreate(source),
  );
  for (const choices of enums) {
    for (const [value, key] of constantNames(choices).entries())
      host.addConstant(choices.name, key, value);
  }
  for (const [name, { arguments: parameters = [] }] of Object.entries(signals)) {
    host.addSignal(
      name,
      parameters.map(({ name, type }) => describe(name, type)),
    );
  }
  for (const method of declaration.methods) addMethod(method, `${method.name}()`, name);
  let last = ["", ""];
  for (const property of declaration.properties) {
    const heading = headingOf(property);
    if (heading.join() !== last.join()) host.addGroup(...heading);
    last = heading;
    addProperty(property);
  }
}

/** Registers the classes that have been declared since the last call. */
export function registerClasses(): void {
  for (const declaration of declaredClasses.slice(registeredCount)) addClass(declaration);
  registeredCount = declaredClasses.length;
}
