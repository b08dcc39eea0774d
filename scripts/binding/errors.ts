import { InputError } from "../checks";
import { host } from "./host";

/** Turns an exception into one Godot error. `where` names the class and the member. */
export function reportError(where: string, error: unknown): void {
  if (error instanceof InputError) host.error(`${where}: ${error.message}`);
  else host.error(`${where}: ${error}\n${(error as Error | undefined)?.stack ?? ""}`);
}
