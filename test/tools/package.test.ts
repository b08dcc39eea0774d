import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { zipOf } from "../../tools/commands/package";
import { ADDON } from "../../tools/paths";

test("the zip has addons/timbrel inside the one folder that the Asset Library strips", () => {
  const [name] = Object.keys(unzipSync(zipOf([join(ADDON, "timbrel.gdextension")])));
  expect(name.split("/").slice(1)).toEqual(["addons", "timbrel", "timbrel.gdextension"]);
});
