// What native/host gives JavaScript. Under Node there is no host: modules may declare classes
// there, for the help pages, but must not call it while they load.

/** A number goes to Godot as a float, and a bigint as an int. Ints come back as numbers. */
export type Value = Variant | boolean | number | bigint | string | null | undefined;

/** Any Godot value that has no JavaScript twin. Calls work on a copy, as in GDScript. */
export interface Variant {
  call<Result = Value>(method: string, ...values: Value[]): Result;
  /** Calls once JavaScript has returned to Godot, so that a handler may free the caller. */
  callOnLeaving(method: string, ...values: Value[]): void;
  /** A member, an element or an entry. Undefined if there is none. */
  get<Result = Value>(key: Value): Result;
  type(): VariantType;
  /** 0 if it is no object, or a freed one. */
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
  adopt(voiceLimit: number, keepsVoices: boolean, built: NativeEngine): void;
  load(parts: readonly Blob[]): void;
  status(word: number): number;
  busySeconds(): number;
  takeReport(): { kind: number; seconds: number; a: number; b: number; c: number } | undefined;
  /** A PackedVector2Array at `outputRate`, or at the engine's own rate if that is 0. */
  render(frames: number, outputRate: number): Variant;
  measureLength(): number;
  /** Takes the engine back from the playback that it was lent to. */
  detach(): void;
}

/** What a stream plays. native/host/source.h has the details. */
export interface Source {
  publish(parts: readonly Blob[], previewSeconds: number): void;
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
 * Other threads may run JavaScript, and a user's handler may, during any call into Godot, any call
 * that builds, renders or publishes, and `inTurns`. All other code runs alone.
 */
export interface Host {
  readonly variantPrototype: object;
  construct(type: VariantType, ...values: Value[]): Variant;
  singleton(name: string): Variant;
  /** Godot drops its connections when `owner` is freed. */
  callable(owner: Variant, callback: (...values: never[]) => unknown): Variant;
  packBytes(bytes: ArrayBufferLike): Variant;
  unpackBytes(bytes: Variant, size: number): ArrayBuffer;
  error(message: string): void;
  warning(message: string): void;
  isMainThread(): boolean;
  libraryPath(): string;
  setEditorPlugin(className: string, isActive: boolean): void;
  loadHelp(xml: string): void;
  /** Takes a PackedStringArray of the engine classes that a build profile must keep. Call it once. */
  declareClassesUsed(names: Variant): void;
  /** For `load_extension_from_function`: an extension that takes over the duty of stopping Timbrel. */
  successorEntry(): bigint;
  /** For long work that changes nothing which another thread can reach. */
  inTurns<Result>(work: () => Result): Result;
  newEngine(parts: readonly Blob[], sampleRate: number): NativeEngine;
  blobOfBuffer(bytes: ArrayBufferLike): Blob;
  /** It shares the bytes of a PackedByteArray, and copies nothing. */
  blobOfBytes(bytes: Variant, size: number): Blob;
  /** The sound mixed so far, while a source keeps time. */
  mixerSeconds(): number;
  /** AudioServer.playback_speed_scale. */
  mixerSpeed(): number;

  /** The other `add` functions give members to the class that was added last. */
  addClass(
    info: {
      name: string;
      base: string;
      nativeBase: string;
      isAbstract: boolean;
      isHidden: boolean;
      isStream: boolean;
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
}

export const host: Host = (globalThis as unknown as { timbrelHost: Host }).timbrelHost;
