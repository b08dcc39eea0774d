import type { EditedSound } from "../sound/edited-sound";
import { titleOfFile } from "../sound/library";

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
  readonly bySoundKey: Map<string, KnownOrigin | undefined>;
}

/**
 * Remembers the name of each sound that a synth or patch has had, so that an undo brings the name
 * back too.
 */
export class Origins {
  private readonly pasts = new Map<bigint, Past>();

  of(edited: EditedSound): KnownOrigin | undefined {
    const past = this.pastOf(edited);
    const key = edited.soundKey();
    past.latest = past.bySoundKey.has(key)
      ? past.bySoundKey.get(key)
      : past.latest && { ...past.latest, isEdited: true };
    if (past.latest || !edited.isPatch || edited.object.call("is_built_in")) return past.latest;
    const path = edited.object.get<string>("resource_path");
    return { title: titleOfFile(path), path, isEdited: false };
  }

  set(edited: EditedSound, origin: KnownOrigin): void {
    const past = this.pastOf(edited);
    past.latest = origin;
    past.bySoundKey.set(edited.soundKey(), origin);
  }

  /** Call this before the sound is replaced. */
  keepPresent(edited: EditedSound): void {
    this.pastOf(edited).bySoundKey.set(edited.soundKey(), this.of(edited));
  }

  private pastOf({ object }: EditedSound): Past {
    const past = this.pasts.get(object.objectId()) ?? { latest: undefined, bySoundKey: new Map() };
    this.pasts.set(object.objectId(), past);
    return past;
  }
}
