import type { Cell, Paragraph, Span } from "../../formats/model.js";
import type { Points } from "../../formats/units.js";
import { emsOf, tidy } from "../../support/text.js";
import type { Analysis, Fit, Stretch } from "../analyzer/analysis.js";
import { spansOf } from "../analyzer/places.js";
import type { Canvas } from "./canvas.js";
import { clearanceIn } from "./cells.js";
import { sizeOf } from "./styles.js";

/** Widths are estimates, and a rule that came out longer than it was might wrap. */
const SHARE_OF_RULE = 0.93;
const LEAST_SCALE = 72;
/** In ems. A longer value is a sentence, and may wrap. */
const LONGEST_SCALED = 20;

/** A width in spaces. */
export function widthOf(text: string): number {
  return Math.round(emsOf(text) * 2);
}

export function cellAround({ addresses }: Canvas, paragraph: Paragraph): Cell | undefined {
  return addresses.cells.get(addresses.lineage(paragraph.id)[1] ?? "");
}

/** The width that a line of a cell has left, with its gaps closed up. */
export function roomIn(canvas: Canvas, paragraph: Paragraph, slot: Span): Points | undefined {
  const cell = cellAround(canvas, paragraph);
  const rest = tidy(paragraph.text.slice(0, slot.start) + paragraph.text.slice(slot.end));
  return cell && cell.width - 2 * (cell.padding ?? 4) - paragraph.indent - emsOf(rest) * sizeOf(paragraph);
}

/** The line reaches its edge, so it wraps if it grows at all. */
export function isFull(canvas: Canvas, paragraph: Paragraph): boolean {
  return canvas.slackIn(paragraph) < widthOf(paragraph.text) * (1 - SHARE_OF_RULE);
}

/** In spaces. Digits and capitals are wider than a space in most typefaces. */
export function marginFor(text: string): number {
  return 1 + Math.ceil((text.match(/[\dA-Z]/g)?.length ?? 0) * 0.2);
}

/** A value that is a little too long for the rest of its cell's line is narrowed, which reads better than a word left over. `indent` is in ems. */
export function scaleOf(
  canvas: Canvas,
  paragraph: Paragraph,
  slot: Span,
  text: string,
  indent = 0,
): number | undefined {
  const room = (roomIn(canvas, paragraph, slot) ?? 0) - indent * sizeOf(paragraph);
  const share = Math.floor((100 * room) / (emsOf(text) * sizeOf(paragraph) * 1.04));
  return share < 100 && share >= LEAST_SCALE && emsOf(text) <= LONGEST_SCALED && !text.includes("\n")
    ? share
    : undefined;
}

/** A value on a ruled line is underlined to the rule's length, so that the line and the columns after it stay. */
export function onRule(canvas: Canvas, paragraph: Paragraph, rule: string, text: string): string {
  const { document } = canvas;
  // A rule that runs over its line in the blank form need not do so under a value.
  const over = Math.max(0, -canvas.slackIn(paragraph));
  const cut = over < widthOf(rule) / 2 ? over : 0;
  // In Word an en space is as wide as an underscore, and keeps its underline at a line's end. Hangul's own space does both.
  const space = document.format === "docx" ? "\u2002" : " ";
  const capitals = text.match(/[A-Z@mw]/g)?.length ?? 0;
  const spare = Math.floor(widthOf(rule) * SHARE_OF_RULE - widthOf(text) - capitals * 0.35 - 1 - cut);
  return spare > 1 ? space + text + space.repeat(spare - 1) : text;
}

/** The value would open a line that starts right at its cell's border. */
export function touchesEdge(canvas: Canvas, paragraph: Paragraph, slot: Span, fit: Fit): boolean {
  const cell = cellAround(canvas, paragraph);
  const isLeft = paragraph.align === "left" || paragraph.align === "justify";
  const opens = slot.start === 0 && !fit.before && !fit.exact && /^\s/.test(paragraph.text);
  return opens && isLeft && cell !== undefined && paragraph.indent < clearanceIn(cell);
}

/** The stretches of lines that a field or a removal has. */
export function takenSpans({ addresses }: Canvas, { fields, removals }: Analysis): Stretch[] {
  return [
    ...fields.flatMap((field) => spansOf(field, addresses)),
    ...removals.filter((removal) => removal.kind === "span"),
  ];
}
