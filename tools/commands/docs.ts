import { join } from "node:path";
import { loadDeclarations } from "../build/bundle";
import { writeIfChanged } from "../cache";
import { apiPage } from "../help/markdown";
import { ROOT } from "../paths";

export default async function docs(): Promise<void> {
  writeIfChanged(join(ROOT, "docs", "api.md"), apiPage(await loadDeclarations()));
}
