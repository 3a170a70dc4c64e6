import type { Points } from "../../../formats/units.js";
import type { SpecOf } from "../spec.js";
import { Canvas, linesOf, tallest } from "./canvas.js";
import { widest } from "./font.js";
import { BODY, COLORS, INVERSE, NOTE, STRONG } from "./theme.js";

/** Products side by side, with the applicant's set off. */
export function* drawComparison({ ours, products, rows }: SpecOf<"comparison">, width: Points): Generator<Canvas> {
  if (rows.some((row) => row.cells.length !== products.length)) return;
  const left = Math.min(
    width * 0.28,
    widest(
      rows.map((row) => row.label),
      BODY,
    ) + 16,
  );
  const each = (width - left - 1) / products.length;
  const own = products.indexOf(ours);
  const texts = [
    [[], ...products.map((name, index) => linesOf(name, each - 8, index === own ? INVERSE : STRONG))],
    ...rows.map((row) => [
      linesOf(row.label, left - 8, { ...BODY, color: NOTE.color }),
      ...row.cells.map((cell, index) => linesOf(cell, each - 8, index === own ? { ...STRONG, size: BODY.size } : BODY)),
    ]),
  ];
  const heights = texts.map((cells) => tallest(cells) + 7);
  const canvas = new Canvas(
    width,
    heights.reduce((sum, height) => sum + height, 1),
  );
  if (own >= 0) {
    canvas.box({ x: left + own * each, y: 0, width: each, height: canvas.height - 1 }, { fill: COLORS.pale }, 0);
    canvas.box({ x: left + own * each, y: 0, width: each, height: heights[0] ?? 0 }, { fill: COLORS.navy }, 0);
  }
  let y = 0;
  for (const [index, [label = [], ...cells]] of texts.entries()) {
    const height = heights[index] ?? 0;
    canvas.write(label, { x: 4, y, width: left - 8, height }, "left");
    for (const [at, lines] of cells.entries())
      canvas.write(lines, { x: left + at * each + 4, y, width: each - 8, height });
    y += height;
    canvas.path(`M0 ${y}H${width}`, { stroke: index === 0 ? COLORS.navy : COLORS.rule });
  }
  yield canvas;
}
