import { InputError } from "../checks";

export interface Subcommand {
  /** The help text, whose first line is the usage. */
  readonly help: string;
  /** Returns what to print. `addon` is the folder of the package's own copy. */
  run(values: string[], addon: string): string | Promise<string>;
}

export function expectCount(positionals: string[], count: number, help: string): void {
  if (positionals.length === count) return;
  throw new InputError(
    `Expected ${count} argument${count > 1 ? "s" : ""}, not ${positionals.length}.\n${help.split("\n")[0]}`,
  );
}
