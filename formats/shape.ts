import type { Cell, Table } from "./model.js";
import type { Registry } from "./registry.js";
import type { Points } from "./units.js";
import type { XmlElement } from "./xml.js";

/** Those of `present` that are one of the cells, or a copy of one. */
export function standingFor(cells: Cell[], present: XmlElement[], registry: Registry): XmlElement[] {
  const sources = new Set(cells.map((cell) => registry.elementOf(cell)));
  return present.filter((one) => sources.has(one) || (one.origin !== undefined && sources.has(one.origin)));
}

/** The siblings after `anchor`, up to the next one that the file was opened with. */
export function addedAfter(anchor: XmlElement, registry: Registry): XmlElement[] {
  const siblings = anchor.parent?.elements() ?? [];
  const later = siblings.slice(siblings.indexOf(anchor) + 1);
  const own = new Set(registry.entries().map(([, source]) => source));
  const end = later.findIndex((one) => [one, ...one.all()].some((node) => own.has(node)));
  return end < 0 ? later : later.slice(0, end);
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** The widths of a table's grid columns, from those of its cells. Columns that no cell tells apart share evenly. */
export function columnsOf({ rows }: Table): Points[] {
  const cells = rows.flat().sort((a, b) => a.columnSpan - b.columnSpan);
  const edges = new Map([[Math.min(...cells.map(({ column }) => column)), 0]]);
  for (let known = 0; known < edges.size; ) {
    known = edges.size;
    for (const { column, columnSpan, width } of cells) {
      const [left, right] = [edges.get(column), edges.get(column + columnSpan)];
      if (left !== undefined && right === undefined) edges.set(column + columnSpan, left + width);
      if (left === undefined && right !== undefined) edges.set(column, right - width);
    }
  }
  let [last, at] = [0, 0];
  return [...edges]
    .sort(([a], [b]) => a - b)
    .flatMap(([column, edge]) => {
      const widths = Array<Points>(column - last).fill((edge - at) / (column - last));
      [last, at] = [column, edge];
      return widths;
    });
}
