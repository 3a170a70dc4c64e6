import { removePiece } from "../inline.js";
import type { XmlElement } from "../xml.js";
import { ensure, setProperty } from "./properties.js";
import { isPageBreak, OBJECTS, syntax } from "./syntax.js";

/** Makes a paragraph that has to stay take no room. */
export function collapse(paragraph: XmlElement): void {
  const properties = ensure(paragraph, "w:pPr").removeChildren("w:numPr", "w:pStyle", "w:pBdr", "w:shd");
  setProperty(properties, "w:spacing", { "w:before": 0, "w:after": 0, "w:line": 20, "w:lineRule": "exact" });
}

function holdsHalfAField(paragraph: XmlElement): boolean {
  const marks = syntax.pieces(paragraph).map((piece) => piece.node.get("w:fldCharType"));
  return marks.filter((mark) => mark === "begin").length !== marks.filter((mark) => mark === "end").length;
}

export function dropPageBreaks(paragraph: XmlElement): void {
  for (const { node } of syntax.pieces(paragraph)) if (isPageBreak(node)) removePiece(syntax, node);
  paragraph.child("w:pPr")?.removeChildren("w:pageBreakBefore");
}

/** A paragraph that ends a section or a page, anchors a drawing or holds half of a field only loses its text. */
export function removeParagraph(paragraph: XmlElement): void {
  const pieces = syntax.pieces(paragraph);
  const anchors = pieces.some(({ node }) => OBJECTS.includes(node.name));
  const breaks = pieces.some(({ node }) => isPageBreak(node)) || paragraph.child("w:pPr", "w:pageBreakBefore");
  if (!anchors && !breaks && !paragraph.child("w:pPr", "w:sectPr") && !holdsHalfAField(paragraph)) {
    paragraph.remove();
    return;
  }
  for (const { node, text } of pieces) if (text && syntax.isText(node)) removePiece(syntax, node);
  if (!anchors) collapse(paragraph);
}

export function removeDrawing(drawing: XmlElement): void {
  const host = drawing.closest("w:p");
  removePiece(syntax, drawing);
  if (host && !syntax.pieces(host).some((piece) => piece.text.trim())) removeParagraph(host);
}

/** Removes a section break. The next section takes over the headers and footers that it inherited from this one. */
export function removeSectionBreak(settings: XmlElement): void {
  const all = settings.closest("w:body")?.all("w:sectPr") ?? [];
  const next = all[all.indexOf(settings) + 1];
  if (!next) return;
  for (const reference of settings.elements("w:headerReference", "w:footerReference")) {
    const own = next.elements(reference.name).some((other) => other.get("w:type") === reference.get("w:type"));
    if (!own) next.insertAt(0, [reference.clone()]);
  }
  settings.remove();
}
