import { getResolvedPDFJS } from "unpdf";
import type { PdfPage } from "./open.js";

export type Matrix = [number, number, number, number, number, number];

/** In points from the top left corner of the page as it is shown. */
export interface Area {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface PlacedImage extends Area {
  id: string;
  /** Clockwise, in degrees. */
  turn: number;
}

export interface Drawing {
  /** Level and upright lines. */
  rules: Area[];
  shades: Area[];
  images: PlacedImage[];
  /** All characters in the order of drawing, with the spaces at line ends that text extraction drops. */
  glyphs: string;
  /** Filled shapes with curves, as letters are that were turned into outlines. */
  curves: number;
  /** One-colour and inline pictures, which are not kept. */
  stencils: number;
}

const RULE_WIDTH = 2.5;
/** How many numbers follow each of PDF.js's path codes: move, line, cubic curve, quadratic curve, close. */
const OPERANDS = [2, 2, 6, 4, 0];

export function multiply([a, b, c, d, e, f]: Matrix, [g, h, i, j, k, l]: Matrix): Matrix {
  return [a * g + c * h, b * g + d * h, a * i + c * j, b * i + d * j, a * k + c * l + e, b * k + d * l + f];
}

function boundsOf(points: [number, number][], [a, b, c, d, e, f]: Matrix): Area {
  const [xs, ys] = [points.map(([x, y]) => a * x + c * y + e), points.map(([x, y]) => b * x + d * y + f)];
  return { left: Math.min(...xs), top: Math.min(...ys), right: Math.max(...xs), bottom: Math.max(...ys) };
}

interface Shape {
  /** The ends of its straight lines. */
  points: [number, number][];
  curved: boolean;
}

function shapesOf(path: ArrayLike<number>): Shape[] {
  const shapes: Shape[] = [];
  for (let at = 0; at < path.length; at += 1 + (OPERANDS[path[at] ?? 0] ?? 0)) {
    if (path[at] === 0) shapes.push({ points: [], curved: false });
    const shape = shapes.at(-1);
    if (!shape) continue;
    if (path[at] === 0 || path[at] === 1) shape.points.push([path[at + 1] ?? 0, path[at + 2] ?? 0]);
    else if (path[at] === 4) shape.points.push(shape.points[0] ?? [0, 0]);
    else shape.curved = true;
  }
  return shapes;
}

function isRule({ left, top, right, bottom }: Area): boolean {
  return right - left <= RULE_WIDTH !== bottom - top <= RULE_WIDTH;
}

/** What a page draws besides text. Word draws borders as thin filled boxes, and others as strokes. */
export async function readDrawing(page: PdfPage): Promise<Drawing> {
  const { OPS } = await getResolvedPDFJS();
  const { fnArray, argsArray } = await page.getOperatorList();
  const drawing: Drawing = { rules: [], shades: [], images: [], glyphs: "", curves: 0, stencils: 0 };
  let state = { matrix: page.getViewport({ scale: 1 }).transform as Matrix, fill: "#000000" };
  const saved: (typeof state)[] = [];
  fnArray.forEach((operator, index) => {
    const args = argsArray[index] as unknown[];
    const { matrix } = state;
    if (operator === OPS.save || operator === OPS.paintFormXObjectBegin) saved.push(state);
    if (operator === OPS.restore || operator === OPS.paintFormXObjectEnd) state = saved.pop() ?? state;
    else if (operator === OPS.transform) state = { ...state, matrix: multiply(matrix, args as Matrix) };
    else if (operator === OPS.paintFormXObjectBegin && args[0])
      state = { ...state, matrix: multiply(matrix, args[0] as Matrix) };
    else if (operator === OPS.setFillRGBColor) state = { ...state, fill: String(args[0]) };
    else if (operator === OPS.showText) {
      drawing.glyphs += (args[0] as ({ unicode?: string } | null)[])
        .map((glyph) => glyph?.unicode ?? "")
        .join("")
        .replaceAll("\0", " ");
    } else if (operator === OPS.paintImageMaskXObject || operator === OPS.paintInlineImageXObject) {
      drawing.stencils++;
    } else if (operator === OPS.paintImageXObject) {
      const turn = Math.round(Math.atan2(matrix[1], matrix[0]) / (Math.PI / 2)) * 90;
      drawing.images.push({
        ...boundsOf(
          [
            [0, 0],
            [1, 1],
          ],
          matrix,
        ),
        id: String(args[0]),
        turn,
      });
    } else if (operator === OPS.constructPath && args[0] !== OPS.endPath) {
      const shapes = shapesOf((args[1] as (ArrayLike<number> | null)[])[0] ?? []);
      const filledOnly = args[0] === OPS.fill || args[0] === OPS.eoFill;
      const isPolygon = ({ points, curved }: Shape): boolean => !curved && points.length < 9;
      if (filledOnly) drawing.curves += shapes.filter((shape) => !isPolygon(shape)).length;
      for (const { points } of shapes.filter(isPolygon)) {
        const sides = points.slice(1).map((point, at) => boundsOf([point, points[at] ?? point], matrix));
        const whole = boundsOf(points, matrix);
        drawing.rules.push(...(filledOnly ? [whole] : sides).filter(isRule));
        if (filledOnly && !isRule(whole) && state.fill !== "#ffffff") drawing.shades.push(whole);
      }
    }
  });
  return drawing;
}
