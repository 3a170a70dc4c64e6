import { quantityOf } from "../quantity.js";
import { patterns, titleOf } from "../words.js";
import { addsUp, type Measure, measuresOf, sumOf, unitOf } from "./measures.js";
import { type Candidate, type Context, columnOf, fromGrid, type Grid, isTotal } from "./passages.js";

/** A cell that was merged downward is empty in the rows below. */
function filledDown(cells: string[]): string[] {
  return cells.map((_, index) => cells.slice(0, index + 1).findLast(Boolean) ?? "");
}

/** Who pays how much. The table's own totals are used where it has them. */
function funding(grid: Grid, payers: Measure[], { language }: Context): Candidate[] {
  const last = grid.rows.findLast(isTotal);
  const stated = payers.every((one) => addsUp(one.values, sumOf([last?.[one.column] ?? ""])));
  const parts = payers.flatMap((one) =>
    (stated ? [last?.[one.column] ?? ""] : one.values)
      .filter((value) => sumOf([value]))
      .map((value) => ({ label: one.name, value })),
  );
  const title = titleOf(language, "funding", titleOf(language, "budget"));
  return [fromGrid(grid, { kind: "pie", title, unit: payers[0]?.unit ?? "", parts }, 0.55)];
}

/** Rows that do not come to the stated total hold sub-items or leave some out, so their shares would be false. */
function isComplete(grid: Grid, amount: Measure): boolean {
  const totals = columnOf(grid.rows.filter(isTotal), amount.column).filter(Boolean);
  return totals.length === 0 || addsUp(amount.values, sumOf(totals.slice(-1))) || addsUp(amount.values, sumOf(totals));
}

function byCategory(grid: Grid, rows: string[][], amounts: Measure[], { language }: Context): Candidate[] {
  const texts = [...grid.header.keys()].filter((index) =>
    columnOf(rows, index).some((cell) => !patterns.gap.test(cell) && !quantityOf(cell)),
  );
  const column = texts.find((index) => patterns.category.test(grid.header[index] ?? "")) ?? texts[0];
  if (column === undefined) return [];
  const parts = filledDown(columnOf(rows, column))
    .flatMap((label, index) => amounts.map((one) => ({ label, value: one.values[index] ?? "" })))
    .filter((part) => sumOf([part.value]));
  const subject = titleOf(language, "budget");
  const title =
    new Set(parts.map((part) => part.label)).size < parts.length
      ? titleOf(language, "grouped", subject, grid.header[column]?.toLowerCase())
      : titleOf(language, "shares", subject);
  return [fromGrid(grid, { kind: "pie", title, unit: amounts[0]?.unit ?? "", parts }, 0.85)];
}

/** Shares of a budget, by category and by payer. Undefined if the table is no budget. */
export function budgets(grid: Grid, context: Context): Candidate[] | undefined {
  if (!grid.header.some(Boolean) || !patterns.budget.test(`${grid.passage.heading} ${grid.header.join(" ")}`))
    return undefined;
  const rows = grid.rows.filter((row) => !isTotal(row));
  const money = measuresOf(grid, rows).filter((one) =>
    unitOf(one) ? patterns.money.test(unitOf(one)) : patterns.moneyMeasure.test(one.name),
  );
  const total =
    money.find((one) => patterns.total.test(one.name)) ??
    (money.length === 1
      ? money[0]
      : money.find((one) => patterns.mainMeasure.test(one.name) && !patterns.payer.test(one.name)));
  const others = money.filter((one) => one !== total && patterns.payer.test(one.name));
  const shared =
    others.length >= 2 &&
    new Set(others.map(unitOf)).size === 1 &&
    (total
      ? addsUp(
          others.flatMap((one) => one.values),
          sumOf(total.values),
        )
      : others.length === money.length);
  const amounts = total ? [total] : shared ? others : [];
  if (amounts.length === 0) return undefined;
  if (!amounts.every((one) => isComplete(grid, one))) return [];
  return [...byCategory(grid, rows, amounts, context), ...(shared ? funding(grid, others, context) : [])];
}
