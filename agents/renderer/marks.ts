import type { Block } from "../../formats/model.js";
import { editableIds } from "../analyzer/addresses.js";
import type { Analysis } from "../analyzer/analysis.js";
import { isSpacer } from "../analyzer/detectors/stubs.js";
import type { Canvas } from "./canvas.js";
import { takenSpans } from "./line-room.js";

/** Spaces and tabs that pushed a line along would hold it there, whatever its alignment. */
function unpad(canvas: Canvas, analysis: Analysis, id: string): void {
  const paragraph = canvas.addresses.paragraph(id);
  if (!paragraph?.text.trim()) return;
  const { text } = paragraph;
  const taken = takenSpans(canvas, analysis).filter((span) => span.paragraph === id);
  const first = Math.min(text.length - text.trimStart().length, ...taken.map(({ start }) => start));
  const last = Math.max(text.trimEnd().length, ...taken.map(({ end }) => end));
  if (first > 0) canvas.replace(paragraph, { start: 0, end: first }, "", "form");
  if (last < text.length) canvas.replace(paragraph, { start: last, end: text.length }, "", "form");
}

/** Marks go first: they move no offset, and a value that is written into a resized line takes its size. */
export function applyMarks(canvas: Canvas, analysis: Analysis): void {
  const { document, addresses } = canvas;
  const { marks = [] } = analysis;
  for (const id of new Set(marks.flatMap(({ paragraph, align }) => (align ? paragraph : []))))
    unpad(canvas, analysis, id);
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

/**
 * The empty lines before a new page only served to reach it, and could now spill onto a page of their own. Where the
 * form breaks the page there already, a second break would leave a blank one.
 */
export function startPages(canvas: Canvas, analysis: Analysis): void {
  const { document, addresses } = canvas;
  const used = editableIds(document, { ...analysis, removals: [] });
  for (const field of analysis.fields)
    if (field.kind === "section" && field.place.kind === "flow") used.add(field.place.after);
  const dropped = new Set(analysis.removals.flatMap((removal) => (removal.kind === "pages" ? removal.blocks : [])));
  const isGap = (block: Block): boolean =>
    !used.has(block.id) && !canvas.kept.has(block.id) && (isSpacer(block) || canvas.removed.has(block));
  for (const block of (analysis.breaks ?? []).flatMap((id) => addresses.blocks.get(id) ?? [])) {
    const earlier = document.body.slice(0, document.body.indexOf(block)).filter(({ id }) => !dropped.has(id));
    const at = earlier.findLastIndex((one) => !isGap(one) || one.breakAfter);
    for (const gap of earlier.slice(at + 1)) {
      if (gap.breakBefore) document.dropPageBreaks(gap);
      canvas.remove(gap.id);
    }
    if (at >= 0 && !earlier[at]?.breakAfter && !block.breakBefore) document.startPage(block);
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
      if (earlier.breakAfter) document.continueSection(earlier);
      if (!isGap) break;
      if (at > 0) canvas.remove(earlier.id);
    }
  }
}

export function keepTogether({ document, addresses }: Canvas, { together = [] }: Analysis): void {
  for (const ids of together) {
    const blocks = ids.flatMap((id) => addresses.blocks.get(id) ?? []);
    for (const block of blocks) if (block.kind === "table") document.keepTableWhole(block);
    for (const block of blocks.slice(0, -1)) document.keepWithNext(block);
  }
}
