import { cpus } from "node:os";
import { join } from "node:path";
import { buildAddon } from "../tools/build/addon";
import { writeIfChanged } from "../tools/cache";
import { ROOT } from "../tools/paths";
import { Failure, progress } from "../tools/shell";
import { aliasingRows } from "./aliasing";
import { bankRows } from "./bank";
import { codeRows, engineRows } from "./engine";
import { blockRows, gameRows, orderRows, renderRows, shotRows, steeringRows } from "./godot";
import { presetRows } from "./presets";
import { editorRows, likenessRows, longSongRows, songRows } from "./songs";
import { soundFontRows, threadRows } from "./soundfonts";
import { spectrumPlot } from "./spectrum-plot";
import { formatTable, type Row } from "./table";
import { webRows } from "./web";

const PARTS: Record<string, () => Row[] | Promise<Row[]>> = {
  render: renderRows,
  presets: presetRows,
  engine: engineRows,
  code: codeRows,
  shots: shotRows,
  steering: steeringRows,
  game: gameRows,
  songs: songRows,
  long: longSongRows,
  blocks: blockRows,
  editor: editorRows,
  bank: bankRows,
  soundfonts: soundFontRows,
  threads: threadRows,
  order: orderRows,
  likeness: likenessRows,
  web: webRows,
  aliasing: () => {
    writeIfChanged(join(ROOT, "docs", "images", "spectrum.svg"), spectrumPlot());
    return aliasingRows();
  },
};

/** The arguments name parts. With none it runs all but the web, which needs a Godot to be built. */
export default async function bench(names: string[]): Promise<void> {
  const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown)
    throw new Failure(
      `No part is called ${unknown}. Choose from ${Object.keys(PARTS).join(", ")}.`,
    );
  await buildAddon();
  const rows: Row[] = [];
  for (const name of names.length > 0
    ? names
    : Object.keys(PARTS).filter((part) => part !== "web")) {
    progress(`Measuring: ${name}...`);
    rows.push(...(await PARTS[name]()));
  }
  console.log(`\n${cpus()[0].model}, ${cpus().length} cores\n\n${formatTable(rows)}`);
}
