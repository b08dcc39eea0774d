// Debian's stable release has no Godot 4, but its testing release does. Packages from there are
// unpacked into the cache with their own C library: this needs no root, and changes no system file.

import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cached, filesUnder } from "../cache";
import { attempt, type Command, Failure, findOnPath, progress, run } from "../shell";

const SUITE = "forky";
const KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg";
const IS_ARM = process.arch === "arm64";
const HOST_ARCHITECTURE = IS_ARM ? "arm64" : "amd64";

export const LIBRARY_FOLDER = `usr/lib/${IS_ARM ? "aarch64" : "x86_64"}-linux-gnu`;
const LOADER = `${LIBRARY_FOLDER}/${IS_ARM ? "ld-linux-aarch64.so.1" : "ld-linux-x86-64.so.2"}`;

function osRelease(key: string): string | undefined {
  const text = existsSync("/etc/os-release") ? readFileSync("/etc/os-release", "utf8") : "";
  return new RegExp(`^${key}="?([^"\n]*)`, "m").exec(text)?.[1];
}

export function isDebian(): boolean {
  return osRelease("ID") === "debian" && findOnPath("apt-get") !== undefined;
}

async function systemMirror(): Promise<string> {
  const format = "$(RELEASE) $(REPO_URI)";
  const { output } = await attempt([
    "apt-get",
    "indextargets",
    "--no-release-info",
    "--format",
    format,
  ]);
  const releases = [osRelease("VERSION_CODENAME"), "stable", "testing", "unstable", "sid"];
  const targets = output.split("\n").map((line) => line.split(" "));
  const mirror = targets.find(
    ([release, uri]) => releases.includes(release) && /debian\/?$/.test(uri),
  )?.[1];
  if (mirror) return mirror;
  throw new Failure("Found no Debian mirror in this system's apt sources.");
}

/** An apt-get that knows only one suite, and keeps its state and its downloads in `work`. */
async function privateApt(
  work: string,
  kind: "deb" | "deb-src",
  suite: string,
  architecture: string,
): Promise<Command> {
  for (const folder of ["lists", "cache/archives"])
    mkdirSync(join(work, folder, "partial"), { recursive: true });
  writeFileSync(join(work, "status"), "");
  writeFileSync(
    join(work, "sources.list"),
    `${kind} [signed-by=${KEYRING}] ${await systemMirror()} ${suite} main\n`,
  );
  const settings = {
    "Dir::Etc::sourcelist": join(work, "sources.list"),
    "Dir::Etc::sourceparts": "-",
    "Dir::State::lists": join(work, "lists"),
    "Dir::State::status": join(work, "status"),
    "Dir::Cache": join(work, "cache"),
    "APT::Architecture": architecture,
    "APT::Architectures": architecture,
    "Debug::NoLocking": "true",
    "Acquire::Retries": "3",
  };
  const apt = [
    "apt-get",
    ...Object.entries(settings).flatMap(([key, value]) => ["-o", `${key}=${value}`]),
  ];
  await run([...apt, "update"]);
  return apt;
}

async function download(
  work: string,
  packages: readonly string[],
  architecture: string,
): Promise<string[]> {
  const apt = await privateApt(work, "deb", SUITE, architecture);
  await run([
    ...apt,
    "install",
    "--yes",
    "--download-only",
    "--no-install-recommends",
    ...packages,
  ]);
  return filesUnder(join(work, "cache", "archives"), /\.deb$/);
}

/** Returns the folder that holds a package's source. It needs Debian's dpkg-dev. */
export function unpackDebianSource(name: string, suite = SUITE): Promise<string> {
  return cached(`debian/source/${suite}/${name}`, async (draft) => {
    progress(`Fetching the source of ${name} from Debian ${suite}...`);
    const work = `${draft}-apt`;
    try {
      const apt = await privateApt(work, "deb-src", suite, HOST_ARCHITECTURE);
      await run([...apt, "source", "--download-only", name], { cwd: work });
      await run(["dpkg-source", "--extract", ...filesUnder(work, /\.dsc$/), draft]);
    } finally {
      rmSync(work, { recursive: true, force: true });
    }
  });
}

interface Unpacking {
  /** The architecture, as Debian names it. */
  readonly architecture?: string;
  /** Changes the files in `draft`, which then moves to `final`. */
  readonly finish?: (draft: string, final: string) => Promise<void>;
}

/** Returns the folder that holds the packages and all that they depend on. */
export function unpackDebian(
  packages: readonly string[],
  { architecture = HOST_ARCHITECTURE, finish }: Unpacking = {},
): Promise<string> {
  return cached(`debian/${architecture}/${packages.join("+")}`, async (draft, final) => {
    progress(`Fetching ${packages.join(", ")} from Debian ${SUITE}...`);
    const work = join(draft, "apt");
    for (const archive of await download(work, packages, architecture))
      await run(["dpkg", "-x", archive, draft]);
    rmSync(work, { recursive: true });
    await finish?.(draft, final);
  });
}

/** Makes programs in `draft` run without a wrapper once it is `final`. It needs patchelf among them. */
export async function relink(
  draft: string,
  final: string,
  paths: readonly string[],
): Promise<void> {
  const patchelf = [...unpackedCommand(draft, "usr/bin/patchelf"), "--force-rpath"];
  for (const path of paths) {
    const loader = /\.so\b/.test(path) ? [] : ["--set-interpreter", join(final, LOADER)];
    await run([
      ...patchelf,
      "--set-rpath",
      join(final, LIBRARY_FOLDER),
      ...loader,
      join(draft, path),
    ]);
  }
}

/** Runs an unpacked program on the libraries that came with it. */
export function unpackedCommand(
  root: string,
  program: string,
  moreFolders: string[] = [],
): Command {
  const folders = [LIBRARY_FOLDER, `${LIBRARY_FOLDER}/pulseaudio`, ...moreFolders];
  const path = folders.map((folder) => join(root, folder)).join(":");
  return [join(root, LOADER), "--library-path", path, join(root, program)];
}
