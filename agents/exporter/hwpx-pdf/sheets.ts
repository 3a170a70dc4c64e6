import { setImmediate } from "node:timers/promises";
import { keep, keyOf, recall } from "../cache.js";
import type { LaidOut, PrintOptions } from "../pages.js";
import { withLayout } from "./layout.js";
import { blocksOn, cutOffDepth } from "./page-ends.js";
import { readScene, withoutPictures } from "./scene.js";
import { type Sheet, sheetOf } from "./sheet.js";
import { readSpacing } from "./spacing.js";

/**
 * A sheet for each page of an HWPX or HWP. One whose drawing did not change comes from the cache. `onSheet` gets each
 * as it is ready, with its pictures' `data:` addresses by their `href`.
 */
export function sheetsOf(
  bytes: Uint8Array,
  { signal, template }: PrintOptions,
  onSheet?: (sheet: Sheet, pictures: Map<string, string>) => void,
): Promise<LaidOut> {
  return withLayout(bytes, template, async (document, edited) => {
    const laid: LaidOut = { pages: [], layout: [] };
    for (let page = 0; page < document.pageCount(); page++) {
      await setImmediate(undefined, { signal });
      // The print profile leaves out what only the editor shows, such as the hints of empty click-here fields.
      const svg = document.renderPageSvgWithProfile(page, "print");
      const cutOff = cutOffDepth(document, page, edited);
      // The SVG has no spaces. The render tree has them, and numbers paragraphs, which an edit on another page shifts.
      const look = keyOf("sheet", svg, document.getPageRenderTree(page).replace(/"pi":\d+/g, ""), cutOff);
      const { drawing, pictures } = withoutPictures(svg);
      const sheet =
        recall<Sheet>(look) ??
        keep(look, sheetOf(readScene(drawing), readSpacing(document.getPageTextLayout(page)), cutOff));
      laid.pages.push(sheet.text);
      laid.layout.push({ ...sheet.layout, ...blocksOn(document, page), look });
      onSheet?.(sheet, pictures);
    }
    return laid;
  });
}
