// Decorators that declare Godot classes. They only record the declarations: register.ts registers
// them in Godot, and the build makes the help pages and the C# wrappers from them.

import { type Choices, constantNames } from "../checks";
import type { Value, Variant } from "./host";
import type { GodotObject } from "./object";
import type { Type } from "./types";

export interface Argument {
  readonly name: string;
  readonly type: Type;
  /** The default value, if the argument may be left out. */
  readonly initial?: Value;
}

export interface MethodOptions {
  readonly help: string;
  readonly arguments?: readonly Argument[];
  readonly result?: Type;
  /** Overrides a virtual method of the Godot base class. */
  readonly isVirtual?: boolean;
}

export interface Method<Instance = GodotObject> extends MethodOptions {
  readonly name: string;
  readonly isStatic?: boolean;
  run(instance: Instance, values: unknown[]): unknown;
}

export interface PropertyOptions {
  readonly type: Type;
  readonly help: string;
  readonly group?: string;
  /** Whether the property is saved, but not shown in the inspector. */
  readonly isStorageOnly?: boolean;
  /** Whether the property is shown in the inspector, but saved as a part of another one. */
  readonly isDerived?: boolean;
}

export interface Property<Instance = GodotObject> extends PropertyOptions {
  readonly name: string;
  get(instance: Instance): unknown;
  set(instance: Instance, value: unknown): void;
}

export interface ClassOptions<Instance = GodotObject> {
  readonly name: string;
  /** The name of a Godot class, or of a class that has already been declared. */
  readonly base: string;
  /** The class's help text, whose first paragraph is its summary. */
  readonly help: string;
  /** An example for the help, as GDScript for a node's `_ready()`. */
  readonly example?: string;
  readonly isAbstract?: boolean;
  /** Whether its instances have `pathProperties()`. */
  readonly listsPaths?: boolean;
  /** Whether the class is kept out of the editor's dialogs and out of the help. */
  readonly isHidden?: boolean;
  readonly enums?: readonly Choices[];
  readonly signals?: Readonly<Record<string, { help: string; arguments?: readonly Argument[] }>>;
  /** Members that are generated from a table, rather than declared with decorators. */
  readonly properties?: readonly Property<Instance>[];
  readonly methods?: readonly Method<Instance>[];
}

export interface ClassDeclaration extends ClassOptions {
  readonly properties: readonly Property[];
  readonly methods: readonly Method[];
  readonly parent: ClassDeclaration | undefined;
  construct(self: Variant): GodotObject;
}

/** All declared classes, with parents before their children. */
export const declaredClasses: ClassDeclaration[] = [];

// These collect the members of the next class, since member decorators run just before their
// class's decorator.
const properties: Property[] = [];
const methods: Method[] = [];

export function argument(name: string, type: Type, initial?: Value): Argument {
  return { name, type, initial };
}

/** Makes a method callable from Godot. Its arguments have been checked when it runs. */
export function method(options: MethodOptions) {
  return (body: (...values: never[]) => unknown, context: ClassMethodDecoratorContext): void => {
    const run: Method["run"] = (instance, values) => body.apply(instance, values as never[]);
    methods.push({ ...options, name: String(context.name), isStatic: context.static, run });
  };
}

export function virtual(options: Omit<MethodOptions, "help" | "isVirtual"> = {}) {
  return method({ ...options, help: "", isVirtual: true });
}

/** Makes a field, or the setter of a pair, a Godot property. Its first value is the default. */
export function exported(options: PropertyOptions) {
  return (_: unknown, context: ClassFieldDecoratorContext | ClassSetterDecoratorContext): void => {
    const name = String(context.name);
    properties.push({
      ...options,
      name,
      get: (instance) => Reflect.get(instance, name),
      set: (instance, value) => Reflect.set(instance, name, value),
    });
  };
}

function memberNames(declaration: ClassDeclaration | undefined): string[] {
  if (!declaration) return [];
  const { enums = [], signals = {} } = declaration;
  return [
    ...memberNames(declaration.parent),
    ...declaration.properties.flatMap(({ name }) => [name, `set_${name}`, `get_${name}`]),
    ...declaration.methods.map(({ name }) => name),
    ...Object.keys(signals),
    ...enums.flatMap(constantNames),
  ];
}

function refuseDuplicates(where: string, names: readonly string[]): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) throw new Error(`${where} declares ${name} twice.`);
    seen.add(name);
  }
}

export function godotClass<Instance extends GodotObject>(options: ClassOptions<Instance>) {
  return (target: abstract new (self: Variant) => Instance): void => {
    const declaration: ClassDeclaration = {
      ...options,
      properties: [...properties.splice(0), ...(options.properties ?? [])],
      methods: [...(options.methods ?? []), ...methods.splice(0)],
      parent: declaredClasses.find(({ name }) => name === options.base),
      construct: (self) => Reflect.construct(target, [self]),
    };
    refuseDuplicates(options.name, memberNames(declaration));
    refuseDuplicates("The addon", [...declaredClasses.map(({ name }) => name), options.name]);
    declaredClasses.push(declaration);
  };
}
