import { installEngine } from "../build/engine";
import { writeIfChanged } from "../cache";
import { presetFiles } from "../instruments/preset-files";

export default async function presets(): Promise<void> {
  await installEngine();
  for (const [path, text] of presetFiles()) writeIfChanged(path, text);
}
