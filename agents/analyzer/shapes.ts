import type { Cell, Spacing, Table } from "../../formats/model.js";
import { columnsOf, sum } from "../../formats/shape.js";
import type { Points } from "../../formats/units.js";
import type { Addresses } from "./addresses.js";
import type { Analysis, ListField, Shape } from "./analysis.js";

export const CELL_KEYS = ["width", "height", "valign", "shade"] as const;
export const LINE_KEYS = ["indent", "hang", "above", "below", "spacing"] as const;

/** A cell is not made narrower than one letter. */
const LEAST_WIDTH: Points = 12;
/** The share of its width that a neighbour gives up alone. */
const MOST_GIVEN = 0.4;
/** About one long word. A neighbour is not made narrower while wider columns can give. */
const ROOMY_WIDTH: Points = 59;
/** The transcript rounds widths, so those given for a whole row need not add up exactly. */
const ROUNDING: Points = 3;

/** The first row and column that some cells cover, and the first past them. */
export interface Area {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

export function areaOf(cells: Cell[]): Area {
  return {
    top: Math.min(...cells.map(({ row }) => row)),
    left: Math.min(...cells.map(({ column }) => column)),
    bottom: Math.max(...cells.map(({ row, rowSpan }) => row + rowSpan)),
    right: Math.max(...cells.map(({ column, columnSpan }) => column + columnSpan)),
  };
}

export function cellsTouching({ rows }: Table, { top, left, bottom, right }: Area): Cell[] {
  return rows
    .flat()
    .filter(({ row, rowSpan }) => row < bottom && top < row + rowSpan)
    .filter(({ column, columnSpan }) => column < right && left < column + columnSpan);
}

export function tableAround({ id }: Cell, addresses: Addresses): Table {
  return addresses.table(addresses.lineage(id)[1] ?? "") as Table;
}

export function spacingOf(shape: Spacing): Spacing | undefined {
  const given = LINE_KEYS.filter((key) => shape[key] !== undefined);
  return given.length > 0 ? Object.fromEntries(given.map((key) => [key, shape[key]])) : undefined;
}

export function idsOf({ at, merged = [] }: Shape): string[] {
  return [at, ...merged];
}

/** A cell with those that it is merged with, in reading order. */
export function mergedWith(cell: Cell, shapes: Shape[], addresses: Addresses): Cell[] {
  const merge = shapes.find((shape) => shape.merged && idsOf(shape).includes(cell.id));
  return merge ? idsOf(merge).flatMap((id) => addresses.cells.get(id) ?? []) : [cell];
}

export function listOver(cell: Cell, { fields }: Analysis, addresses: Addresses): ListField | undefined {
  const { id } = tableAround(cell, addresses);
  return fields
    .filter((field) => field.kind === "list")
    .find(({ table, first, last }) => table === id && cell.row <= last && first < cell.row + cell.rowSpan);
}

export function widthIn(columns: Points[], { left, right }: Area): Points {
  return sum(columns.slice(left, right));
}

/** Columns with these widths, where the others make up the difference, and wide ones most of it. */
function allAtOnce(blank: Points[], given: Map<number, Points>): Points[] | undefined {
  const change = sum([...given].map(([column, width]) => width - (blank[column] ?? 0)));
  const weight = sum(blank.map((width, column) => (given.has(column) ? 0 : width ** 2)));
  if (weight === 0 && Math.abs(change) > ROUNDING) return undefined;
  const scale = weight === 0 ? sum(blank) / (sum(blank) + change) : 1;
  return blank.map((width, column) => (given.get(column) ?? width - (change * width ** 2) / weight) * scale);
}

/**
 * A table's grid columns after its shapes, or nothing if a width cannot be had. The next cell makes up the difference,
 * or else all columns to the right in proportion, or else all others. Columns that were given a width keep it.
 */
export function shapedColumns(table: Table, shapes: Shape[], addresses: Addresses): Points[] | undefined {
  const own = table.rows.flat();
  const blank = columnsOf(table);
  if (shapes.every(({ width }) => width === undefined)) return blank;
  const areasAfter = (count: number): Area[] => {
    const made = shapes.slice(0, count).filter(({ merged }) => merged);
    return own.map((cell) => areaOf(mergedWith(cell, made, addresses)));
  };
  const merges = areasAfter(shapes.length);
  const hasRoom = (widths: Points[]): boolean =>
    merges.every((area) => widthIn(widths, area) >= Math.min(LEAST_WIDTH, widthIn(blank, area) / 2));
  const sized = shapes.flatMap(({ at, width }) => {
    const area = merges[own.findIndex(({ id }) => id === at)];
    return area && width !== undefined ? [{ area, width }] : [];
  });
  const together = sized.every(({ area }) => area.right - area.left === 1)
    ? allAtOnce(blank, new Map(sized.map(({ area, width }) => [area.left, width])))
    : undefined;
  const spread = together && hasRoom(together) ? together : undefined;
  // What one column gives up is meant for another that is widened.
  if (spread && sized.length > 1) return spread;
  const isRoomy = (widths: Points[]): boolean =>
    merges.every((area) => {
      const isSet = sized.some((one) => one.area.left === area.left && one.area.right === area.right);
      return isSet || widthIn(widths, area) >= Math.min(ROOMY_WIDTH, widthIn(blank, area) - 1);
    });
  const set = new Set<number>();
  let columns = blank;
  for (const [index, { at, width }] of shapes.entries()) {
    if (width === undefined) continue;
    // A width that was given before a merge is the single cell's.
    const areas = areasAfter(index);
    const area = areas[own.findIndex(({ id }) => id === at)];
    if (!area) continue;
    const [before, old] = [columns, widthIn(columns, area)];
    const widthOf = (some: number[]): Points => sum(some.map((column) => before[column] ?? 0));
    for (let column = area.left; column < area.right; column++) set.add(column);
    const free = [...before.keys()].filter((column) => !set.has(column));
    if (free.length === 0 && Math.abs(width - old) <= ROUNDING) continue;
    // A cell grows at one edge, so that the lines of other rows which end under it stay where they are.
    const takenFrom = (givers: number[]): Points[] => {
      const share = 1 - (width - old) / widthOf(givers);
      const edge = (givers[0] ?? 0) < area.left ? area.left : area.right - 1;
      return before.map((one, column) => {
        if (column < area.left || column >= area.right) return givers.includes(column) ? one * share : one;
        return width < old ? (one * width) / old : one + (column === edge ? width - old : 0);
      });
    };
    const beside = areas.filter(({ top, bottom }) => top <= area.top && area.top < bottom);
    const next = beside.find(({ left }) => left === area.right) ?? beside.find(({ right }) => right === area.left);
    const neighbour = free.filter((column) => next && next.left <= column && column < next.right);
    const canSpare = width - old <= widthOf(neighbour) * MOST_GIVEN;
    const found = [canSpare ? neighbour : [], free.filter((column) => column >= area.right), free]
      .filter(({ length }) => length > 0)
      .map(takenFrom)
      .find(hasRoom);
    if (!found) return undefined;
    columns = found;
  }
  return isRoomy(columns) ? columns : (spread ?? columns);
}
