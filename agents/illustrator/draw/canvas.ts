import type { Points } from "../../../formats/units.js";
import { outline, widthOf, wrap } from "./font.js";
import { COLORS, LEADING, type Style } from "./theme.js";

export interface Area {
  x: Points;
  y: Points;
  width: Points;
  height: Points;
}

/** One printed line, with the room that its letters take. */
export interface Label extends Area {
  text: string;
  size: Points;
}

export interface Paint {
  fill?: string;
  stroke?: string;
  weight?: Points;
  dashed?: boolean;
}

export interface Line {
  text: string;
  style: Style;
}

export type Align = "left" | "center" | "right";

/** Keeps a caption off the last line. */
const FOOT: Points = 4;

export function linesOf(text: string, width: Points, style: Style): Line[] {
  return wrap(text, width, style).map((line) => ({ text: line, style }));
}

export function heightOf(lines: Line[]): Points {
  return lines.reduce((sum, line) => sum + line.style.size * LEADING, 0);
}

export function tallest(blocks: Line[][]): Points {
  return Math.max(0, ...blocks.map(heightOf));
}

export function widestLine(lines: Line[]): Points {
  return Math.max(0, ...lines.map((line) => widthOf(line.text, line.style)));
}

function attributes({ fill = "none", stroke, weight = 0.75, dashed }: Paint): string {
  const border = stroke ? ` stroke="${stroke}" stroke-width="${weight}"` : "";
  return `fill="${fill}"${border}${dashed ? ' stroke-dasharray="3 2"' : ""}`;
}

function overlap(one: Area, other: Area): boolean {
  const across = one.x < other.x + other.width + 1 && other.x < one.x + one.width + 1;
  return across && one.y < other.y + other.height && other.y < one.y + one.height;
}

/** A drawing in points, at its printed size. It knows where its text stands, so it can tell if it is legible. */
export class Canvas {
  readonly labels: Label[] = [];
  private readonly parts: string[] = [];
  /** Points along curves, which must keep clear of text. */
  private readonly traces: Area[] = [];
  private spilled = false;

  constructor(
    readonly width: Points,
    readonly height: Points,
  ) {}

  add(svg: string): void {
    this.parts.push(svg);
  }

  box({ x, y, width, height }: Area, paint: Paint, radius: Points = 3): void {
    this.add(`<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="${radius}" ${attributes(paint)}/>`);
  }

  circle(x: Points, y: Points, radius: Points, paint: Paint): void {
    this.add(`<circle cx="${x}" cy="${y}" r="${radius}" ${attributes(paint)}/>`);
  }

  path(commands: string, paint: Paint = { stroke: COLORS.rule }): void {
    this.add(`<path d="${commands}" ${attributes(paint)}/>`);
  }

  /** A start point, then three points for each cubic Bézier piece. */
  curve(points: [Points, Points][], paint: Paint): void {
    this.path(`M${points[0]}C${points.slice(1).join(" ")}`, paint);
    for (let first = 0; first + 3 < points.length; first += 3) {
      for (let t = 0; t <= 1; t += 0.02) {
        const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3];
        const along = (axis: 0 | 1): Points =>
          weights.reduce((sum, weight, at) => sum + weight * (points[first + at]?.[axis] ?? 0), 0);
        this.traces.push({ x: along(0), y: along(1), width: 0, height: 0 });
      }
    }
  }

  text(text: string, x: Points, middle: Points, style: Style, align: Align = "left"): void {
    if (!text) return;
    const width = widthOf(text, style);
    const left = x - width * { left: 0, center: 0.5, right: 1 }[align];
    this.labels.push({ text, size: style.size, x: left, y: middle - style.size / 2, width, height: style.size });
    this.add(outline(text, left, middle + style.size * 0.34, style, style.color));
  }

  /** Writes lines in the middle of an area's height. */
  write(lines: Line[], area: Area, align: Align = "center"): void {
    const x = area.x + area.width * { left: 0, center: 0.5, right: 1 }[align];
    let y = area.y + (area.height - heightOf(lines)) / 2;
    for (const { text, style } of lines) {
      this.spilled ||= widthOf(text, style) > area.width + 0.5;
      this.text(text, x, y + (style.size * LEADING) / 2, style, align);
      y += style.size * LEADING;
    }
  }

  /** No text leaves its box or the picture, or touches other text or a curve. */
  get legible(): boolean {
    const inside = ({ x, y, width, height }: Area): boolean =>
      x >= -0.5 && y >= -0.5 && x + width <= this.width + 0.5 && y + height <= this.height + 0.5;
    const clear = (label: Label, index: number): boolean =>
      ![...this.labels.slice(index + 1), ...this.traces].some((one) => overlap(label, one));
    return !this.spilled && this.labels.every(inside) && this.labels.every(clear);
  }

  get svg(): string {
    return `<svg xmlns="http://www.w3.org/2000/svg" width="${this.width}" height="${this.height + FOOT}">${this.parts.join("")}</svg>`;
  }
}
