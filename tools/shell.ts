import { type SpawnOptions, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ROOT } from "./paths";

/** A problem for the person at the keyboard, shown without a stack trace. */
export class Failure extends Error {}

/** A program and its first arguments. */
export type Command = readonly string[];

export interface Outcome {
  /** Null if a signal ended it. */
  readonly status: number | null;
  /** Both streams, in the order that they came. */
  readonly output: string;
}

export function progress(message: string): void {
  console.error(message);
}

export function findOnPath(program: string): string | undefined {
  const names = process.platform === "win32" ? [`${program}.exe`] : [program];
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.flatMap((folder) => names.map((name) => join(folder, name))).find(existsSync);
}

/** A script of an installed npm package, by its path under node_modules. */
export function npmTool(path: string): Command {
  return [process.execPath, join(ROOT, "node_modules", path)];
}

export function attempt(
  [program, ...values]: Command,
  options: SpawnOptions = {},
): Promise<Outcome> {
  return new Promise((resolve) => {
    const child = spawn(program, values, { stdio: ["ignore", "pipe", "pipe"], ...options });
    const chunks: Buffer[] = [];
    child.stdout?.on("data", (chunk) => chunks.push(chunk));
    child.stderr?.on("data", (chunk) => chunks.push(chunk));
    child.on("error", (error) => resolve({ status: null, output: error.message }));
    child.on("close", (status) => resolve({ status, output: Buffer.concat(chunks).toString() }));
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
