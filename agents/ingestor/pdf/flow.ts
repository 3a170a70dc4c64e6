import { emsOf } from "../../../support/text.js";
import { isFact, splitMarker, startsBlock } from "../lines.js";
import type { Line, Part } from "../reader.js";
import type { GridCell } from "../tables/cells.js";
import { readGrid } from "../tables/grid.js";
import { words } from "../words.js";
import type { PdfCell, PdfTable } from "./ruled.js";
import type { Run } from "./runs.js";
import type { Unwrap } from "./wraps.js";

/** What a page shows, in reading order. Parts are pictures and text that was read from a scan. */
export type Shown = Run | PdfTable | Part;

export interface ShownPage {
  place: string;
  shown: Shown[];
}

export function isRun(shown: Shown | undefined): shown is Run {
  return shown !== undefined && "baseline" in shown;
}

function isTable(shown: Shown | undefined): shown is PdfTable {
  return shown !== undefined && "columns" in shown;
}

/** The right edge of the text that a line belongs to. A title may reach over the next column, and does not count. */
function marginOf(run: Run, runs: Run[]): number {
  const beside = runs.filter(
    (other) =>
      other.left > run.right && Math.abs(other.baseline - run.baseline) < 6 * run.size && emsOf(other.text) > 15,
  );
  const wall = beside.length > 2 ? Math.min(...beside.map(({ left }) => left)) : Number.POSITIVE_INFINITY;
  const column = runs.filter((other) => Math.abs(other.left - run.left) < 4 * run.size && other.right < wall);
  // Lines of prose that end at one edge are justified to it, as an abstract is under a wider title.
  const flush = column.filter(
    (other) =>
      Math.abs(other.right - run.right) < 0.5 &&
      Math.abs(other.baseline - run.baseline) < 6 * run.size &&
      !isFact(other.text),
  );
  if (flush.length > 2 && run.text.split(" ").length > 4) return run.right;
  return column.reduce((edge, other) => (other.size > run.size * 1.2 ? edge : Math.max(edge, other.right)), run.right);
}

/** The usual distance between the lines of a paragraph, in ems. */
function leadingOf(runs: Run[]): number {
  const steps = runs.flatMap((run, at) => {
    const next = runs[at + 1];
    const cut = next && next.size === run.size && emsOf(run.text) > 15 && !words.sentenceEnd.test(run.text);
    return cut && next.baseline > run.baseline ? [(next.baseline - run.baseline) / run.size] : [];
  });
  return steps.sort((a, b) => a - b)[Math.floor(steps.length / 3)] ?? 1.5;
}

/** Whether the line above was cut by a wrap: it is full, and this one follows closely in the same type. */
function continues(above: Run, run: Run, margin: number, leading: number, open: Line): boolean {
  const step = (run.baseline - above.baseline) / run.size;
  if (Math.abs(above.size - run.size) > 0.6 || step > leading * 1.15 || (run.bold && !above.bold)) return false;
  if (/[a-z]{2}[-\u00ad]$/.test(above.text) && /^[a-z]/.test(run.text) && !splitMarker(run.text)) return true;
  const firstWord = emsOf(run.text.split(" ")[0] ?? "") * run.size;
  if (above.right + firstWord + 1.5 * run.size < margin || emsOf(above.text) < 12) return false;
  const ended = words.sentenceEnd.test(above.text) && !above.text.endsWith(",");
  // `다.` numbers the third point of a list, but far more often it ends a sentence that the wrap has cut.
  if (!ended && run.text.startsWith("다.") && !open.text.startsWith("나.")) return true;
  // A colon early in a line starts a fact, unless the line finishes a sentence of prose.
  if (startsBlock(run.text))
    return (
      !ended &&
      !splitMarker(run.text) &&
      !isFact(open.text) &&
      emsOf(above.text) > (/^[a-z]/.test(run.text) && !isFact(above.text) ? 20 : 30)
    );
  return !ended || (step > 0 && run.left < above.left + 0.8 * run.size) || splitMarker(above.text) !== undefined;
}

function sameColumns(a: PdfTable, b: PdfTable): boolean {
  return a.columns.length === b.columns.length && a.columns.every((x, at) => Math.abs(x - (b.columns[at] ?? 0)) < 12);
}

/** A row that a page break cut has words only under filled cells, and a gap in a column that never had one. */
function isRestOfRow(row: PdfCell[], { rows }: PdfTable): boolean {
  const filled = (cell: PdfCell | undefined): boolean => !!cell && cell.lines.length > 0;
  const isAmount = (cell: PdfCell): boolean => /^[\d,.]+$/.test(cell.lines[0]?.text ?? "");
  return (
    row.every((cell, at) => !filled(cell) || (filled(rows.at(-1)?.[at]) && !isAmount(cell))) &&
    row.some(
      (cell, at) =>
        !filled(cell) && rows.every((above, index) => filled(above[at]) && above[at] !== rows[index - 1]?.[at]),
    )
  );
}

/** Moves the rest of a table that runs over a page break up to its start, without the repeated header. */
function joinTables(pages: ShownPage[]): void {
  let open: Shown | undefined;
  for (const { shown } of pages) {
    const [first] = shown;
    if (isTable(open) && isTable(first) && sameColumns(open, first)) {
      const header = ({ rows }: PdfTable): string =>
        JSON.stringify(rows[0]?.map((cell) => cell.lines.map((line) => line.text)));
      const rows = first.rows.slice(header(open) === header(first) ? 1 : 0);
      const last = open.rows.at(-1) ?? [];
      if (rows[0] && isRestOfRow(rows[0], open)) {
        for (const [at, cell] of (rows.shift() ?? []).entries()) last[at]?.lines.push(...cell.lines.splice(0));
      }
      open.rows.push(...rows);
      shown.shift();
    }
    open = shown.at(-1) ?? open;
  }
}

/** A line ends a paragraph if the next word would have fitted on it. */
function cellText({ lines, width = 0 }: PdfCell, unwrap: Unwrap): string {
  return lines.reduce((text, line, at) => {
    const above = lines[at - 1];
    const needed = (emsOf(line.text.split(" ")[0] ?? "") + 2) * line.size;
    const wrapped = above && above.right - above.left + needed > width && !splitMarker(line.text);
    return wrapped ? unwrap(text, above, line) : `${text}${splitMarker(line.text) ? "\n" : " "}${line.text}`;
  }, "");
}

function tableParts({ rows }: PdfTable, place: string, unwrap: Unwrap): Part[] {
  const cells = new Map<PdfCell, GridCell>(
    rows.flat().map((cell) => [cell, { text: cellText(cell, unwrap), label: cell.label }]),
  );
  return readGrid(rows.map((row) => ({ place, cells: row.map((cell) => cells.get(cell)) })));
}

/** Joins lines into paragraphs and tables into wholes, across page breaks too. */
export function flow(pages: ShownPage[], unwrap: Unwrap): Part[] {
  joinTables(pages);
  const leading = leadingOf(pages.flatMap(({ shown }) => shown.filter(isRun)));
  const parts: Part[] = [];
  let last: { run: Run; margin: number; line: Line } | undefined;
  for (const { place, shown } of pages) {
    const runs = shown.filter(isRun);
    for (const run of shown) {
      if (!isRun(run)) {
        parts.push(...(isTable(run) ? tableParts(run, place, unwrap) : [run]));
        last = undefined;
      } else if (last && continues(last.run, run, last.margin, leading, last.line)) {
        last.line.text = unwrap(last.line.text, last.run, run);
        last = { run, margin: marginOf(run, runs), line: last.line };
      } else {
        const gap = !last || Math.abs(run.baseline - last.run.baseline) > leading * run.size * 1.15;
        const line: Line = {
          kind: "line",
          place,
          text: run.text,
          indent: Math.round(run.left / 4),
          gap,
          size: run.size,
          bold: run.bold,
        };
        parts.push(line);
        last = { run, margin: marginOf(run, runs), line };
      }
    }
  }
  return parts;
}
