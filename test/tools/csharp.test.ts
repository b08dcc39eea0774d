import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ADDON, ROOT } from "../../tools/paths";

const read = (...path) => readFileSync(join(...path), "utf8");

test("the wrappers reach every member on the API page, and Godot does not see them", () => {
  const code = read(ADDON, "csharp/Timbrel.cs");
  const sections = read(ROOT, "docs/api.md").split(/^## /m).slice(1);
  expect(sections.length).toBeGreaterThan(8);
  for (const section of sections) {
    const [name] = section.split("\n");
    const [body] = new RegExp(`^public class ${name}\\b.*?^}`, "ms").exec(code);
    for (const [, member] of section.matchAll(/^\| `(?:static )?(\w+)[(:]/gm))
      expect(body, name).toContain(`"${member}"`);
  }
  expect(existsSync(join(ADDON, "csharp/.gdignore"))).toBe(true);
});

test("the example on the C# page is the one that is compiled", () => {
  expect(read(ROOT, "docs/csharp.md")).toContain(read(ROOT, "test/csharp/Sounds.cs"));
});

test("every wrapper compares and hashes by its Godot object, itself or through its base", () => {
  const roots = read(ADDON, "csharp/Timbrel.cs").matchAll(/^public class (\w+)\n.*?^}/gms);
  const lacking = [...roots].map(([body]) =>
    ["Equals(object", "GetHashCode()", "operator ==", "operator !="].filter(
      (each) => !body.includes(each),
    ),
  );
  expect([lacking.length > 4, lacking.flat()]).toEqual([true, []]);
});
