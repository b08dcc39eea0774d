// What some tests need of the machine, and so which of them a host has to leave out.

import { isDebian } from "./setup/debian";
import { findOnPath } from "./shell";

export interface Host {
  readonly platform: NodeJS.Platform;
  /** Whether a program is on PATH, or can be fetched as most can on Debian. */
  hasProgram(name: string): boolean;
}

interface Need {
  readonly tests: string;
  /** Returns why the host cannot run the tests, or undefined if it can. */
  obstacle(host: Host): string | undefined;
}

function linuxOnly(reason: string): Need["obstacle"] {
  return ({ platform }) => (platform === "linux" ? undefined : reason);
}

function program(name: string): Need["obstacle"] {
  return (host) => (host.hasProgram(name) ? undefined : `${name} is not on PATH`);
}

const NEEDS = {
  pulseaudio: {
    tests: "the timing, clock and sequencer suites on PulseAudio",
    obstacle: (host) =>
      linuxOnly("Godot has that driver only on Linux")(host) ?? program("pulseaudio")(host),
  },
  display: {
    tests: "using the editor by real mouse and keys",
    obstacle: (host) =>
      linuxOnly("it needs an X server")(host) ?? program("Xvfb")(host) ?? program("xdotool")(host),
  },
  pd: { tests: "the comparison with Pure Data", obstacle: program("pd") },
  sox: { tests: "reading a baked patch with SoX", obstacle: program("sox") },
  sanitizers: {
    tests: "the suites under sanitizers",
    obstacle: linuxOnly("they preload a library into Godot, and use the GNU linker's --wrap"),
  },
  "address limit": {
    tests: "replacing large engines in a limited address space",
    obstacle: linuxOnly("only Linux enforces ulimit -v"),
  },
  "linux games": {
    tests: "exporting a game and running it",
    obstacle: linuxOnly("the exported game is a Linux program"),
  },
  "not windows": {
    tests: "moving the addon under an open editor, linking Godot, and exporting with no DLL",
    obstacle: ({ platform }) =>
      platform === "win32"
        ? "Windows locks a loaded library, and needs a privilege for symbolic links"
        : undefined,
  },
} satisfies Record<string, Need>;

/** Xvfb calls a helper at a fixed path, so it has to be installed, and xdotool goes with it. */
const NEVER_FETCHED = ["Xvfb", "xdotool"];

const THIS_HOST: Host = {
  platform: process.platform,
  hasProgram: (name) =>
    (isDebian() && !NEVER_FETCHED.includes(name)) || findOnPath(name) !== undefined,
};

export function canRun(need: keyof typeof NEEDS): boolean {
  return NEEDS[need].obstacle(THIS_HOST) === undefined;
}

/** Returns a sentence for each group of tests that the host cannot run. */
export function testsLeftOut(host = THIS_HOST): string[] {
  return Object.values<Need>(NEEDS).flatMap(({ tests, obstacle }) => {
    const reason = obstacle(host);
    return reason ? `Left out: ${tests}, since ${reason}.` : [];
  });
}
