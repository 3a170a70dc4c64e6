import type { XmlElement } from "../../xml.js";
import { OBJECTS, syntax, textNode } from "../syntax.js";
import { linkedContent, type Side } from "./carry.js";

/** The least that can change: a word, a space, a sign, a picture or a whole field. */
export interface Token {
  key: string;
  runs: XmlElement[];
}

const WORDS = /\s+|[\p{L}\p{M}\p{N}]+(?:[.,]\d+)*|./gsu;

/** The text boxes in a run, without those inside them. A box is there twice, as a drawing and as its fallback. */
export function boxesIn(run: XmlElement): XmlElement[] {
  return run.all("w:txbxContent").filter((box) => box.closest("w:txbxContent") === run.closest("w:txbxContent"));
}

function keyOf(side: Side, node: XmlElement, text: string): string {
  if (node.name === "w:t") return text;
  const boxes = OBJECTS.includes(node.name) ? boxesIn(node).length : 0;
  if (boxes > 0) return `<box ${boxes} ${node.all("wp:docPr")[0]?.get("name")}>`;
  if (OBJECTS.includes(node.name)) return `<object ${linkedContent(side, node)}>`;
  if (node.name !== "w:fldChar") return node.toString();
  return `<${node.get("w:fldCharType")} ${text} ${node.child("w:ffData", "w:ddList", "w:result")?.get("w:val")}>`;
}

/** What a paragraph shows, as one string. */
export function contentKey(side: Side, paragraph: XmlElement): string {
  const shown = syntax.pieces(paragraph).filter(({ node }) => node.name !== "w:lastRenderedPageBreak");
  return shown.map(({ node, text }) => keyOf(side, node, text)).join("");
}

/** A field that is changed in part would have two beginnings or none, so it changes as a whole. */
function joinFields(tokens: Token[]): Token[] {
  const joined: Token[] = [];
  const starts: number[] = [];
  for (const token of tokens) {
    const mark = token.runs[0]?.child("w:fldChar")?.get("w:fldCharType");
    if (mark === "begin") starts.push(joined.length);
    joined.push(token);
    const start = mark === "end" ? starts.pop() : undefined;
    if (start === undefined) continue;
    const parts = joined.splice(start);
    joined.push({ key: parts.map(({ key }) => key).join(""), runs: parts.flatMap(({ runs }) => runs) });
  }
  return joined;
}

/** Splits a paragraph's runs so that none holds more than one token. */
export function tokenize(side: Side, paragraph: XmlElement): Token[] {
  const pieces = syntax.pieces(paragraph);
  const tokens = pieces.flatMap(({ node, run, text }) => {
    if (node.name === "w:lastRenderedPageBreak") return [];
    const nodes = node.name === "w:t" ? (text.match(WORDS) ?? []).map(textNode) : [node];
    return nodes.map((one) => {
      const own = syntax.emptyRun(run).append(one);
      run.before(own);
      return { key: keyOf(side, one, one.name === "w:t" ? one.text() : text), runs: [own] };
    });
  });
  for (const { run } of pieces) run.remove();
  return joinFields(tokens);
}
