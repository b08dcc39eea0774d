import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = resolve(fileURLToPath(new URL("..", import.meta.url)));
export const ADDON = join(ROOT, "addons", "timbrel");
export const BUILD = join(ROOT, "build");

const USER_CACHE =
  process.env.XDG_CACHE_HOME ?? process.env.LOCALAPPDATA ?? join(homedir(), ".cache");
/** Downloads and compiled objects, shared by all checkouts. */
export const CACHE = resolve(
  process.env.INIT_CWD ?? "",
  process.env.TIMBREL_CACHE ?? join(USER_CACHE, "timbrel"),
);
