import type { Cell } from "../../../formats/model.js";
import { paragraphsIn, textOf } from "../../../formats/walk.js";
import { UNIT_ALONE } from "../cell-roles.js";
import { findDummies } from "../dummies.js";
import type { Grid } from "../grid.js";
import { BLANKS, GUIDES } from "../vocabulary.js";

export const ROW_NUMBER: RegExp = /^(?:\d{1,2}[.)]?|[①-⑳]|\{\{loop\.index\}\})$/;
const LEAST_WIDTH = 12;
const MOST_ROLES = 4;

/** `Partner 1`, `Partner 2`: a word that only counts the rows. */
export function isCounter(grid: Grid, cell: Cell): boolean {
  const [own, ...around] = [cell, grid.above(cell), grid.below(cell)].map(
    (one) => BLANKS.countedRow.exec(grid.text(one))?.groups,
  );
  const continues = (other: Record<string, string> | undefined): boolean =>
    other?.stem === own?.stem && Math.abs(Number(other?.count) - Number(own?.count)) === 1;
  return own !== undefined && grid.role(cell) === "label" && grid.across(cell.row).length > 3 && around.some(continues);
}

/** `팀장`, `팀원`, `팀원` down the first column of a table of people: a word that repeats cannot name its row. */
export function isPresetRole(grid: Grid, cell: Cell): boolean {
  if (grid.role(cell) !== "label" || grid.text(cell).length > 12 || grid.across(cell.row).length <= 3) return false;
  const words = grid.table.rows.map((_, row) => grid.cells[row]?.[cell.column]).filter((one, row) => one?.row === row);
  const repeats = words.some(
    (one, at) =>
      grid.labelIn(one) !== "" &&
      one?.rowSpan === 1 &&
      grid.text(one) === grid.text(words[at + 1]) &&
      Math.abs((one?.row ?? 0) - cell.row) <= MOST_ROLES,
  );
  const below = grid.below(cell);
  const leadsCounted = !isCounter(grid, cell) && below !== undefined && isCounter(grid, below) && !cell.shaded;
  return repeats || leadsCounted;
}

export function isSeal(grid: Grid, cell: Cell): boolean {
  return BLANKS.seal.test(grid.text(cell)) && grid.text(cell).replace(BLANKS.seal, "") === "";
}

/** The cells of a row that are not a label merged down beside it. */
export function entryCells(grid: Grid, row: number): Cell[] {
  return grid
    .across(row)
    .filter(
      (cell) =>
        cell.width >= LEAST_WIDTH &&
        !(cell.rowSpan > 1 && (grid.role(cell) === "label" || grid.across(cell.row).some((other) => other.shaded))),
    );
}

export function isTotalRow(grid: Grid, row: number): boolean {
  return grid
    .across(row)
    .slice(0, 2)
    .some((cell) => cell.row === row && BLANKS.total.test(grid.text(cell)));
}

export function isCodeRow(grid: Grid, row: number): boolean {
  return BLANKS.templateCode.test(
    grid
      .across(row)
      .map((cell) => textOf(cell.blocks))
      .join(""),
  );
}

/** Every cell is written in, and with a stock name or several dummies. One dummy alone may be a real answer, masked. */
function isBlackSample(texts: string[]): boolean {
  const dummies = texts.filter((text) => findDummies(text).length > 0 || /^\s*0{2,}\s*$/.test(text));
  const named = texts.some((text) => GUIDES.stockName.test(text));
  return texts.length >= 3 && texts.every((text) => text.trim()) && dummies.length >= (named ? 1 : 3);
}

export function isDeletedRow(grid: Grid, row: number): boolean {
  return grid.across(row).every(({ deleted }) => deleted);
}

/** A cell that is merged across the first or the last of the rows ties them to their neighbours, as in a printed matrix. */
export function isTiedToOtherRows(grid: Grid, first: number, last: number): boolean {
  const reachesIn = ({ row, rowSpan }: Cell): boolean => row < first && row + rowSpan <= last;
  const reachesOut = ({ row, rowSpan }: Cell): boolean => row > first && row + rowSpan > last + 1;
  return grid.across(first).some(reachesIn) || grid.across(last).some(reachesOut);
}

/** A row that waits for an entry: empty, numbered, or filled with samples. */
export function isOpenRow(grid: Grid, row: number): boolean {
  const cells = entryCells(grid, row);
  if (grid.table.repeatingRows.includes(row) || isCodeRow(grid, row)) return true;
  if (cells.length < 2 || isTotalRow(grid, row) || grid.isSpacerRow(row)) return false;
  if (cells.some((cell) => GUIDES.sampleRow.test(textOf(cell.blocks)))) return true;
  if (isBlackSample(cells.map((cell) => textOf(cell.blocks))) && !cells.some(({ shaded }) => shaded)) return true;
  const isFiller = (cell: Cell): boolean => {
    const text = grid.text(cell);
    const repeated =
      /^\p{L}$/u.test(text) && [grid.above(cell), grid.below(cell)].some((other) => grid.text(other) === text);
    const counts =
      /^(?:1(?:\.0)?[.)]?|[①-⑳])$/.test(text) ||
      Number.parseInt(text, 10) === Number.parseInt(grid.text(grid.above(cell)), 10) + 1;
    const numbers =
      counts && (ROW_NUMBER.test(text) || text === "1.0") && (cell === cells[0] || !/^\d/.test(grid.text(cells[0])));
    return (
      BLANKS.ellipsis.test(text) ||
      isSeal(grid, cell) ||
      repeated ||
      numbers ||
      (cell === cells[0] && (isCounter(grid, cell) || isPresetRole(grid, cell)))
    );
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
export function headerRowOver(grid: Grid, first: number): number {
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

/** Rows of amounts that each have their own unit are one record stated twice, not a list. */
export function isOneRecord(grid: Grid, rows: number[]): boolean {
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
    !(
      row === 1 &&
      grid.table.rows.length === 2 &&
      cells.some((cell) => grid.role(cell) === "sample" && !GUIDES.genericPrompt.test(textOf(cell.blocks)))
    )
  );
}
