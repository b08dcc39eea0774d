import { chmodSync, cpSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { cached } from "../cache";
import { attempt, Failure, findOnPath, namedPath, namedProgram, progress, run } from "../shell";
import { isDebian, LIBRARY_FOLDER, LOADER, unpackDebian, unpackedCommand } from "./debian";

const OLDEST_MINOR = 6;
const PINNED = "4.6.3";
const HOW_TO_GET = `Install Godot 4.${OLDEST_MINOR} or later, and put it on PATH as godot or name it in GODOT.`;

async function isRecentGodot(program: string): Promise<boolean> {
  const { status, output } = await attempt([program, "--headless", "--version"]);
  return status === 0 && Number(/^4\.(\d+)/m.exec(output)?.[1]) >= OLDEST_MINOR;
}

/** Godot starts itself, and copies its template, so both must run without a wrapper. */
async function relink(draft: string, final: string): Promise<void> {
  const libraries = join(draft, LIBRARY_FOLDER);
  cpSync(join(libraries, "pulseaudio"), libraries, { recursive: true });
  const patchelf = [...unpackedCommand(draft, "usr/bin/patchelf"), "--force-rpath"];
  const setPath = [...patchelf, "--set-rpath", join(final, LIBRARY_FOLDER)];
  for (const name of ["godot", "godot-template-release"]) {
    await run([...setPath, "--set-interpreter", join(final, LOADER), join(draft, "usr/bin", name)]);
  }
  for (const name of ["libpulse.so.0", "libpulse-simple.so.0"])
    await run([...setPath, join(libraries, name)]);
}

function debianGodot(): Promise<string> {
  return unpackDebian(["godot", "godot-template-release", "patchelf"], { finish: relink });
}

function unzipRelease(file: string, keep: RegExp): Promise<string> {
  return cached(`godot/${file}`, async (draft) => {
    const url = `https://github.com/godotengine/godot/releases/download/${PINNED}-stable/${file}`;
    progress(`Fetching ${url}...`);
    const response = await fetch(url).catch(() => undefined);
    if (!response?.ok) throw new Failure(`Could not download ${url}.\n${HOW_TO_GET}`);
    const files = unzipSync(new Uint8Array(await response.arrayBuffer()), {
      filter: ({ name }) => keep.test(name) && !name.endsWith("/"),
    });
    for (const [name, bytes] of Object.entries(files)) {
      mkdirSync(dirname(join(draft, name)), { recursive: true });
      writeFileSync(join(draft, name), bytes);
      chmodSync(join(draft, name), 0o755);
    }
  });
}

const LINUX_ARCH = process.arch === "arm64" ? "arm64" : "x86_64";

async function officialGodot(): Promise<string> {
  const stem = `Godot_v${PINNED}-stable`;
  const downloads: Partial<Record<NodeJS.Platform, [string, string]>> = {
    darwin: [`${stem}_macos.universal.zip`, "Godot.app/Contents/MacOS/Godot"],
    win32: [`${stem}_win64.exe.zip`, `${stem}_win64_console.exe`],
    linux: [`${stem}_linux.${LINUX_ARCH}.zip`, `${stem}_linux.${LINUX_ARCH}`],
  };
  const download = downloads[process.platform];
  if (!download) throw new Failure(`Found no Godot. ${HOW_TO_GET}`);
  return join(await unzipRelease(download[0], /./), download[1]);
}

async function locate(): Promise<string> {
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
  const name = `templates/linux_release.${LINUX_ARCH}`;
  return join(
    await unzipRelease(`Godot_v${PINNED}-stable_export_templates.tpz`, new RegExp(name)),
    name,
  );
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
