import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { Failure, namedPath } from "../shell";

export function namedNdk(): string | undefined {
  return namedPath("ANDROID_NDK_ROOT") ?? namedPath("ANDROID_NDK_HOME");
}

/** Returns the folder that holds the Android NDK's clang. */
export async function findNdk(): Promise<string> {
  const hosts = join(namedNdk() ?? "", "toolchains", "llvm", "prebuilt");
  if (namedNdk() && existsSync(hosts)) return join(hosts, readdirSync(hosts)[0], "bin");
  throw new Failure("Building for Android needs its NDK. Name that folder in ANDROID_NDK_ROOT.");
}
