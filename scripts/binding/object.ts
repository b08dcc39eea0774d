import { reportError } from "./errors";
import { isEditor, isVariant } from "./godot";
import type { Source, Variant } from "./host";

export enum Notification {
  Predelete = 1,
  EnterTree = 10,
  ExitTree = 11,
  Paused = 14,
  Unpaused = 15,
  InternalProcess = 25,
}

export enum Usage {
  Storage = 2,
  Editor = 4,
  Default = Storage | Editor,
  ClassIsEnum = 1 << 16,
  NilIsVariant = 1 << 17,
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

  /** Whether a property does anything at present. The inspector hides it otherwise. */
  isUsed(_name: string): boolean {
    return true;
  }

  /** For a property whose choices are only known in the editor. */
  protected hintStringOf(_name: string): string | undefined {
    return undefined;
  }

  /** Godot's object is gone. Let go of what is large: a cycle may keep this one a while longer. */
  protected onFree(): void {}

  hostCreate(_source?: Source): this {
    this.id = this.self.objectId();
    instances.set(this.id, this);
    return this;
  }

  hostNotify(what: Notification): void {
    try {
      this.onNotification(what);
    } catch (error) {
      reportError(this.self.call("get_class"), error);
    }
  }

  /** Answers with a new usage, a new hint string, or nothing. */
  hostValidate(name: string, usage: number): number | string | undefined {
    if (!isEditor()) return undefined;
    return this.isUsed(name) ? this.hintStringOf(name) : usage & ~Usage.Editor;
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
}
