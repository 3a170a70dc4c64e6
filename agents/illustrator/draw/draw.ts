import { renderAsync } from "@resvg/resvg-js";
import sharp from "sharp";
import type { Image } from "../../../formats/model.js";
import type { Points } from "../../../formats/units.js";
import type { Language } from "../../../support/message.js";
import { type DrawnSpec, mapSpecText, specText } from "../spec.js";
import type { Canvas } from "./canvas.js";
import { drawMarket, drawPoints, drawProcess, drawStats } from "./cards.js";
import { drawChart } from "./charts.js";
import { drawComparison } from "./comparison.js";
import { drawDiagram } from "./diagram.js";
import { canPrint, printable } from "./font.js";
import { drawGantt } from "./gantt.js";
import { drawOrganisation } from "./organisation.js";
import { drawPie } from "./pie.js";
import { drawTimeline } from "./timeline.js";

/** `letters`: the font lacks some. `data`: the values do not make this kind of figure. `room`: the text does not fit. */
export type Refusal = "letters" | "data" | "room";

export interface Room {
  width: Points;
  height: Points;
}

/** 216 pixels to the inch. */
const PIXELS_PER_POINT = 3;

/** Each kind offers layouts from the most to the least compact, and none where its data is unsound. */
function layoutsOf(spec: DrawnSpec, width: Points, language: Language): Iterable<Canvas> | AsyncIterable<Canvas> {
  switch (spec.kind) {
    case "bar":
    case "line":
      return drawChart(spec, width);
    case "pie":
      return drawPie(spec, width, language);
    case "market":
      return drawMarket({ ...spec, kind: spec.kind }, width);
    case "stats":
      return drawStats({ ...spec, kind: spec.kind }, width);
    case "points":
      return drawPoints({ ...spec, kind: spec.kind }, width);
    case "process":
      return drawProcess({ ...spec, kind: spec.kind }, width);
    case "gantt":
      return drawGantt(spec, width, language);
    case "timeline":
      return drawTimeline(spec, width);
    case "organisation":
      return drawOrganisation(spec, width, language);
    case "diagram":
      return drawDiagram(spec);
    case "comparison":
      return drawComparison(spec, width);
  }
}

/** The first layout that is legible in the room. Text is never shrunk or cut to make one fit. */
export async function layOut(spec: DrawnSpec, room: Room, language: Language): Promise<Canvas | Refusal> {
  const respelled = mapSpecText({ ...spec, title: "" }, printable);
  if (!specText(respelled).split("\n").every(canPrint)) return "letters";
  let refusal: Refusal = "data";
  for await (const canvas of layoutsOf(respelled, room.width, language)) {
    if (canvas.legible && canvas.width <= room.width + 0.5 && canvas.height <= room.height) return canvas;
    refusal = "room";
  }
  return refusal;
}

export async function rasterise(canvas: Canvas): Promise<Image> {
  const fitTo = { mode: "zoom", value: PIXELS_PER_POINT } as const;
  const picture = await renderAsync(canvas.svg, { background: "white", fitTo, font: { loadSystemFonts: false } });
  const { width, height } = picture;
  // Without an alpha channel the file is half the size, and goes into a PDF without being decoded.
  const opaque = sharp(picture.pixels, { raw: { width, height, channels: 4 } }).removeAlpha();
  return { bytes: new Uint8Array(await opaque.png().toBuffer()), type: "png", width, height };
}
