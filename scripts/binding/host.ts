// What native/host gives JavaScript. Under Node there is no host: modules may declare classes
// there, for the help pages, but must not call it while they load.

/** A number goes to Godot as a float, and a bigint as an int. Ints come back as numbers. */
export type Value = Variant | boolean | number | bigint | string | null | undefined;

/** A Godot value that has no JavaScript equivalent. Calls work on a copy, as in GDScript. */
export interface Variant {
  call<Result = Value>(method: string, ...values: Value[]): Result;
  /**
   * Calls a method once JavaScript has returned to Godot, so that a signal handler can safely free
   * the caller.
   */
  callOnLeaving(method: string, ...values: Value[]): void;
  /** Returns a member, an element or an entry, or undefined if there is none. */
  get<Result = Value>(key: Value): Result;
  type(): VariantType;
  /** Returns the instance id, or 0 if the value is not an object or has been freed. */
  objectId(): bigint;
}

export enum VariantType {
  Nil = 0,
  Bool = 1,
  Int = 2,
  Float = 3,
  String = 4,
  Vector2 = 5,
  Rect2 = 7,
  Rect2i = 8,
  Color = 20,
  StringName = 21,
  NodePath = 22,
  Object = 24,
  Callable = 25,
  Dictionary = 27,
  Array = 28,
  PackedByteArray = 29,
  PackedFloat32Array = 32,
  PackedFloat64Array = 33,
  PackedStringArray = 34,
  PackedVector2Array = 35,
}

export interface PropertyInfo {
  readonly name: string;
  readonly type: VariantType;
  readonly className: string;
  readonly hint: number;
  readonly hintString: string;
  readonly usage: number;
}

/** Bytes that the host keeps, and shares between threads. */
export interface Blob {
  /** Writes one double, which engines on other threads may be reading. */
  store(word: number, value: number): void;
}

/** native/engine/engine.h says which threads may do what. */
export interface NativeEngine {
  send(kind: number, seconds: number, a: number, b: number, c: number): void;
  deliver(capacity: number): void;
  load(parts: readonly Blob[]): void;
  status(word: number): number;
  busySeconds(): number;
  takeReport(): { kind: number; seconds: number; a: number; b: number; c: number } | undefined;
  /** Renders a PackedVector2Array at `outputRate`, or at the engine's own rate if that is 0. */
  render(frames: number, outputRate: number): Variant;
  measureLength(): number;
  /** Takes the engine back from the playback that it was lent to. */
  detach(): void;
}

/** What a stream plays. native/host/source.h has the details. */
export interface Source {
  /** The last three arguments are for a patch: see `PatchInfo` in native/host/source.h. */
  publish(
    parts: readonly Blob[],
    controls: Blob,
    previewSeconds: number,
    loops?: boolean,
    keepsLength?: boolean,
    maxInstances?: number,
  ): void;
  noteEdit(): void;
  describe(
    lengthSeconds: number,
    lastPositionSeconds: number,
    bpm: number,
    beatCount: number,
    barBeats: number,
    loops: boolean,
    previewSeconds: number,
  ): void;
  isPlayed(): boolean;
  lend(engine: NativeEngine | undefined): void;
  keepTime(keepsTime: boolean): void;
}

/**
 * The host's functions. Other threads, and users' signal handlers, may run JavaScript during any
 * call into Godot, any call that builds, renders, publishes or copies a large array, and
 * `interruptibly`. All other code runs uninterrupted. What JavaScript has dropped is released at
 * those points too.
 */
export interface Host {
  readonly variantPrototype: object;
  construct(type: VariantType, ...values: Value[]): Variant;
  singleton(name: string): Variant;
  /** Makes a Callable. Godot disconnects it from its signals when `owner` is freed. */
  callable(owner: Variant, callback: (...values: never[]) => unknown): Variant;
  packBytes(bytes: ArrayBufferLike): Variant;
  unpackBytes(bytes: Variant, size: number): ArrayBuffer;
  /** Converts a PackedVector2Array to the bytes of 16-bit samples, as Godot's WAV importer would. */
  toSixteenBits(frames: Variant, count: number, isStereo: boolean): Variant;
  error(message: string): void;
  warning(message: string): void;
  isMainThread(): boolean;
  libraryPath(): string;
  setEditorPlugin(className: string, isActive: boolean): void;
  loadHelp(xml: string): void;
  /** Takes a PackedStringArray of the engine classes that a build profile must keep. Call it once. */
  declareClassesUsed(names: Variant): void;
  /**
   * Returns an entry point for `load_extension_from_function`. The extension that it starts takes
   * over the duty of stopping Timbrel.
   */
  successorEntry(): bigint;
  newEngine(parts: readonly Blob[], sampleRate: number): NativeEngine;
  blobOfBuffer(bytes: ArrayBufferLike): Blob;
  /** Makes a blob that shares the bytes of a PackedByteArray, without copying them. */
  blobOfBytes(bytes: Variant, size: number): Blob;
  /**
   * Returns how many seconds Godot has mixed so far. It only advances while a source keeps time.
   */
  mixerSeconds(): number;
  /** Returns AudioServer.playback_speed_scale. */
  mixerSpeed(): number;
  /** Returns the number by which the host knows the StringName with this text. */
  nameKey(name: string): bigint;

  /** The other `add` functions give members to the class that was added last. */
  addClass(
    info: {
      name: string;
      base: string;
      nativeBase: string;
      isAbstract: boolean;
      isHidden: boolean;
      isStream: boolean;
      isEffect: boolean;
      isPlayback: boolean;
      listsPaths: boolean;
    },
    construct: (self: Variant, source: Source | undefined) => object,
  ): void;
  addMethod(
    info: { name: string; hasResult: boolean; isVirtual: boolean; isStatic: boolean },
    resultAndArguments: PropertyInfo[],
    method: (...values: Value[]) => Value,
    ...defaults: Value[]
  ): void;
  addProperty(info: [PropertyInfo], setter: string, getter: string): void;
  addGroup(name: string, prefix: string): void;
  addSignal(name: string, parameters: PropertyInfo[]): void;
  addConstant(enumName: string, name: string, value: number): void;
  create(className: string): Variant;

  /** JavaScript sets these, and the host calls them. */
  onEditorStart(): void;
  onEditorStop(): void;
  onStop(): void;
  onStale(stream: Variant): void;
  onUndescribed(stream: Variant): void;
}

export const host: Host = (globalThis as unknown as { timbrelHost: Host }).timbrelHost;
