// Godot's official builds.

import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { cached } from "../cache";
import { Failure, progress } from "../shell";

export const GODOT_VERSION = "4.6.3";
const VERSION = `${GODOT_VERSION}-stable`;
export const RELEASE_STEM = `Godot_v${VERSION}`;

/** SHA-512, from the release's list in godotengine/godot-builds. */
const CHECKSUMS: Record<string, string> = {
  "export_templates.tpz":
    "da606b61c10157844f8300172df374472665f95015495cb1a7cd132c40ede404faa96cc1016a4b9662db9909ddea69632c4948b2cd11163438dad4808881fb68",
  "linux.arm64.zip":
    "447381de9ccc68aa02f37e279322289f7ddf88ce9b839ed88a97c73e01cdcda46e026897e5d88722e08491f71b3d74f72dfeb22ec7e3add6fd3e9bfbbdad6751",
  "linux.x86_64.zip":
    "a035258da32b77f966a5376f9fa29c30a6adde826a85ba918e1605bd1fc9823eba7d85f1dd5e748956bd2ba72827c0025ffa11bb82aec91128c407a2e723c99c",
  "macos.universal.zip":
    "0155bbc8dcf179edab4ef08e3dbbd4480d7434ab1990cb3fb25517d453b1b65787c7fe6dfc8824b15ff25e1fdcec59e8584f765054106894fee00311868c3964",
  "win64.exe.zip":
    "d44ea7ef5bab754cacd49d581b6062836b2eea12a82e1d183aebfad9cd8c7db2bd82513337bd657d6d2d5c04d46239c0570b029faf1343e81e8a2fa7b85dd83b",
};

export async function download(url: string, sha512: string): Promise<Uint8Array> {
  progress(`Fetching ${url}...`);
  const response = await fetch(url).catch(() => undefined);
  if (!response?.ok)
    throw new Failure(
      `Could not download ${url}. docs/contributing.md says how to name a copy of your own.`,
    );
  const bytes = new Uint8Array(await response.arrayBuffer());
  const found = createHash("sha512").update(bytes).digest("hex");
  if (found !== sha512)
    throw new Failure(`${url} has the SHA-512 ${found}, and not ${sha512}. It was not used.`);
  return bytes;
}

/** `file` is the end of a download's name. Returns the folder that holds what was kept of it. */
export function unzipRelease(file: string, keep: RegExp): Promise<string> {
  return cached(`godot/${RELEASE_STEM}_${file}`, async (draft) => {
    const url = `https://github.com/godotengine/godot/releases/download/${VERSION}/${RELEASE_STEM}_${file}`;
    const files = unzipSync(await download(url, CHECKSUMS[file]), {
      filter: ({ name }) => keep.test(name) && !name.endsWith("/"),
    });
    for (const [name, bytes] of Object.entries(files)) {
      mkdirSync(dirname(join(draft, name)), { recursive: true });
      writeFileSync(join(draft, name), bytes, { mode: 0o755 });
    }
  });
}

/** Returns one of Godot's official export templates, by its name in their archive. */
export async function officialTemplate(name: string): Promise<string> {
  const wanted = /\/(linux_release\.|windows_release_x86_64|web_dlink_(nothreads_)?release)/;
  return join(await unzipRelease("export_templates.tpz", wanted), "templates", name);
}
