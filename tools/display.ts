// A private X server, for tests that use the editor with real mouse and key events.

import { spawn } from "node:child_process";
import { Failure } from "./shell";

export interface Display {
  readonly env: NodeJS.ProcessEnv;
  stop(): void;
}

/** Starts Xvfb, which chooses a free display number and writes it out once it is ready. */
export function startDisplay(): Promise<Display> {
  const options = ["-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp"];
  const server = spawn("Xvfb", [...options, "-noreset"], { stdio: ["ignore", "pipe", "ignore"] });
  return new Promise((resolve, reject) => {
    for (const event of ["error", "exit"])
      server.once(event, () => reject(new Failure("Xvfb did not start.")));
    server.stdout.once("data", (number) =>
      resolve({ env: { DISPLAY: `:${Number(number)}` }, stop: () => void server.kill() }),
    );
  });
}
