// Godot's dummy driver mixes in bursts of 4,096 frames. A private PulseAudio server with a null
// sink mixes 512 at a time, as a sound card does.

import { type ChildProcess, spawn } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { filesUnder } from "./cache";
import { findProgram } from "./setup/programs";
import { type Command, Failure } from "./shell";

export interface PulseServer {
  readonly godotArguments: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  stop(): void;
}

/** An unpacked server has to be told where its modules are. */
function withModules(command: Command): Command {
  if (command.length === 1) return command;
  const [loader, flag, libraries, program] = command;
  const modules = dirname(
    filesUnder(join(dirname(program), "..", "lib"), /^module-null-sink\.so$/)[0],
  );
  return [loader, flag, `${libraries}:${modules}`, program, `--dl-search-path=${modules}`];
}

export async function startPulseAudio(): Promise<PulseServer> {
  const [program, ...first] = withModules(await findProgram("pulseaudio", "pulseaudio"));
  const folder = mkdtempSync(join(tmpdir(), "timbrel-pulse-"));
  const socket = join(folder, "socket");
  const env = { HOME: folder, XDG_RUNTIME_DIR: folder, XDG_CONFIG_HOME: folder };
  // Without `norewinds` an idle null sink renders two seconds ahead, and a new client has to wait.
  const sink = "module-null-sink sink_name=out rate=48000 norewinds=1";
  const protocol = `module-native-protocol-unix socket=${socket} auth-anonymous=1`;
  const options = [
    "-n",
    "--daemonize=no",
    "--exit-idle-time=-1",
    "--use-pid-file=no",
    "-L",
    sink,
    "-L",
    protocol,
  ];
  const server: ChildProcess = spawn(program, [...first, ...options], { env, stdio: "ignore" });
  const stop = (): void => {
    server.kill("SIGKILL");
    rmSync(folder, { recursive: true, force: true });
  };
  for (let tries = 0; !existsSync(socket); tries++) {
    if (server.exitCode !== null || tries === 400) {
      stop();
      throw new Failure("PulseAudio did not start.");
    }
    await sleep(50);
  }
  return {
    godotArguments: ["--audio-driver", "PulseAudio"],
    env: { PULSE_SERVER: `unix:${socket}` },
    stop,
  };
}
