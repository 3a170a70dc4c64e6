import { toTwips } from "../units.js";
import type { XmlElement } from "../xml.js";
import { ensure } from "./properties.js";
import type { DocxStyles } from "./styles.js";
import { OBJECTS, syntax } from "./syntax.js";

const SINGLE_LEADING = 1.15;

function isSpacer(paragraph: XmlElement): boolean {
  const isAlone = paragraph.parent?.elements("w:p", "w:tbl").length === 1;
  return !isAlone && syntax.pieces(paragraph).every(({ node, text }) => !text.trim() && !OBJECTS.includes(node.name));
}

/** Scales blank lines, the space around paragraphs and the least heights of rows. A row still grows to its text. */
export function tighten(
  source: XmlElement,
  share: number,
  styles: DocxStyles,
  isFixed: (text: string) => boolean,
): void {
  for (const paragraph of source.name === "w:p" ? [source] : source.all("w:p")) {
    const own = styles.paragraphProperty(paragraph, "w:spacing");
    const scaled = (name: string): number => Math.round((own?.number(name) ?? 0) * (1 + share) * 0.5);
    const spaces = ["w:before", "w:after"].filter((name) => own?.number(name)).map((name) => [name, scaled(name)]);
    const spacing = (): XmlElement => ensure(ensure(paragraph, "w:pPr"), "w:spacing");
    if (isSpacer(paragraph)) {
      const { size } = styles.textStyle(paragraph, paragraph.child("w:pPr", "w:rPr"));
      const line = own?.get("w:lineRule") === "exact" ? own.number("w:line") : toTwips(size * SINGLE_LEADING);
      spacing().set({
        "w:line": Math.max(20, Math.round(line * share)),
        "w:lineRule": "exact",
        "w:before": 0,
        "w:after": 0,
      });
    } else if (spaces.length > 0) spacing().set(Object.fromEntries(spaces));
  }
  for (const row of source.all("w:tr")) {
    const height = row.child("w:trPr", "w:trHeight");
    if (height && !isFixed(row.text())) height.set({ "w:val": Math.round(height.number("w:val") * (0.5 + share / 2)) });
  }
}
