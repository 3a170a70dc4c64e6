import type { Mark } from "./scene.js";

const PLAIN: Record<string, Set<string>> = {
  line: new Set(["x1", "y1", "x2", "y2", "stroke", "stroke-width"]),
  rect: new Set(["x", "y", "width", "height", "fill", "stroke", "stroke-width"]),
};

export const rounded = (value: number): number => Math.round(value * 100) / 100 || 0;

/** `#rrggbb` as a PDF's three operands. */
export function operandsOf(color: string | undefined): string | undefined {
  if (!color || !/^#[\da-f]{6}$/i.test(color)) return undefined;
  return [1, 3, 5].map((at) => (Number.parseInt(color.slice(at, at + 2), 16) / 255).toFixed(4)).join(" ");
}

/** The operators for a solid line or rectangle, which nearly all of a form's shapes are. Undefined for any other. */
export function plainShape({ element: shape, matrix, opacity }: Mark): string | undefined {
  const allowed = PLAIN[shape.name];
  if (!allowed || opacity !== 1 || Object.keys(shape.attributes).some((name) => !allowed.has(name))) return undefined;
  const [fill, stroke] = [shape.get("fill") ?? "#000000", shape.get("stroke") ?? "none"].map((color) =>
    color === "none" ? "" : operandsOf(color),
  );
  if (fill === undefined || stroke === undefined) return undefined;
  const values = (...names: string[]): string => names.map((name) => rounded(shape.number(name))).join(" ");
  const width = shape.number("stroke-width", 1);
  const pen = stroke && width > 0 ? `${stroke} RG ${rounded(width)} w ` : "";
  const path =
    shape.name === "line"
      ? pen && `${pen}${values("x1", "y1")} m ${values("x2", "y2")} l S`
      : shape.number("width") > 0 && shape.number("height") > 0 && (fill || pen)
        ? `${pen}${fill && `${fill} rg `}${values("x", "y", "width", "height")} re ${fill ? (pen ? "B" : "f") : "S"}`
        : "";
  const moved = matrix.join() !== "1,0,0,1,0,0";
  return moved && path ? `q ${matrix.map((value) => value.toFixed(5)).join(" ")} cm ${path} Q` : path;
}
