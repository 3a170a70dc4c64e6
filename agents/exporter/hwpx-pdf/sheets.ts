import { toEditable } from "../../../formats/open.js";
import { keep, recall } from "../cache.js";
import type { LaidOut, PrintOptions } from "../pages.js";
import type { DrawnPage } from "./draw.js";
import { type EngineCopy, engineCopy } from "./engine-copy.js";
import { type Sheet, sheetOf } from "./sheet.js";
import { drawnInThread } from "./thread.js";

/** Whatever the other thread does not deliver is drawn here, where a fault also gets its message. */
async function* pagesOf(
  copy: () => EngineCopy,
  signal: AbortSignal | undefined,
): AsyncGenerator<DrawnPage & { sheet: Sheet }> {
  let done = 0;
  for await (const page of drawnInThread(copy, signal)) {
    if (page === "end") return;
    const sheet = page.drawing ? keep(page.look, sheetOf(page.drawing)) : recall<Sheet>(page.look);
    if (!sheet) break;
    yield { ...page, sheet };
    done++;
  }
  signal?.throwIfAborted();
  const { drawPages } = await import("./draw.js");
  for await (const page of drawPages(copy(), done))
    yield { ...page, sheet: recall<Sheet>(page.look) ?? keep(page.look, sheetOf(page.draw())) };
}

/**
 * A sheet for each page of an HWPX or HWP. One whose drawing did not change comes from the cache. `onSheet` gets each
 * as it is ready, with its pictures' `data:` addresses by their `href`.
 */
export async function sheetsOf(
  bytes: Uint8Array,
  { signal, template }: PrintOptions,
  onSheet?: (sheet: Sheet, pictures: Map<string, string>) => void,
): Promise<LaidOut> {
  const editable = await toEditable(bytes);
  const laid: LaidOut = { pages: [], layout: [] };
  for await (const { look, sheet, blocks, pictures } of pagesOf(() => engineCopy(editable, template), signal)) {
    signal?.throwIfAborted();
    laid.pages.push(sheet.text);
    laid.layout.push({ ...sheet.layout, ...blocks, look });
    onSheet?.(sheet, pictures);
  }
  return laid;
}
