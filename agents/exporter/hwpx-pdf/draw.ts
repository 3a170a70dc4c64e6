import { setImmediate } from "node:timers/promises";
import type { HwpDocument } from "@rhwp/core";
import { loadHwpEngine } from "../../../formats/rhwp.js";
import { keyOf } from "../cache.js";
import type { PageLayout } from "../pages.js";
import type { Digests } from "./digests.js";
import type { EngineCopy } from "./engine-copy.js";
import { blocksOn, cutOffDepth, mendPageEnds, paragraphsOn, renderTreeOf } from "./page-ends.js";
import { withoutPictures } from "./scene.js";
import type { Drawing } from "./sheet.js";

export interface DrawnPage {
  /** A digest of the engine's drawing. */
  look: string;
  blocks: Pick<PageLayout, "body" | "blocks">;
  /** `data:` addresses by their `href`. */
  pictures: Map<string, string>;
}

const MOST_LOOKS = 5000;

/** The looks of pages without pictures, by their origins, so that no page is drawn only to be found unchanged. */
const looks = new Map<string, string>();

/** A digest of all that a page is drawn from: its geometry and text, and the XML that gives them fonts and colours. */
function originOf(document: HwpDocument, page: number, tree: string, digests?: Digests): string | undefined {
  const range = digests && paragraphsOn(document, page);
  const paragraphs = range && digests.paragraphs.get(range.section)?.slice(range.first, range.last + 1);
  return paragraphs && keyOf(tree, digests?.shared, paragraphs.join());
}

/** The print profile leaves out what only the editor shows, such as the hints of empty click-here fields. */
function svgOf(document: HwpDocument, page: number): string {
  return document.renderPageSvgWithProfile(page, "print");
}

/** Lays a document out and gives its pages, from the one counted `first` on. `draw` serves until the next is asked for. */
export async function* drawPages(
  { bytes, edited, digests }: EngineCopy,
  first = 0,
): AsyncGenerator<DrawnPage & { draw(): Drawing }> {
  const document = new (await loadHwpEngine()).HwpDocument(bytes);
  try {
    mendPageEnds(document, edited);
    const sources = await digests?.();
    for (let page = first; page < document.pageCount(); page++) {
      // Lets in an order to stop.
      await setImmediate();
      const cutOff = cutOffDepth(document, page, edited);
      // The SVG has no spaces. The render tree has them, and numbers paragraphs, which an edit on another page shifts.
      const tree = keyOf(renderTreeOf(document, page).replace(/"pi":\d+/g, ""), cutOff);
      const origin = originOf(document, page, tree, sources);
      let look = origin && looks.get(origin);
      const drawn = look ? undefined : withoutPictures(svgOf(document, page));
      look ||= keyOf("sheet", drawn?.drawing, ...(drawn?.pictures.values() ?? []), tree);
      if (looks.size >= MOST_LOOKS) looks.clear();
      if (origin && drawn?.pictures.size === 0) looks.set(origin, look);
      const draw = (): Drawing => ({
        svg: drawn?.drawing ?? svgOf(document, page),
        textLayout: document.getPageTextLayout(page),
        cutOff,
      });
      yield {
        look,
        draw,
        blocks: blocksOn(document, page),
        pictures: drawn?.pictures ?? new Map(),
      };
    }
  } finally {
    document.free();
  }
}
