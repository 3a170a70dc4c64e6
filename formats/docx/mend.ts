import { element, type XmlElement } from "../xml.js";
import { markDirection } from "./direction.js";
import { ensure, unwrapped } from "./properties.js";
import { collapse } from "./remove.js";
import { anonymousCopy } from "./rows.js";

const RANGES = [
  ["w:bookmarkStart", "w:bookmarkEnd"],
  ["w:commentRangeStart", "w:commentRangeEnd"],
  ["w:permStart", "w:permEnd"],
] as const;

/** A filled row with fewer characters and paragraphs than these moves to the next page whole. */
const [SHORT_ROW, SHORT_ROW_LINES] = [300, 14];

function thinParagraph(): XmlElement {
  const paragraph = element("w:p");
  collapse(paragraph);
  return paragraph;
}

/** A container ends in a paragraph, and two tables with nothing between them would merge into one. */
function closeContainer(container: XmlElement): void {
  const blocks = unwrapped(container, "w:p", "w:tbl");
  blocks.forEach((block, index) => {
    if (block.name === "w:tbl" && blocks[index + 1]?.name !== "w:p") block.after(thinParagraph());
  });
  if (blocks.length === 0)
    container.insertAt(container.name === "w:body" ? 0 : container.children.length, [element("w:p")]);
}

/** Older readers show the fallback copy of a text box. Drawings stay out of it, since their ids must be unique. */
function mirrorTextBoxes(alternatives: XmlElement): void {
  const copies = alternatives.child("mc:Fallback")?.all("w:txbxContent") ?? [];
  (alternatives.child("mc:Choice")?.all("w:txbxContent") ?? []).forEach((content, index) => {
    if (!content.changed) return;
    const copy = anonymousCopy(content, () => 0);
    for (const drawing of copy.all("w:drawing")) drawing.remove();
    copies[index]?.setChildren(copy.children);
  });
}

function dropHalfRanges(root: XmlElement): void {
  for (const [start, end] of RANGES) {
    const marks = root.all(start, end);
    const present = new Set(marks.map((mark) => `${mark.name} ${mark.get("w:id")}`));
    for (const mark of marks) {
      if (!present.has(`${mark.name === start ? end : start} ${mark.get("w:id")}`)) mark.remove();
    }
  }
}

/** Restores, in the changed parts of a tree, the rules that single edits may have broken. */
export function mend(root: XmlElement): void {
  if (!root.changed) return;
  const changed = (...names: string[]): XmlElement[] =>
    [root, ...root.all(...names)].filter((node) => node.changed && names.includes(node.name));
  for (const sdt of changed("w:sdt")) if (sdt.child("w:sdtContent")?.elements().length === 0) sdt.remove();
  for (const container of changed("w:tc", "w:txbxContent", "w:body", "w:hdr", "w:ftr", "w:footnote", "w:endnote")) {
    closeContainer(container);
  }
  for (const row of changed("w:tr")) {
    const height = row.child("w:trPr", "w:trHeight");
    if (height?.get("w:hRule") === "exact") height.set({ "w:hRule": "atLeast" });
    if (row.text().length < SHORT_ROW && row.all("w:p").length < SHORT_ROW_LINES)
      ensure(ensure(row, "w:trPr"), "w:cantSplit");
  }
  for (const run of changed("w:r")) markDirection(run);
  for (const alternatives of changed("mc:AlternateContent")) mirrorTextBoxes(alternatives);
  dropHalfRanges(root);
}
