import type * as ECharts from "echarts";
import { requireVendored } from "../../../support/vendored.js";
import type { Area, Canvas } from "./canvas.js";
import { widthOf } from "./font.js";
import { COLORS, SMALLEST } from "./theme.js";

let library: typeof ECharts | undefined;

function load(): typeof ECharts {
  // The one-file edition of the common charts. The whole package is 90 times its size.
  const loaded = requireVendored<typeof ECharts>("echarts/dist/echarts.common.min.js");
  loaded.setPlatformAPI({ measureText: (text, font) => ({ width: widthOf(text, faceOf(font)) }) });
  return loaded;
}

function faceOf(font = ""): { size: number; bold: boolean } {
  return { size: Number(/([\d.]+)px/.exec(font)?.[1] ?? SMALLEST), bold: font.includes("bold") };
}

/** Draws a chart into an area. ECharts places the labels and the canvas prints them, so that they are checked too. */
export function plot(canvas: Canvas, area: Area, option: ECharts.EChartsOption): void {
  library ??= load();
  const chart = library.init(null, null, { renderer: "svg", ssr: true, width: area.width, height: area.height });
  try {
    chart.setOption({ animation: false, ...option });
    const shapes = chart
      .renderToSVGString()
      .replace(/<text[\s\S]*?<\/text>|<style[\s\S]*?<\/style>|<\/?svg[^>]*>/g, "");
    canvas.add(`<g transform="translate(${area.x} ${area.y})">${shapes}</g>`);
    for (const element of chart.getZr().storage.getDisplayList()) {
      if (element.type !== "tspan" || element.invisible) continue;
      const { text = "", font, fill = COLORS.ink } = element.style as { text?: string; font?: string; fill?: string };
      const box = element.getBoundingRect().clone();
      if (element.transform) box.applyTransform(element.transform);
      const [x, y] = [area.x + box.x + box.width / 2, area.y + box.y + box.height / 2];
      // A line that passes a label is hidden behind it.
      canvas.box(
        { x: x - box.width / 2, y: y - SMALLEST / 2, width: box.width, height: SMALLEST },
        { fill: COLORS.white },
        2,
      );
      canvas.text(text, x, y, { ...faceOf(font), color: fill }, "center");
    }
  } finally {
    chart.dispose();
  }
}
