import { type Command, Failure, findOnPath } from "../shell";
import { isDebian, unpackDebian, unpackedCommand } from "./debian";

/** A program that tests compare with: the one on PATH, or else Debian's, unpacked into the cache. */
export async function findProgram(
  name: string,
  debianPackage: string,
  path = `usr/bin/${name}`,
): Promise<Command> {
  const installed = findOnPath(name);
  if (installed) return [installed];
  if (!isDebian())
    throw new Failure(`This needs ${name} on PATH. Debian calls it ${debianPackage}.`);
  return unpackedCommand(await unpackDebian([debianPackage]), path);
}
