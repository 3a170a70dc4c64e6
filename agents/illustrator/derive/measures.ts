import { periodOf } from "../period.js";
import { commonUnit, quantityOf } from "../quantity.js";
import type { Series } from "../spec.js";
import { patterns } from "../words.js";
import { columnOf, type Grid } from "./passages.js";

export interface Measure extends Series {
  column: number;
}

/** Splits `매출(백만 원)` into its name and unit. */
export function nameAndUnit(label: string): { name: string; unit: string } {
  const found = patterns.headerUnit.exec(label);
  return { name: found ? label.slice(0, found.index).trim() : label, unit: found?.[1]?.trim() ?? "" };
}

/** The values as a series, if they measure one thing in one unit. Codes, dates and row numbers do not. */
export function seriesOf(label: string, values: string[], statedUnit = ""): Series | undefined {
  const own = commonUnit(values);
  const { name, unit } = nameAndUnit(label);
  if (own === undefined || (patterns.notMeasure.test(name) && !patterns.measure.test(name))) return undefined;
  if (!unit && !patterns.measure.test(name) && values.every((value) => !value || periodOf(value))) return undefined;
  // A label such as `R1` or `1단계` has a unit in form only, and counts up from one.
  if (values.every((value, index) => quantityOf(value)?.amount === index + 1)) return undefined;
  if (!own && !unit && !statedUnit && !patterns.measure.test(name) && !patterns.moneyMeasure.test(name))
    return undefined;
  const spelled = values.map((value) => (patterns.gap.test(value) ? "" : value));
  return spelled.filter(Boolean).length >= 2
    ? { name, unit: own ? "" : unit || statedUnit, values: spelled }
    : undefined;
}

/** A table-wide unit of money says nothing about a column that counts customers. */
export function statedUnitFor(grid: Grid, label: string): string {
  return patterns.money.test(grid.unit) && !patterns.moneyMeasure.test(label) && !periodOf(label) ? "" : grid.unit;
}

/** The columns of numbers. A table whose rows have units of their own has none. */
export function measuresOf(grid: Grid, rows: string[][]): Measure[] {
  const unitColumn = grid.header.findIndex((name) => patterns.unitColumn.test(name));
  const rowUnits = rows.map((row) => row[unitColumn] ?? nameAndUnit(row[0] ?? "").unit);
  const mixed = new Set(rowUnits).size > 1;
  return grid.header.flatMap((label, column) => {
    const values = columnOf(rows, column);
    if (mixed && commonUnit(values) === "" && !nameAndUnit(label).unit && !patterns.moneyMeasure.test(label)) return [];
    const series = seriesOf(label, values, (!mixed && rowUnits[0]) || statedUnitFor(grid, label));
    return series ? [{ ...series, column }] : [];
  });
}

export function unitOf(series: Series): string {
  return series.unit || (commonUnit(series.values) ?? "");
}

export function sumOf(values: string[]): number {
  return values.reduce((sum, value) => sum + (quantityOf(value)?.amount ?? 0), 0);
}

/** Allows for parts that were rounded. */
export function addsUp(values: string[], total: number): boolean {
  return total > 0 && Math.abs(sumOf(values) - total) <= total * 0.005;
}

export function withoutColumn({ name, unit, values }: Series): Series {
  return { name, unit, values };
}
