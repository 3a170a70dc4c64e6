import { squeeze, tidy } from "../../support/text.js";
import { couldBeTitle, isFact } from "./lines.js";
import type { Part } from "./reader.js";
import { words } from "./words.js";

export interface GridCell {
  text: string;
  /** The file sets it off as a label, by shading or weight. */
  label?: boolean;
}

/** A merged cell is the same object wherever it reaches. */
export interface GridRow {
  place: string;
  cells: (GridCell | undefined)[];
}

export function plainRow(place: string, texts: string[]): GridRow {
  return { place, cells: texts.map((text) => ({ text })) };
}

function distinct(row: GridRow): GridCell[] {
  return [...new Set(row.cells)].filter((cell) => cell !== undefined);
}

function filled(row: GridRow): GridCell[] {
  return distinct(row).filter((cell) => cell.text.trim());
}

function fact(place: string, key: string, value: string): Part[] {
  const text = `${tidy(key).replace(/\s*[:：]$/, "")}: ${tidy(value)}`;
  return value.trim() ? [{ kind: "item", place, depth: 0, text }] : [];
}

/** A row outside the table: a title, a note or a fact. */
function looseRow(row: GridRow, level: number | undefined): Part[] {
  const { place } = row;
  const [first = "", second] = filled(row).map((cell) => cell.text.trim());
  if (second !== undefined) return fact(place, first, second);
  if (level && couldBeTitle(first, 50) && !isFact(first) && !words.aside.test(first)) {
    return [{ kind: "heading", place, level, text: first }];
  }
  return first.split("\n").map((text) => ({ kind: "line", place, text }));
}

function isLabel(cell: GridCell | undefined): boolean {
  return !!cell && (cell.label === true || /[:：]\s*$/.test(cell.text));
}

/** Every value stands to the right of its label. */
function isLabelled(row: GridRow): boolean {
  const cells = distinct(row);
  return !isLabel(cells.at(-1)) && cells.every((cell, at) => isLabel(cell) || isLabel(cells[at - 1]));
}

function labelledFacts(row: GridRow): Part[] {
  const cells = distinct(row);
  const group = isLabel(cells[1]) ? `${cells[0]?.text} ` : "";
  return cells.flatMap((cell, at) => (isLabel(cell) ? [] : fact(row.place, group + cells[at - 1]?.text, cell.text)));
}

/** A filled form: rows of labels and values, with lists between them. */
function filledForm(rows: GridRow[]): Part[] {
  const runs: GridRow[][] = [];
  for (const row of rows) {
    const run = runs.at(-1);
    if (run?.[0] && isLabelled(run[0]) === isLabelled(row)) run.push(row);
    else runs.push([row]);
  }
  return runs.flatMap((run) => (run.every(isLabelled) ? run.flatMap(labelledFacts) : readGrid(run)));
}

/** Two columns are facts under a header such as `Item | Value`, or where the first row is plainly no header. */
function twoColumnFacts(rows: GridRow[], texts: string[][]): Part[] | undefined {
  const [header = []] = texts;
  if (header.length !== 2) return undefined;
  const generic = words.factsHeader.test(squeeze(header.join("|")));
  const headless = rows.length === 1 || /@|\d{5}|\d[-.,/]\d/.test(header[1] ?? "");
  if (!generic && !headless) return undefined;
  const facts = rows.map((row, index) => fact(row.place, texts[index]?.[0] ?? "", texts[index]?.[1] ?? ""));
  return facts.slice(generic ? 1 : 0).flat();
}

function table(rows: GridRow[]): Part[] {
  const [top, second] = rows;
  if (!top) return [];
  if (isLabelled(top)) return filledForm(rows);
  const width = rows.reduce((most, row) => Math.max(most, row.cells.length), 0);
  const starts = ({ cells }: GridRow, column: number): boolean => cells[column] !== cells[column - 1];
  const columns = Array.from({ length: width }, (_, column) => column).filter((column) =>
    rows.some((row) => starts(row, column) && row.cells[column]?.text.trim()),
  );
  // A cell merged down names each of its rows, but an amount merged down must be counted once.
  const repeatsAmount = (index: number, column: number): boolean =>
    rows[index]?.cells[column] === rows[index - 1]?.cells[column] &&
    /^\d{1,3}(,\d{3})+\D{0,3}$|^\d{5,}$/.test(rows[index]?.cells[column]?.text.trim() ?? "");
  const texts = rows.map((row, index) =>
    columns.map((column) =>
      starts(row, column) && !repeatsAmount(index, column) ? tidy(row.cells[column]?.text ?? "") : "",
    ),
  );
  const facts = twoColumnFacts(rows, texts);
  if (facts) return facts;
  const stacked =
    second !== undefined &&
    columns.some((column) => top.cells[column] && top.cells[column] === second.cells[column]) &&
    columns.some((column) => top.cells[column] && !starts(top, column) && starts(second, column));
  const header = columns.map((column) => {
    const cells = new Set([top.cells[column], stacked ? second.cells[column] : undefined]);
    return tidy([...cells].map((cell) => cell?.text ?? "").join(" "));
  });
  return [{ kind: "table", place: top.place, header, rows: texts.slice(stacked ? 2 : 1) }];
}

/** One table with the titles and notes around it. `level` is the heading level for a title. */
export function readGrid(all: GridRow[], level?: number): Part[] {
  const rows = all.filter((row) => filled(row).length > 0);
  const counts = rows.map((row) => filled(row).length);
  const widest = counts.reduce((most, count) => Math.max(most, count), 0);
  if (widest < 2)
    return rows.flatMap((row, index) => looseRow(row, index === 0 && rows.length > 1 ? level : undefined));
  const lacksCorner = (index: number): boolean => !rows[index]?.cells[0]?.text.trim() && counts[index] === widest - 1;
  const isPreamble = (count: number, index: number): boolean =>
    (count === 1 && !lacksCorner(index)) ||
    (count === 2 && widest > 3 && !rows[index]?.cells.some((cell) => cell?.label) && !spans(index));
  const spans = (index: number): boolean =>
    rows[index + 1]?.cells.some((cell) => cell && cell === rows[index]?.cells[0]) ?? false;
  const first = counts.findIndex((count, index) => !isPreamble(count, index));
  const isNote = (row: GridRow): boolean =>
    filled(row).length === 1 && words.aside.test(filled(row)[0]?.text.trim() ?? "");
  const last = rows.findLastIndex((row) => !isNote(row));
  return [
    ...rows.slice(0, first).flatMap((row, index) => looseRow(row, index === 0 ? level : undefined)),
    ...table(rows.slice(first, last + 1)),
    ...rows.slice(last + 1).flatMap((row) => looseRow(row, undefined)),
  ];
}

/** After an empty row, a title or a row of other columns starts a new table. Anything else is more of the same one. */
function startsTable(row: GridRow, next: GridRow | undefined, above: GridRow[]): boolean {
  const last = above.at(-1);
  if (!last || !above.some((one) => filled(one).length > 1)) return false;
  if (filled(row).length === 1) return true;
  const hasNumbers = (one: GridRow | undefined): boolean =>
    !!one && filled(one).some(({ text }) => /^\W?\d/.test(text));
  const end = (one: GridRow): number => one.cells.findLastIndex((cell) => cell?.text.trim());
  const isHeader = !hasNumbers(row) && hasNumbers(next) && filled(row).length > end(row) && above.length > 1;
  return (isHeader && hasNumbers(last)) || (!hasNumbers(row) && above.every((one) => end(one) < end(row)));
}

/** A sheet or a CSV file, which may hold several tables one below the other. */
export function readSheet(rows: GridRow[], level: number): Part[] {
  const groups: GridRow[][] = [[]];
  let gap = false;
  rows.forEach((row, index) => {
    const empty = filled(row).length === 0;
    if (!empty && gap && startsTable(row, rows[index + 1], groups.at(-1) ?? [])) groups.push([]);
    if (!empty) groups.at(-1)?.push(row);
    gap = empty;
  });
  return groups.flatMap((group) => readGrid(group, level));
}
