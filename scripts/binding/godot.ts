// Small conveniences over the host.

import { host, type Value, type Variant, VariantType } from "./host";

const singletons = new Map<string, Variant>();

export function singleton(name: string): Variant {
  const known = singletons.get(name) ?? host.singleton(name);
  singletons.set(name, known);
  return known;
}

export function instantiate(className: string): Variant {
  return singleton("ClassDB").call("instantiate", className);
}

export function callStatic<Result = Value>(
  className: string,
  method: string,
  ...values: Value[]
): Result {
  return singleton("ClassDB").call("class_call_static", className, method, ...values);
}

const EXTENSION_NAME = "timbrel.gdextension";

let folder: string | undefined;

/**
 * Returns the addon's folder, as a res:// path. In a project, the library lies in its bin folder. An
 * export moves the library beside the program, but loads the extension's file from its old place.
 */
export function addonFolder(): string {
  if (folder) return folder;
  if (singleton("OS").call("has_feature", "template")) {
    const loaded = fromArray(singleton("GDExtensionManager").call("get_loaded_extensions"));
    const path = (loaded as string[]).find((each) => each.endsWith(`/${EXTENSION_NAME}`));
    folder = path?.slice(0, path.lastIndexOf("/"));
  } else {
    const path = singleton("ProjectSettings").call<string>("localize_path", host.libraryPath());
    folder = path.replace(/\/[^/]*\/[^/]*$/, "");
  }
  return folder ?? "res://addons/timbrel";
}

export function extensionFile(): string {
  return `${addonFolder()}/${EXTENSION_NAME}`;
}

export const SHIPPED_FOLDERS = ["presets", "banks", "effects"];

/** Whether a resource came with the addon, so that an update would replace it. */
export function isShipped(resource: Variant): boolean {
  const path = resource.call<string>("get_path");
  return SHIPPED_FOLDERS.some((name) => path.startsWith(`${addonFolder()}/${name}/`));
}

let editorHint: boolean | undefined;

export function isEditor(): boolean {
  editorHint ??= singleton("Engine").call<boolean>("is_editor_hint");
  return editorHint;
}

export function isVariant(value: unknown, type?: VariantType): value is Variant {
  if (!Object.prototype.isPrototypeOf.call(host.variantPrototype, value as object)) return false;
  return type === undefined || (value as Variant).type() === type;
}

export function isAlive(value: unknown): value is Variant {
  return isVariant(value) && value.objectId() !== 0n;
}

export function isInstanceOf(value: unknown, className: string): value is Variant {
  return isAlive(value) && value.call("is_class", className);
}

export function toArray(values: readonly Value[]): Variant {
  const array = host.construct(VariantType.Array);
  for (const value of values) array.call("append", value);
  return array;
}

export function fromArray(array: Variant): Value[] {
  const values: Value[] = [];
  for (let index = 0, size = array.call<number>("size"); index < size; index++)
    values.push(array.get(index));
  return values;
}

export function toStringArray(strings: readonly string[]): Variant {
  return host.construct(VariantType.PackedStringArray, toArray(strings));
}

export function toDictionary(entries: Readonly<Record<string, Value>>): Variant {
  const dictionary = host.construct(VariantType.Dictionary);
  for (const [key, value] of Object.entries(entries)) dictionary.call("set", key, value);
  return dictionary;
}

/** Copies a PackedByteArray into JavaScript. */
export function toBuffer(bytes: Variant): ArrayBuffer {
  return host.unpackBytes(bytes, bytes.call("size"));
}

/**
 * Returns the floats of a PackedFloat32Array, or those of a PackedVector2Array with x and y
 * alternating.
 */
export function toFloats(vectors: Variant): Float32Array {
  return new Float32Array(toBuffer(vectors.call("to_byte_array")));
}

/** Runs `work` on the main thread at the end of the frame, unless `owner` is freed first. */
export function defer(owner: Variant, work: () => void): void {
  host.callable(owner, work).call("call_deferred");
}

export function toVectors(floats: Float32Array): Variant {
  return host.packBytes(floats.buffer).call("to_vector2_array");
}

export function toFloatArray(floats: ArrayLike<number>): Variant {
  return host.packBytes(Float32Array.from(floats).buffer).call("to_float32_array");
}

/** The items of any of Godot's arrays. Another value is returned as it is, for a check to refuse. */
export function itemsOf(value: unknown): unknown {
  if (isVariant(value, VariantType.PackedFloat32Array)) return toFloats(value);
  return isVariant(value) && value.type() >= VariantType.Array ? fromArray(value) : value;
}

/** These are the values of ResourceLoader.CacheMode. */
export enum CacheMode {
  Ignore,
  Reuse,
  Replace,
}

/** Loads a resource. If there is no such file, it returns null and logs no error. */
export function loadResource(path: string, cacheMode = CacheMode.Reuse): Variant | null {
  const loader = singleton("ResourceLoader");
  return loader.call("exists", path) ? loader.call("load", path, "", cacheMode) : null;
}

/** Loads a ConfigFile, or returns undefined if the file is missing. */
export function loadConfig(path: string): Variant | undefined {
  const config = instantiate("ConfigFile");
  return config.call("load", path) === 0 ? config : undefined;
}
