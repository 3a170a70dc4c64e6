import type { Points } from "../../../formats/units.js";
import type { Language } from "../../../support/message.js";
import { type Period, periodBetween } from "../period.js";
import type { SpecOf } from "../spec.js";
import { wordsOf } from "../words.js";
import { Canvas, linesOf, tallest, widestLine } from "./canvas.js";
import { widest } from "./font.js";
import { BODY, COLORS, INVERSE, NARROW, NOTE } from "./theme.js";

const BAND: Points = 14;

/** The finest columns whose names fit: months, quarters, halves or years. */
function scaleFor(whole: Period, width: Points, language: Language): { months: number; names: string[] } {
  if (whole.counted) {
    const step =
      [1, 3, 6].find((months) => (width * months) / (whole.end - whole.start) >= (months > 1 ? 38 : 22)) ?? 12;
    return {
      months: step,
      names: Array.from({ length: Math.ceil(whole.end / step) }, (_, index) =>
        step > 1 ? `M${index * step + 1}-${(index + 1) * step}` : `M${index + 1}`,
      ),
    };
  }
  const { months, quarters, halves } = wordsOf(language);
  const scales = [months, quarters, halves].map((names) => ({ months: 12 / names.length, names }));
  const fits = (scale: { months: number; names: string[] }): boolean =>
    width / (Math.ceil(whole.end / scale.months) - Math.floor(whole.start / scale.months)) >=
    widest(scale.names, NOTE) + 2;
  return scales.find(fits) ?? { months: 12, names: [] };
}

export function* drawGantt({ tasks }: SpecOf<"gantt">, width: Points, language: Language): Generator<Canvas> {
  const periods = tasks.flatMap((task) => periodBetween(task.start, task.end) ?? []);
  const { dated = false, counted } = periods[0] ?? {};
  if (periods.length < tasks.length || periods.some((one) => one.dated !== dated || one.counted !== counted)) return;
  const whole = {
    start: Math.min(...periods.map((one) => one.start)),
    end: Math.max(...periods.map((one) => one.end)),
    dated,
    counted,
  };
  const left = Math.min(
    width * (tasks.some(({ note }) => note) ? 0.3 : 0.38),
    widest(
      tasks.map((task) => task.label),
      BODY,
    ) + 14,
  );
  const notes = tasks.map(({ note = "" }) => linesOf(note, width * 0.24, NOTE));
  const right = widestLine(notes.flat()) && widestLine(notes.flat()) + 8;
  const scale = scaleFor(whole, width - left - right, language);
  const start = Math.floor(whole.start / scale.months) * scale.months;
  const end = Math.ceil(whole.end / scale.months) * scale.months;
  const xOf = (month: number): Points => left + ((month - start) / (end - start)) * (width - left - right - 0.5);
  const labels = tasks.map((task) => linesOf(task.label, left - 12, BODY));
  const rows = labels.map(
    (lines, index) => tallest([lines, notes[index] ?? []]) + (tasks.length > 8 || width < NARROW ? 3 : 6),
  );
  const top = (dated ? BAND : 0) + (scale.names.length > 0 ? BAND : 0);
  const canvas = new Canvas(width, top + rows.reduce((sum, row) => sum + row, 0) + 1);

  for (let year = Math.floor(start / 12); dated && year * 12 < end; year++) {
    const [from, to] = [xOf(Math.max(start, year * 12)), xOf(Math.min(end, year * 12 + 12))];
    canvas.box({ x: from, y: 0, width: to - from - 0.5, height: BAND }, { fill: COLORS.navy }, 0);
    const name = to - from > 24 ? String(year) : `'${String(year).slice(2)}`;
    canvas.text(name, (from + to) / 2, BAND / 2, { ...INVERSE, size: NOTE.size }, "center");
  }
  if (scale.names.length > 0)
    canvas.box({ x: left, y: top - BAND, width: width - left - right, height: BAND }, { fill: COLORS.pale }, 0);
  for (let month = start; month <= end; month += scale.months) {
    canvas.path(`M${xOf(month)} ${top}V${canvas.height - 1}`, { stroke: COLORS.rule, weight: 0.4 });
    const name = month < end ? scale.names[(month / scale.months) % scale.names.length] : undefined;
    canvas.text(name ?? "", xOf(month + scale.months / 2), top - BAND / 2, NOTE, "center");
  }
  let y = top;
  canvas.path(`M0 ${y}H${width}`);
  for (const [index, period] of periods.entries()) {
    const height = rows[index] ?? 0;
    const length = Math.max(3, xOf(period.end) - xOf(period.start) - 2);
    canvas.write(labels[index] ?? [], { x: 4, y, width: left - 12, height }, "left");
    const fill = tasks[index]?.main ? COLORS.accent : COLORS.blue;
    canvas.box({ x: xOf(period.start) + 1, y: y + height / 2 - 4.5, width: length, height: 9 }, { fill }, 2);
    canvas.write(notes[index] ?? [], { x: width - right + 7, y, width: right - 7, height }, "left");
    y += height;
    canvas.path(`M0 ${y}H${width}`, { stroke: COLORS.rule, weight: 0.4 });
  }
  yield canvas;
}
