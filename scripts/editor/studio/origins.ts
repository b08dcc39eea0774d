import { titleOfFile } from "../sound/library";
import type { Subject } from "../sound/subject";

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

  of(subject: Subject): KnownOrigin | undefined {
    const past = this.pastOf(subject);
    const key = subject.soundKey();
    past.latest = past.bySoundKey.has(key)
      ? past.bySoundKey.get(key)
      : past.latest && { ...past.latest, isEdited: true };
    if (past.latest || !subject.isPatch || subject.object.call("is_built_in")) return past.latest;
    const path = subject.object.get<string>("resource_path");
    return { title: titleOfFile(path), path, isEdited: false };
  }

  set(subject: Subject, origin: KnownOrigin): void {
    const past = this.pastOf(subject);
    past.latest = origin;
    past.bySoundKey.set(subject.soundKey(), origin);
  }

  /** Call this before the sound is replaced. */
  keepPresent(subject: Subject): void {
    this.pastOf(subject).bySoundKey.set(subject.soundKey(), this.of(subject));
  }

  private pastOf({ object }: Subject): Past {
    const past = this.pasts.get(object.objectId()) ?? { latest: undefined, bySoundKey: new Map() };
    this.pasts.set(object.objectId(), past);
    return past;
  }
}
