import type { Variant } from "../../binding";
import { titleOfFile } from "../sound/library";
import { hasFile } from "./ownership";

/** Where a sound came from. */
export interface Origin {
  readonly title: string;
  readonly path?: string;
}

export interface KnownOrigin extends Origin {
  readonly isEdited: boolean;
}

interface Past {
  latest: KnownOrigin | undefined;
  readonly byKey: Map<string, KnownOrigin | undefined>;
}

/** Remembers the name of each sound that an object has had, so that an undo brings the name back too. */
export class Origins {
  private readonly pasts = new Map<bigint, Past>();

  /** `keyOf` returns a string that changes whenever an object's sound does. */
  constructor(private readonly keyOf: (object: Variant) => string) {}

  of(object: Variant): KnownOrigin | undefined {
    const past = this.pastOf(object);
    const key = this.keyOf(object);
    past.latest = past.byKey.has(key)
      ? past.byKey.get(key)
      : past.latest && { ...past.latest, isEdited: true };
    if (past.latest || !hasFile(object)) return past.latest;
    const path = object.get<string>("resource_path");
    return { title: titleOfFile(path), path, isEdited: false };
  }

  set(object: Variant, origin: KnownOrigin): void {
    const past = this.pastOf(object);
    past.latest = origin;
    past.byKey.set(this.keyOf(object), origin);
  }

  /** Call this before the sound is replaced. */
  keepPresent(object: Variant): void {
    this.pastOf(object).byKey.set(this.keyOf(object), this.of(object));
  }

  private pastOf(object: Variant): Past {
    const past = this.pasts.get(object.objectId()) ?? { latest: undefined, byKey: new Map() };
    this.pasts.set(object.objectId(), past);
    return past;
  }
}
