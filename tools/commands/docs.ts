import { join } from "node:path";
import { spectrumPlot } from "../../bench/spectrum-plot";
import { loadDeclarations } from "../build/bundle";
import { installEngine } from "../build/engine";
import { writeIfChanged } from "../cache";
import { apiPage } from "../help/markdown";
import { ROOT } from "../paths";

export default async function docs(): Promise<void> {
  await installEngine();
  writeIfChanged(join(ROOT, "docs", "api.md"), apiPage(await loadDeclarations()));
  writeIfChanged(join(ROOT, "docs", "images", "spectrum.svg"), spectrumPlot());
}
