import type { Cell, RowPlan, Table } from "../model.js";
import type { Registry } from "../registry.js";
import { planCells, sharedHeight } from "../row-plan.js";
import { fromTwips, toTwips } from "../units.js";
import { element, type XmlElement } from "../xml.js";
import { ensure, setProperty, unwrapped } from "./properties.js";
import type { DocxReader } from "./read.js";
import { untracked } from "./tracked.js";

const UNIQUE_MARKS = ["w:bookmarkStart", "w:bookmarkEnd", "w:commentRangeStart", "w:commentRangeEnd"].concat([
  "w:commentReference",
  "w:permStart",
  "w:permEnd",
  "w:dataBinding",
  "w15:dataBinding",
  "w:id",
]);

/** A copy without the ids, bookmarks and bindings that must be unique. */
export function anonymousCopy(source: XmlElement, nextDrawingId: () => number): XmlElement {
  const copy = source.clone();
  for (const mark of copy.all(...UNIQUE_MARKS)) mark.remove();
  for (const node of [copy, ...copy.all("w:p", "w:tr")]) node.unset("w14:paraId", "w14:textId");
  for (const drawing of copy.all("wp:docPr")) drawing.set({ id: nextDrawingId() });
  return copy;
}

/** The outermost element that holds just this row or cell: itself, or the content controls around it. */
function withWrappers(source: XmlElement): XmlElement {
  const sdt = source.parent?.name === "w:sdtContent" ? source.parent.parent : undefined;
  if (!sdt || unwrapped(sdt, source.name === "w:sdt" ? "w:tr" : source.name).length > 1) return source;
  return source.name === "w:tr" && !sdt.child("w:sdtPr", "w15:repeatingSectionItem") ? source : sdt;
}

export function rebuildRows(
  table: Table,
  plan: RowPlan,
  tools: { registry: Registry; reader: DocxReader; nextDrawingId: () => number },
): Cell[][] {
  const { registry, reader, nextDrawingId } = tools;
  const rows = unwrapped(registry.elementOf(table), "w:tr");
  const anchor = withWrappers(rows[plan.first] as XmlElement);
  const rebuilt = planCells(table, plan).map((cells, index) => {
    const pattern = rows[plan.patterns[index] as number] as XmlElement;
    const outer = untracked(anonymousCopy(withWrappers(pattern), nextDrawingId));
    const row = (outer.name === "w:tr" ? outer : outer.all("w:tr")[0]) as XmlElement;
    row.setChildren(row.elements("w:tblPrEx", "w:trPr"));
    setProperty(ensure(row, "w:trPr"), "w:cantSplit");
    // More rows share the room that the form gave the list, as far as their text allows.
    const height = row.child("w:trPr", "w:trHeight");
    const share = (plan.last - plan.first + 1) / plan.patterns.length;
    if (share < 1) height?.set({ "w:val": toTwips(sharedHeight(fromTwips(height.number("w:val")), share)) });
    anchor.before(outer);
    return cells.flatMap(({ model, label, continues }) => {
      const original = registry.elementOf(model);
      const copy = untracked(anonymousCopy(continues ? original : withWrappers(original), nextDrawingId));
      const cell = (copy.name === "w:tc" ? copy : copy.all("w:tc")[0]) as XmlElement;
      const properties = ensure(cell, "w:tcPr").removeChildren("w:vMerge");
      if (label) setProperty(properties, "w:vMerge", continues ? {} : { "w:val": "restart" });
      if (row.child("w:trPr", "w:trHeight") && !properties.child("w:vAlign"))
        setProperty(properties, "w:vAlign", { "w:val": "center" });
      if (continues) cell.setChildren([properties, element("w:p")]);
      row.append(copy);
      return label ? [] : [reader.cell(cell, plan.first + index, model.column)];
    });
  });
  for (const row of rows.slice(plan.first, plan.last + 1)) withWrappers(row).remove();
  // A repeating section bound to a store would be rebuilt from it, without the new rows.
  for (const sdt of registry.elementOf(table).all("w:sdt")) {
    if (sdt.changed && sdt.child("w:sdtPr", "w15:repeatingSection"))
      sdt.child("w:sdtPr")?.removeChildren("w15:dataBinding");
  }
  return rebuilt;
}
