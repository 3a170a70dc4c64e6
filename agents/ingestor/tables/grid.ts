import { couldBeTitle, isFact } from "../lines.js";
import { unitNotedIn } from "../meaning/units.js";
import type { Part } from "../reader.js";
import { words } from "../words.js";
import { distinct, fact, filled, type GridCell, type GridRow, isColumnName, isData, isFactName } from "./cells.js";
import { withHeader } from "./header.js";
import { unmarkedFacts } from "./labelled.js";

function isUnitNote(text: string): boolean {
  return words.aside.test(text) && unitNotedIn(text) !== undefined && !words.unit.test(text);
}

/** `Budget | | (단위: 천원)` and `단위 | 천원` stand over a table, however narrow it is. */
function holdsUnitNote(row: GridRow): boolean {
  const texts = filled(row).map(({ text }) => text.trim());
  const [first = "", second = ""] = texts;
  return (
    (texts.length <= 3 && texts.some(isUnitNote)) ||
    (texts.length === 2 && words.unitLabel.test(first) && words.unit.test(second))
  );
}

/** A row outside the table: a title, a note or a fact. */
function looseRow(row: GridRow, level: number | undefined): Part[] {
  const { place } = row;
  const [first = "", second] = filled(row).map((cell) => cell.text.trim());
  if (second !== undefined && filled(row).some(({ text }) => isUnitNote(text.trim()))) {
    return filled(row).flatMap((cell) => looseRow({ place, cells: [cell] }, level));
  }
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

function table(rows: GridRow[]): Part[] {
  const [top] = rows;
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
      starts(row, column) && !repeatsAmount(index, column) ? (row.cells[column]?.text.trim() ?? "") : "",
    ),
  );
  return unmarkedFacts(rows, texts) ?? [{ kind: "table", place: top.place, ...withHeader(rows, columns, texts) }];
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
    (index + 1 < rows.length && holdsUnitNote(rows[index] as GridRow)) ||
    (count === 2 &&
      widest > 3 &&
      !rows[index]?.cells.some((cell) => cell?.label) &&
      !spans(index) &&
      !namesGroups(index));
  // A label stands next to its value. The names of groups stand apart, over a row that names the columns.
  const namesGroups = (index: number): boolean => {
    const [{ cells }, next] = [rows[index] as GridRow, rows[index + 1]];
    const [left = 0, right = 0] = filled(rows[index] as GridRow).map((cell) => cells.indexOf(cell));
    const names = next ? filled(next).map(({ text }) => text) : [];
    const [name = "", other = ""] = [cells[left]?.text, cells[right]?.text];
    const isValue = isData(other) ? !words.periodName.test(other) : isFactName(name) && !isColumnName(other);
    const apart = right > left + 1 || (isColumnName(name) && isColumnName(other));
    return apart && names.length >= widest - 1 && !isValue;
  };
  const spans = (index: number): boolean =>
    rows[index + 1]?.cells.some((cell) => cell && cell === rows[index]?.cells[0]) ?? false;
  const first = counts.findIndex((count, index) => !isPreamble(count, index));
  if (first < 0) return rows.flatMap((row) => looseRow(row, undefined));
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
