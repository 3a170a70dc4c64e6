import type { Cell } from "../../../formats/model.js";
import { paragraphsIn, textOf } from "../../../formats/walk.js";
import { tidy } from "../../../support/text.js";
import type { ListColumn, ListField } from "../analysis.js";
import { type Grid, gridFor, UNIT_ALONE } from "../grid.js";
import { unitOf } from "../labels.js";
import type { Survey } from "../survey.js";
import { BLANKS, GUIDES, RESERVED } from "../vocabulary.js";

const ROW_NUMBER = /^(?:\d{1,2}[.)]?|[①-⑳]|\{\{loop\.index\}\})$/;
const LEAST_WIDTH = 12;

interface Group {
  headerRow: number;
  last: number;
}

/** The cells of a row that are not a label merged down beside it. */
function entryCells(grid: Grid, row: number): Cell[] {
  return grid
    .across(row)
    .filter(
      (cell) =>
        cell.width >= LEAST_WIDTH &&
        !(cell.rowSpan > 1 && (grid.role(cell) === "label" || grid.across(cell.row).some((other) => other.shaded))),
    );
}

function isTotalRow(grid: Grid, row: number): boolean {
  return grid
    .across(row)
    .slice(0, 2)
    .some((cell) => cell.row === row && BLANKS.total.test(grid.text(cell)));
}

function isCodeRow(grid: Grid, row: number): boolean {
  return BLANKS.templateCode.test(
    grid
      .across(row)
      .map((cell) => textOf(cell.blocks))
      .join(""),
  );
}

/** A row that waits for an entry: empty, numbered, or filled with samples. */
function isOpenRow(grid: Grid, row: number): boolean {
  const cells = entryCells(grid, row);
  if (grid.table.repeatingRows.includes(row) || isCodeRow(grid, row)) return true;
  if (cells.length < 2 || isTotalRow(grid, row) || grid.isSpacerRow(row)) return false;
  if (cells.some((cell) => GUIDES.sampleRow.test(textOf(cell.blocks)))) return true;
  const isFiller = (cell: Cell): boolean => {
    const text = grid.text(cell);
    const repeated =
      /^\p{L}$/u.test(text) && [grid.above(cell), grid.below(cell)].some((other) => grid.text(other) === text);
    const counts =
      /^(?:1(?:\.0)?[.)]?|[①-⑳])$/.test(text) ||
      Number.parseInt(text, 10) === Number.parseInt(grid.text(grid.above(cell)), 10) + 1;
    const numbers =
      counts && (ROW_NUMBER.test(text) || text === "1.0") && (cell === cells[0] || !/^\d/.test(grid.text(cells[0])));
    return BLANKS.ellipsis.test(text) || repeated || numbers;
  };
  const isOption = (cell: Cell): boolean => /[□☐]|\[\s*\]/.test(textOf(cell.blocks)) && cell !== cells[0];
  return cells.every(
    (cell) => grid.isOpen(cell) || (grid.role(cell) === "tinted" && !cell.shaded) || isFiller(cell) || isOption(cell),
  );
}

function shapeOf(grid: Grid, row: number): string {
  return entryCells(grid, row)
    .map((cell) => `${cell.column}+${cell.columnSpan}`)
    .join();
}

/** Rows that are filled in already stay. The header is above them. */
function headerRowOver(grid: Grid, first: number): number {
  const isHeader = (row: number): boolean =>
    entryCells(grid, row).some((cell) => cell.shaded) ||
    entryCells(grid, row).every((cell) => paragraphsIn(cell.blocks).some((one) => one.runs[0]?.style.bold));
  let row = first - 1;
  while (
    row > 0 &&
    !isHeader(row) &&
    shapeOf(grid, row) === shapeOf(grid, first) &&
    entryCells(grid, row - 1).filter((cell) => grid.labelIn(cell)).length > 1
  )
    row--;
  return row;
}

function columnOf(grid: Grid, cell: Cell, headerRow: number, rows: number[]): ListColumn | undefined {
  const headers: Cell[] = [];
  for (
    let header = grid.cells[headerRow]?.[cell.column];
    header && grid.across(header.row).length > 1;
    header = grid.above(header)
  ) {
    const isUpper = headers.length > 0 && grid.across(header.row).some((other) => grid.isOpen(other) && !other.shaded);
    if (isUpper || !(grid.labelIn(header) || grid.text(header) === "#" || grid.table.repeatingRows.length > 0)) break;
    headers.push(header);
    if (grid.table.repeatingRows.length > 0) break;
  }
  const names = headers.map((header) => grid.labelIn(header) || tidy(textOf(header.blocks)));
  const samples = rows.map((row) => tidy(textOf(grid.cells[row]?.[cell.column]?.blocks ?? [])));
  const sample = samples.find((text) => text && !BLANKS.ellipsis.test(text) && !BLANKS.templateCode.test(text)) ?? "";
  const [label = ""] = names;
  const counts =
    ROW_NUMBER.test(sample.replaceAll(" ", "")) && /^(?:1\b|①|\{)/.test(sample) && !BLANKS.amountLabel.test(label);
  if (counts || BLANKS.rowNumber.test(label.replaceAll(" ", "")))
    return { label, column: cell.column, role: "number", sample };
  if (!label) return undefined;
  const unit = names.map(unitOf).find(Boolean);
  const isAmount =
    unit !== undefined ||
    /^\d{1,3}(,\d{3})+$|^0+\s?[백천만]*원$/.test(sample) ||
    (BLANKS.amountLabel.test(label) && !/\p{L}{4}/u.test(sample));
  const role = isAmount && !BLANKS.amountInWords.test(sample) ? "amount" : "text";
  return {
    label: names
      .slice(0, 2)
      .reverse()
      .filter((name, index) => index === names.slice(0, 2).length - 1 || !unitOf(name))
      .join(" "),
    column: cell.column,
    role,
    unit,
    sample,
  };
}

/** Rows of amounts that each have their own unit are one record stated twice, not a list. */
function isOneRecord(grid: Grid, rows: number[]): boolean {
  const cells = rows.flatMap((row) => entryCells(grid, row));
  if (cells.every((cell) => UNIT_ALONE.test(grid.text(cell)) || /^[\d.]+%$/.test(grid.text(cell)))) return true;
  const [row = 0, ...others] = rows;
  if (others.length > 0 || grid.table.repeatingRows.includes(row)) return false;
  const merges = cells.every((cell) =>
    paragraphsIn(cell.blocks).some((one) => one.controls.some(({ key }) => key?.startsWith("merge:"))),
  );
  return (
    !merges &&
    !isTotalRow(grid, row + 1) &&
    !(row === 1 && grid.table.rows.length === 2 && cells.some((cell) => grid.role(cell) === "sample"))
  );
}

function totalsOf(grid: Grid, row: number, columns: ListColumn[]): ListField["totals"] {
  if (!isTotalRow(grid, row)) return [];
  return columns.flatMap(({ column, role }) => {
    const cell = grid.cells[row]?.[column];
    const takesSum =
      cell && role === "amount" && !BLANKS.total.test(grid.text(cell)) && !/\p{L}{5}/u.test(grid.text(cell));
    return takesSum ? [{ column, cell: cell.id, blank: tidy(textOf(cell.blocks)) }] : [];
  });
}

/** `group` is the list above, where only a subtotal lies between the two. They share its header. */
function addList(survey: Survey, grid: Grid, rows: number[], group: Group | undefined): Group | undefined {
  const [first = 0, last = 0] = [rows[0], rows.at(-1)];
  const entries = rows.filter((row) => !isCodeRow(grid, row));
  const model = entries.reduce(
    (best, row) => (entryCells(grid, row).length > entryCells(grid, best).length ? row : best),
    entries[0] ?? first,
  );
  const headerRow =
    group && group.last + 2 === first && isTotalRow(grid, first - 1) ? group.headerRow : headerRowOver(grid, first);
  const cells = entryCells(grid, model);
  const columns = cells.flatMap((cell) => columnOf(grid, cell, headerRow, entries) ?? []);
  const named = new Set(columns.filter(({ role }) => role !== "number").map(({ label }) => label));
  if (
    headerRow < 0 ||
    named.size === 0 ||
    columns.length < 2 ||
    columns.length < cells.length * 0.7 ||
    isOneRecord(grid, rows)
  )
    return undefined;
  if (
    named.size < columns.length / 2 ||
    (columns.length <= 3 && columns.some(({ label }) => RESERVED.signature.test(label) || RESERVED.office.test(label)))
  )
    return undefined;
  const side = grid
    .across(model)
    .filter((cell) => !cells.includes(cell))
    .map((cell) => grid.labelIn(cell));
  const [label = [...named].join(", "), ...context] = [
    ...side,
    grid.band(headerRow),
    ...survey.headingsOver(grid.table),
  ].filter(Boolean);
  const totals = totalsOf(grid, last + 1, columns);
  const guide = survey.guideBefore(grid.table);
  survey.claim(
    ...rows.flatMap((row) => entryCells(grid, row)),
    ...grid.across(last + 1).filter((cell) => totals.some((total) => total.cell === cell.id)),
  );
  survey.claim(...grid.across(headerRow));
  const at = cells[0]?.blocks[0] ?? grid.table;
  const grand =
    totals.length > 0 && grid.across(last + 1).some((cell) => BLANKS.subtotal.test(grid.text(cell)))
      ? totalsOf(grid, last + 2, columns)
      : [];
  survey.claim(...grid.across(last + 2).filter((cell) => grand.some((total) => total.cell === cell.id)));
  const sums = { totals, ...(grand.length > 0 && { grandTotals: grand }) };
  survey.add({ kind: "list", label, context, guide, table: grid.table.id, columns, first, last, ...sums }, at);
  return { headerRow, last };
}

/** A list is a header with sample or empty rows under it. */
export function detectLists(survey: Survey): void {
  for (const table of survey.tables.filter((candidate) => survey.isFree(candidate))) {
    const grid = gridFor(table, survey);
    let rows: number[] = [];
    let group: Group | undefined;
    for (let row = 1; row <= table.rows.length; row++) {
      const open = row < table.rows.length && isOpenRow(grid, row);
      const model = rows.find((earlier) => !isCodeRow(grid, earlier));
      const trailsOff = grid.across(row).some((cell) => BLANKS.ellipsis.test(grid.text(cell)));
      const fits =
        model === undefined ||
        isCodeRow(grid, row) ||
        trailsOff ||
        entryCells(grid, row).length === entryCells(grid, model).length;
      if (rows.length > 0 && !(open && fits)) {
        group = addList(survey, grid, rows, group);
        rows = [];
      }
      if (open || (trailsOff && rows.length > 0)) rows.push(row);
    }
  }
}
