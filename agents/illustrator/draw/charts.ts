import type { EChartsOption } from "echarts";
import type { Points } from "../../../formats/units.js";
import { squeeze } from "../../../support/text.js";
import { commonUnit, quantityOf } from "../quantity.js";
import type { Series, SpecOf } from "../spec.js";
import { type Area, Canvas, heightOf, linesOf } from "./canvas.js";
import { plot } from "./echarts.js";
import { widest, widthOf, wrap } from "./font.js";
import { BODY, COLORS, NOTE, SERIES_COLORS, STRONG } from "./theme.js";

type Shape = "columns" | "line" | "rows";

type Chart = SpecOf<"bar" | "line">;

const LEGEND: Points = 16;
const GAP: Points = 18;
const LOWEST: Points = 70;
const TALL: Points = 145;
const LINE: Points = 11;

/** Series share a scale only where they share a unit. Undefined if one series mixes units. */
function panelsOf({ categories, series }: Chart): Series[][] | undefined {
  const panels = new Map<string, Series[]>();
  for (const one of series) {
    const unit = commonUnit(one.values);
    if (unit === undefined || one.values.length !== categories.length) return undefined;
    // With no unit at all, nothing says that two series measure the same thing.
    const key = squeeze(one.unit) + unit || one.name;
    panels.set(key, [...(panels.get(key) ?? []), one]);
  }
  return [...panels.values()];
}

function colorOf(index: number, panel: Series[]): string {
  return panel.length === 1 ? COLORS.blue : (SERIES_COLORS[index] ?? COLORS.blue);
}

function drawLegend(canvas: Canvas, area: Area, panel: Series[]): void {
  let x = area.x;
  for (const [index, { name }] of panel.entries()) {
    if (panel.length > 1) canvas.box({ x, y: area.y + 2, width: 8, height: 8 }, { fill: colorOf(index, panel) }, 1);
    x += panel.length > 1 ? 11 : 0;
    canvas.text(name, x, area.y + 6, STRONG);
    x += widthOf(name, STRONG) + 7;
  }
  if (panel[0]?.unit) canvas.text(`(${panel[0].unit})`, x - 3, area.y + 6, NOTE);
}

function optionFor(shape: Shape, { categories, highlight }: Chart, panel: Series[], area: Area): EChartsOption {
  const rows = shape === "rows";
  const amounts = panel.flatMap((one) => one.values.map((value) => quantityOf(value)?.amount ?? 0));
  const [least, most] = [Math.min(0, ...amounts), Math.max(0, ...amounts)];
  const room = rows ? Math.min(area.width * 0.4, widest(categories, BODY) + 1) : area.width / categories.length - 4;
  const names = categories.map((name) => wrap(name, room, BODY));
  const value = rows
    ? widest(
        panel.flatMap((one) => one.values),
        BODY,
      ) + 8
    : 14;
  const below = least < 0 ? value : 0;
  // Every value is printed at its mark, so there is no value axis to read. It still starts at zero.
  const scale = { type: "value", show: false, min: least, max: most } as const;
  const axis = {
    type: "category",
    data: names.map((lines) => lines.join("\n")),
    inverse: rows,
    axisTick: { show: false },
    axisLine: { lineStyle: { color: COLORS.muted, width: 0.6 } },
    axisLabel: { interval: 0, fontSize: BODY.size, lineHeight: LINE, color: COLORS.ink, margin: 5 + below },
  } as const;
  const foot = Math.max(...names.map((lines) => lines.length)) * LINE + 6 + below;
  const margins = rows
    ? { left: room + 6 + below, right: value, top: 0, bottom: 0 }
    : { left: 0, right: 0, top: value + 3, bottom: foot };
  return {
    grid: { ...margins, outerBoundsMode: "none" },
    xAxis: rows ? scale : axis,
    yAxis: rows ? axis : scale,
    series: panel.map((one, index) => ({
      ...(shape === "line"
        ? { type: "line", symbol: "circle", symbolSize: 6, clip: false, lineStyle: { width: 1.6 } }
        : { type: "bar", barMaxWidth: rows ? 14 : 38, barGap: "8%", barCategoryGap: "22%" }),
      color: colorOf(index, panel),
      data: one.values.map((text, at) => {
        const isMain = panel.length === 1 && categories[at] === highlight;
        const amount = quantityOf(text)?.amount;
        const sides = rows ? (["left", "right"] as const) : (["bottom", "top"] as const);
        const position = sides[(amount ?? 0) < 0 ? 0 : 1];
        const label = {
          show: true,
          position,
          distance: 3,
          fontSize: BODY.size,
          fontWeight: isMain ? ("bold" as const) : undefined,
          color: COLORS.ink,
          formatter: (): string => text,
        };
        return { value: amount ?? "-", label, ...(isMain && { itemStyle: { color: COLORS.accent } }) };
      }),
    })),
  };
}

function layOut(shape: Shape, chart: Chart, panels: Series[][], width: Points, stacked: boolean, tall: Points): Canvas {
  const { categories } = chart;
  const note = linesOf(chart.note ?? "", width - 12, STRONG);
  const foot = note.length > 0 ? heightOf(note) + 11 : 0;
  const weights = panels.map((panel) => (shape === "columns" ? panel.length + 0.6 : 1));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const lines = Math.max(...categories.map((name) => wrap(name, (width / panels.length) * 0.4, BODY).length));
  const row = Math.max(lines * LINE + 6, ...panels.map((panel) => panel.length * 14 + 6));
  const height =
    LEGEND + (shape === "rows" ? categories.length * row : stacked ? 78 : Math.max(LOWEST, tall - LEGEND - foot));
  const canvas = new Canvas(width, (stacked ? height * panels.length : height) + foot);
  const band = { x: 0, y: canvas.height - foot + 4, width, height: foot - 4 };
  if (foot) canvas.box(band, { fill: COLORS.pale });
  canvas.write(note, band);
  let x = 0;
  for (const [index, panel] of panels.entries()) {
    const share = ((width - GAP * (panels.length - 1)) * (weights[index] ?? 1)) / total;
    const area = stacked ? { x: 0, y: index * height, width, height } : { x, y: 0, width: share, height };
    const inner = { ...area, y: area.y + LEGEND, height: height - LEGEND };
    drawLegend(canvas, area, panel);
    plot(canvas, inner, optionFor(shape, chart, panel, inner));
    x += share + GAP;
  }
  return canvas;
}

export function* drawChart(spec: Chart, width: Points, cellHeight?: Points): Generator<Canvas> {
  const panels = panelsOf(spec);
  if (!panels) return;
  const { categories, series } = spec;
  // Rows suit names, and a few bars take less height that way. Time runs from left to right.
  const named = series.length === 1 && !categories.every((name) => /\d/.test(name));
  // Lines that share a panel run through each other's labels, so columns are tried first there.
  const lone = panels.every((panel) => panel.length === 1);
  const overTime: Shape[] = lone ? ["line", "columns", "rows"] : ["columns", "line", "rows"];
  const shapes: Shape[] = spec.kind === "line" ? overTime : named ? ["rows", "columns"] : ["columns", "rows"];
  const tall = Math.min(cellHeight ?? TALL - (spec.note ? 0 : 17), TALL);
  const snug = Math.min(width, Math.max(340, categories.length * series.length * 48));
  for (const shape of shapes) {
    for (const size of new Set([snug, width])) yield layOut(shape, spec, panels, size, false, tall);
    if (panels.length > 1) yield layOut(shape, spec, panels, width, true, tall);
  }
}
