import { readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { CLASSES_USED } from "../../scripts/editor/classes-used";
import { filesUnder } from "../../tools/cache";
import { ROOT } from "../../tools/paths";

/** As in docs/architecture.md. Each may import only from those before it. */
const ORDER = [
  "checks",
  "assets",
  "interruptibly",
  "engine",
  "binding",
  "parameters",
  "graph",
  "sound",
  "instruments",
  "sequence",
  "control",
  "formats",
  "nodes",
  "editor",
  "cli",
  "index",
  "main",
  "tools",
  "bench",
];

const imports = new Map(
  ["scripts", "tools", "bench"]
    .flatMap((folder) => filesUnder(join(ROOT, folder), /(?<!\.d)\.ts$/))
    .map((path) => [
      path.slice(0, -3),
      [...readFileSync(path, "utf8").matchAll(/from "(\.[^"]*)"/g)].map(([, name]) =>
        join(dirname(path), name),
      ),
    ]),
);

function rankOf(path) {
  const [top, room] = relative(ROOT, path).split(sep);
  return ORDER.indexOf(top === "scripts" ? room : top);
}

test("imports run down the folders", () => {
  const upward = [...imports].flatMap(([path, targets]) =>
    targets
      .filter((target) => rankOf(target) > rankOf(path) || rankOf(target) < 0)
      .map((target) => `${path} → ${target}`),
  );
  expect(upward).toEqual([]);
});

test("no two files import each other", () => {
  const mutual = [...imports].filter(([path, targets]) =>
    targets.some((target) => imports.get(target)?.includes(path)),
  );
  expect(mutual.map(([path]) => path)).toEqual([]);
});

test("every engine class that a game's code makes is named for build profiles", () => {
  const made = filesUnder(join(ROOT, "scripts"), /\.ts$/)
    .filter((path) => rankOf(path) < ORDER.indexOf("editor"))
    .flatMap((path) => [
      ...readFileSync(path, "utf8").matchAll(/(?:instantiate\(|callStatic\()"(\w+)"/g),
    ])
    .map(([, name]) => name);
  expect(made).toContain("AudioStreamGenerator");
  expect(made.filter((name) => !CLASSES_USED.includes(name))).toEqual([]);
});
