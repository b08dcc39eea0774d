import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadDeclarations } from "../../tools/build/bundle";
import { apiPage } from "../../tools/help/markdown";
import { ROOT } from "../../tools/paths";

test("the API page is what `npm run docs` writes", async () => {
  expect(readFileSync(join(ROOT, "docs/api.md"), "utf8")).toBe(apiPage(await loadDeclarations()));
});
