import type { RowRange } from "../model.js";
import type { XmlElement } from "../xml.js";
import { isPageSetting, removeObject } from "./remove.js";
import { freshCopy, heightOf } from "./rows.js";
import { syntax } from "./syntax.js";

function spanOf(cell: XmlElement): number {
  return cell.child("hp:cellSpan")?.number("rowSpan") || 1;
}

function resize(cell: XmlElement, rows: number): void {
  const [span, size] = [spanOf(cell), cell.child("hp:cellSz")];
  size?.set({ height: Math.round((size.number("height") * (span + rows)) / span) });
  cell.child("hp:cellSpan")?.set({ rowSpan: span + rows });
}

/** After `added` rows came or went at `row`: the counts, addresses and shaded zones must be exact. */
function recount(table: XmlElement, row: number, added: number, height: number): void {
  const rows = table.elements("hp:tr");
  const size = table.set({ rowCnt: rows.length }).child("hp:sz");
  size?.set({ height: Math.max(1, size.number("height") + height) });
  rows.forEach((one, rowAddr) => {
    for (const cell of one.elements("hp:tc")) cell.child("hp:cellAddr")?.set({ rowAddr });
  });
  for (const zone of table.child("hp:cellzoneList")?.elements() ?? []) {
    const [start, end] = [zone.number("startRowAddr"), zone.number("endRowAddr")];
    const moved = { startRowAddr: start > row ? start + added : start, endRowAddr: end >= row ? end + added : end };
    if (moved.endRowAddr < moved.startRowAddr) zone.remove();
    else zone.set(moved);
  }
  if (table.child("hp:cellzoneList")?.elements().length === 0) table.removeChildren("hp:cellzoneList");
}

function removeRow(table: XmlElement, index: number): void {
  const rows = table.elements("hp:tr");
  const [row, next] = [rows[index], rows[index + 1]];
  if (!row) return;
  const height = heightOf([row]);
  rows.slice(0, index).forEach((above, at) => {
    for (const cell of above.elements("hp:tc")) if (at + spanOf(cell) > index) resize(cell, -1);
  });
  const column = (cell: XmlElement): number => cell.child("hp:cellAddr")?.number("colAddr") ?? 0;
  const lower = row.elements("hp:tc").filter((cell) => spanOf(cell) > 1);
  for (const cell of lower) resize(cell, -1);
  if (lower.length > 0) next?.setChildren([...next.elements("hp:tc"), ...lower].sort((a, b) => column(a) - column(b)));
  row.remove();
  recount(table, index, -1, -height);
}

export function removeRows(table: XmlElement, { first, last }: RowRange): void {
  for (let index = last; index >= first; index--) removeRow(table, index);
  if (table.elements("hp:tr").length === 0) removeObject(table);
}

export function copyRows(table: XmlElement, { first, last }: RowRange, nextObjectId: () => number): void {
  const rows = table.elements("hp:tr");
  const added = last - first + 1;
  const height = heightOf(rows.slice(first, last + 1));
  const growing = new Set(
    rows
      .slice(0, first + 1)
      .flatMap((row, at) => row.elements("hp:tc").filter((cell) => at + spanOf(cell) > (at < first ? last : last + 1))),
  );
  const copies = rows.slice(first, last + 1).map((row) => {
    const own = row.elements("hp:tc").filter((cell) => !growing.has(cell));
    return row.shell().setChildren(own.map((cell) => freshCopy(cell, nextObjectId)));
  });
  for (const cell of growing) resize(cell, added);
  rows[last]?.after(...copies);
  recount(table, last, added, height);
}

export function copyBlocks(first: XmlElement, last: XmlElement, nextObjectId: () => number): void {
  const siblings = last.parent?.elements("hp:p") ?? [];
  const copies = siblings.slice(siblings.indexOf(first), siblings.indexOf(last) + 1).map((paragraph) => {
    const copy = freshCopy(paragraph, nextObjectId);
    const settings = syntax.pieces(copy).filter(({ node }) => isPageSetting(node));
    for (const { node } of settings) node.remove();
    return settings.some(({ node }) => node.name === "hp:secPr") ? copy.set({ pageBreak: 1 }) : copy;
  });
  last.after(...copies);
}
