import { hexColor, isFill } from "../colors.js";
import { type Piece, placed, runsOf } from "../inline.js";
import type { Alignment, Block, Box, Cell, Frame, Paragraph, Picture, Span, Table } from "../model.js";
import type { Package } from "../package.js";
import type { Registry } from "../registry.js";
import { fromEmu, fromTwips } from "../units.js";
import type { XmlElement } from "../xml.js";
import { conditionsIn } from "./fields/conditions.js";
import { isPiece, leavesOf } from "./fields/tree.js";
import { linkedBytes } from "./parts.js";
import { isOn, unwrapped, valueAt } from "./properties.js";
import { readControls } from "./read-controls.js";
import type { DocxStyles } from "./styles.js";
import { isPageBreak, OBJECTS, syntax } from "./syntax.js";
import { isDeleted } from "./tracked.js";

const ALIGNMENTS: Record<string, Alignment> = { center: "center", right: "right", end: "right", both: "justify" };

/** A drawing is often stored twice. This is the copy that Word reads. */
function preferred(object: XmlElement): XmlElement {
  return object.child("mc:Choice") ?? object;
}

/** A section's type says how it starts, so the break after a section is told by the next one's settings. */
function endsPage(settings: XmlElement | undefined): boolean {
  const all = settings?.closest("w:body")?.all("w:sectPr");
  if (!settings || !all) return false;
  return valueAt(all[all.indexOf(settings) + 1], "w:type") !== "continuous";
}

function frameGeometry(content: XmlElement): Omit<Frame, "blocks"> {
  const transform = content.closest("wps:wsp")?.child("wps:spPr", "a:xfrm");
  const style = content.closest("v:shape", "v:rect", "v:roundrect")?.get("style") ?? "";
  const measure = (child: string, attribute: string, css: string): number => {
    if (transform) return fromEmu(transform.child(child)?.number(attribute) ?? 0);
    const [, amount = "0", unit] = new RegExp(`(?:^|;)${css}:(-?[\\d.]+)(pt)?`).exec(style) ?? [];
    return unit ? Number(amount) : fromTwips(Number(amount));
  };
  return {
    x: measure("a:off", "x", "left"),
    y: measure("a:off", "y", "top"),
    width: measure("a:ext", "cx", "width"),
    height: measure("a:ext", "cy", "height"),
  };
}

/** A table style is taken to draw lines and to keep Word's usual margin. */
function edgesOf(cell: XmlElement): Pick<Cell, "padding" | "unruled"> {
  const [own, table] = [cell.child("w:tcPr"), cell.closest("w:tbl")?.child("w:tblPr")];
  const margin = own?.child("w:tcMar", "w:left") ?? table?.child("w:tblCellMar", "w:left");
  const isStyled = !/^(?:TableNormal)?$/.test(valueAt(table, "w:tblStyle") ?? "");
  const isDrawn = (side: string): boolean => {
    const line =
      own?.child("w:tcBorders", side) ??
      table?.child("w:tblBorders", "w:insideH") ??
      table?.child("w:tblBorders", side);
    return line ? !/^(?:nil|none)$/.test(line.get("w:val") ?? "") : isStyled;
  };
  return { padding: fromTwips(margin?.number("w:w") ?? 108), unruled: !isDrawn("w:top") && !isDrawn("w:bottom") };
}

/** Reads one part of a DOCX into the model. */
export class DocxReader {
  private readonly conditional = new Map<XmlElement, Set<XmlElement>>();

  constructor(
    private readonly files: Package,
    private readonly part: string,
    private readonly styles: DocxStyles,
    private readonly registry: Registry,
  ) {}

  blocks(parent: XmlElement): Block[] {
    return unwrapped(parent, "w:p", "w:tbl").flatMap((child) =>
      child.name === "w:p" ? this.paragraphWithBoxes(child) : [this.table(child)],
    );
  }

  /** A paragraph that does nothing but carry text boxes is left out: the boxes stand for it. */
  private paragraphWithBoxes(source: XmlElement): Block[] {
    const pieces = syntax.pieces(source);
    const objects = pieces.map((piece) => piece.node).filter((node) => OBJECTS.includes(node.name));
    const withText = objects.filter((object) => preferred(object).all("w:txbxContent").length > 0);
    const others = objects.filter((object) => !withText.includes(object));
    const paragraph = this.paragraph(source, pieces, others, objects.length > 0);
    const boxes = withText.map((object) => this.box(object));
    if (boxes.length === 0 || paragraph.text.trim() || paragraph.pictures.length > 0) return [paragraph, ...boxes];
    return boxes.map((box, index) => ({
      ...box,
      breakBefore: index === 0 && paragraph.breakBefore,
      breakAfter: index === boxes.length - 1 && paragraph.breakAfter,
    }));
  }

  private paragraph(source: XmlElement, pieces: Piece[], drawings: XmlElement[], hasObjects: boolean): Paragraph {
    const { styles } = this;
    const property = (name: string): XmlElement | undefined => styles.paragraphProperty(source, name);
    const styleName = styles.nameOf(valueAt(source, "w:pPr", "w:pStyle"));
    const outline = property("w:outlineLvl")?.number("w:val", 9) ?? 9;
    const firstText = pieces.findIndex((piece) => piece.text.trim() || OBJECTS.includes(piece.node.name));
    const breaks = pieces.flatMap((piece, index) => (isPageBreak(piece.node) ? [index] : []));
    return {
      kind: "paragraph",
      id: this.registry.add("p", source),
      text: pieces.map((piece) => piece.text).join(""),
      runs: runsOf(pieces, (run) => styles.textStyle(source, run.child("w:rPr"))),
      style: styles.textStyle(source, source.child("w:pPr", "w:rPr")),
      ...readControls(source, pieces, this.registry),
      ...this.conditionalSpans(source, pieces),
      pictures: drawings.flatMap((drawing) => this.picture(preferred(drawing))),
      hasObjects,
      align: ALIGNMENTS[property("w:jc")?.get("w:val") ?? ""] ?? "left",
      marker: styles.marker(source),
      indent: fromTwips(Math.max(0, property("w:ind")?.number("w:left") ?? 0)),
      spaced: (property("w:spacing")?.number("w:before") ?? 0) > 0 || undefined,
      headingLevel: outline < 9 ? outline + 1 : Number(/^heading (\d)/.exec(styleName)?.[1]) || undefined,
      inContents: /^(toc \d|table of figures)/.test(styleName),
      breakBefore: isOn(property("w:pageBreakBefore")) || breaks.some((index) => index < firstText),
      breakAfter: breaks.some((index) => index > firstText) || endsPage(source.child("w:pPr", "w:sectPr")),
    };
  }

  private conditionalSpans({ parent }: XmlElement, pieces: Piece[]): { conditional?: Span[] } {
    if (!parent) return {};
    const nodes =
      this.conditional.get(parent) ??
      new Set(
        (parent.all("w:instrText").length > 0 ? conditionsIn(parent) : [])
          .flatMap(leavesOf)
          .filter(isPiece)
          .map(({ node }) => node),
      );
    this.conditional.set(parent, nodes);
    const inside = nodes.size > 0 ? placed(pieces).filter(({ node }) => nodes.has(node)) : [];
    return inside.length > 0 ? { conditional: inside.map(({ start, end }) => ({ start, end })) } : {};
  }

  private picture(drawing: XmlElement): Picture[] {
    const [image] = drawing.all("a:blip");
    const [extent] = drawing.all("wp:extent");
    if (!image || !extent) return [];
    const bytes = linkedBytes(this.files, this.part, image.get("r:embed"));
    const alt = drawing.all("wp:docPr")[0]?.get("descr") ?? "";
    const [crop] = drawing.all("a:srcRect");
    const left = (a: string, b: string): number => 1 - ((crop?.number(a) ?? 0) + (crop?.number(b) ?? 0)) / 100_000;
    const shown = { width: left("l", "r"), height: left("t", "b") };
    return [{ shown, width: fromEmu(extent.number("cx")), height: fromEmu(extent.number("cy")), alt, bytes }];
  }

  private box(object: XmlElement): Box {
    const id = this.registry.add("b", object);
    const contents = preferred(object).all("w:txbxContent");
    const frames = contents
      .filter((content) => !contents.includes(content.closest("w:txbxContent") as XmlElement))
      .map((content) => ({ ...frameGeometry(content), blocks: this.blocks(content) }));
    return { kind: "box", id, frames, breakBefore: false, breakAfter: false };
  }

  private table(source: XmlElement): Table {
    const id = this.registry.add("t", source);
    const above = new Map<number, Cell>();
    const sources = unwrapped(source, "w:tr");
    const rows = sources.map((row, index) => {
      let column = Number(valueAt(row, "w:trPr", "w:gridBefore") ?? 0);
      return unwrapped(row, "w:tc").flatMap((cellSource) => {
        const start = column;
        column += Number(valueAt(cellSource, "w:tcPr", "w:gridSpan") ?? 1);
        const merge = cellSource.child("w:tcPr", "w:vMerge");
        const upper = merge && merge.get("w:val") !== "restart" ? above.get(start) : undefined;
        if (upper && upper.row + upper.rowSpan === index) {
          upper.rowSpan++;
          upper.height += fromTwips(row.child("w:trPr", "w:trHeight")?.number("w:val") ?? 0);
          return [];
        }
        const cell = this.cell(cellSource, index, start);
        above.set(start, cell);
        return [cell];
      });
    });
    const repeats = (row: XmlElement): boolean =>
      row.closest("w:sdt", "w:tbl")?.child("w:sdtPr", "w15:repeatingSectionItem") !== undefined;
    const repeatingRows = sources.flatMap((row, index) => (repeats(row) ? [index] : []));
    return { kind: "table", id, rows, repeatingRows, breakBefore: false, breakAfter: false };
  }

  cell(source: XmlElement, row: number, column: number): Cell {
    const columnSpan = Number(valueAt(source, "w:tcPr", "w:gridSpan") ?? 1);
    const grid = source.closest("w:tbl")?.child("w:tblGrid")?.elements("w:gridCol") ?? [];
    const gridWidth = grid.slice(column, column + columnSpan).reduce((sum, line) => sum + line.number("w:w"), 0);
    return {
      id: this.registry.add("c", source),
      row,
      column,
      rowSpan: 1,
      columnSpan,
      width: fromTwips(gridWidth || (source.child("w:tcPr", "w:tcW")?.number("w:w") ?? 0)),
      height: fromTwips(source.closest("w:tr")?.child("w:trPr", "w:trHeight")?.number("w:val") ?? 0),
      ...edgesOf(source),
      shaded: isFill(source.child("w:tcPr", "w:shd")?.get("w:fill")),
      fill: hexColor(source.child("w:tcPr", "w:shd")?.get("w:fill")),
      blocks: this.blocks(source),
      ...(isDeleted(source) && { deleted: true }),
    };
  }
}
