import { type SpawnOptions, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { basename, delimiter, join, resolve } from "node:path";
import { ROOT } from "./paths";

/** A problem for the person at the keyboard, shown without a stack trace. */
export class Failure extends Error {}

/** A program and its first arguments. */
export type Command = readonly string[];

export interface Outcome {
  /** The exit status, or null if a signal ended the program. */
  readonly status: number | null;
  /** Standard output and standard error together, in the order that they came. */
  readonly output: string;
}

export function progress(message: string): void {
  console.error(message);
}

export function findOnPath(program: string): string | undefined {
  const names = process.platform === "win32" ? [`${program}.exe`] : [program];
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.flatMap((folder) => names.map((name) => resolve(folder, name))).find(existsSync);
}

/** The path in an environment variable, from the folder that the user typed the command in. */
export function namedPath(variable: string): string | undefined {
  const path = process.env[variable];
  return path ? resolve(process.env.INIT_CWD ?? "", path) : undefined;
}

/**
 * Returns the program that a variable names. Unlike `namedPath`, it leaves a bare name to be found
 * on PATH.
 */
export function namedProgram(variable: string): string | undefined {
  const name = process.env[variable];
  return name && basename(name) === name ? name : namedPath(variable);
}

/** A script of an installed npm package, by its path under node_modules. */
export function npmTool(path: string): Command {
  return [process.execPath, join(ROOT, "node_modules", path)];
}

export function attempt(
  [program, ...values]: Command,
  options: SpawnOptions = {},
): Promise<Outcome> {
  return new Promise((settle) => {
    const child = spawn(program, values, { stdio: ["ignore", "pipe", "pipe"], ...options });
    const chunks: Buffer[] = [];
    child.stdout?.on("data", (chunk) => chunks.push(chunk));
    child.stderr?.on("data", (chunk) => chunks.push(chunk));
    child.on("error", (error) => settle({ status: null, output: error.message }));
    child.on("close", (status) => settle({ status, output: Buffer.concat(chunks).toString() }));
  });
}

/** Returns the output, or throws a `Failure` that shows it. */
export async function run(command: Command, options: SpawnOptions = {}): Promise<string> {
  const { status, output } = await attempt(command, options);
  if (status === 0) return output;
  throw new Failure(`${command.join(" ")}\nfailed with status ${status}.\n${output}`);
}

/** Runs with the terminal as its output. */
export async function show(command: Command, options: SpawnOptions = {}): Promise<void> {
  await run(command, { stdio: "inherit", ...options });
}
