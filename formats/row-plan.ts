import type { Cell, RowPlan, Table } from "./model.js";
import type { Points } from "./units.js";
import { cellsAcross, gridOf } from "./walk.js";

/** A cell of a rebuilt row. One that `continues` is the lower part of a label merged down the rows. */
export interface PlannedCell {
  model: Cell;
  label: boolean;
  continues: boolean;
}

/** Works out the cells of each new row. Merges inside the rows are undone; labels beside them stay merged. */
export function planCells(table: Table, plan: RowPlan): PlannedCell[][] {
  const grid = gridOf(table.rows);
  return plan.patterns.map((pattern, index) =>
    cellsAcross(grid[pattern]).map((model) => {
      const beyond = model.row < plan.first || model.row + model.rowSpan - 1 > plan.last;
      const spansAll = model.row <= plan.first && model.row + model.rowSpan - 1 >= plan.last;
      const label = spansAll && (beyond || plan.labelColumns.includes(model.column));
      return { model, label, continues: label && (index > 0 || model.row < plan.first) };
    }),
  );
}

const LEAST_ROW_SHARE = 0.75;
export const ROOMY_ROW: Points = 28;

/** The least height of a row that has only a share of the room that the form drew. A page-high row is shared out in full. */
export function sharedHeight(height: Points, share: number): Points {
  return Math.max(height * share, Math.min(height * LEAST_ROW_SHARE, ROOMY_ROW));
}
