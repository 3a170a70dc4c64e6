import { removePiece } from "../inline.js";
import { element, type XmlElement } from "../xml.js";
import { ensure } from "./properties.js";
import { collapse } from "./remove.js";
import { isPageBreak, syntax } from "./syntax.js";

/** What is added after a paragraph belongs to its page and section, so the break that ends them moves behind `last`. */
export function moveBreaksBehind(paragraph: XmlElement, last: XmlElement): void {
  if (paragraph.name !== "w:p") return;
  const pieces = syntax.pieces(paragraph);
  const lastText = pieces.findLastIndex(({ text }) => text.trim());
  const pageBreaks = lastText < 0 ? [] : pieces.slice(lastText).filter(({ node }) => isPageBreak(node));
  const section = paragraph.child("w:pPr", "w:sectPr");
  if (!section && pageBreaks.length === 0) return;
  const holder = element("w:p");
  collapse(holder);
  for (const { node } of pageBreaks) {
    removePiece(syntax, node);
    holder.append(element("w:r", {}, node));
  }
  section?.remove();
  if (section) ensure(holder, "w:pPr").append(section);
  last.after(holder);
}
