import type { Appearance, Cell, Table } from "../../../formats/model.js";
import { gridOf } from "../../../formats/walk.js";

/** The cells that the page shows no box for: they draw no line, and their neighbours do not rule them above and below. */
export function unboxedCells(table: Table, appearance: Appearance): Set<Cell> {
  const grid = gridOf(table.rows);
  const sidesOf = (cell: Cell | undefined): string[] => (cell ? appearance.linesOf(cell, table).sides : []);
  const isRuled = ({ row, column, rowSpan }: Cell): boolean =>
    sidesOf(grid[row - 1]?.[column]).includes("bottom") && sidesOf(grid[row + rowSpan]?.[column]).includes("top");
  return new Set(table.rows.flat().filter((cell) => sidesOf(cell).length === 0 && !isRuled(cell)));
}
