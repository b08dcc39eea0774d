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

/** A property that comes and goes. Its name has a slash, as in "lines/cutoff". */
export interface PathProperty {
  readonly type: Type;
  /** What the inspector reverts it to. */
  readonly initial?: Value;
  get(): Value;
  set(value: unknown): void;
}

/**
 * A node's answer to a frame in which it only played on. Until JavaScript is next called, the engine
 * reports, or it falls idle, the host then calls `feed` in the node's place, or nothing if the mixer
 * renders the engine. `feed` returns false to have the node look at the frame after all.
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

  /** Called in place of `onNotification` for each frame of internal processing. */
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

  /** For a property whose choices are only known in the editor. */
  protected hintStringOf(_name: string): string | undefined {
    return undefined;
  }

  /** Those that it has at present, if its class `listsPaths`. */
  pathProperties(): PropertyInfo[] {
    return [];
  }

  protected pathProperty(_name: string): PathProperty | undefined {
    return undefined;
  }

  /** Godot's object is gone. Let go of what is large: a cycle may keep this one a while longer. */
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

  /** Answers with a new usage, a new hint string, or nothing. */
  hostValidate(name: string, usage: number): number | string | undefined {
    if (!isEditor()) return undefined;
    if (!this.isUsed(name)) return usage & ~Usage.Editor;
    return this.isReadOnly() ? usage | Usage.ReadOnly : this.hintStringOf(name);
  }

  /** This and the next two answer with nothing if there is no such property. */
  hostGet(name: string): Value {
    return this.pathProperty(name)?.get();
  }

  hostRevert(name: string): Value {
    return this.pathProperty(name)?.initial;
  }

  hostSet(name: string, value: unknown): true | undefined {
    const property = this.pathProperty(name);
    try {
      property?.set(property.type.check(value, "value"));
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

/** An AudioStream. Godot's questions go to its `source`, and never wait for JavaScript. */
export class GodotStream extends GodotObject {
  source!: Source;

  override hostCreate(source?: Source): this {
    this.source = source as Source;
    return super.hostCreate();
  }

  /** For a stream that has described itself anew, and now has to publish. */
  refresh(): void {}
}
