#!/usr/bin/env node
// This is the entry point of `npx timbrel`.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { InputError } from "../checks";
import { build } from "./build";
import { install } from "./install";
import { render } from "./render";
import type { Subcommand } from "./subcommand";

/** This file is bundled to lib/cli.js. */
const ADDON = fileURLToPath(new URL("../addons/timbrel", import.meta.url));
const SUBCOMMANDS = new Map<string, Subcommand>([
  ["install", install],
  ["build", build],
  ["render", render],
]);

const HELP = `Timbrel, a synthesizer addon for Godot 4.

  timbrel install PROJECT      puts the addon into a Godot project
  timbrel build FOLDER         turns sounds that are written in TypeScript into resources
  timbrel render FILE OUT.wav  renders a patch, a sequence or a MIDI file, without Godot

Each has a --help of its own.`;

function main([name = "--help", ...values]: string[]): string | Promise<string> {
  if (name === "--help" || name === "-h") return HELP;
  if (name === "--version")
    return JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).version;
  const subcommand = SUBCOMMANDS.get(name);
  if (!subcommand) throw new InputError(`There is no command "${name}".\n\n${HELP}`);
  return values.includes("--help") || values.includes("-h")
    ? subcommand.help
    : subcommand.run(values, ADDON);
}

try {
  console.log(await main(process.argv.slice(2)));
} catch (error) {
  console.error(`timbrel: ${(error as Error).message}`);
  process.exitCode = 1;
}
