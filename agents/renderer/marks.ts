import { editableIds } from "../analyzer/addresses.js";
import type { Analysis } from "../analyzer/analysis.js";
import { isSpacer } from "../analyzer/detectors/stubs.js";
import type { Canvas } from "./canvas.js";

/** Marks go first: they move no offset, and a value that is written into a resized line takes its size. */
export function applyMarks({ document, addresses }: Canvas, { marks = [] }: Analysis): void {
  for (const { paragraph: id, start, end, align, ...mark } of marks) {
    const paragraph = addresses.paragraph(id);
    if (paragraph && align) document.alignParagraph(paragraph, align);
    if (paragraph) document.markText(paragraph, { start, end }, mark);
  }
}

export function removePictures({ document, addresses }: Canvas, { removals }: Analysis): void {
  const pictures = removals.filter((removal) => removal.kind === "picture");
  const distinct = new Map(pictures.map((picture) => [`${picture.paragraph} ${picture.index}`, picture]));
  for (const { paragraph: id, index } of [...distinct.values()].sort((a, b) => (b.index ?? -1) - (a.index ?? -1))) {
    const paragraph = addresses.paragraph(id);
    if (paragraph) document.removePicture(paragraph, index);
  }
}

/** The empty lines before a new page only served to reach it, and could now spill onto a page of their own. */
export function startPages(canvas: Canvas, analysis: Analysis): void {
  const { document, addresses } = canvas;
  const used = editableIds(document, { ...analysis, removals: [] });
  for (const block of (analysis.breaks ?? []).flatMap((id) => addresses.blocks.get(id) ?? [])) {
    document.startPage(block);
    for (const earlier of document.body.slice(0, document.body.indexOf(block)).reverse()) {
      if (!isSpacer(earlier) || used.has(earlier.id) || earlier.breakBefore || earlier.breakAfter) break;
      canvas.remove(earlier.id);
    }
  }
}

/** Takes away the page break before a block, wherever among the empty or removed lines over it the form has put it. */
export function joinPages(canvas: Canvas, { joins = [] }: Analysis): void {
  const { document, addresses } = canvas;
  for (const block of joins.flatMap((id) => addresses.blocks.get(id) ?? [])) {
    if (block.breakBefore) document.dropPageBreaks(block);
    for (const [at, earlier] of document.body.slice(0, document.body.indexOf(block)).reverse().entries()) {
      const isGap = isSpacer(earlier) || canvas.removed.has(earlier);
      if (earlier.breakAfter || (isGap && earlier.breakBefore)) document.dropPageBreaks(earlier);
      if (!isGap) break;
      if (at > 0) canvas.remove(earlier.id);
    }
  }
}
