import type { Variant } from "../../binding";

/** What a page edits: sounds, layered sounds or songs. */
export interface Kind {
  /** The kind's name for the user, such as "Song". */
  readonly title: string;
  /** The name of the stored sketch's file, and what the names of its history's files start with. */
  readonly stored: { readonly sketch: string; readonly prefix: string };
  accepts(resource: unknown): resource is Variant;
  makeNew(): Variant;
  /** Returns a deep copy, which shares nothing with the original that an edit could change. */
  copy(subject: Variant): Variant;
  /** Returns a string that changes whenever a copy would. */
  keyOf(subject: Variant): string;
}
