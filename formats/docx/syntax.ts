import type { InlineSyntax, Piece } from "../inline.js";
import { element, type XmlElement } from "../xml.js";
import { isOn } from "./properties.js";

const NOT_SHOWN = new Set(["w:pPr", "w:del", "w:moveFrom", "w:sdtPr", "w:sdtEndPr"]);
const CHARACTERS: Record<string, string> = { "w:tab": "\t", "w:ptab": "\t", "w:cr": "\n", "w:noBreakHyphen": "-" };
/** The boxes of Wingdings and Wingdings 2, as `w:sym` gives them. */
const SYMBOLS: Record<string, string> = {
  "52": "☑",
  "53": "☒",
  "54": "☒",
  A3: "☐",
  A8: "☐",
  "6F": "☐",
  "71": "☐",
  "72": "☐",
  FE: "☑",
  FD: "☒",
  "78": "☒",
};

export const OBJECTS: string[] = ["w:drawing", "w:pict", "w:object", "mc:AlternateContent"];

export function isPageBreak(node: XmlElement): boolean {
  return node.name === "w:br" && node.get("w:type") === "page";
}

export function isTicked(box: XmlElement): boolean {
  return isOn(box.child("w:checked") ?? box.child("w:default"));
}

function shownText(node: XmlElement): string {
  if (node.name === "w:t") return node.text();
  if (node.name === "w:br") return isPageBreak(node) ? "" : "\n";
  if (node.name === "w:sym") return SYMBOLS[node.get("w:char")?.slice(-2).toUpperCase() ?? ""] ?? "•";
  const box = node.name === "w:fldChar" ? node.child("w:ffData", "w:checkBox") : undefined;
  if (box) return isTicked(box) ? "☒" : "☐";
  return CHARACTERS[node.name] ?? "";
}

export function textNode(text: string): XmlElement {
  return element("w:t", { "xml:space": "preserve" }, text);
}

/** The children of a run that show a text, with its tabs and line breaks. */
export function textNodes(text: string): XmlElement[] {
  const parts = text.split(/(\t|\r\n|\r|\n)/).filter(Boolean);
  return parts.map((part) => (/^[\t\r\n]/.test(part) ? element(part === "\t" ? "w:tab" : "w:br") : textNode(part)));
}

export const syntax: InlineSyntax = {
  pieces(parent: XmlElement): Piece[] {
    return parent.elements().flatMap((child) => {
      if (child.name === "w:r")
        return syntax.contentOf(child).map((node) => ({ node, run: child, text: shownText(node) }));
      return NOT_SHOWN.has(child.name) ? [] : syntax.pieces(child);
    });
  },
  slice: (node, { start, end }) => textNode(node.text().slice(start, end)),
  emptyRun: (run) => element("w:r", {}, ...run.elements("w:rPr").map((style) => style.clone())),
  contentOf: (run) => run.elements().filter((node) => node.name !== "w:rPr"),
  isText: (node) => node.name !== "w:fldChar",
  appendRun: (paragraph, run) => void paragraph.append(run),
};
