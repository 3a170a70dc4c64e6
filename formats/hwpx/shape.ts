import type { Block, Cell, Paragraph, Shaper, Spacing, Table, VerticalAlignment } from "../model.js";
import type { Registry } from "../registry.js";
import { addedAfter, columnsOf, standingFor, sum } from "../shape.js";
import { type HwpUnit, type Points, toHwpUnit } from "../units.js";
import type { XmlElement } from "../xml.js";
import { removeRows } from "./copies.js";
import type { RowHeights } from "./heights.js";
import { isPageSetting } from "./remove.js";
import type { HwpxStyles } from "./styles.js";
import { isObject, syntax, textNode } from "./syntax.js";

interface Placed {
  source: XmlElement;
  row: number;
  column: number;
  /** The first row and column past it. */
  bottom: number;
  right: number;
  width: HwpUnit;
  height: HwpUnit;
}

function placedIn(table: XmlElement): Placed[] {
  return table.elements("hp:tr").flatMap((line, row) =>
    line.elements("hp:tc").map((source) => {
      const [span, size] = [source.child("hp:cellSpan"), source.child("hp:cellSz")];
      const column = source.child("hp:cellAddr")?.number("colAddr") ?? 0;
      const [bottom, right] = [row + (span?.number("rowSpan") || 1), column + (span?.number("colSpan") || 1)];
      return {
        source,
        row,
        column,
        bottom,
        right,
        width: size?.number("width") ?? 0,
        height: size?.number("height") ?? 0,
      };
    }),
  );
}

/** A row is as high as the tallest cell that ends in it needs. */
function rowHeightsOf(table: XmlElement): HwpUnit[] {
  const cells = placedIn(table);
  const heights: HwpUnit[] = [];
  for (const index of table.elements("hp:tr").keys()) {
    const ending = cells.filter(({ bottom }) => bottom === index + 1);
    heights.push(Math.max(0, ...ending.map(({ row, height }) => height - sum(heights.slice(row)))));
  }
  return heights;
}

function showsSomething(line: XmlElement): boolean {
  return syntax
    .pieces(line)
    .some(({ node, text }) => text.trim() || isObject(node) || node.all("hp:subList").length > 0);
}

function linesOf(cell: XmlElement): XmlElement[] {
  return cell.child("hp:subList")?.elements("hp:p") ?? [];
}

export class HwpxShaper implements Shaper {
  constructor(
    private readonly styles: HwpxStyles,
    private readonly heights: RowHeights,
    private readonly registry: Registry,
    private readonly nextObjectId: () => number,
  ) {}

  private find(table: Table, cells: Cell[]): Placed[] {
    const all = placedIn(this.registry.elementOf(table));
    const own = standingFor(
      cells,
      all.map(({ source }) => source),
      this.registry,
    );
    return all.filter(({ source }) => own.includes(source));
  }

  /** The file has no grid, and its rows need not agree. So each cell gains what its columns gain. */
  setColumns(table: Table, widths: Points[]): void {
    const before = columnsOf(table);
    const shift = (edge: number): HwpUnit => toHwpUnit(sum(widths.slice(0, edge)) - sum(before.slice(0, edge)));
    for (const { source, column, right, width } of placedIn(this.registry.elementOf(table))) {
      this.heights.watch(source);
      source.child("hp:cellSz")?.set({ width: Math.max(1, width + shift(right) - shift(column)) });
    }
  }

  alignCell(cell: Cell, alignment: VerticalAlignment): void {
    this.registry.elementOf(cell).child("hp:subList")?.set({ vertAlign: alignment.toUpperCase() });
  }

  merge(table: Table, cells: Cell[]): void {
    const source = this.registry.elementOf(table);
    const placed = this.find(table, cells);
    const [first, ...others] = placed;
    if (!first) return;
    const [bottom, right] = [Math.max(...placed.map((one) => one.bottom)), Math.max(...placed.map((one) => one.right))];
    const width = sum(placed.filter(({ row }) => row === first.row).map((one) => one.width));
    const height = sum(rowHeightsOf(source).slice(first.row, bottom));
    const fillOf = (cell: Placed | undefined): string | undefined => cell?.source.get("borderFillIDRef");
    const sides = {
      "hh:rightBorder": fillOf(placed.find((one) => one.right === right)),
      "hh:bottomBorder": fillOf(placed.find((one) => one.bottom === bottom)),
    };
    const content = placed
      .map((cell) => linesOf(cell.source))
      .filter((lines) => lines.some(showsSomething))
      .flat();
    this.heights.replace(first.source);
    first.source.set({ borderFillIDRef: this.styles.withSides(fillOf(first), sides) });
    first.source.child("hp:cellSpan")?.set({ colSpan: right - first.column, rowSpan: bottom - first.row });
    first.source.child("hp:cellSz")?.set({ width, height });
    const text = first.source.child("hp:subList")?.set({ lineWrap: "BREAK" });
    if (content.length > 0) text?.setChildren(content);
    for (const other of others) other.source.remove();
    this.dropEmptyRows(source);
  }

  /** Hancom Office saves no row in which no cell starts. The cells over it keep their height. */
  private dropEmptyRows(table: XmlElement): void {
    const sizes = [table.child("hp:sz"), ...placedIn(table).map(({ source }) => source.child("hp:cellSz"))];
    const heights = sizes.map((size) => size?.number("height") ?? 0);
    for (const [index, row] of [...table.elements("hp:tr").entries()].reverse())
      if (!row.child("hp:tc")) removeRows(table, { first: index, last: index });
    for (const [index, size] of sizes.entries()) size?.set({ height: heights[index] ?? 0 });
  }

  setHeight(table: Table, cell: Cell, height: Points): void {
    const source = this.registry.elementOf(table);
    const before = rowHeightsOf(source);
    const after = [...before];
    const named = this.find(table, [cell]);
    for (const { row, bottom } of named) after.fill(toHwpUnit(height / (bottom - row)), row, bottom);
    for (const one of placedIn(source).filter(({ row, bottom }) =>
      named.some((own) => row < own.bottom && own.row < bottom),
    )) {
      const [was, is] = [before, after].map((rows) => sum(rows.slice(one.row, one.bottom))) as [HwpUnit, HwpUnit];
      // That the text fitted the old height says nothing of a lower one.
      if (is < was) this.heights.replace(one.source);
      one.source.child("hp:cellSz")?.set({ height: is });
    }
    const size = source.child("hp:sz");
    size?.set({ height: Math.max(1, size.number("height") + sum(after) - sum(before)) });
  }

  linesIn(table: Table, cell: Cell): XmlElement[] {
    return this.find(table, [cell]).flatMap(({ source }) => {
      const lines = linesOf(source);
      return lines.some(showsSomething) ? lines.filter(showsSomething) : lines;
    });
  }

  linesUnder(block: Block): XmlElement[] {
    return addedAfter(this.lineOf(block), this.registry).filter((line) =>
      syntax.pieces(line).some(({ text }) => text.trim()),
    );
  }

  lineOf(block: Block): XmlElement {
    const source = this.registry.elementOf(block);
    return block.kind === "paragraph" ? source : (source.closest("hp:p") ?? source);
  }

  dropBullet(paragraph: Paragraph): string {
    const line = this.lineOf(paragraph);
    line.set({ paraPrIDRef: this.styles.unbulleted(line.get("paraPrIDRef")) });
    return " ";
  }

  space(lines: XmlElement[], spacing: Spacing): void {
    for (const line of lines) {
      this.heights.watch(line);
      line.set({ paraPrIDRef: this.styles.spacedVariant(line.get("paraPrIDRef"), spacing) });
    }
  }

  /** The format has no page break inside a table. */
  startPageAt(table: Table, cell: Cell): void {
    const [upper, host] = [this.registry.elementOf(table), this.lineOf(table)];
    const at = this.find(table, [cell])[0]?.row;
    if (at === undefined) return;
    if (at === 0) return void host.set({ pageBreak: 1 });
    const rows = upper.elements("hp:tr");
    const heights = rowHeightsOf(upper);
    const lower = upper.clone().set({ id: this.nextObjectId() }).removeChildren("hp:caption");
    const pieces = syntax.pieces(host);
    const own = pieces.findIndex(({ node }) => node === upper);
    // The text of a paragraph prints above a table that floats from it, so there only the later tables follow.
    const isInline = upper.child("hp:pos")?.get("treatAsChar") === "1";
    const later = pieces
      .slice(own + 1)
      .filter(({ node }) => (isInline ? !isPageSetting(node) : node.name === "hp:tbl"));
    for (const { node } of later) node.remove();
    const first = (pieces[own] as (typeof pieces)[number]).run.shell().append(lower, textNode(""));
    host.after(
      host
        .shell()
        .set({ pageBreak: 1 })
        .append(first, ...later.map(({ node, run }) => run.shell().append(node))),
    );
    // The lower rows themselves go over, since their growth is known by them. Copies stand in while the upper part is cut.
    for (const [index, copy] of [...lower.elements("hp:tr").entries()].slice(at)) {
      const row = rows[index] as XmlElement;
      row.after(copy.clone());
      row.remove();
      copy.after(row);
      copy.remove();
    }
    removeRows(lower, { first: 0, last: at - 1 });
    removeRows(upper, { first: at, last: rows.length - 1 });
    upper.child("hp:sz")?.set({ height: sum(heights.slice(0, at)) });
    lower.child("hp:sz")?.set({ height: sum(heights.slice(at)) });
  }
}
