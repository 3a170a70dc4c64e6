import type { PdfCell, PdfTable } from "./ruled.js";
import { joinRuns, onOneLine, type Run } from "./runs.js";

/** Cells side by side, each with its lines. Ordinary text is a row of one cell with one line. */
type Row = Run[][];

/** A jump back up over more lines than this starts the page's next column, and no cell. */
const TALLEST_CELL = 6;

function leftOf(cell: Run[]): number {
  return Math.min(...cell.map((run) => run.left));
}

function rightOf(cell: Run[]): number {
  return Math.max(...cell.map((run) => run.right));
}

/** Tables are drawn cell by cell, so a run that lies to the right and no lower starts the next cell of a row. */
function rowsOf(runs: Run[]): Row[] {
  const rows: Row[] = [];
  for (const run of runs) {
    const row = rows.at(-1) ?? [];
    const cell = row.at(-1) ?? [];
    const last = cell.at(-1);
    const rise = last ? (last.baseline - run.baseline) / run.size : Number.NaN;
    if (last && run.left > rightOf(cell) && rise > -0.9 && rise < TALLEST_CELL * 1.5) {
      while (row.length === 1 && rows.at(-2)?.length === 1) {
        const above = rows.at(-2)?.[0]?.[0];
        if (!above || above.right > run.left || above.baseline < run.baseline - 0.9 * run.size) break;
        cell.unshift(above);
        rows.splice(-2, 1);
      }
      row.push([run]);
    } else if (last && row.length > 1 && run.left > rightOf(row.at(-2) ?? []) && rise < 0 && rise > -2) cell.push(run);
    else rows.push([[run]]);
  }
  return rows;
}

function tableOf(rows: Row[]): PdfTable | undefined {
  const width = Math.max(...rows.map((row) => row.length));
  const full = rows.filter((row) => row.length === width);
  const columns = Array.from({ length: width }, (_, at) => full.flatMap((row) => row[at] ?? []));
  const aligned = columns.slice(1).every((column, at) => leftOf(column) > rightOf(columns[at] ?? []));
  if (rows.length < 2 || !aligned) return undefined;
  const overlap = (a: Run[], b: Run[]): number => Math.min(rightOf(a), rightOf(b)) - Math.max(leftOf(a), leftOf(b));
  const cellsOf = (row: Row): PdfCell[] => {
    const cells = columns.map((): PdfCell => ({ lines: [], label: false }));
    for (const runs of row) {
      const overlaps = columns.map((column) => overlap(column, runs));
      const cell = cells[overlaps.indexOf(Math.max(...overlaps))] as PdfCell;
      cell.lines.push(...runs);
      cell.label = runs.every((run) => run.bold);
    }
    return cells;
  };
  const first = rows[0]?.[0]?.[0] as Run;
  return { top: first.baseline - first.size, columns: columns.map(leftOf), rows: rows.map(cellsOf) };
}

/** Turns runs into lines, and lines whose gaps stand one below the other into tables. */
export function withUnruledTables(runs: Run[]): (Run | PdfTable)[] {
  const groups: Row[][] = [];
  for (const row of rowsOf(joinRuns(runs))) {
    const above = groups.at(-1)?.at(-1);
    const [last, first] = [above?.at(-1)?.at(-1), row[0]?.[0]];
    const near = last && first && !onOneLine(last, first) && Math.abs(first.baseline - last.baseline) < 5 * first.size;
    if (row.length > 1 && above && above.length > 1 && near) groups.at(-1)?.push(row);
    else groups.push([row]);
  }
  return groups.flatMap((rows): (Run | PdfTable)[] => {
    const table = tableOf(rows);
    return table ? [table] : joinRuns(rows.flat(2), true);
  });
}
