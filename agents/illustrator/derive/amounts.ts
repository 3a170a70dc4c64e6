import type { Language } from "../../../support/message.js";
import { periodOf } from "../period.js";
import { quantityOf } from "../quantity.js";
import type { Series } from "../spec.js";
import { patterns, titleOf } from "../words.js";
import { addsUp, measuresOf, nameAndUnit, seriesOf, statedUnitFor, sumOf, unitOf, withoutColumn } from "./measures.js";
import { type Candidate, type Context, columnOf, fromGrid, type Grid, isTotal } from "./passages.js";

const MOST_CATEGORIES = 12;

function isTime(labels: string[]): boolean {
  const periods = labels.map(periodOf);
  const rising = periods.every((period, index) => period && period.start > (periods[index - 1]?.start ?? -1));
  return (
    labels.length >= 3 &&
    labels.length <= MOST_CATEGORIES &&
    (rising || labels.every((one) => patterns.nthYear.test(one)))
  );
}

/** The main measure first, and no more than two units, since each takes a panel. */
function leading(series: Series[]): Series[] {
  const main = series.find((one) => patterns.mainMeasure.test(one.name)) ?? series[0];
  const alike = series.filter((one) => one === main || (main && unitOf(one) && unitOf(one) === unitOf(main)));
  return [...alike.slice(0, 3), ...series.filter((one) => !alike.includes(one)).slice(0, 1)].map(withoutColumn);
}

/** Numbers over time, whether time runs down the table or across it. */
export function trends(grid: Grid, { language }: Context): Candidate[] | undefined {
  const rows = grid.rows.filter((row) => !isTotal(row));
  const across = [...grid.header.keys()].filter(
    (index) => periodOf(grid.header[index] ?? "") || patterns.nthYear.test(grid.header[index] ?? ""),
  );
  const unitColumn = grid.header.findIndex((name) => patterns.unitColumn.test(name));
  const down = isTime(columnOf(rows, 0));
  const categories = down ? columnOf(rows, 0) : across.map((index) => grid.header[index] ?? "");
  if (!isTime(categories)) return undefined;
  const series = leading(
    down
      ? measuresOf(grid, rows).filter((one) => one.column > 0)
      : rows.flatMap((row) => {
          const [label = "", values] = [row[0], across.map((index) => row[index] ?? "")];
          return seriesOf(label, values, row[unitColumn] ?? statedUnitFor(grid, label)) ?? [];
        }),
  );
  if (series.length === 0) return undefined;
  const names = series
    .map((one) => one.name)
    .filter(Boolean)
    .join(language === "ko" ? "·" : ", ");
  // A heading tells a forecast from a record, which the columns' names do not.
  const headed = grid.passage.blocks[0]?.kind === "heading" && (patterns.measure.test(grid.passage.heading) || !names);
  const title = headed ? grid.passage.heading : titleOf(language, "trend", names || grid.passage.heading);
  return [fromGrid(grid, { kind: categories.length > 5 ? "line" : "bar", title, categories, series }, 0.95)];
}

/** Rows of measures with a present and a target value. */
export function targets(grid: Grid, { language }: Context): Candidate[] | undefined {
  const [now, goal] = [patterns.current, patterns.target].map((word) =>
    grid.header.findLastIndex((name) => word.test(name)),
  );
  if (!now || !goal || now < 0 || goal < 0 || now === goal) return undefined;
  const unitColumn = grid.header.findIndex((name) => patterns.unitColumn.test(name));
  const series = grid.rows
    .flatMap((row) => seriesOf(row[0] ?? "", [row[now] ?? "", row[goal] ?? ""], row[unitColumn]) ?? [])
    .slice(0, 3);
  const categories = [grid.header[now] ?? "", grid.header[goal] ?? ""];
  const title = titleOf(language, "goal", series.map((one) => one.name).join(", "));
  return series.length > 0 ? [fromGrid(grid, { kind: "bar", title, categories, series }, 0.75)] : [];
}

function titleFor({ passage: { heading } }: Grid, measure: string, by: string, language: Language): string {
  if (patterns.genericColumn.test(measure)) return heading;
  const title = patterns.genericColumn.test(by) ? measure : titleOf(language, "by", measure, by.toLowerCase());
  if (title === measure && heading.includes(measure)) return heading;
  return title === measure || patterns.measure.test(heading) ? `${heading}: ${title}` : title;
}

/** One measure by category: a ring where the rows are all the parts of a whole, and bars otherwise. */
export function amounts(grid: Grid, { language }: Context): Candidate[] | undefined {
  const rows = grid.rows.filter((row) => !isTotal(row));
  if (rows.length < 3 || rows.length > MOST_CATEGORIES) return undefined;
  const measures = measuresOf(grid, rows);
  const measure = measures.find((one) => patterns.mainMeasure.test(one.name)) ?? measures.at(-1);
  const column = grid.header.findIndex((_, index) => {
    const cells = columnOf(rows, index);
    const named = cells.every((cell) => cell && cell.length <= 40) && cells.some((cell) => /\p{L}/u.test(cell));
    return named && new Set(cells).size === rows.length && !measures.some((one) => one.column === index);
  });
  if (!measure || column < 0 || new Set(measure.values).size < 2) return undefined;
  const categories = columnOf(rows, column);
  const percent = unitOf(measure) === "%";
  const total = percent ? 100 : (quantityOf(grid.rows.findLast(isTotal)?.[measure.column] ?? "")?.amount ?? 0);
  const title = titleFor(grid, measure.name, nameAndUnit(grid.header[column] ?? "").name, language);
  if (addsUp(measure.values, total) && measure.values.every((value) => sumOf([value]) > 0)) {
    const parts = categories.map((label, index) => ({ label, value: measure.values[index] ?? "" }));
    return [fromGrid(grid, { kind: "pie", title, unit: measure.unit, parts }, 0.7)];
  }
  // Lines of `label: amount` that are no parts of a whole are separate facts, which only happen to share a unit.
  if (!grid.header.some(Boolean) && !percent) return undefined;
  return [fromGrid(grid, { kind: "bar", title, categories, series: [withoutColumn(measure)] }, 0.65)];
}
