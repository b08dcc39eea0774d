import { cpus } from "node:os";
import { aliasingRows } from "../../bench/aliasing";
import { engineRows } from "../../bench/engine";
import { gameRows, renderRows, shotRows } from "../../bench/godot";
import { presetRows } from "../../bench/presets";
import { formatTable, type Row } from "../../bench/table";
import { buildAddon } from "../build/addon";
import { Failure, progress } from "../shell";

const PARTS: Record<string, () => Row[] | Promise<Row[]>> = {
  render: renderRows,
  presets: presetRows,
  engine: engineRows,
  shots: shotRows,
  game: gameRows,
  aliasing: aliasingRows,
};

/** The arguments name parts; with none, it runs all. */
export default async function bench(names: string[]): Promise<void> {
  const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown)
    throw new Failure(
      `No part is called ${unknown}. Choose from ${Object.keys(PARTS).join(", ")}.`,
    );
  await buildAddon();
  const rows: Row[] = [];
  for (const name of names.length > 0 ? names : Object.keys(PARTS)) {
    progress(`Measuring: ${name}...`);
    rows.push(...(await PARTS[name]()));
  }
  console.log(`\n${cpus()[0].model}, ${cpus().length} cores\n\n${formatTable(rows)}`);
}
