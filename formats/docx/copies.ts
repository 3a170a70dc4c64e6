import type { RowRange } from "../model.js";
import { element, type XmlElement } from "../xml.js";
import { ensure, setProperty, unwrapped, valueAt } from "./properties.js";
import { anonymousCopy } from "./rows.js";

/** A note has one reference, so a copy goes without. */
function copyOf(source: XmlElement, nextDrawingId: () => number): XmlElement {
  const copy = anonymousCopy(source, nextDrawingId);
  for (const reference of copy.all("w:footnoteReference", "w:endnoteReference")) reference.remove();
  return copy;
}

export function cellsByColumn(row: XmlElement | undefined): Map<number, XmlElement> {
  const cells = new Map<number, XmlElement>();
  let column = Number(valueAt(row, "w:trPr", "w:gridBefore") ?? 0);
  for (const cell of row ? unwrapped(row, "w:tc") : []) {
    cells.set(column, cell);
    column += Number(valueAt(cell, "w:tcPr", "w:gridSpan") ?? 1);
  }
  return cells;
}

export function continuesMerge(cell: XmlElement | undefined): boolean {
  const merge = cell?.child("w:tcPr", "w:vMerge");
  return merge !== undefined && merge.get("w:val") !== "restart";
}

export function removeRows(table: XmlElement, { first, last }: RowRange): void {
  const rows = unwrapped(table, "w:tr");
  rows.slice(first, last + 1).forEach((row, index) => {
    const below = cellsByColumn(rows[first + index + 1]);
    for (const [column, cell] of cellsByColumn(row)) {
      const lower = below.get(column);
      // A merged cell keeps its content in its top row, so the next row inherits it.
      if (!continuesMerge(cell) && continuesMerge(lower)) lower?.setChildren(cell.children);
    }
    row.remove();
  });
  if (unwrapped(table, "w:tr").length === 0) table.remove();
}

export function copyRows(table: XmlElement, { first, last }: RowRange, nextDrawingId: () => number): void {
  const rows = unwrapped(table, "w:tr");
  const copies = rows.slice(first, last + 1).map((row) => copyOf(row, nextDrawingId));
  const below = cellsByColumn(rows[last + 1]);
  for (const [column, cell] of cellsByColumn(copies[0])) {
    if (!continuesMerge(below.get(column)) || continuesMerge(cell)) continue;
    const properties = ensure(cell, "w:tcPr");
    setProperty(properties, "w:vMerge");
    cell.setChildren([properties, element("w:p")]);
  }
  rows[last]?.after(...copies);
}

/** The blocks may stand in different content controls. Those are copied whole. */
export function copyBlocks(first: XmlElement, last: XmlElement, nextDrawingId: () => number): void {
  const lineage = (node: XmlElement): XmlElement[] => (node.parent ? [node, ...lineage(node.parent)] : []);
  const to = lineage(last).find((node) => lineage(first).some((other) => other.parent === node.parent)) ?? last;
  const from = lineage(first).find((node) => node.parent === to.parent) ?? first;
  const siblings = to.parent?.elements("w:p", "w:tbl", "w:sdt", "w:customXml") ?? [];
  const copies = siblings
    .slice(siblings.indexOf(from), siblings.indexOf(to) + 1)
    .map((block) => copyOf(block, nextDrawingId));
  to.after(...copies);
}
