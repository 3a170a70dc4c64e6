import type { XmlElement } from "../xml.js";

/** The cell, or its row, is a tracked deletion: it goes, with all in it, when the change is accepted. */
export function isDeleted(cell: XmlElement): boolean {
  return (cell.child("w:tcPr", "w:cellDel") ?? cell.closest("w:tr")?.child("w:trPr", "w:del")) !== undefined;
}

/** Makes a copy plain content. The tracked changes were made to its original, and their ids must not repeat. */
export function untracked(copy: XmlElement): XmlElement {
  for (const gone of copy.all("w:del", "w:moveFrom", "w:cellDel", "w:cellIns")) gone.remove();
  for (const added of copy.all("w:ins", "w:moveTo")) {
    added.after(...added.children);
    added.remove();
  }
  return copy;
}

/** What is written into a deleted row on purpose must not vanish with it. */
export function undelete(place: XmlElement): void {
  const cell = place.name === "w:tc" ? place : place.closest("w:tc");
  if (!cell || !isDeleted(cell)) return;
  const row = cell.closest("w:tr");
  cell.child("w:tcPr")?.removeChildren("w:cellDel");
  row?.child("w:trPr")?.removeChildren("w:del");
  for (const paragraph of row?.all("w:p") ?? []) paragraph.child("w:pPr", "w:rPr")?.removeChildren("w:del");
}
