import { endsOf, periodBetween, periodOf } from "../period.js";
import { quantityOf } from "../quantity.js";
import { patterns, titleOf } from "../words.js";
import { type Candidate, type Context, columnOf, fromGrid, type Grid } from "./passages.js";

/** A Gantt chart for tasks that last, and a timeline for a few milestones. Every row must have its date. */
export function schedules(grid: Grid, { language }: Context): Candidate[] | undefined {
  const { header, rows, passage } = grid;
  if (rows.length < 3 || rows.length > 12 || !patterns.schedule.test(`${passage.heading} ${header.join(" ")}`))
    return undefined;
  const columns = [...header.keys()];
  const dates = columns.filter((index) => columnOf(rows, index).every(periodOf));
  const texts = columns.filter((index) => {
    const cells = columnOf(rows, index);
    return (
      !dates.includes(index) &&
      cells.every(Boolean) &&
      !cells.every(quantityOf) &&
      new Set(cells).size > rows.length / 2
    );
  });
  const named = (among: number[], word: RegExp): number | undefined =>
    among.find((index) => word.test(header[index] ?? ""));
  const [when, label] = [named(dates, patterns.start) ?? dates[0], named(texts, patterns.task) ?? texts[0]];
  if (when === undefined || label === undefined) return undefined;
  const until = named(
    dates.filter((index) => index !== when),
    patterns.end,
  );
  const tasks = rows.map((row) => {
    const [start, end] = endsOf(row[when] ?? "");
    return { label: row[label] ?? "", start, end: until === undefined ? end : (row[until] ?? "") };
  });
  if (!tasks.every((task) => periodBetween(task.start, task.end))) return undefined;
  const title = patterns.schedule.test(passage.heading) ? passage.heading : titleOf(language, "schedule");
  if (tasks.length > 6 || tasks.some((task) => task.start !== task.end))
    return [fromGrid(grid, { kind: "gantt", title, tasks }, 0.9)];
  const events = tasks.map((task) => ({ when: task.start, label: task.label, detail: "" }));
  return [fromGrid(grid, { kind: "timeline", title, events }, 0.6)];
}
