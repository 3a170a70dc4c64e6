import type { Block, Cell, Paragraph, Shaper, Spacing, Table, VerticalAlignment } from "../model.js";
import type { Registry } from "../registry.js";
import { addedAfter, standingFor, sum } from "../shape.js";
import { type Points, toTwips } from "../units.js";
import { element, type XmlElement } from "../xml.js";
import { cellsByColumn, continuesMerge } from "./copies.js";
import { ensure, setProperty, unwrapped, valueAt } from "./properties.js";
import { collapse } from "./remove.js";
import type { DocxStyles } from "./styles.js";
import { OBJECTS } from "./syntax.js";

/** What shows on the page without being text. */
const SHOWN = [...OBJECTS, "w:tbl", "w:sym", "w:checkBox", "w:numPr", "w:footnoteReference", "w:endnoteReference"];
const SINGLE_LINE = 240;

interface Placed {
  source: XmlElement;
  row: number;
  column: number;
  span: number;
}

/** Every `w:tc`, also those that only continue a merged cell. */
function placedIn(table: XmlElement): Placed[] {
  return unwrapped(table, "w:tr").flatMap((line, row) =>
    [...cellsByColumn(line)].map(([column, source]) => ({
      source,
      row,
      column,
      span: Number(valueAt(source, "w:tcPr", "w:gridSpan") ?? 1),
    })),
  );
}

/** A cell with those that continue it downward. */
function withLower(top: Placed, all: Placed[]): Placed[] {
  const next = all.find(({ row, column }) => row === top.row + 1 && column === top.column);
  return next && continuesMerge(next.source) ? [top, ...withLower(next, all)] : [top];
}

function showsSomething(node: XmlElement): boolean {
  return node.all("w:t").some((text) => text.text().trim()) || node.all(...SHOWN).length > 0;
}

/** Makes one cell of neighbours in a row, with the right border of the last. */
function joinAcross(cells: Placed[]): XmlElement {
  const [first, ...others] = cells.map(({ source }) => source) as [XmlElement, ...XmlElement[]];
  const properties = ensure(first, "w:tcPr").removeChildren("w:noWrap", "w:tcFitText", "w:hMerge", "w:vMerge");
  const last = others.at(-1);
  if (!last) return first;
  const widths = cells.map(({ source }) => source.child("w:tcPr", "w:tcW"));
  const isAlike = widths.every((width) => width?.get("w:type") === widths[0]?.get("w:type"));
  if (isAlike) widths[0]?.set({ "w:w": Math.round(sum(widths.map((width) => width?.number("w:w") ?? 0))) });
  else properties.removeChildren("w:tcW");
  setProperty(properties, "w:gridSpan", { "w:val": sum(cells.map(({ span }) => span)) });
  properties.child("w:tcBorders")?.removeChildren("w:right", "w:end");
  for (const line of last.child("w:tcPr", "w:tcBorders")?.elements("w:right", "w:end") ?? [])
    setProperty(ensure(properties, "w:tcBorders"), line.name, line.attributes);
  for (const other of others) other.remove();
  return first;
}

export class DocxShaper implements Shaper {
  constructor(
    private readonly styles: DocxStyles,
    private readonly registry: Registry,
  ) {}

  private find(table: Table, cells: Cell[]): Placed[][] {
    const all = placedIn(this.registry.elementOf(table));
    const own = standingFor(
      cells,
      all.map(({ source }) => source),
      this.registry,
    );
    return all
      .filter(({ source }) => own.includes(source) && !continuesMerge(source))
      .map((top) => withLower(top, all));
  }

  setColumns(table: Table, widths: Points[]): void {
    const source = this.registry.elementOf(table);
    const twips = widths.map(toTwips);
    // Left to fit its content, Word would work the widths out again.
    setProperty(ensure(source, "w:tblPr"), "w:tblLayout", { "w:type": "fixed" });
    const grid = ensure(source, "w:tblGrid");
    const beyond = grid.elements("w:gridCol").slice(twips.length);
    grid.setChildren([...twips.map((width) => element("w:gridCol", { "w:w": width })), ...beyond]);
    for (const { source: cell, column, span } of placedIn(source))
      setProperty(ensure(cell, "w:tcPr"), "w:tcW", { "w:w": sum(twips.slice(column, column + span)), "w:type": "dxa" });
  }

  alignCell(cell: Cell, alignment: VerticalAlignment): void {
    setProperty(ensure(this.registry.elementOf(cell), "w:tcPr"), "w:vAlign", { "w:val": alignment });
  }

  merge(table: Table, cells: Cell[]): void {
    const placed = this.find(table, cells)
      .flat()
      .sort((a, b) => a.row - b.row || a.column - b.column);
    const content = placed
      .filter(({ source }) => showsSomething(source))
      .flatMap(({ source }) => source.elements().filter(({ name }) => name !== "w:tcPr"));
    const rows = [...new Set(placed.map(({ row }) => row))];
    const joined = rows.map((row) => joinAcross(placed.filter((cell) => cell.row === row)));
    for (const [index, cell] of joined.entries()) {
      const properties = ensure(cell, "w:tcPr");
      if (joined.length > 1) setProperty(properties, "w:vMerge", index === 0 ? { "w:val": "restart" } : {});
      if (index > 0) cell.setChildren([properties, element("w:p")]);
      else if (content.length > 0) cell.setChildren([properties, ...content]);
    }
  }

  setHeight(table: Table, cell: Cell, height: Points): void {
    for (const parts of this.find(table, [cell])) {
      for (const row of parts.flatMap(({ source }) => source.closest("w:tr") ?? []))
        setProperty(ensure(row, "w:trPr"), "w:trHeight", { "w:val": toTwips(height / parts.length) });
    }
  }

  linesIn(table: Table, cell: Cell): XmlElement[] {
    return this.find(table, [cell]).flatMap(([top]) => {
      const lines = top ? unwrapped(top.source, "w:p") : [];
      return lines.some(showsSomething) ? lines.filter(showsSomething) : lines;
    });
  }

  linesUnder(block: Block): XmlElement[] {
    return addedAfter(this.lineOf(block), this.registry).filter((one) => one.name === "w:p" && one.text().trim());
  }

  lineOf(block: Block): XmlElement {
    const source = this.registry.elementOf(block);
    return block.kind === "box" ? (source.closest("w:p") ?? source) : source;
  }

  dropBullet(paragraph: Paragraph): string {
    const line = this.lineOf(paragraph);
    const hang = this.styles.indentOf(line, "w:hanging");
    const left = this.styles.indentOf(line, "w:left", "w:start");
    const isTabbed = this.styles.isTabbed(line) && hang > 0;
    const properties = ensure(line, "w:pPr").removeChildren("w:numPr");
    ensure(properties, "w:numPr").append(element("w:numId", { "w:val": 0 }));
    ensure(properties, "w:ind").set({ "w:left": left, "w:hanging": hang });
    return isTabbed ? "\t" : " ";
  }

  space(lines: XmlElement[], { indent, hang, above, below, spacing }: Spacing): void {
    for (const line of lines) {
      const properties = ensure(line, "w:pPr");
      // Lengths in characters or lines, which a style may give too, outrank those in twips unless they are 0.
      const set = (name: string, values: Record<string, string | number>, ...rivals: string[]): void => {
        const present = rivals.filter((rival) => this.styles.paragraphProperty(line, name)?.get(rival));
        ensure(properties, name).set({ ...values, ...Object.fromEntries(present.map((rival) => [rival, 0])) });
      };
      if (indent !== undefined || hang !== undefined) {
        const [left, hanging] = [
          this.styles.indentOf(line, "w:left", "w:start"),
          this.styles.indentOf(line, "w:hanging"),
        ];
        const first = indent === undefined ? left - hanging : toTwips(indent);
        const further = hang === undefined ? hanging : toTwips(hang);
        set(
          "w:ind",
          { "w:left": first + further, "w:hanging": further },
          "w:leftChars",
          "w:hangingChars",
          "w:firstLineChars",
        );
        properties.child("w:ind")?.unset("w:start", "w:firstLine");
      }
      if (above !== undefined) set("w:spacing", { "w:before": toTwips(above) }, "w:beforeLines", "w:beforeAutospacing");
      if (below !== undefined) set("w:spacing", { "w:after": toTwips(below) }, "w:afterLines", "w:afterAutospacing");
      if ((above || below) && this.styles.paragraphProperty(line, "w:contextualSpacing"))
        setProperty(properties, "w:contextualSpacing", { "w:val": 0 });
      if (spacing === undefined) continue;
      set("w:spacing", { "w:line": Math.round(SINGLE_LINE * spacing), "w:lineRule": "auto" });
      setProperty(properties, "w:snapToGrid", { "w:val": 0 });
    }
  }

  /** Word would take a break on the row's first paragraph, but LibreOffice passes over one inside a table. */
  startPageAt(table: Table, cell: Cell): void {
    const source = this.registry.elementOf(table);
    const row = this.find(table, [cell])[0]?.[0]?.source.closest("w:tr");
    const parts = source.elements().filter(({ name }) => !["w:tblPr", "w:tblGrid"].includes(name));
    const at = parts.findIndex((part) => row && [part, ...unwrapped(part, "w:tr")].includes(row));
    if (at < 0) return;
    const lower = parts.slice(at);
    for (const part of lower) part.remove();
    const settings = source.elements("w:tblPr", "w:tblGrid").map((part) => part.clone().removeChildren("w:tblpPr"));
    const start = element("w:p");
    collapse(start);
    setProperty(ensure(start, "w:pPr"), "w:pageBreakBefore");
    source.after(start, source.shell().setChildren([...settings, ...lower]));
    const last = unwrapped(source, "w:tr").at(-1);
    for (const properties of last?.all("w:pPr") ?? []) properties.removeChildren("w:keepNext");
    if (!last) source.remove();
  }
}
