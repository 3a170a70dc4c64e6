import type { Cell, Table } from "../../../formats/model.js";
import { cellsAcross, gridOf } from "../../../formats/walk.js";
import { parseAmount, rounded } from "../../../support/numbers.js";
import { squeeze } from "../../../support/text.js";
import { cellText, sumKind } from "./amounts.js";
import { words } from "./words.js";

/** A cell that states a sum, and what its parts add up to. */
export interface Total {
  cell: Cell;
  sum: number;
  /** The parts are bare numbers, so their sum is in whatever unit the total prints. */
  bare: boolean;
  holds: boolean;
}

const MOST_HEADER_ROWS = 5;

type Row = (Cell | undefined)[];

function amountOf(cell: Cell | undefined): number | undefined {
  // `Year 1` heads a column.
  return /^[a-z]{4}/i.test(cellText(cell)) ? undefined : parseAmount(cellText(cell));
}

function isBare(cell: Cell): boolean {
  return /^[\d,.]+$/.test(cellText(cell));
}

/** Parts that were rounded for print may miss their total by half of their last digit each. */
function totalOf(cell: Cell, parts: Cell[], isRounded: boolean): Total {
  const sum = rounded(parts.reduce((all, part) => all + (amountOf(part) ?? 0), 0));
  const decimals = Math.max(...parts.map((part) => /\.(\d+)/.exec(cellText(part))?.[1]?.length ?? 0));
  const slack = decimals > 0 || isRounded ? (parts.length * 10 ** -decimals) / 2 : 0;
  // Bare parts share the unit that only the total prints, as in 240백만원.
  const digits = parts.every(isBare) ? parseAmount(/[\d,.]+/.exec(cellText(cell))?.[0] ?? "") : undefined;
  return {
    cell,
    sum,
    bare: parts.every(isBare),
    holds: [amountOf(cell), digits].some(
      (stated) => stated !== undefined && Number(Math.abs(sum - stated).toFixed(9)) <= slack,
    ),
  };
}

/** A total may stand for the entries or for the subtotals, so any reading that adds up is accepted. */
function bestOf(cell: Cell, readings: Cell[][], isRounded: boolean): Total[] {
  const isPercent = (one: Cell): boolean => /^[^(]*%/.test(cellText(one));
  const counts = (one: Cell): string | undefined => /[가-힣]$/.exec(cellText(one).replace(/\s*\(.*\)$/, ""))?.[0];
  const isAlike = (part: Cell): boolean =>
    isBare(part) || (isPercent(part) === isPercent(cell) && (counts(cell) ?? counts(part)) === counts(part));
  const totals = readings
    .filter((parts) => parts.length > 0 && parts.every(isAlike))
    .map((parts) => totalOf(cell, parts, isRounded));
  return [totals.find(({ holds }) => holds) ?? totals[0] ?? []].flat();
}

/** What is left of a column's amounts when each subtotal, labelled or not, stands in for those that came before it. */
function outermost(parts: Cell[]): Cell[] {
  const open: Cell[] = [];
  let hasGroup = false;
  for (const part of parts) {
    let sum = 0;
    const from = open.findLastIndex((one) => {
      sum += amountOf(one) ?? 0;
      return Math.abs(sum - (amountOf(part) ?? 0)) < 1e-9;
    });
    // Two equal entries alone are no group and its subtotal.
    if (from >= 0) hasGroup = open.splice(from).length > 1 || hasGroup;
    open.push(part);
  }
  return hasGroup ? open : [];
}

/** The labels over a cell: what its column holds above the first number. */
function headerOf(grid: Row[], cell: Cell): string[] {
  const labels: string[] = [];
  for (let row = 0; row < Math.min(cell.row, MOST_HEADER_ROWS); row++) {
    const text = squeeze(cellText(grid[row]?.[cell.column]));
    if (row > 0 && /^[\d,.]+\D{0,4}$/.test(text)) break;
    labels.push(text);
  }
  return labels;
}

/** In `총액 | 30 | 신청액 | 27` each number answers the label before it, and none sums its column. */
function isLabelled(row: Row, cell: Cell): boolean {
  const cells = cellsAcross(row);
  return cells.some((label, at) => {
    const [before, after] = [cells[at - 1], cells[at + 1]];
    const isBetween = amountOf(before) !== undefined && amountOf(after) !== undefined && amountOf(label) === undefined;
    return isBetween && label.shaded && !cell.shaded && /\p{L}/u.test(cellText(label));
  });
}

function columnTotals(grid: Row[]): Total[] {
  const kinds = grid.map(sumKind);
  return grid.flatMap((row, index) => {
    if (!kinds[index] || index === 0) return [];
    return cellsAcross(row)
      .filter((cell) => cell.row === index && amountOf(cell) !== undefined && !isLabelled(row, cell))
      .flatMap((cell) => {
        const header = headerOf(grid, cell);
        if (header.some((label) => words.notSummed.test(label))) return [];
        const partsIn = (from: number, to: number, kind?: string, column = cell.column): Cell[] =>
          cellsAcross(
            grid
              .slice(from, to)
              .filter((_, at) => kinds[from + at] === kind)
              .map((line) => line[column]),
          ).filter((part) => part.row > 0 && amountOf(part) !== undefined);
        const since = (isEnd: (kind: string | undefined) => boolean): number =>
          kinds.slice(0, index).findLastIndex(isEnd) + 1;
        const [block, group] = [since((kind) => kind === "total"), since(Boolean)];
        const all = cellsAcross(grid.map((line) => line[cell.column])).filter(
          (part) => part.row > 0 && amountOf(part) !== undefined,
        );
        const readings = [
          partsIn(kinds[index] === "total" ? block : group, index),
          partsIn(group, index),
          partsIn(0, index),
          partsIn(block, index, "subtotal"),
          partsIn(0, index, "total"),
          partsIn(index + 1, grid.length),
          outermost(all.filter((part) => part.row < index)),
          outermost(all.filter((part) => part.row > index).reverse()),
        ];
        // A merged total stands under several columns, and sums one of them.
        const merged = Array.from({ length: cell.columnSpan - 1 }, (_, step) =>
          partsIn(block, index, undefined, cell.column + step + 1),
        );
        return bestOf(cell, [...merged.reverse(), ...readings], words.share.test(header.join("") + cellText(cell)));
      });
  });
}

function rowTotals(grid: Row[]): Total[] {
  const headings = grid.slice(0, MOST_HEADER_ROWS).flatMap(cellsAcross);
  if (!headings.some((cell) => cell.column > 0 && words.total.test(squeeze(cellText(cell))))) return [];
  return grid.flatMap((row, index) => {
    const cells = cellsAcross(row).filter((cell) => cell.row === index && index > 0 && amountOf(cell) !== undefined);
    const headers = new Map(cells.map((cell) => [cell, headerOf(grid, cell)]));
    const heads = (cell: Cell, pattern: RegExp): boolean =>
      headers.get(cell)?.some((label) => pattern.test(label)) ?? false;
    // With a unit price, the row's total is a product.
    if (cells.some((cell) => cell.column > 0 && heads(cell, words.notSummed))) return [];
    return cells
      .filter((cell) => heads(cell, words.total) && !heads(cell, words.share))
      .flatMap((cell) => {
        const others = cells.filter(
          (one) =>
            one.column > 0 && !heads(one, words.total) && !heads(one, words.subtotal) && !heads(one, words.share),
        );
        const [left, right] = [
          others.filter((one) => one.column < cell.column),
          others.filter((one) => one.column > cell.column),
        ];
        const readings = [
          ...left.map((_, from) => left.slice(from)),
          ...right.map((_, to) => right.slice(0, right.length - to)),
        ];
        return others.length < 2 ? [] : bestOf(cell, readings, false);
      });
  });
}

/** The sums that a table states in its total rows and total columns. */
export function totalsOf(table: Table): Total[] {
  const grid = gridOf(table.rows);
  return [...columnTotals(grid), ...rowTotals(grid)];
}
