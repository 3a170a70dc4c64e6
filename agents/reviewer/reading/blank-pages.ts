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

/** A document of one page has not spilled, and has lost a page start only if the form may have had one. */
export function needsBlank(form: Form, printed: Pages | undefined): boolean {
  return printed?.layout !== undefined && (printed.pages.length > 1 || mayHaveLooseStarts(form));
}
