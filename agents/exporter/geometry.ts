/** An affine map in the order of SVG and PDF: `a b c d e f`. */
export type Matrix = [number, number, number, number, number, number];

export interface Rectangle {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

/** The map that applies `inner` first. */
export function compose([a, b, c, d, e, f]: Matrix, inner: Matrix): Matrix {
  const [g, h, i, j, k, l] = inner;
  return [a * g + c * h, b * g + d * h, a * i + c * j, b * i + d * j, a * k + c * l + e, b * k + d * l + f];
}

export function translation(x: number, y: number): Matrix {
  return [1, 0, 0, 1, x, y];
}

export function apply([a, b, c, d, e, f]: Matrix, x: number, y: number): [number, number] {
  return [a * x + c * y + e, b * x + d * y + f];
}

function step(name: string, values: number[]): Matrix {
  const [first = 0, second, third = 0] = values;
  if (name === "matrix" && values.length === 6) return values as Matrix;
  if (name === "translate") return translation(first, second ?? 0);
  if (name === "scale") return [first, 0, 0, second ?? first, 0, 0];
  if (name !== "rotate") return IDENTITY;
  const [cos, sin] = [Math.cos((first * Math.PI) / 180), Math.sin((first * Math.PI) / 180)];
  return compose([cos, sin, -sin, cos, second ?? 0, third], translation(-(second ?? 0), -third));
}

export function parseTransform(transform: string | undefined): Matrix {
  let matrix = IDENTITY;
  for (const [, name = "", values = ""] of transform?.matchAll(/(\w+)\(([^)]*)\)/g) ?? []) {
    matrix = compose(
      matrix,
      step(
        name,
        values
          .trim()
          .split(/[\s,]+/)
          .map(Number),
      ),
    );
  }
  return matrix;
}

/** The upright rectangle around a mapped one. */
export function boundsOf(matrix: Matrix, { left, top, right, bottom }: Rectangle): Rectangle {
  const [a, b, c, d, e, f] = matrix;
  return {
    left: Math.min(a * left, a * right) + Math.min(c * top, c * bottom) + e,
    top: Math.min(b * left, b * right) + Math.min(d * top, d * bottom) + f,
    right: Math.max(a * left, a * right) + Math.max(c * top, c * bottom) + e,
    bottom: Math.max(b * left, b * right) + Math.max(d * top, d * bottom) + f,
  };
}

export function overlap(a: Rectangle, b: Rectangle): Rectangle {
  const [left, top] = [Math.max(a.left, b.left), Math.max(a.top, b.top)];
  return {
    left,
    top,
    right: Math.max(left, Math.min(a.right, b.right)),
    bottom: Math.max(top, Math.min(a.bottom, b.bottom)),
  };
}

export function areaOf({ left, top, right, bottom }: Rectangle): number {
  return (right - left) * (bottom - top);
}
