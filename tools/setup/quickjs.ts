import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { cached } from "../cache";
import { attempt, Failure, namedPath, progress, run } from "../shell";
import { isDebian, unpackDebian } from "./debian";

const OLDEST_MINOR = 17;
const TAG = `v0.${OLDEST_MINOR}.0`;
/** A commit's hash is a checksum of all its files, and a tag can be moved. */
const COMMIT = "6d46d07d04041b40f4f49eaa7fdebe44c314c699";
const REPOSITORY = "https://github.com/quickjs-ng/quickjs";
const HOW_TO_GET = `Put the source of QuickJS-NG ${TAG} or later in a folder, and name it in QUICKJS.`;

/** Debian's copy moves with its testing suite, so a release asks for the pinned commit. */
function isOfficial(): boolean {
  return process.env.QUICKJS === "official";
}

async function fetchSource(): Promise<string> {
  if (isDebian() && !isOfficial())
    return join(await unpackDebian(["qjs-src"]), "usr/src/quickjs-ng");
  return cached(`quickjs/${TAG}`, async (draft) => {
    progress(`Fetching QuickJS-NG ${TAG}...`);
    const { status, output } = await attempt([
      "git",
      "clone",
      "--depth=1",
      `--branch=${TAG}`,
      REPOSITORY,
      draft,
    ]);
    if (status !== 0) throw new Failure(`Could not clone ${REPOSITORY}.\n${output}\n${HOW_TO_GET}`);
    const found = (await run(["git", "rev-parse", "HEAD"], { cwd: draft })).trim();
    if (found !== COMMIT)
      throw new Failure(`${TAG} is commit ${found}, and not ${COMMIT}.\n${HOW_TO_GET}`);
  });
}

/** Returns the folder that holds QuickJS-NG's source. */
export async function findQuickJs(): Promise<string> {
  const folder = (!isOfficial() && namedPath("QUICKJS")) || (await fetchSource());
  const header = existsSync(join(folder, "quickjs.h"))
    ? readFileSync(join(folder, "quickjs.h"), "utf8")
    : "";
  const version = (part: string): number =>
    Number(new RegExp(`QJS_VERSION_${part} (\\d+)`).exec(header)?.[1]);
  if (version("MAJOR") > 0 || version("MINOR") >= OLDEST_MINOR) return folder;
  throw new Failure(`${folder} holds no usable QuickJS-NG. ${HOW_TO_GET}`);
}
