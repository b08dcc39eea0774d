import { cpSync, existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { cached } from "../cache";
import { attempt, Failure, findOnPath, namedPath, namedProgram, run } from "../shell";
import { isDebian, LIBRARY_FOLDER, relink, unpackDebian } from "./debian";
import { officialTemplate, RELEASE_STEM, unzipRelease } from "./godot-release";

const OLDEST_MINOR = 6;
const HOW_TO_GET = `Install Godot 4.${OLDEST_MINOR} or later, and put it on PATH as godot or name it in GODOT.`;

async function isRecentGodot(program: string): Promise<boolean> {
  const { status, output } = await attempt([program, "--headless", "--version"]);
  return status === 0 && Number(/^4\.(\d+)/m.exec(output)?.[1]) >= OLDEST_MINOR;
}

/** Godot starts itself, and copies its template, so both must run without a wrapper. */
async function finish(draft: string, final: string): Promise<void> {
  const libraries = join(draft, LIBRARY_FOLDER);
  cpSync(join(libraries, "pulseaudio"), libraries, { recursive: true });
  await relink(draft, final, [
    ...["godot", "godot-template-release"].map((name) => `usr/bin/${name}`),
    ...["libpulse.so.0", "libpulse-simple.so.0"].map((name) => `${LIBRARY_FOLDER}/${name}`),
  ]);
}

function debianGodot(): Promise<string> {
  return unpackDebian(["godot", "godot-template-release", "patchelf"], { finish });
}

const LINUX_ARCH = process.arch === "arm64" ? "arm64" : "x86_64";

async function officialGodot(): Promise<string> {
  const stem = RELEASE_STEM;
  const downloads: Partial<Record<NodeJS.Platform, [string, string]>> = {
    darwin: ["macos.universal.zip", "Godot.app/Contents/MacOS/Godot"],
    win32: ["win64.exe.zip", `${stem}_win64_console.exe`],
    linux: [`linux.${LINUX_ARCH}.zip`, `${stem}_linux.${LINUX_ARCH}`],
  };
  const download = downloads[process.platform];
  if (!download) throw new Failure(`Found no Godot. ${HOW_TO_GET}`);
  return join(await unzipRelease(download[0], /./), download[1]);
}

async function locate(): Promise<string> {
  if (process.env.GODOT === "official") return officialGodot();
  const named = namedProgram("GODOT");
  if (named) {
    if (await isRecentGodot(named)) return named;
    throw new Failure(
      `GODOT names ${named}, which does not run as Godot 4.${OLDEST_MINOR} or later.`,
    );
  }
  for (const program of [findOnPath("godot"), findOnPath("godot4")]) {
    if (program && (await isRecentGodot(program))) return program;
  }
  const fetched = isDebian() ? join(await debianGodot(), "usr/bin/godot") : await officialGodot();
  if (await isRecentGodot(fetched)) return fetched;
  throw new Failure(`The fetched Godot, ${fetched}, does not run here. ${HOW_TO_GET}`);
}

let located: Promise<string> | undefined;

export function findGodot(): Promise<string> {
  located ??= locate();
  return located;
}

/** The Linux release export template that goes with `findGodot`. */
export async function findReleaseTemplate(): Promise<string> {
  const beside = `${await findGodot()}-template-release`;
  const named = namedPath("GODOT_TEMPLATE");
  if (named) return named;
  if (existsSync(beside)) return beside;
  return officialTemplate(`linux_release.${LINUX_ARCH}`);
}

/** Returns the folder that holds gdextension_interface.h. */
export async function dumpInterface(): Promise<string> {
  const godot = await findGodot();
  const version = (await run([godot, "--headless", "--version"])).trim().replace(/[^\w.]+/g, "-");
  return cached(`interface/${version}`, (draft) => {
    mkdirSync(draft);
    return run([godot, "--headless", "--dump-gdextension-interface"], { cwd: draft });
  });
}
