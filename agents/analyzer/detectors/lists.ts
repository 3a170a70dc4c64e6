import { paragraphsIn } from "../../../formats/walk.js";
import type { ListColumn, ListField } from "../analysis.js";
import { type Grid, gridFor } from "../grid.js";
import { cleanLabel } from "../labels.js";
import type { Survey } from "../survey.js";
import { BLANKS, LINES, RESERVED } from "../vocabulary.js";
import { columnOf, totalsOf } from "./list-columns.js";
import {
  entryCells,
  headerRowOver,
  isCodeRow,
  isDeletedRow,
  isOneRecord,
  isOpenRow,
  isTiedToOtherRows,
  isTotalRow,
} from "./list-rows.js";

interface Group {
  headerRow: number;
  last: number;
}

function labelsOf(columns: ListColumn[]): Set<string> {
  return new Set(columns.filter(({ role }) => role !== "number").map(({ label }) => label));
}

function isList(columns: ListColumn[], cellCount: number): boolean {
  const named = labelsOf(columns);
  const isSigned = columns.some(({ label }) =>
    [RESERVED.signature, RESERVED.office, RESERVED.officeField].some((pattern) => pattern.test(label)),
  );
  return (
    columns.length >= Math.max(2, cellCount * 0.7) &&
    named.size >= Math.max(1, columns.length / 2) &&
    !(columns.length <= 3 && isSigned)
  );
}

/** The total stands under the entries or, in many Korean budgets, over them. Beside subtotals it is the grand total. */
function sumsOf(
  grid: Grid,
  columns: ListColumn[],
  last: number,
  topRow: number | undefined,
): Pick<ListField, "totals" | "grandTotals"> {
  const under = totalsOf(grid, last + 1, columns);
  const over = topRow === undefined ? [] : totalsOf(grid, topRow, columns);
  if (under.length === 0) return { totals: over };
  const isSubtotal = grid.across(last + 1).some((cell) => BLANKS.subtotal.test(grid.text(cell)));
  const grand = isSubtotal ? [...over, ...totalsOf(grid, last + 2, columns)] : [];
  return { totals: under, ...(grand.length > 0 && { grandTotals: grand }) };
}

/** A short bulleted line directly over the table, such as `○ 팀원 현황`. */
function leadOf(survey: Survey, grid: Grid): string {
  const [line] = paragraphsIn(survey.before(grid.table, 2).filter(({ kind }) => kind === "paragraph")).filter(
    ({ text }) => text.trim(),
  );
  const isLead = line && !survey.guides.has(line) && LINES.tableLead.test(line.text);
  return isLead ? cleanLabel(line.text) : "";
}

/** `group` is the list above, where only a subtotal lies between the two. They share its header. */
function addList(survey: Survey, grid: Grid, rows: number[], group: Group | undefined): Group | undefined {
  const [first = 0, last = 0] = [rows[0], rows.at(-1)];
  const entries = rows.filter((row) => !isCodeRow(grid, row) && !isDeletedRow(grid, row));
  if (rows.every((row) => isDeletedRow(grid, row)) || isTiedToOtherRows(grid, first, last)) return undefined;
  const model = entries.reduce(
    (best, row) => (entryCells(grid, row).length > entryCells(grid, best).length ? row : best),
    entries[0] ?? first,
  );
  const continues = group && group.last + 2 === first && isTotalRow(grid, first - 1);
  const isTopTotal = first > 1 && isTotalRow(grid, first - 1) && grid.across(first - 1).some((one) => grid.isOpen(one));
  const topRow = !continues && isTopTotal ? first - 1 : undefined;
  const headerRow = continues ? group.headerRow : headerRowOver(grid, topRow ?? first);
  const cells = entryCells(grid, model);
  const columns = cells.flatMap((cell) => columnOf(grid, cell, headerRow, entries) ?? []);
  if (headerRow < 0 || !isList(columns, cells.length) || isOneRecord(grid, rows)) return undefined;

  const sides = grid.across(model).filter((cell) => !cells.includes(cell));
  const names = [
    ...sides.map((cell) => grid.labelIn(cell)),
    grid.band(headerRow),
    leadOf(survey, grid),
    ...survey.headingsOver(grid.table),
  ];
  const byColumns = labelsOf(columns);
  const [label = [...byColumns].join(", "), ...context] = names.filter(Boolean);
  const sums = sumsOf(grid, columns, last, topRow);
  const summed = [...sums.totals, ...(sums.grandTotals ?? [])].map(({ cell }) => cell);
  const sumCells = grid.table.rows.flat().filter(({ id }) => summed.includes(id));
  const besideSums = sumCells.flatMap(({ row }) => grid.across(row)).filter((cell) => grid.role(cell) === "empty");
  survey.claim(...rows.flatMap((row) => entryCells(grid, row)), ...sumCells, ...besideSums, ...grid.across(headerRow));
  const guide = survey.guideBefore(grid.table);
  survey.add(
    { kind: "list", label, context, guide, table: grid.table.id, columns, first, last, ...sums },
    cells[0]?.blocks[0] ?? grid.table,
  );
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
