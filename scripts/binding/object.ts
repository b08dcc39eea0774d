import { reportError } from "./errors";
import { isEditor, isVariant } from "./godot";
import type { NativeEngine, PropertyInfo, Source, Value, Variant } from "./host";
import { Usage } from "./property-info";
import type { Type } from "./types";

export enum Notification {
  Predelete = 1,
  EnterTree = 10,
  ExitTree = 11,
  Paused = 14,
  Unpaused = 15,
  InternalProcess = 25,
  WindowFocusOut = 1005,
}

/**
 * A dynamic property, which an object has only at times. Its name has a slash, as in
 * "lines/cutoff".
 */
export interface PathProperty {
  readonly type: Type;
  /** The value that the inspector reverts the property to. */
  readonly initial?: Value;
  get(): Value;
  set(value: unknown): void;
}

/**
 * A node returns this from a frame in which it did nothing but play on. The host then handles the
 * following frames itself, calling only `feed` if there is one, until JavaScript is called from
 * outside, the engine has a report, or it falls idle. If `feed` returns false, the node gets that
 * frame after all.
 */
export interface SteadyFrame {
  readonly engine: NativeEngine;
  readonly feed?: (mixerSeconds: number) => boolean;
}

const instances = new Map<bigint, GodotObject>();

/** The TypeScript side of an object of a declared class. */
export class GodotObject {
  private id = 0n;

  /** `self` does not keep the object alive. A constructor must not use it: Godot is not ready. */
  constructor(readonly self: Variant) {}

  /** The instance behind a value, if that is a living object of this class. */
  static of<T extends GodotObject>(this: { prototype: T }, value: unknown): T | undefined {
    const instance = isVariant(value) ? instances.get(value.objectId()) : undefined;
    // biome-ignore lint/complexity/noThisInStatic: `this` is the subclass that was asked.
    return Object.prototype.isPrototypeOf.call(this.prototype, instance as object)
      ? (instance as T)
      : undefined;
  }

  protected onNotification(_what: Notification): void {}

  /** This is called instead of `onNotification` for each frame of internal processing. */
  protected onFrame(): SteadyFrame | undefined {
    this.onNotification(Notification.InternalProcess);
    return undefined;
  }

  /** Whether a property does anything at present. The inspector hides it otherwise. */
  isUsed(_name: string): boolean {
    return true;
  }

  /** Whether the inspector shows its properties without letting them be changed. */
  isReadOnly(): boolean {
    return false;
  }

  /** Overrides the hint string of a property whose choices are only known in the editor. */
  protected hintStringOf(_name: string): string | undefined {
    return undefined;
  }

  /**
   * Lists the dynamic properties that the object has at present. It is only called if the class has
   * `listsPaths`.
   */
  pathProperties(): PropertyInfo[] {
    return [];
  }

  protected pathProperty(_name: string): PathProperty | undefined {
    return undefined;
  }

  /** This is called for a write to a dynamic property that the object does not have. It may throw. */
  protected refusePath(_name: string): void {}

  /**
   * This is called when Godot's object has been freed. Release anything large here, since a
   * reference cycle may keep this object a while longer.
   */
  protected onFree(): void {}

  hostCreate(_source?: Source): this {
    this.id = this.self.objectId();
    instances.set(this.id, this);
    return this;
  }

  hostNotify(what: Notification): SteadyFrame | undefined {
    try {
      if (what === Notification.InternalProcess) return this.onFrame();
      this.onNotification(what);
    } catch (error) {
      reportError(this.self.call("get_class"), error);
    }
    return undefined;
  }

  /** Returns a new usage or a new hint string for a property, or undefined to leave it as it is. */
  hostValidate(name: string, usage: number): number | string | undefined {
    if (!isEditor()) return undefined;
    if (!this.isUsed(name)) return usage & ~Usage.Editor;
    return this.isReadOnly() ? usage | Usage.ReadOnly : this.hintStringOf(name);
  }

  /** This method and the next two return undefined if there is no such property. */
  hostGet(name: string): Value {
    return this.pathProperty(name)?.get();
  }

  hostRevert(name: string): Value {
    return this.pathProperty(name)?.initial;
  }

  hostSet(name: string, value: unknown): true | undefined {
    const property = this.pathProperty(name);
    try {
      if (property) property.set(property.type.check(value, "value"));
      else this.refusePath(name);
    } catch (error) {
      reportError(`${this.self.call("get_class")}.${name}`, error);
    }
    return property && true;
  }

  hostFree(): void {
    instances.delete(this.id);
    this.onFree();
  }
}

/**
 * An AudioStream or an AudioEffect. The host answers Godot's calls from its `source`, so they never wait for
 * JavaScript.
 */
export class GodotStream extends GodotObject {
  source!: Source;

  override hostCreate(source?: Source): this {
    this.source = source as Source;
    return super.hostCreate();
  }

  /**
   * The host calls this when the stream has pending edits and is about to be played. It must
   * publish them.
   */
  refresh(): void {}

  /** The host calls this when Godot asks about a stream that has pending edits. It must describe them. */
  describe(): void {}

  override hostFree(): void {
    super.hostFree();
    // The source holds the stream's samples, which a reference cycle would otherwise keep.
    Reflect.deleteProperty(this, "source");
  }
}
