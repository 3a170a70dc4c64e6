import type { PageLayout } from "../../exporter/pages.js";
import type { Form } from "./alignment.js";
import { mayHaveLooseStarts } from "./page-starts.js";
import type { Pages } from "./placement.js";

/** Lays out the blank form on first use. Where that fails, so does the document's own print, which says why. */
export function blankPages({ bytes }: Form, signal?: AbortSignal): () => Promise<Pages | undefined> {
  let pages: Promise<Pages | undefined> | undefined;
  return () => {
    pages ??= import("../../exporter/print.js").then(async ({ layOut }) => (await layOut(bytes, { signal })).value);
    return pages;
  };
}

/** The share of its bottom margin that a page's body takes. Only an HWPX can print there. */
export function overrunOf({ body, blocks, height }: PageLayout): number {
  if (!body || !blocks || height <= body.bottom) return 0;
  return Math.max(0, ...blocks.map(({ bottom }) => (bottom - body.bottom) / (height - body.bottom)));
}

/** From here on, the body meets the page number or the edge that a printer leaves white. */
export const DEEP_OVERRUN = 0.5;

/** A document of one page has not spilled, and has lost a page start only if the form may have had one. */
export function needsBlank(form: Form, printed: Pages | undefined): boolean {
  const [first, second] = printed?.layout ?? [];
  return first !== undefined && (second !== undefined || overrunOf(first) > DEEP_OVERRUN || mayHaveLooseStarts(form));
}
