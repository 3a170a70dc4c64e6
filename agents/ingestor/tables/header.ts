import { tidy } from "../../../support/text.js";
import { words } from "../words.js";
import { type GridRow, isColumnName, isData, isDate, shareOf } from "./cells.js";

const DEEPEST = 3;
const ROWS_SAMPLED = 20;
const RANGE_SIGN = /^[~∼～–-]$/;

export interface Headed {
  header: string[];
  rows: string[][];
}

function textAt(row: GridRow | undefined, column: number): string {
  return tidy(row?.cells[column]?.text ?? "");
}

function continues(row: GridRow, column: number): boolean {
  return column > 0 && row.cells[column] !== undefined && row.cells[column] === row.cells[column - 1];
}

/** A row such as `| | 개 | 천원 |` gives the units of the columns above it. */
function isUnitRow(row: GridRow, columns: number[]): boolean {
  const texts = columns.map((column) => textAt(row, column));
  return shareOf(texts, (text) => words.unit.test(text) || words.unitLabel.test(text)) === 1;
}

/** The upper row names groups of columns: by merged cells, or, as a CSV has them, by a name and then empty cells. */
function isSubheader(above: GridRow, row: GridRow, body: GridRow[], columns: number[]): boolean {
  const own = columns.filter((column) => textAt(row, column) && row.cells[column] !== above.cells[column]);
  const under = own.filter((column) => column !== columns[0] && (continues(above, column) || !textAt(above, column)));
  if (under.length === 0) return false;
  const mergedDown = columns.some((column) => above.cells[column] && above.cells[column] === row.cells[column]);
  if (mergedDown && under.some((column) => continues(above, column))) return true;
  const names = own.map((column) => textAt(row, column));
  if (body.length === 0 || names.some((name) => isData(name) && !words.periodName.test(name))) return false;
  const headsData = (column: number): boolean =>
    !isData(textAt(row, column)) &&
    shareOf(
      body.map((below) => textAt(below, column)),
      isData,
    ) === 1;
  return shareOf(names, (name) => isColumnName(name) || words.periodName.test(name)) > 0.5 || own.some(headsData);
}

/** Each column's name in one row of a header. A name over empty cells reaches as far as the names under it do. */
function namesIn(row: GridRow, below: GridRow | undefined, columns: number[]): string[] {
  let group = "";
  return columns.map((column) => {
    const text = textAt(row, column);
    if (text || !textAt(below, column)) group = textAt(below, column) ? text : "";
    return text || group;
  });
}

function headerOf(rows: GridRow[], columns: number[]): { names: string[]; depth: number } {
  let depth = 1;
  const isDeeper = (above?: GridRow, row?: GridRow): boolean =>
    !!above &&
    !!row &&
    !isUnitRow(row, columns) &&
    isSubheader(above, row, rows.slice(depth + 1, ROWS_SAMPLED), columns);
  while (depth < DEEPEST && isDeeper(rows[depth - 1], rows[depth])) depth++;
  const levels = rows
    .slice(0, depth)
    .map((row, at) => namesIn(row, at + 1 < depth ? rows[at + 1] : undefined, columns));
  const names = columns.map((_, at) => tidy([...new Set(levels.map((level) => level[at]))].join(" ")));
  const units = rows[depth];
  if (!units || rows.length === depth + 1 || !isUnitRow(units, columns)) return { names, depth };
  const withUnit = (name: string, at: number): string => {
    const unit = textAt(units, columns[at] ?? 0).replace(/^[([]|[)\]]$/g, "");
    return words.unit.test(unit) && !name.includes(`(${unit})`) ? `${name}(${unit})` : name;
  };
  return { names: names.map(withUnit), depth: depth + 1 };
}

/** One name over a column of first days and one of last days, perhaps with a column of `~` between, is one period. */
function withPeriodsJoined({ header, rows }: Headed): Headed {
  const valuesOf = (at: number): string[] => rows.slice(0, ROWS_SAMPLED).map((row) => row[at] ?? "");
  const holdsDates = (at: number): boolean =>
    shareOf(valuesOf(at), (text) => isDate(text) || /^\d{4}$/.test(text)) >= 0.5;
  for (const [first, name] of header.entries()) {
    const last = first + (shareOf(valuesOf(first + 1), (text) => RANGE_SIGN.test(text)) === 1 ? 2 : 1);
    const unnamed = last < header.length && header.slice(first + 1, last + 1).every((next) => !next || next === name);
    if (!name || !unnamed || !holdsDates(first)) continue;
    if (shareOf(valuesOf(last), (text) => isDate(text) || /^\d{4}$/.test(text) || words.ongoing.test(text)) < 0.5)
      continue;
    const joined = (row: string[]): string => {
      const [start = "", end = ""] = [row[first], row[last]];
      return end || isDate(start) ? `${start} ~ ${end}`.trim() : start;
    };
    return withPeriodsJoined({
      header: header.toSpliced(first + 1, last - first),
      rows: rows.map((row) => row.toSpliced(first, last - first + 1, joined(row))),
    });
  }
  return { header, rows };
}

/** Parts a table into one row of names and its body. `texts` has a text for each of `columns`, row by row. */
export function withHeader(rows: GridRow[], columns: number[], texts: string[][]): Headed {
  const { names, depth } = headerOf(rows, columns);
  return withPeriodsJoined({ header: names, rows: texts.slice(depth).map((row) => row.map(tidy)) });
}
