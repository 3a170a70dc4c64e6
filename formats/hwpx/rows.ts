import type { Cell, RowPlan, Table } from "../model.js";
import type { Registry } from "../registry.js";
import { planCells, ROOMY_ROW, sharedHeight } from "../row-plan.js";
import { toHwpUnit } from "../units.js";
import { element, type XmlElement } from "../xml.js";
import type { HwpxReader } from "./read.js";

/** A copy whose objects and fields have ids of their own. */
export function freshCopy(source: XmlElement, nextObjectId: () => number): XmlElement {
  const copy = source.clone();
  for (const object of copy.all().filter((node) => node.name === "hp:fieldBegin" || node.child("hp:sz"))) {
    const id = nextObjectId();
    for (const end of copy.all("hp:fieldEnd"))
      if (end.get("beginIDRef") === object.get("id")) end.set({ beginIDRef: id });
    object.set({ id, ...(object.get("instid") && { instid: id }) });
  }
  return copy;
}

export function heightOf(rows: XmlElement[]): number {
  const shares = (row: XmlElement): number[] =>
    row
      .elements("hp:tc")
      .map(
        (cell) =>
          (cell.child("hp:cellSz")?.number("height") ?? 0) / (cell.child("hp:cellSpan")?.number("rowSpan") || 1),
      );
  return Math.round(rows.reduce((sum, row) => sum + Math.max(0, ...shares(row)), 0));
}

/** Cuts the merged cells that reach only part of the way into the rows, so that the rows around them stay whole. */
function cutMergesAround(table: Table, plan: RowPlan, registry: Registry, nextObjectId: () => number): void {
  const below = registry.elementOf(table).elements("hp:tr")[plan.last + 1];
  const resize = (cell: XmlElement, model: Cell, rowSpan: number): XmlElement => {
    cell.child("hp:cellSpan")?.set({ rowSpan });
    cell.child("hp:cellSz")?.set({ height: toHwpUnit((model.height / model.rowSpan) * rowSpan) });
    return cell;
  };
  for (const model of table.rows.flat()) {
    const end = model.row + model.rowSpan - 1;
    const source = registry.elementOf(model);
    if (model.row < plan.first && end >= plan.first && end < plan.last) resize(source, model, plan.first - model.row);
    if (below && model.row > plan.first && model.row <= plan.last && end > plan.last) {
      const rest = resize(freshCopy(source, nextObjectId), model, end - plan.last);
      const right = below
        .elements("hp:tc")
        .find((one) => (one.child("hp:cellAddr")?.number("colAddr") ?? 0) > model.column);
      if (right) right.before(rest);
      else below.append(rest);
    }
  }
}

export function rebuildRows(
  table: Table,
  plan: RowPlan,
  tools: { registry: Registry; reader: HwpxReader; nextObjectId: () => number },
): Cell[][] {
  const { registry, reader, nextObjectId } = tools;
  const source = registry.elementOf(table);
  const old = source.elements("hp:tr").slice(plan.first, plan.last + 1);
  cutMergesAround(table, plan, registry, nextObjectId);
  const planned = planCells(table, plan);
  const rows = planned.map(() => element("hp:tr"));
  old[0]?.before(...rows);
  const labels: XmlElement[] = [];
  const rebuilt = planned.map((cells, index) =>
    cells.flatMap(({ model, label, continues }) => {
      const original = registry.elementOf(model);
      if (continues) {
        if (index === 0) labels.push(original);
        return [];
      }
      const copy = freshCopy(original, nextObjectId);
      rows[index]?.append(copy);
      if (label) {
        labels.push(copy);
        return [];
      }
      copy.child("hp:cellSpan")?.set({ rowSpan: 1 });
      const height = model.height / model.rowSpan;
      const isShared = height > 2 * ROOMY_ROW && rows.length > old.length;
      copy
        .child("hp:cellSz")
        ?.set({ height: toHwpUnit(isShared ? sharedHeight(height, old.length / rows.length) : height) });
      return [reader.cell(copy, plan.first + index)];
    }),
  );
  const added = rows.length - old.length;
  const growth = heightOf(rows) - heightOf(old);
  for (const row of old) row.remove();
  const grow = (node: XmlElement | undefined, attribute: string, by: number): void =>
    void node?.set({ [attribute]: Math.max(1, node.number(attribute) + by) });
  for (const label of labels) {
    grow(label.child("hp:cellSpan"), "rowSpan", added);
    grow(label.child("hp:cellSz"), "height", growth);
  }
  grow(source.child("hp:sz"), "height", growth);
  for (const zone of source.child("hp:cellzoneList")?.elements() ?? []) {
    if (zone.number("startRowAddr") > plan.last) grow(zone, "startRowAddr", added);
    if (zone.number("endRowAddr") >= plan.last) grow(zone, "endRowAddr", added);
  }
  source.set({ rowCnt: source.elements("hp:tr").length });
  source.elements("hp:tr").forEach((row, rowAddr) => {
    for (const cell of row.elements("hp:tc")) cell.child("hp:cellAddr")?.set({ rowAddr });
  });
  return rebuilt;
}
