import { periodOf } from "../period.js";
import { quantityOf } from "../quantity.js";
import { patterns, titleOf } from "../words.js";
import { addsUp, type Measure, measuresOf, sumOf, unitOf } from "./measures.js";
import { type Candidate, type Context, columnOf, fromGrid, type Grid, isTotal } from "./passages.js";

/** A cell that was merged downward is empty in the rows below. */
function filledDown(cells: string[]): string[] {
  return cells.map((_, index) => cells.slice(0, index + 1).findLast(Boolean) ?? "");
}

/** The other columns of money, where they add up to the total column: who pays how much. */
function funding(grid: Grid, money: Measure[], total: Measure, { language }: Context): Candidate[] {
  const payers = money.filter((one) => one !== total && !periodOf(one.name) && sumOf(one.values) > 0);
  if (
    payers.length < 2 ||
    !addsUp(
      payers.flatMap((one) => one.values),
      sumOf(total.values),
    )
  )
    return [];
  const last = grid.rows.findLast(isTotal);
  const stated = payers.every((one) => addsUp(one.values, quantityOf(last?.[one.column] ?? "")?.amount ?? 0));
  const parts = payers.flatMap((one) =>
    (stated ? [last?.[one.column] ?? ""] : one.values).filter(Boolean).map((value) => ({ label: one.name, value })),
  );
  const title = titleOf(language, "funding", titleOf(language, "budget"));
  return [fromGrid(grid, { kind: "pie", title, unit: total.unit, parts }, 0.55)];
}

/** Shares of a budget, by category and by payer. Undefined if the table is no budget. */
export function budgets(grid: Grid, context: Context): Candidate[] | undefined {
  if (!grid.header.some(Boolean) || !patterns.budget.test(`${grid.passage.heading} ${grid.header.join(" ")}`))
    return undefined;
  const rows = grid.rows.filter((row) => !isTotal(row));
  const measures = measuresOf(grid, rows);
  const money = measures.filter(
    (one) => patterns.money.test(unitOf(one)) || (!unitOf(one) && patterns.moneyMeasure.test(one.name)),
  );
  const amount =
    money.find((one) => patterns.total.test(one.name)) ??
    (money.length === 1 ? money[0] : money.find((one) => patterns.mainMeasure.test(one.name)));
  if (!amount) return undefined;

  const texts = [...grid.header.keys()].filter(
    (index) =>
      !measures.some((one) => one.column === index) && columnOf(rows, index).some((cell) => cell && !quantityOf(cell)),
  );
  const column = texts.find((index) => patterns.category.test(grid.header[index] ?? "")) ?? texts[0];
  if (column === undefined) return undefined;
  const totals = columnOf(grid.rows.filter(isTotal), amount.column);
  // Rows that do not come to the stated total hold sub-items or leave some out, so their shares would be false.
  if (totals.length > 0 && !addsUp(amount.values, sumOf(totals.slice(-1))) && !addsUp(amount.values, sumOf(totals)))
    return [];

  const labels = filledDown(columnOf(rows, column));
  const parts = labels
    .map((label, index) => ({ label, value: amount.values[index] ?? "" }))
    .filter((part) => part.value);
  const { language } = context;
  const subject = titleOf(language, "budget");
  const title =
    new Set(labels).size < labels.length
      ? titleOf(language, "grouped", subject, grid.header[column]?.toLowerCase())
      : titleOf(language, "shares", subject);
  return [
    fromGrid(grid, { kind: "pie", title, unit: amount.unit, parts }, 0.85),
    ...funding(grid, money, amount, context),
  ];
}
