import { setImmediate } from "node:timers/promises";
import { loadHwpEngine } from "../../../formats/rhwp.js";
import { keyOf } from "../cache.js";
import type { PageLayout } from "../pages.js";
import type { EngineCopy } from "./engine-copy.js";
import { blocksOn, cutOffDepth, mendPageEnds, renderTreeOf } from "./page-ends.js";
import { readScene, withoutPictures } from "./scene.js";
import { type Sheet, sheetOf } from "./sheet.js";
import { readSpacing } from "./spacing.js";

export interface DrawnPage {
  /** A digest of the engine's drawing. */
  look: string;
  sheet: Sheet;
  blocks: Pick<PageLayout, "body" | "blocks">;
  /** `data:` addresses by their `href`. */
  pictures: Map<string, string>;
}

/**
 * Lays a document out and draws its pages, from the one counted `first` on. `sheetFor` gets each page's look, and the
 * means to make its sheet if that is new.
 */
export async function* drawPages<S>(
  { bytes, edited }: EngineCopy,
  sheetFor: (look: string, make: () => Sheet) => S,
  first = 0,
): AsyncGenerator<Omit<DrawnPage, "sheet"> & { sheet: S }> {
  const document = new (await loadHwpEngine()).HwpDocument(bytes);
  try {
    mendPageEnds(document, edited);
    for (let page = first; page < document.pageCount(); page++) {
      // Lets in an order to stop.
      await setImmediate();
      // The print profile leaves out what only the editor shows, such as the hints of empty click-here fields.
      const svg = document.renderPageSvgWithProfile(page, "print");
      const tree = renderTreeOf(document, page);
      const cutOff = cutOffDepth(document, page, edited);
      // The SVG has no spaces. The render tree has them, and numbers paragraphs, which an edit on another page shifts.
      const look = keyOf("sheet", svg, tree.replace(/"pi":\d+/g, ""), cutOff);
      const { drawing, pictures } = withoutPictures(svg);
      const make = (): Sheet => sheetOf(readScene(drawing), readSpacing(document.getPageTextLayout(page)), cutOff);
      yield { look, sheet: sheetFor(look, make), blocks: blocksOn(document, page), pictures };
    }
  } finally {
    document.free();
  }
}
