import { buildAddon } from "../build/addon";
import { hostTarget, targetNamed } from "../build/targets";
import { ADDON } from "../paths";
import { progress } from "../shell";

/** The arguments name targets; with none, it builds for this machine. */
export default async function build(names: string[]): Promise<void> {
  await buildAddon(names.length > 0 ? names.map(targetNamed) : [hostTarget()]);
  progress(`The addon is in ${ADDON}`);
}
