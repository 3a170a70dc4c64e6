import { emsOf } from "../../support/text.js";
import { fromHwpUnit, type HwpUnit, toHwpUnit } from "../units.js";
import type { XmlElement } from "../xml.js";
import type { HwpxStyles } from "./styles.js";
import { isObject, mainCharacterStyle, syntax } from "./syntax.js";

/** Lines break between words, so they are never quite full. */
const LINE_FILL = 0.92;
const ONE_LINE = 16;
const BREATHING_ROOM: HwpUnit = 350;

const heightOf = (cell: XmlElement): HwpUnit => cell.child("hp:cellSz")?.number("height") ?? 0;
const spanOf = (cell: XmlElement): number => cell.child("hp:cellSpan")?.number("rowSpan") || 1;

export function marginsOf(cell: XmlElement): XmlElement | undefined {
  return cell.get("hasMargin") === "1" ? cell.child("hp:cellMargin") : cell.closest("hp:tbl")?.child("hp:inMargin");
}

function contentHeight(cell: XmlElement, styles: HwpxStyles): HwpUnit {
  const margins = marginsOf(cell);
  const margin = (a: string, b: string): HwpUnit => (margins?.number(a) ?? 0) + (margins?.number(b) ?? 0);
  const width = fromHwpUnit((cell.child("hp:cellSz")?.number("width") ?? 0) - margin("left", "right"));
  let [height, lastGap] = [0, 0];
  for (const paragraph of cell.child("hp:subList")?.elements("hp:p") ?? []) {
    const pieces = syntax.pieces(paragraph);
    const { size } = styles.textStyle(mainCharacterStyle(paragraph));
    const { leading, inset, spacing } = styles.paragraphMetrics(paragraph.get("paraPrIDRef"));
    const room = Math.max(size, width - inset);
    const linesOf = (line: string): number =>
      emsOf(line) * size <= room ? 1 : Math.ceil((emsOf(line) * size) / (room * LINE_FILL));
    const lines = pieces
      .map(({ text }) => text)
      .join("")
      .split("\n")
      .reduce((sum, line) => sum + linesOf(line), 0);
    const inline = pieces.filter(({ node }) => isObject(node) && node.child("hp:pos")?.get("treatAsChar") === "1");
    const objects = Math.max(
      0,
      ...inline.map(({ node }) => fromHwpUnit(node.child("hp:sz")?.number("height") ?? 0) - size),
    );
    height += lines * size * leading + objects + spacing;
    lastGap = size * (leading - 1);
  }
  return toHwpUnit(height - lastGap) + margin("top", "bottom");
}

/**
 * Raises the stored height of each row whose cells have gained more text than it holds. Hancom Office treats that
 * height as a minimum and would grow the row itself, but other readers squeeze the text into it.
 */
export class RowHeights {
  /** The estimate for each cell before its first edit. The form's own text fits, however large it is estimated. */
  private readonly before = new Map<XmlElement, HwpUnit>();

  constructor(private readonly styles: HwpxStyles) {}

  /** Call it before changing anything in or at `node`. */
  watch(node: XmlElement): void {
    for (let cell = node.name === "hp:tc" ? node : node.closest("hp:tc"); cell; cell = cell.closest("hp:tc")) {
      if (!this.before.has(cell)) this.before.set(cell, contentHeight(cell, this.styles));
    }
  }

  /** The cell's content is all new, so the old content says nothing of what fits. */
  replace(cell: XmlElement): void {
    this.watch(cell);
    this.before.set(cell, Math.min(this.before.get(cell) ?? 0, toHwpUnit(ONE_LINE)));
  }

  /** Takes in new paragraphs, whose tables have rows of one line until they are grown. */
  adopt(paragraphs: XmlElement[]): XmlElement[] {
    for (const cell of paragraphs.flatMap((paragraph) => paragraph.all("hp:tc"))) this.before.set(cell, 0);
    return paragraphs;
  }

  /** Lowers each row until only `share` of the room that its cells do not need is left. */
  shrink(table: XmlElement, share: number, isFixed: (text: string) => boolean): void {
    const rows = table.elements("hp:tr").map((row) => row.elements("hp:tc"));
    const floats = (cell: XmlElement): boolean => cell.all("hp:pos").some((one) => one.get("treatAsChar") !== "1");
    rows.forEach((cells, index) => {
      const present = Math.max(0, ...cells.filter((cell) => spanOf(cell) === 1).map(heightOf));
      const crossing = rows.slice(0, index + 1).flatMap((row, at) => row.filter((cell) => at + spanOf(cell) > index));
      if (present === 0 || crossing.some((cell) => floats(cell) || isFixed(cell.text()))) return;
      const room = (cell: XmlElement): HwpUnit => (spanOf(cell) === 1 ? present : heightOf(cell));
      const spare = Math.min(...crossing.map((cell) => room(cell) - contentHeight(cell, this.styles) - BREATHING_ROOM));
      const loss = Math.floor(spare * (1 - share));
      if (loss <= 0) return;
      for (const cell of crossing) cell.child("hp:cellSz")?.set({ height: room(cell) - loss });
      table.child("hp:sz")?.set({ height: (table.child("hp:sz")?.number("height") ?? 0) - loss });
    });
  }

  grow(table: XmlElement): void {
    const rows = table.elements("hp:tr").map((row) => row.elements("hp:tc"));
    const merged = rows.flatMap((row, at) => row.filter((cell) => spanOf(cell) > 1).map((cell) => ({ at, cell })));
    rows.forEach((cells, index) => {
      const present = Math.max(0, ...cells.filter((cell) => spanOf(cell) === 1).map(heightOf));
      const room = (cell: XmlElement): HwpUnit => (spanOf(cell) === 1 ? present : heightOf(cell));
      const shortfall = (cell: XmlElement): HwpUnit =>
        contentHeight(cell, this.styles) - Math.max(room(cell), this.before.get(cell) ?? 0);
      const missing = Math.max(0, ...cells.filter((cell) => this.before.has(cell)).map(shortfall));
      if (missing < BREATHING_ROOM / 2) return;
      const growth = missing + BREATHING_ROOM;
      const crossing = [
        ...merged.filter(({ at, cell }) => at < index && at + spanOf(cell) > index).map(({ cell }) => cell),
        ...cells,
      ];
      for (const cell of crossing) cell.child("hp:cellSz")?.set({ height: room(cell) + growth });
      table.child("hp:sz")?.set({ height: (table.child("hp:sz")?.number("height") ?? 0) + growth });
    });
  }
}
