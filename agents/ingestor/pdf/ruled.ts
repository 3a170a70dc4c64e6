import type { Area, Drawing } from "./drawing.js";
import { joinRuns, type Run } from "./runs.js";

export interface PdfCell {
  lines: Run[];
  label: boolean;
  /** Known only between ruled borders. */
  width?: number;
}

export interface PdfTable {
  top: number;
  /** Where each column starts. Equal columns show that a table goes on over a page break. */
  columns: number[];
  rows: PdfCell[][];
}

const NEAR = 3;
/** A page with more lines than this is a drawing or a map. */
const MAX_RULES = 4_000;

function touches(a: Area, b: Area): boolean {
  return a.left <= b.right + NEAR && b.left <= a.right + NEAR && a.top <= b.bottom + NEAR && b.top <= a.bottom + NEAR;
}

function contains(area: Area, x: number, y: number, slack = 0): boolean {
  return area.left - slack <= x && x <= area.right + slack && area.top - slack <= y && y <= area.bottom + slack;
}

function connected(rules: Area[]): Area[][] {
  let groups: Area[][] = [];
  for (const rule of rules) {
    const touched = groups.filter((group) => group.some((other) => touches(rule, other)));
    groups = [...groups.filter((group) => !touched.includes(group)), [rule, ...touched.flat()]];
  }
  return groups;
}

function distinct(positions: number[]): number[] {
  return positions.sort((a, b) => a - b).filter((position, at, all) => position - (all[at - 1] ?? -NEAR * 2) > NEAR);
}

/** Text of two narrow cells may come as one piece. It is cut at the space nearest to the border. */
function cutAt(run: Run, x: number): Run[] {
  const estimate = ((x - run.left) / (run.right - run.left)) * run.text.length;
  const spaces = [...run.text.trimEnd().matchAll(/ /g)].map(({ index }) => index);
  const [space] = spaces.sort((a, b) => Math.abs(a - estimate) - Math.abs(b - estimate));
  if (space === undefined) return [run];
  return [
    { ...run, text: run.text.slice(0, space), right: x },
    { ...run, text: run.text.slice(space + 1), left: x },
  ];
}

function tableOf(rules: Area[], runs: Run[], shades: Area[]): { table: PdfTable; used: Run[] } | undefined {
  const level = rules.filter((rule) => rule.right - rule.left > rule.bottom - rule.top);
  const upright = rules.filter((rule) => !level.includes(rule));
  if (level.length < 2 || upright.length === 0) return undefined;
  // Korean tables often leave their outer sides open.
  const xs = distinct([
    ...upright.map(({ left }) => left),
    Math.min(...level.map(({ left }) => left)),
    Math.max(...level.map(({ right }) => right)),
  ]);
  const ys = distinct([...level.map(({ top }) => top), ...upright.flatMap(({ top, bottom }) => [top, bottom])]);
  if (xs.length < 3) return undefined;
  const middle = (edges: number[], at: number): number => ((edges[at] ?? 0) + (edges[at + 1] ?? 0)) / 2;
  const grid: { runs: Run[]; shaded: boolean; width: number }[][] = [];
  for (let row = 0; row < ys.length - 1; row++) {
    const line: (typeof grid)[number] = [];
    for (let column = 0; column < xs.length - 1; column++) {
      const [x, y] = [middle(xs, column), middle(ys, row)];
      const left = upright.some((rule) => contains(rule, xs[column] ?? 0, y, NEAR)) ? undefined : line[column - 1];
      const above = level.some((rule) => contains(rule, x, ys[row] ?? 0, NEAR)) ? undefined : grid[row - 1]?.[column];
      const cell = left ?? above ?? { runs: [], shaded: shades.some((shade) => contains(shade, x, y)), width: 0 };
      if (cell !== grid[row - 1]?.[column]) cell.width += (xs[column + 1] ?? 0) - (xs[column] ?? 0);
      line.push(cell);
    }
    grid.push(line);
  }
  const cellAt = ({ left, right, baseline, size }: Run): (typeof grid)[number][number] | undefined =>
    grid[ys.findLastIndex((y) => y < baseline - size / 3)]?.[xs.findLastIndex((x) => x < (left + right) / 2)];
  const used = runs.filter(cellAt);
  for (const run of used) {
    const crossed = upright.filter(
      (rule) => rule.left > run.left + NEAR && rule.left < run.right - NEAR && contains(rule, rule.left, run.baseline),
    );
    const borders = distinct(crossed.map(({ left }) => left));
    const pieces = borders.reduce((cut, x) => [...cut.slice(0, -1), ...cutAt(cut.at(-1) ?? run, x)], [run]);
    for (const piece of pieces) cellAt(piece)?.runs.push(piece);
  }
  const cells = new Map(
    grid.flat().map((cell) => {
      const lines = joinRuns(cell.runs, true);
      const label = lines.length > 0 && (cell.shaded || lines.every((line) => line.bold));
      return [cell, { lines, label, width: cell.width }];
    }),
  );
  const rows = grid.map((line) => line.map((cell) => cells.get(cell) as PdfCell));
  return used.length > 1 ? { table: { top: ys[0] ?? 0, columns: xs.slice(0, -1), rows }, used } : undefined;
}

/** The page's text with each ruled table in the place of its first run. */
export function withRuledTables(runs: Run[], { rules, shades }: Drawing): (Run | PdfTable)[] {
  const owners = new Map<Run, PdfTable>();
  for (const group of rules.length > MAX_RULES ? [] : connected(rules)) {
    const found = tableOf(
      group,
      runs.filter((run) => !owners.has(run)),
      shades,
    );
    for (const run of found?.used ?? []) owners.set(run, found?.table as PdfTable);
  }
  return [...new Set(runs.map((run) => owners.get(run) ?? run))];
}
