import { marginsOf, type RowHeights } from "../../../formats/hwpx/heights.js";
import type { HwpUnit } from "../../../formats/units.js";
import { element, type XmlElement } from "../../../formats/xml.js";
import { emsOf } from "../../../support/text.js";
import { linesOf } from "./stored-lines.js";

/** About the size of a form's text. */
const EM: HwpUnit = 1000;

const sizeOf = (picture: XmlElement, side: string): HwpUnit => picture.child("hp:sz")?.number(side) ?? 0;
const isInline = (picture: XmlElement): boolean => picture.child("hp:pos")?.get("treatAsChar") === "1";

/** Those that take room. One in front of or behind the text takes none. */
function picturesOf(paragraph: XmlElement): XmlElement[] {
  return paragraph
    .elements("hp:run")
    .flatMap((run) => run.elements("hp:pic"))
    .filter((picture) => isInline(picture) || /^(TOP_AND_BOTTOM|SQUARE)$/.test(picture.get("textWrap") ?? ""));
}

/** A program that adds a picture often leaves the empty paragraph's line, which is too low to hold it. */
export function dropStaleLines(section: XmlElement): void {
  for (const picture of section.all("hp:pic").filter(isInline)) {
    const paragraph = picture.closest("hp:p");
    const heights = paragraph ? linesOf(paragraph).map((line) => line.number("vertsize")) : [];
    if (heights.length > 0 && Math.max(...heights) < sizeOf(picture, "height") / 2) {
      for (const one of picture.closest("hp:subList")?.elements("hp:p") ?? [paragraph])
        one?.removeChildren("hp:linesegarray");
    }
  }
}

/** The engine does not wrap a picture to the next line. */
function wrapPictures(paragraph: XmlElement, room: HwpUnit): void {
  const pictures = picturesOf(paragraph).filter(isInline);
  const text = paragraph.elements("hp:run").flatMap((run) => run.elements("hp:t").map((part) => part.text()));
  let used = emsOf(text.join("").trim()) * EM;
  let line = paragraph;
  for (const picture of pictures) {
    const run = picture.parent as XmlElement;
    if (used > 0 && used + sizeOf(picture, "width") > room) {
      const next = paragraph.shell();
      line.after(next);
      [line, used] = [next, 0];
    }
    used += sizeOf(picture, "width");
    if (line === paragraph) continue;
    picture.remove();
    line.append(run.shell().append(picture, element("hp:t")));
  }
}

/**
 * To Hangul a cell's height is a minimum, so other programs put a picture into a cell and leave the height alone. The
 * engine would cut the picture off. Has `heights` grow such cells.
 */
export function makeRoomForPictures(cell: XmlElement, heights: RowHeights): void {
  const paragraphs = (cell.child("hp:subList")?.elements("hp:p") ?? []).filter((one) => linesOf(one).length === 0);
  const withPictures = paragraphs.filter((paragraph) => picturesOf(paragraph).length > 0);
  if (withPictures.length === 0) return;
  const size = cell.child("hp:cellSz");
  const [width = 0, height = 0] = ["width", "height"].map((side) => size?.number(side));
  const margins = marginsOf(cell);
  for (const paragraph of withPictures) {
    for (const picture of picturesOf(paragraph)) {
      const flows = picture.child("hp:pos")?.get("flowWithText") === "1";
      if (flows && sizeOf(picture, "height") > height) picture.child("hp:pos")?.set({ treatAsChar: 1 });
    }
    wrapPictures(paragraph, width - (margins?.number("left") ?? 0) - (margins?.number("right") ?? 0));
  }
  heights.replace(cell);
}
