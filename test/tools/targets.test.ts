import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TARGET_NAMES, targetNamed } from "../../tools/build/targets";
import { ADDON, ROOT } from "../../tools/paths";
import { GODOT_VERSION } from "../../tools/setup/godot-release";

const LIBRARIES = TARGET_NAMES.map((name) => targetNamed(name).library).sort();
const librariesIn = (name, pattern) =>
  [...readFileSync(join(ADDON, name), "utf8").matchAll(pattern)].map(([, file]) => file).sort();

test("the extension's file and the addon's README name the library of every target", () => {
  expect(librariesIn("timbrel.gdextension", /"bin\/(.*)"/g)).toEqual(LIBRARIES);
  expect(librariesIn("README.md", /`(\w*timbrel\.\w+\.\w+\.\w+)`/g)).toEqual(LIBRARIES);
});

test("the C# project is compiled against the pinned Godot", () => {
  const project = readFileSync(join(ROOT, "test/csharp/Wrappers.csproj"), "utf8");
  expect(project).toContain(`Godot.NET.Sdk/${GODOT_VERSION}"`);
});

test("the iOS library has the install name of the framework that Godot makes of it", () => {
  const { library, linkFlags } = targetNamed("ios.arm64");
  const stem = library.replace(/\.dylib$/, "");
  expect(linkFlags).toContain(`-Wl,-install_name,@rpath/${stem}.framework/${stem}`);
});
