import { unzipSync } from "fflate";
import type { Package } from "../package.js";
import type { XmlElement } from "../xml.js";
import { HEADER, itemBytes, sectionParts } from "./parts.js";

const STYLE_KINDS = ["charPr", "paraPr", "borderFill"];
/** References that mean "none". */
const NO_STYLE = ["0", "4294967295"];
const PREVIEW_LENGTH = 1023;

function* archiveFaults(bytes: Uint8Array): Generator<string> {
  const entries: { name: string; compression: number }[] = [];
  unzipSync(bytes, { filter: (entry) => entries.push(entry) < 0 });
  if (entries[0]?.name !== "mimetype" || entries[0].compression !== 0) yield "mimetype is not the first entry, stored";
  if (entries.some(({ name }) => name.endsWith("/"))) yield "the archive has directory entries";
}

function* headerFaults(header: XmlElement, sections: number): Generator<string> {
  if (header.number("secCnt", sections) !== sections) yield "secCnt is wrong";
  for (const list of header.all()) {
    if (list.number("itemCnt", list.elements().length) !== list.elements().length)
      yield `itemCnt of ${list.name} is wrong`;
  }
  for (const kind of STYLE_KINDS) {
    const ids = header
      .all(`hh:${kind}`)
      .map((style) => style.number("id"))
      .sort((a, b) => a - b);
    if (ids.some((id, index) => id !== (ids[0] ?? 0) + index)) yield `${kind} ids have a gap or a repeat`;
  }
}

/** The addresses and spans of a table's cells cover its grid exactly once. */
function coversGrid(table: XmlElement): boolean {
  const [height, width] = [table.number("rowCnt"), table.number("colCnt")];
  const rows = table.elements("hp:tr");
  const covered = new Set<number>();
  for (const [top, row] of rows.entries()) {
    for (const cell of row.elements("hp:tc")) {
      const [address, span] = [cell.child("hp:cellAddr"), cell.child("hp:cellSpan")];
      const left = address?.number("colAddr") ?? 0;
      const [bottom, right] = [top + (span?.number("rowSpan", 1) ?? 1), left + (span?.number("colSpan", 1) ?? 1)];
      if (address?.number("rowAddr") !== top || bottom > rows.length || right > Math.min(width, 2 ** 16)) return false;
      for (let y = top; y < bottom; y++) {
        for (let x = left; x < right; x++) {
          if (covered.has(y * width + x)) return false;
          covered.add(y * width + x);
        }
      }
    }
  }
  return rows.length === height && covered.size === height * width;
}

/** Line positions that point past a paragraph's end were computed for another text. A control takes eight places. */
function hasStaleLines(paragraph: XmlElement): boolean {
  const last = paragraph.child("hp:linesegarray")?.elements().at(-1)?.number("textpos") ?? 0;
  if (last === 0) return false;
  const places = (node: XmlElement): number =>
    node.name === "hp:t"
      ? node.text().length + node.elements().length * 8
      : 8 * Math.max(1, node.name === "hp:ctrl" ? node.elements().length : 1);
  return (
    last >
    paragraph
      .elements("hp:run")
      .flatMap((run) => run.elements())
      .reduce((sum, node) => sum + places(node), 0)
  );
}

function* sectionFaults(
  files: Package,
  section: XmlElement,
  styles: Map<string, Set<string | undefined>>,
): Generator<string> {
  if (!section.child("hp:p")?.all("hp:secPr").length) yield "a section does not start with its settings";
  const nodes = section.all();
  const references = [...styles].map(([kind, ids]) => ({ kind, ids, attribute: `${kind}IDRef` }));
  for (const node of nodes) {
    for (const { kind, ids, attribute } of references)
      if (!ids.has(node.get(attribute))) yield `a ${kind} is not defined`;
    if (node.name === "hp:tbl" && !coversGrid(node)) yield "a table's cells do not cover its grid once";
    if (node.name === "hp:subList" && !node.child("hp:p")) yield "a cell or box has no paragraph";
    if ((node.name === "hp:pic" || node.name === "hp:tbl") && node.parent?.name === "hp:p")
      yield "an object sits outside a run";
    if (node.name === "hc:img" && !itemBytes(files, node.get("binaryItemIDRef"))) yield "a picture has no data";
    if (node.name === "hp:p" && hasStaleLines(node)) yield "a paragraph has stale line positions";
  }
  const count = (name: string): number => nodes.filter((node) => node.name === name).length;
  if (count("hp:fieldBegin") !== count("hp:fieldEnd")) yield "a field is not closed";
  const names = new Set(nodes.map(({ name }) => name));
  for (const prefix of new Set([...names].flatMap((name) => name.split(":").slice(0, -1)))) {
    if (!section.get(`xmlns:${prefix}`) && !nodes.some((node) => node.get(`xmlns:${prefix}`)))
      yield `the namespace ${prefix} is not declared`;
  }
}

/** The faults that make Hancom Office refuse a file or lose content, one entry for each occurrence. */
export function hwpxFaults(files: Package): string[] {
  const header = files.xml(HEADER);
  const sections = sectionParts(files).map((part) => files.xml(part));
  const styles = new Map(
    STYLE_KINDS.map((kind) => [
      kind,
      new Set([undefined, ...NO_STYLE, ...header.all(`hh:${kind}`).map((style) => style.get("id"))]),
    ]),
  );
  const preview = new TextDecoder().decode(files.bytes("Preview/PrvText.txt"));
  return [
    ...archiveFaults(files.opened),
    ...headerFaults(header, sections.length),
    ...sections.flatMap((section) => [...sectionFaults(files, section, styles)]),
    ...(preview.length > PREVIEW_LENGTH ? ["the preview text is too long"] : []),
  ];
}
