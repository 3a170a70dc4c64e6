import type { Points } from "../../../formats/units.js";
import type { Entry } from "../spec.js";
import { Canvas, heightOf, linesOf } from "./canvas.js";
import { drawIcon } from "./icons.js";
import { COLORS, INVERSE, NOTE, STRONG } from "./theme.js";

const DOT: Points = 9;
const GAP: Points = 4;

/** Steps from top to bottom along a line, for a cell that is too narrow for a row of them. */
export function downward(items: Entry[], width: Points): Canvas {
  const left = 2 * DOT + 5;
  const room = width - left - 12;
  const texts = items.map(({ label, detail }) => [...linesOf(label, room, STRONG), ...linesOf(detail, room, NOTE)]);
  const heights = texts.map((lines) => Math.max(2 * DOT, heightOf(lines) + 5));
  const canvas = new Canvas(
    width,
    heights.reduce((sum, height) => sum + height + GAP, -GAP),
  );
  canvas.path(`M${DOT} ${(heights[0] ?? 0) / 2}V${canvas.height - (heights.at(-1) ?? 0) / 2}`, {
    stroke: COLORS.sky,
    weight: 2,
  });
  let y = 0;
  for (const [index, { icon }] of items.entries()) {
    const height = heights[index] ?? 0;
    canvas.box({ x: left, y, width: width - left, height }, { fill: COLORS.pale });
    canvas.circle(DOT, y + height / 2, DOT, { fill: index === items.length - 1 ? COLORS.navy : COLORS.blue });
    if (icon) drawIcon(canvas, icon, DOT, y + height / 2, 12, COLORS.white);
    else canvas.text(String(index + 1), DOT, y + height / 2, INVERSE, "center");
    canvas.write(texts[index] ?? [], { x: left + 6, y, width: room, height }, "left");
    y += height + GAP;
  }
  return canvas;
}
