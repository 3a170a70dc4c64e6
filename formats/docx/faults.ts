import { posix } from "node:path";
import { Package } from "../package.js";
import type { XmlElement } from "../xml.js";
import { mainPart, relatedParts } from "./parts.js";
import { ORDER, unwrapped } from "./properties.js";

const LARGEST_PARAGRAPH_ID = 0x7fffffff;
const RELATION_ATTRIBUTES = ["r:id", "r:embed", "r:link"];
/** Parents, and the child that must come first in them. */
const FIRST_CHILD: Record<string, string> = { "w:p": "w:pPr", "w:r": "w:rPr", "w:tc": "w:tcPr" };

/** Row properties may come in any order. */
const SEQUENCES = ["w:pPr", "w:rPr", "w:tcPr"];

function isInOrder(node: XmlElement): boolean {
  const places = node
    .elements()
    .map(({ name }) => ORDER[node.name]?.indexOf(name) ?? -1)
    .filter((place) => place >= 0);
  return places.every((place, index) => place >= (places[index - 1] ?? 0));
}

function* elementFaults(node: XmlElement): Generator<string> {
  if (SEQUENCES.includes(node.name) && !isInOrder(node)) yield `${node.name} is out of order`;
  const first = FIRST_CHILD[node.name];
  if (first && node.elements().findLastIndex(({ name }) => name === first) > 0) yield `${first} is out of place`;
  if (node.name === "w:tc" && unwrapped(node, "w:p", "w:tbl").at(-1)?.name !== "w:p")
    yield "a cell does not end in a paragraph";
  if (node.name === "w:tbl" && unwrapped(node, "w:tr").length === 0) yield "a table has no rows";
  if (node.name === "w:tr" && unwrapped(node, "w:tc").length === 0) yield "a row has no cells";
  if (node.name === "w:p" && unwrapped(node, "w:p", "w:tbl").length > 0) yield "a block sits inside a paragraph";
  if (node.name === "w:t" && /^ | $/.test(node.text()) && node.get("xml:space") !== "preserve")
    yield "text loses the space at its edge";
  const id = Number.parseInt(node.get("w14:paraId") ?? "1", 16);
  if (!(id >= 1 && id <= LARGEST_PARAGRAPH_ID)) yield "a paraId is out of range";
  if (node.name === "wp:inline" || node.name === "wp:anchor") {
    const outer = node.child("wp:extent");
    const inner = node.child("a:graphic", "a:graphicData", "pic:pic", "pic:spPr", "a:xfrm", "a:ext");
    const differs = (side: string): boolean =>
      Math.abs((outer?.number(side) ?? 0) / (inner?.number(side) ?? 1) - 1) > 0.05;
    if (outer && inner && (differs("cx") || differs("cy"))) yield "a picture has two different sizes";
  }
}

function* pairFaults(nodes: XmlElement[]): Generator<string> {
  const values = (name: string, attribute: string): (string | undefined)[] =>
    nodes.filter((node) => node.name === name).map((node) => node.get(attribute));
  const marks = values("w:fldChar", "w:fldCharType");
  if (marks.filter((mark) => mark === "begin").length !== marks.filter((mark) => mark === "end").length)
    yield "a field is not closed";
  for (const range of ["bookmark", "commentRange"]) {
    const [starts, ends] = [new Set(values(`w:${range}Start`, "w:id")), new Set(values(`w:${range}End`, "w:id"))];
    for (const id of [...starts, ...ends]) if (!starts.has(id) || !ends.has(id)) yield `a ${range} lacks one end`;
  }
}

function* relationFaults(files: Package, part: string, nodes: XmlElement[]): Generator<string> {
  const name = posix.join(posix.dirname(part), "_rels", `${posix.basename(part)}.rels`);
  const relations = new Map((files.has(name) ? files.xml(name).elements() : []).map((one) => [one.get("Id"), one]));
  for (const id of nodes.flatMap((node) => RELATION_ATTRIBUTES.flatMap((attribute) => node.get(attribute) || []))) {
    const relation = relations.get(id);
    const target = Package.resolve(part, relation?.get("Target") ?? "");
    if (!relation) yield "a relationship is not defined";
    else if (relation.get("TargetMode") !== "External" && !files.has(target)) yield "a linked part is missing";
  }
}

function* typeFaults(files: Package): Generator<string> {
  const declared = new Set(
    files
      .xml("[Content_Types].xml")
      .elements()
      .map((type) => (type.get("PartName") ?? type.get("Extension"))?.toLowerCase()),
  );
  for (const name of files
    .names()
    .filter((one) => one.startsWith("word/"))
    .map((one) => one.toLowerCase())) {
    if (!declared.has(`/${name}`) && !declared.has(name.split(".").at(-1))) yield "a part has no content type";
  }
}

/** The faults that make Word refuse or repair a file. */
export function docxFaults(files: Package): string[] {
  const main = mainPart(files);
  const parts = [main, ...relatedParts(files, main, "header", "footer", "footnotes", "endnotes")].map((part) => ({
    part,
    nodes: files.xml(part).all(),
  }));
  const repeats = (ids: string[], fault: string): string[] => Array<string>(ids.length - new Set(ids).size).fill(fault);
  // The fallback copy of a text box repeats the ids of the first.
  const shown = parts
    .flatMap(({ nodes }) => nodes)
    .filter((node) => (node.name === "wp:docPr" || node.get("w14:paraId")) && !node.closest("mc:Fallback"));
  return [
    ...parts.flatMap(({ part, nodes }) => [
      // Copying a row copies its faults, so each kind counts once: more of a form's own fault is no new one.
      ...new Set(nodes.flatMap((node) => [...elementFaults(node)])),
      ...pairFaults(nodes),
      ...relationFaults(files, part, nodes),
    ]),
    ...typeFaults(files),
    ...repeats(
      shown.filter(({ name }) => name === "wp:docPr").map((node) => node.get("id") ?? ""),
      "two drawings share an id",
    ),
    ...repeats(
      shown.flatMap((node) => node.get("w14:paraId") ?? []),
      "two paragraphs share a paraId",
    ),
  ];
}
