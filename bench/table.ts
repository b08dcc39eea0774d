export type Row = [work: string, measured: string, target: string, isMet?: boolean];

/** Formats a value to three significant digits. */
export function figure(value: number, unit: string): string {
  return `${Number(value.toPrecision(3))}${unit}`;
}

export function atMost(work: string, value: number, limit: number, unit: string): Row {
  return [work, figure(value, unit), `at most ${limit}${unit}`, value <= limit];
}

export function atLeast(work: string, value: number, limit: number, unit: string): Row {
  return [work, figure(value, unit), `at least ${limit}${unit}`, value >= limit];
}

export function formatTable(rows: readonly Row[]): string {
  const verdict = (isMet?: boolean): string => (isMet === undefined ? "" : isMet ? "yes" : "NO");
  const cells = [
    ["Work", "Measured", "Target", "Met"],
    ...rows.map((row) => [...row.slice(0, 3), verdict(row[3])]),
  ] as string[][];
  const widths = cells[0].map((_, column) => Math.max(...cells.map((line) => line[column].length)));
  cells.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  return cells
    .map((line) => `| ${line.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`)
    .join("\n");
}
