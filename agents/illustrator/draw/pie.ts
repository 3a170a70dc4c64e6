import type { Points } from "../../../formats/units.js";
import type { Language } from "../../../support/message.js";
import { commonUnit, quantityOf, spellLike, withUnit } from "../quantity.js";
import { slicesOf, sumOf } from "../slices.js";
import type { SpecOf } from "../spec.js";
import { wordsOf } from "../words.js";
import { Canvas, heightOf, linesOf } from "./canvas.js";
import { plot } from "./echarts.js";
import { widest } from "./font.js";
import { BODY, COLORS, NARROW, NOTE, STRONG, shade } from "./theme.js";

/** A ring with a legend in the same order, so that it can be read without colour. */
export function* drawPie(spec: SpecOf<"pie">, width: Points, language: Language): Generator<Canvas> {
  const spelled = spec.parts.map((part) => part.value);
  const unit = commonUnit(spelled);
  if (unit === undefined || spelled.some((value) => (quantityOf(value)?.amount ?? 0) < 0)) return;
  const words = wordsOf(language);
  const slices = slicesOf(spec, language);
  const total = sumOf(slices);
  const percent = (unit || spec.unit) === "%";
  // Percentages that do not come to a hundred are not the parts of one whole.
  if (slices.length < 2 || (percent && Math.abs(total - 100) > 1.5)) return;
  const values = slices.map((slice) => withUnit(slice.value, spec.unit));
  const sum = percent ? "" : withUnit(spellLike(total, spelled), spec.unit);

  // In a narrow cell the ring stands above its legend.
  const isNarrow = width < NARROW;
  const ring = isNarrow ? 58 : Math.min(112, width * 0.3);
  const numbers = widest([...values, sum], STRONG) + (isNarrow ? 4 : 14);
  const shares = percent ? 0 : isNarrow ? 35 : 44;
  const left = isNarrow ? 0 : ring + (width > 300 ? 26 : 10);
  const room = Math.min(
    width - left - 13 - numbers - shares,
    Math.max(
      70,
      widest(
        slices.map((one) => one.label),
        BODY,
      ) + 1,
    ),
  );
  const labels = slices.map((slice) => linesOf(slice.label, room, BODY));
  const legend = labels.reduce((height, lines) => height + heightOf(lines) + 2, sum ? 17 : 0);
  const canvas = new Canvas(left + 13 + room + numbers + shares, isNarrow ? ring + 4 + legend : Math.max(ring, legend));
  const data = slices.map((slice, index) => ({
    value: slice.amount,
    itemStyle: { color: shade(index, slices.length) },
  }));
  const itemStyle = { borderColor: COLORS.white, borderWidth: 1 };
  plot(
    canvas,
    {
      x: isNarrow ? (canvas.width - ring) / 2 : 0,
      y: isNarrow ? 0 : (canvas.height - ring) / 2,
      width: ring,
      height: ring,
    },
    {
      series: [{ type: "pie", radius: ["52%", "99%"], label: { show: false }, itemStyle, data }],
    },
  );

  let y = (canvas.height - legend) / (isNarrow ? 1 : 2);
  for (const [index, slice] of slices.entries()) {
    const height = heightOf(labels[index] ?? []) + 2;
    const middle = y + height / 2;
    canvas.box({ x: left, y: middle - 4, width: 8, height: 8 }, { fill: shade(index, slices.length) }, 1);
    canvas.write(labels[index] ?? [], { x: left + 13, y, width: room, height }, "left");
    canvas.text(values[index] ?? "", canvas.width - shares, middle, percent ? STRONG : BODY, "right");
    if (!percent) canvas.text(`${((slice.amount / total) * 100).toFixed(1)}%`, canvas.width, middle, STRONG, "right");
    y += height;
  }
  if (sum) {
    canvas.path(`M${left} ${y + 2}H${canvas.width}`);
    canvas.text(words.total, left + 13, y + 10.5, { ...BODY, color: NOTE.color });
    canvas.text(sum, canvas.width - shares, y + 10.5, { ...STRONG, size: BODY.size }, "right");
  }
  yield canvas;
}
