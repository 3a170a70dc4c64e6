import type { Pixels } from "../../../formats/units.js";
import type { XmlElement } from "../../../formats/xml.js";
import type { Mark } from "./scene.js";

const PLAIN: Record<string, Set<string>> = {
  line: new Set(["x1", "y1", "x2", "y2", "stroke", "stroke-width", "stroke-dasharray", "stroke-linecap"]),
  circle: new Set(["cx", "cy", "r", "fill"]),
  rect: new Set(["x", "y", "width", "height", "fill", "stroke", "stroke-width"]),
};

const CAPS: Record<string, number> = { butt: 0, round: 1, square: 2 };
/** How far from its end, in radii, a Bézier curve for a quarter circle has its handle. */
const HANDLE = 0.5523;

export const rounded = (value: number): number => Math.round(value * 100) / 100 || 0;

/** `#rrggbb` as a PDF's three operands. */
export function operandsOf(color: string | undefined): string | undefined {
  if (!color || !/^#[\da-f]{6}$/i.test(color)) return undefined;
  return [1, 3, 5].map((at) => (Number.parseInt(color.slice(at, at + 2), 16) / 255).toFixed(4)).join(" ");
}

function circle(x: Pixels, y: Pixels, radius: Pixels): string {
  const at = (across: number, down: number): string => `${rounded(x + across * radius)} ${rounded(y + down * radius)}`;
  const quarter = (dx: number, dy: number): string =>
    `${at(dx - dy * HANDLE, dy + dx * HANDLE)} ${at(dx * HANDLE - dy, dy * HANDLE + dx)} ${at(-dy, dx)} c`;
  return `${at(1, 0)} m ${quarter(1, 0)} ${quarter(0, 1)} ${quarter(-1, 0)} ${quarter(0, -1)}`;
}

/** Empty for a solid line, and undefined for dashes that a PDF would not take as they stand. */
function dashesOf(shape: XmlElement): string | undefined {
  const [pattern, cap] = [shape.get("stroke-dasharray"), CAPS[shape.get("stroke-linecap") ?? "butt"]];
  const lengths = pattern?.split(/[\s,]+/).map((length) => rounded(Number(length)));
  if (cap === undefined || lengths?.some((length) => length <= 0)) return undefined;
  return (lengths ? `[${lengths.join(" ")}] 0 d ` : "") + (cap ? `${cap} J ` : "");
}

function pathOf(shape: XmlElement, fill: string, pen: string): string {
  const values = (...names: string[]): string => names.map((name) => rounded(shape.number(name))).join(" ");
  if (shape.name === "line") return pen && `${pen}${values("x1", "y1")} m ${values("x2", "y2")} l S`;
  if (shape.name === "circle")
    return fill && `${fill} rg ${circle(shape.number("cx"), shape.number("cy"), shape.number("r"))} f`;
  if (shape.number("width") <= 0 || shape.number("height") <= 0 || !(fill || pen)) return "";
  return `${pen}${fill && `${fill} rg `}${values("x", "y", "width", "height")} re ${fill ? (pen ? "B" : "f") : "S"}`;
}

/** The operators for a line, a dot or a rectangle, which nearly all of a form's shapes are. Undefined for any other. */
export function plainShape({ element: shape, matrix, opacity }: Mark): string | undefined {
  const allowed = PLAIN[shape.name];
  if (!allowed || opacity !== 1 || Object.keys(shape.attributes).some((name) => !allowed.has(name))) return undefined;
  const [fill, stroke] = [shape.get("fill") ?? "#000000", shape.get("stroke") ?? "none"].map((color) =>
    color === "none" ? "" : operandsOf(color),
  );
  const dashes = dashesOf(shape);
  if (fill === undefined || stroke === undefined || dashes === undefined) return undefined;
  const width = shape.number("stroke-width", 1);
  const path = pathOf(shape, fill, stroke && width > 0 ? `${stroke} RG ${rounded(width)} w ` : "");
  const move = matrix.join() === "1,0,0,1,0,0" ? "" : `${matrix.map((value) => value.toFixed(5)).join(" ")} cm `;
  return path && (move || dashes) ? `q ${move}${dashes}${path} Q` : path;
}
