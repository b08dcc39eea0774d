import { resolve } from "node:path";
import { buildAddon } from "../build/addon";
import { buildNpmPackage } from "../build/npm-package";
import { ROOT } from "../paths";

/** npm runs this before it packs the package, and when it installs it from a git URL. */
export default async function prepare(): Promise<void> {
  const { npm_command: command = "", INIT_CWD: startedIn = "" } = process.env;
  // It also runs it for a plain `npm install` in the checkout, where nobody asked for a build.
  if (["install", "ci"].includes(command) && resolve(startedIn) === ROOT) return;
  await buildAddon();
  await buildNpmPackage();
}
