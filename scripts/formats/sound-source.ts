/** `timbrel build` makes NAME.tres from the file with this ending beside it. */
export const SOURCE_SUFFIX = ".sound.ts";
