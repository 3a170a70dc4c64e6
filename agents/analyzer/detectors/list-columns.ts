import type { Cell } from "../../../formats/model.js";
import { textOf } from "../../../formats/walk.js";
import { tidy } from "../../../support/text.js";
import type { ListColumn, ListField } from "../analysis.js";
import type { Grid } from "../grid.js";
import { unitOf } from "../labels.js";
import { BLANKS } from "../vocabulary.js";
import { entryCells, isCounter, isPresetRole, isSeal, isTotalRow, ROW_NUMBER } from "./list-rows.js";

export function columnOf(grid: Grid, cell: Cell, headerRow: number, rows: number[]): ListColumn | undefined {
  const headers: Cell[] = [];
  for (
    let header = grid.cells[headerRow]?.[cell.column];
    header && grid.across(header.row).length > 1;
    header = grid.above(header)
  ) {
    const isUpper =
      headers.length > 0 &&
      grid.across(header.row).some((other) => !other.shaded && (grid.isOpen(other) || headers[0]?.shaded));
    if (isUpper || !(grid.labelIn(header) || grid.text(header) === "#" || grid.table.repeatingRows.length > 0)) break;
    headers.push(header);
    if (grid.table.repeatingRows.length > 0) break;
  }
  const names = headers.map((header) => grid.labelIn(header) || tidy(textOf(header.blocks)));
  const samples = rows.map((row) => tidy(textOf(grid.cells[row]?.[cell.column]?.blocks ?? [])));
  const sample = samples.find((text) => text && !BLANKS.ellipsis.test(text) && !BLANKS.templateCode.test(text)) ?? "";
  const [label = ""] = names;
  const counts =
    entryCells(grid, cell.row)[0] === cell &&
    ROW_NUMBER.test(sample.replaceAll(" ", "")) &&
    /^(?:1\b|①|\{)/.test(sample) &&
    !BLANKS.amountLabel.test(label);
  if (counts || isCounter(grid, cell) || BLANKS.rowNumber.test(label.replaceAll(" ", "")))
    return { label, column: cell.column, role: "number", sample };
  if (!label) return undefined;
  if (isPresetRole(grid, cell) || isSeal(grid, cell))
    return { label, column: cell.column, role: "text", preset: true, sample };
  const unit = names.map(unitOf).find(Boolean);
  const isAmount =
    unit !== undefined ||
    /^\d{1,3}(,\d{3})+$|^0+\s?[백천만]*원$/.test(sample) ||
    (BLANKS.amountLabel.test(label) && !/\p{L}{4}/u.test(sample) && !BLANKS.notAnAmount.test(label));
  const role = isAmount && !BLANKS.amountInWords.test(sample) ? "amount" : "text";
  return {
    label: names
      .slice(0, 2)
      .reverse()
      .filter((name, index) => index === names.slice(0, 2).length - 1 || !unitOf(name))
      .join(" "),
    column: cell.column,
    role,
    unit: unit ?? (role === "amount" && !/[%율률]/.test(label) && !/[%\p{L}]/u.test(sample) ? grid.unit : undefined),
    sample,
  };
}

export function totalsOf(grid: Grid, row: number, columns: ListColumn[]): ListField["totals"] {
  if (!isTotalRow(grid, row)) return [];
  return columns.flatMap(({ column, role }) => {
    const cell = grid.cells[row]?.[column];
    const takesSum =
      cell && role === "amount" && !BLANKS.total.test(grid.text(cell)) && !/\p{L}{5}/u.test(grid.text(cell));
    return takesSum ? [{ column, cell: cell.id, blank: tidy(textOf(cell.blocks)) }] : [];
  });
}
