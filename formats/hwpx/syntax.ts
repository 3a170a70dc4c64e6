import type { InlineSyntax, Piece } from "../inline.js";
import { element, type XmlElement, type XmlNode } from "../xml.js";

const CHARACTERS: Record<string, string> = {
  "hp:tab": "\t",
  "hp:lineBreak": "\n",
  "hp:fwSpace": " ",
  "hp:nbSpace": " ",
  "hp:hyphen": "-",
};

export function shown(node: XmlNode): string {
  return typeof node === "string" ? node : (CHARACTERS[node.name] ?? "");
}

function shownText(node: XmlElement): string {
  if (node.name === "hp:checkBtn" || node.name === "hp:radioBtn") return node.get("value") === "CHECKED" ? "☒" : "☐";
  return node.name === "hp:t" ? node.children.map(shown).join("") : "";
}

export function textNode(text: string): XmlElement {
  const parts = text.split(/(\t|\r\n|\r|\n)/).filter(Boolean);
  const tab = (): XmlElement => element("hp:tab", { width: 4000, leader: 0, type: 1 });
  const nodes = parts.map((part) => (part === "\t" ? tab() : /^[\r\n]/.test(part) ? element("hp:lineBreak") : part));
  return element("hp:t", {}, ...nodes);
}

export const syntax: InlineSyntax = {
  pieces(paragraph) {
    const pieces: Piece[] = [];
    for (const run of paragraph.elements("hp:run"))
      for (const node of run.elements()) pieces.push({ node, run, text: shownText(node) });
    return pieces;
  },
  slice(node, { start, end }) {
    const length = shownText(node).length;
    let offset = 0;
    const kept = node.children.flatMap((child): XmlNode[] => {
      const from = offset;
      offset += shown(child).length;
      if (typeof child === "string") return [child.slice(Math.max(0, start - from), Math.max(0, end - from))];
      return from >= start && (from < end || end === length) ? [child.clone()] : [];
    });
    return node.shell().setChildren(kept);
  },
  emptyRun: (run) => run.shell(),
  contentOf: (run) => run.elements(),
  isText: (node) => node.name === "hp:t",
  appendRun(paragraph, run) {
    const last = paragraph.elements("hp:run").at(-1);
    if (last) last.after(run);
    else paragraph.insertAt(0, [run]);
  },
};

/** The style of the run that carries most of a paragraph's text, or else of its first run. */
export function mainCharacterStyle(paragraph: XmlElement): string {
  const pieces = syntax.pieces(paragraph).filter((piece) => piece.text.trim());
  const [longest] = pieces.sort((a, b) => b.text.length - a.text.length);
  return (longest?.run ?? paragraph.child("hp:run"))?.get("charPrIDRef") ?? "0";
}

/** A child of a run that is drawn: a table, a picture, a shape or an equation. */
export function isObject(node: XmlElement): boolean {
  return node.child("hp:sz") !== undefined && shownText(node) === "";
}
