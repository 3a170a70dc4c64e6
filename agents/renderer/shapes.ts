import type { Cell, FormDocument } from "../../formats/model.js";
import { columnsOf, sum } from "../../formats/shape.js";
import type { XmlElement } from "../../formats/xml.js";
import type { Addresses } from "../analyzer/addresses.js";
import type { Analysis, Field, Shape } from "../analyzer/analysis.js";
import { fieldPrint } from "../analyzer/edits/footprint.js";
import {
  areaOf,
  cellsTouching,
  idsOf,
  listOver,
  mergedWith,
  shapedColumns,
  spacingOf,
  tableAround,
  widthIn,
} from "../analyzer/shapes.js";
import type { Canvas } from "./canvas.js";

/** A list's rows are copies of any of the form's, so one of its cells stands for its whole column. */
function cellsMeant(id: string, analysis: Analysis, addresses: Addresses): Cell[] {
  const cell = addresses.cells.get(id);
  const list = cell && listOver(cell, analysis, addresses);
  if (!cell || !list || cell.row < list.first) return cell ? mergedWith(cell, analysis.shapes ?? [], addresses) : [];
  const column = { ...areaOf([cell]), top: list.first, bottom: list.last + 1 };
  return cellsTouching(tableAround(cell, addresses), column).filter(({ row }) => row >= list.first);
}

function setWidths({ shaper }: FormDocument, shapes: Shape[], addresses: Addresses): void {
  const sized = shapes.flatMap(({ at, width }) => (width === undefined ? [] : (addresses.cells.get(at) ?? [])));
  for (const table of new Set(sized.map((cell) => tableAround(cell, addresses)))) {
    const [before, after] = [columnsOf(table), shapedColumns(table, shapes, addresses)];
    if (!after) continue;
    shaper.setColumns(table, after);
    for (const cell of table.rows.flat())
      cell.width += widthIn(after, areaOf([cell])) - widthIn(before, areaOf([cell]));
  }
}

/**
 * What has to be done before anything is written. Answers are fitted to their cells, so the document's own cells, and
 * the fields that are returned, take the sizes that they will end up with.
 */
export function prepareShapes({ document, addresses }: Canvas, analysis: Analysis, fields: Field[]): Field[] {
  const { shapes = [] } = analysis;
  if (shapes.length === 0) return fields;
  const blank = new Map([...addresses.cells].map(([id, { width, height }]) => [id, { width, height }]));
  setWidths(document, shapes, addresses);
  for (const shape of shapes.filter(({ merged }) => merged)) {
    const cells = cellsMeant(shape.at, analysis, addresses);
    const { top, left } = areaOf(cells);
    const width = sum(cells.filter(({ row }) => row === top).map((cell) => cell.width));
    const height = sum(cells.filter(({ column }) => column === left).map((cell) => cell.height));
    for (const cell of cells) Object.assign(cell, { width, height });
  }
  for (const { at, height, valign, shade } of shapes) {
    for (const cell of cellsMeant(at, analysis, addresses)) {
      if (valign) document.shaper.alignCell(cell, valign);
      if (shade) document.shadeCell(cell, shade);
      if (height !== undefined) cell.height = height;
    }
  }
  const gain = (id: string, side: "width" | "height"): number =>
    (addresses.cells.get(id)?.[side] ?? 0) - (blank.get(id)?.[side] ?? 0);
  return fields.map((field) => {
    if (field.kind === "image") {
      const height = gain(field.cell, "height") === 0 ? field.height : (addresses.cells.get(field.cell)?.height ?? 0);
      return { ...field, width: field.width + gain(field.cell, "width"), height };
    }
    if (field.kind !== "section" || field.place.kind === "control") return field;
    const around = addresses.lineage(field.place.kind === "cell" ? field.place.cell : field.place.after);
    return { ...field, width: field.width + gain(around.find((id) => addresses.cells.has(id)) ?? "", "width") };
  });
}

/** Where an answer has taken a paragraph's place, the answer's lines are meant. */
function linesMeant(
  { at, under }: Shape,
  analysis: Analysis,
  { document: { shaper }, addresses }: Canvas,
): XmlElement[] {
  const inCell = (id: string): XmlElement[] =>
    cellsMeant(id, analysis, addresses).flatMap((cell) => shaper.linesIn(tableAround(cell, addresses), cell));
  const block = addresses.blocks.get(at);
  if (!block) return inCell(at);
  if (under) return shaper.linesUnder(block);
  const around = addresses.lineage(at);
  const answers = analysis.fields.flatMap((field) => {
    const whole = fieldPrint(field, addresses).wholes.find((id) => around.includes(id));
    if (!whole) return [];
    const anchor = field.kind === "section" && field.place.kind === "flow" && addresses.blocks.get(field.place.after);
    return anchor ? shaper.linesUnder(anchor) : inCell(whole);
  });
  return [shaper.lineOf(block), ...answers];
}

/** A height that was given before a merge is the single cell's. */
function laterMerge(shape: Shape, shapes: Shape[]): Shape | undefined {
  return shapes.slice(shapes.indexOf(shape) + 1).find((one) => one.merged && idsOf(one).includes(shape.at));
}

/** Cells are merged when all is written, so that what any of them holds by then is kept. Call it before any tightening. */
export function mergeCells(canvas: Canvas, { shapes = [] }: Analysis): void {
  const { document, addresses } = canvas;
  for (const shape of shapes.filter(({ merged }) => merged)) {
    const cells = idsOf(shape).flatMap((id) => addresses.cells.get(id) ?? []);
    const [first] = cells;
    if (!first) continue;
    const table = tableAround(first, addresses);
    canvas.atLast(() => {
      for (const { at, height } of shapes.filter((one) => laterMerge(one, shapes) === shape)) {
        const cell = addresses.cells.get(at);
        if (cell && height !== undefined) document.shaper.setHeight(table, cell, height);
      }
      document.shaper.merge(table, cells);
    });
  }
}

/** Heights and spacing that were asked for outrank any tightening, so they come after it. Tables are cut last of all. */
export function finishShapes(canvas: Canvas, analysis: Analysis): void {
  const { document, addresses } = canvas;
  const { shaper } = document;
  for (const shape of analysis.shapes ?? []) {
    const [{ at, height }, spacing] = [shape, spacingOf(shape)];
    const lines = spacing && linesMeant(shape, analysis, canvas);
    canvas.atLast(() => {
      if (spacing && lines) shaper.space(lines, spacing);
      if (height === undefined || laterMerge(shape, analysis.shapes ?? [])) return;
      for (const cell of cellsMeant(at, analysis, addresses))
        shaper.setHeight(tableAround(cell, addresses), cell, height);
    });
  }
  const starts = (analysis.breaks ?? []).flatMap((id) => addresses.cells.get(id) ?? []);
  for (const cell of starts.sort((a, b) => b.row - a.row))
    canvas.atLast(() => shaper.startPageAt(tableAround(cell, addresses), cell));
}
