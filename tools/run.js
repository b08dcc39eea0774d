// Runs the command that a module exports. Plain JavaScript, since it installs what runs TypeScript.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("../", import.meta.url);
const readJson = (path) => JSON.parse(readFileSync(new URL(path, root), "utf8"));

function isInstalled([name, version]) {
  const manifest = `node_modules/${name}/package.json`;
  return existsSync(new URL(manifest, root)) && readJson(manifest).version === version;
}

if (!Object.entries(readJson("package.json").devDependencies).every(isInstalled)) {
  console.error("Installing npm packages...");
  const options = { cwd: fileURLToPath(root), stdio: ["ignore", 2, 2], shell: true };
  const command = "npm ci --include=dev --ignore-scripts --no-dry-run --no-global";
  if (spawnSync(command, options).status !== 0) {
    console.error("`npm ci` failed. Timbrel needs Node 20.19 or later, and the npm registry.");
    process.exit(1);
  }
}

(await import("tsx/esm/api")).register();
const { Failure } = await import("./shell.ts");
try {
  const { default: command } = await import(new URL(`${process.argv[2]}.ts`, root));
  await command(process.argv.slice(3));
} catch (error) {
  console.error(error instanceof Failure ? `\n${error.message}` : error);
  process.exit(1);
}
