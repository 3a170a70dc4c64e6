import type { Points } from "../../formats/units.js";
import type { Analysis, Field } from "../analyzer/analysis.js";
import type { Room } from "./draw/draw.js";

const WIDEST: Points = 460;
/** Of the text area's height. A writer's figure may be taller than one that nobody asked for. */
const HEIGHT_SHARES = { derived: 0.27, requested: 0.45 };
const CELL_MARGIN: Points = 14;
/** A cell that is lower than this grows to hold its figure. */
const LEAST_CELL: Points = 210;

export type Asker = keyof typeof HEIGHT_SHARES;

/** The room that a field gives a figure. `width` is for a field that has none of its own. */
export function roomIn(field: Field | undefined, { page }: Analysis, by: Asker, width: Points = page.width): Room {
  const height = Math.max(page.height, page.width) * HEIGHT_SHARES[by];
  if (field?.kind !== "image") {
    return { width: Math.floor(Math.min(field?.kind === "section" ? field.width : width, WIDEST)), height };
  }
  const wanted = field.height - CELL_MARGIN;
  const isWide = field.width > page.width * 0.6;
  return {
    width: Math.floor(Math.min(field.width - CELL_MARGIN, WIDEST)),
    height: Math.max(wanted, isWide ? height : LEAST_CELL),
    wanted: field.height > 0 ? wanted : undefined,
  };
}
