import { renderAsync } from "@resvg/resvg-js";
import type { Viz } from "@viz-js/viz";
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
import { iconsLike, isIcon } from "./icons.js";
import { drawOrganisation } from "./organisation.js";
import { drawPie } from "./pie.js";
import { drawSchematic, schematicFaults } from "./schematic.js";
import { readShapes } from "./shapes.js";
import { drawSketch } from "./sketch.js";
import { drawTimeline } from "./timeline.js";

/**
 * `letters`: the font lacks some. `data`: the values do not make this kind of figure. `room`: the text does not fit.
 * `icon`, `parts` and `shapes`: those of a schematic or sketch are unsound.
 */
export type Refusal = "letters" | "data" | "room" | "icon" | "parts" | "shapes";

export interface Refused {
  refusal: Refusal;
  /** The letters, names or tags at fault. */
  culprits: string[];
}

export interface Room {
  width: Points;
  height: Points;
  /** The height of the cell. A taller figure makes the cell grow. */
  wanted?: Points;
}

/** The first layout that is legible in the room. Text is never shrunk or cut to make one fit. */
export type LayOut = (spec: DrawnSpec, room: Room, language: Language) => Canvas | Refused;

/** 216 pixels to the inch. */
const PIXELS_PER_POINT = 3;
const LEAST_SKETCH: Points = 100;

/** Each kind offers layouts from the most to the least compact, and none where its data is unsound. */
function layoutsOf(spec: DrawnSpec, room: Room, language: Language, viz?: Viz): Iterable<Canvas> {
  const { width, wanted } = room;
  switch (spec.kind) {
    case "bar":
    case "line":
      return drawChart(spec, width, wanted);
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
      if (!viz) throw new Error("Graphviz was not loaded for this diagram");
      return drawDiagram(spec, viz);
    case "schematic":
      return drawSchematic(spec, width);
    case "sketch":
      return drawSketch(spec, width, Math.max(wanted ?? room.height, LEAST_SKETCH));
    case "comparison":
      return drawComparison(spec, width);
  }
}

function unknownIcons(spec: DrawnSpec): string[] {
  const entries = Object.values(spec).flat() as { icon?: string }[];
  const names = entries.flatMap((entry) => (entry?.icon && !isIcon(entry.icon) ? [entry.icon] : []));
  return [...new Set(names)].map((name) => [name, iconsLike(name).join(" | ")].filter(Boolean).join(" → "));
}

function faultIn(spec: DrawnSpec): Refused | undefined {
  const faults: Refused[] = [
    { refusal: "letters", culprits: [...new Set(specText(spec))].filter((one) => one !== "\n" && !canPrint(one)) },
    { refusal: "icon", culprits: unknownIcons(spec) },
    { refusal: "parts", culprits: spec.kind === "schematic" ? schematicFaults(spec) : [] },
    { refusal: "shapes", culprits: spec.kind === "sketch" ? readShapes(spec.svg).refused : [] },
  ];
  return faults.find(({ culprits }) => culprits.length > 0);
}

let graphviz: Promise<Viz> | undefined;

/**
 * Only loading has to be waited for, so a reply's check can lay its figures out as it reads them. With `only`, it is
 * ready for just that kind.
 */
export async function loadLayOut(only?: DrawnSpec["kind"]): Promise<LayOut> {
  if (!only || only === "diagram") graphviz ??= import("@viz-js/viz").then(({ instance }) => instance());
  const viz = await graphviz;
  return (spec, room, language) => {
    const respelled = mapSpecText({ ...spec, title: "" }, printable);
    const fault = faultIn(respelled);
    if (fault) return fault;
    let refusal: Refusal = "data";
    let lowest: Canvas | undefined;
    for (const canvas of layoutsOf(respelled, room, language, viz)) {
      refusal = "room";
      if (!canvas.legible || canvas.width > room.width + 0.5 || canvas.height > room.height) continue;
      if (canvas.height <= (room.wanted ?? room.height)) return canvas;
      if (!lowest || canvas.height < lowest.height) lowest = canvas;
    }
    return lowest ?? { refusal, culprits: [] };
  };
}

export async function rasterise(canvas: Canvas): Promise<Image> {
  const fitTo = { mode: "zoom", value: PIXELS_PER_POINT } as const;
  const picture = await renderAsync(canvas.svg, { background: "white", fitTo, font: { loadSystemFonts: false } });
  const { width, height } = picture;
  // Without an alpha channel the file is half the size, and goes into a PDF without being decoded.
  const opaque = sharp(picture.pixels, { raw: { width, height, channels: 4 } }).removeAlpha();
  return { bytes: new Uint8Array(await opaque.png().toBuffer()), type: "png", width, height };
}
