import { element, type XmlElement } from "../xml.js";
import { isObject, syntax } from "./syntax.js";

const PAGE_SETTINGS = ["hp:colPr", "hp:pageNum", "hp:newNum", "hp:header", "hp:footer", "hp:pageNumCtrl"];

/** Section settings, columns, page numbers and headers ride in a run of some paragraph. */
export function isPageSetting(node: XmlElement): boolean {
  return node.name === "hp:secPr" || (node.name === "hp:ctrl" && node.elements(...PAGE_SETTINGS).length > 0);
}

/**
 * Removes a paragraph, handing its page break and page settings to the next one.
 * One that holds a table or a shape, or is the last of its container, only loses its text.
 */
export function removeParagraph(paragraph: XmlElement): void {
  const pieces = syntax.pieces(paragraph);
  const siblings = paragraph.parent?.elements("hp:p") ?? [];
  const next = siblings[siblings.indexOf(paragraph) + 1];
  const settings = pieces.filter(({ node }) => isPageSetting(node));
  if (pieces.some(({ node }) => isObject(node)) || (!next && (siblings.length === 1 || settings.length > 0))) {
    for (const { node } of pieces) if (syntax.isText(node)) node.setChildren([]);
    return;
  }
  const opensSection = settings.some(({ node }) => node.name === "hp:secPr");
  if (opensSection) next?.set({ pageBreak: 0 });
  else if (paragraph.get("pageBreak") === "1") next?.set({ pageBreak: 1 });
  if (settings[0]) next?.insertAt(0, [settings[0].run.shell().setChildren(settings.map(({ node }) => node))]);
  paragraph.remove();
}

export function removeObject(object: XmlElement): void {
  const host = object.closest("hp:p");
  object.remove();
  if (host && !syntax.pieces(host).some((piece) => piece.text.trim())) removeParagraph(host);
}

/** Restores the rules that single edits may have broken in a changed section. */
export function mend(section: XmlElement): void {
  const found = section.all("hp:p", "hp:fieldBegin", "hp:fieldEnd");
  // Stale line positions make Hancom Office overprint text or warn of tampering. It computes missing ones.
  for (const paragraph of found.filter(({ name }) => name === "hp:p")) {
    paragraph.removeChildren("hp:linesegarray");
    if (!paragraph.child("hp:run")) paragraph.append(element("hp:run", { charPrIDRef: 0 }));
  }
  const marks = found.filter(({ name }) => name !== "hp:p");
  const idOf = (mark: XmlElement): string | undefined => mark.get("beginIDRef") ?? mark.get("id");
  for (const mark of marks) {
    if (!marks.some((other) => other.name !== mark.name && idOf(other) === idOf(mark))) mark.parent?.remove();
  }
}
