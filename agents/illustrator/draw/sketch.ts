import { Resvg } from "@resvg/resvg-js";
import type { Points } from "../../../formats/units.js";
import type { SpecOf } from "../spec.js";
import { type Area, Canvas, heightOf, type Line, linesOf, widestLine } from "./canvas.js";
import { readShapes } from "./shapes.js";
import { COLORS, INVERSE, NOTE, STRONG } from "./theme.js";

type Callout = SpecOf<"sketch">["callouts"][number];

const LEADER: Points = 16;
const SPACING: Points = 5;
const BADGE: Points = 6;
const SMALLEST_SIDE: Points = 70;

function boundsOf(svg: string): Area | undefined {
  try {
    const whole = `<svg xmlns="http://www.w3.org/2000/svg" width="1000" height="1000">${svg}</svg>`;
    const box = new Resvg(whole, { font: { loadSystemFonts: false } }).getBBox();
    if (!box || !(box.width > 0 && box.height > 0)) return undefined;
    return { x: box.x - 2, y: box.y - 2, width: box.width + 4, height: box.height + 4 };
  } catch {
    return undefined;
  }
}

function textOf({ label, detail }: Callout, room: Points): Line[] {
  return [...linesOf(label, room, STRONG), ...linesOf(detail ?? "", room, NOTE)];
}

function stackHeight(texts: Line[][]): Points {
  return texts.reduce((sum, lines) => sum + heightOf(lines) + SPACING, -SPACING);
}

/** Draws the shapes with their corner at `x`, `y`, and gives the place of a callout's point. */
function place(
  canvas: Canvas,
  svg: string,
  bounds: Area,
  scale: number,
  x: Points,
  y: Points,
): (at: Callout) => [Points, Points] {
  canvas.add(`<g transform="translate(${x} ${y}) scale(${scale}) translate(${-bounds.x} ${-bounds.y})">${svg}</g>`);
  return (at) => [x + (at.x - bounds.x) * scale, y + (at.y - bounds.y) * scale];
}

/** Labels at the sides, each as near to its point's height as the others let it be. */
function withLeaders(svg: string, bounds: Area, sides: Callout[][], width: Points, height: Points): Canvas | undefined {
  const used = sides.filter((side) => side.length > 0).length;
  const room = Math.min(125, width * (used > 1 ? 0.28 : 0.44) - LEADER / 2);
  const texts = sides.map((side) => side.map((callout) => textOf(callout, room)));
  const [left = 0, right = 0] = texts.map((side) => (side.length > 0 ? widestLine(side.flat()) + LEADER : 0));
  const scale = Math.min((width - left - right) / bounds.width, height / bounds.height);
  if (Math.max(bounds.width, bounds.height) * scale < SMALLEST_SIDE) return undefined;
  const canvas = new Canvas(
    left + bounds.width * scale + right,
    Math.max(bounds.height * scale, ...texts.map(stackHeight)),
  );
  const pointOf = place(canvas, svg, bounds, scale, left, (canvas.height - bounds.height * scale) / 2);
  for (const [side, callouts] of sides.entries()) {
    let free = 0;
    for (const [index, callout] of callouts.entries()) {
      const [lines = [], ...later] = texts[side]?.slice(index) ?? [];
      const [x, y] = pointOf(callout);
      const top = Math.max(free, Math.min(y - 6.5, canvas.height - stackHeight([lines, ...later])));
      const [edge, away] = side === 0 ? [left - LEADER, 1] : [canvas.width - right + LEADER, -1];
      canvas.path(`M${edge + 3 * away} ${top + 6.5}h${9 * away}L${x} ${y}`, { stroke: COLORS.accent, weight: 0.7 });
      canvas.circle(x, y, 2.2, { fill: COLORS.accent, stroke: COLORS.white });
      const area = {
        x: side === 0 ? 0 : edge,
        y: top,
        width: (side === 0 ? left : right) - LEADER,
        height: heightOf(lines),
      };
      canvas.write(lines, area, side === 0 ? "right" : "left");
      free = top + heightOf(lines) + SPACING;
    }
  }
  return canvas;
}

/** Numbers on the drawing and a key under it, for a narrow cell. */
function withKey(svg: string, bounds: Area, callouts: Callout[], width: Points, height: Points): Canvas {
  const across = width > 170 ? 2 : 1;
  const each = width / across;
  const texts = callouts.map((callout) => textOf(callout, each - 2 * BADGE - 7));
  const row = Math.max(...texts.map(heightOf)) + 2;
  const key = Math.ceil(callouts.length / across) * row;
  const scale = Math.min((width - 2 * BADGE) / bounds.width, Math.max(SMALLEST_SIDE, height - key - 8) / bounds.height);
  const top = bounds.height * scale + 8;
  const canvas = new Canvas(width, top + key);
  const pointOf = place(canvas, svg, bounds, scale, (width - bounds.width * scale) / 2, 3);
  for (const [index, callout] of callouts.entries()) {
    const [x, y] = [(index % across) * each, top + Math.floor(index / across) * row];
    for (const [middleX, middleY] of [pointOf(callout), [x + BADGE + 1, y + 6.5]] as const) {
      canvas.circle(middleX, middleY, BADGE, { fill: COLORS.accent, stroke: COLORS.white });
      canvas.text(String(index + 1), middleX, middleY, { ...INVERSE, size: NOTE.size }, "center");
    }
    const lines = texts[index] ?? [];
    canvas.write(lines, { x: x + 2 * BADGE + 5, y, width: each - 2 * BADGE - 7, height: heightOf(lines) }, "left");
  }
  return canvas;
}

/** The writer draws the thing. Its labels are set here, so that they are traced, masked and legible like any others. */
export function* drawSketch(spec: SpecOf<"sketch">, width: Points, height: Points): Generator<Canvas> {
  const { svg } = readShapes(spec.svg);
  const bounds = boundsOf(svg);
  if (!bounds) return;
  const isOn = ({ x, y }: Callout): boolean =>
    x >= bounds.x && x <= bounds.x + bounds.width && y >= bounds.y && y <= bounds.y + bounds.height;
  if (!spec.callouts.every(isOn)) return;
  const callouts = spec.callouts.toSorted((one, other) => one.y - other.y);
  const isLeft = ({ x }: Callout): boolean => x < bounds.x + bounds.width / 2;
  const tallest = Math.min(height, 150);
  const both = [callouts.filter(isLeft), callouts.filter((one) => !isLeft(one))];
  const led = withLeaders(svg, bounds, width > 300 ? both : [[], callouts], width, tallest);
  if (led) yield led;
  yield withKey(svg, bounds, spec.callouts, width, height);
}
