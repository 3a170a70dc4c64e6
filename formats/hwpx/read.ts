import { type Piece, runsOf } from "../inline.js";
import type { Block, Box, Cell, Frame, Paragraph, Picture, Table } from "../model.js";
import type { Package } from "../package.js";
import type { Registry } from "../registry.js";
import { fromHwpUnit, type Points } from "../units.js";
import type { XmlElement } from "../xml.js";
import { readControls } from "./controls.js";
import { marginsOf } from "./heights.js";
import { itemBytes } from "./parts.js";
import type { HwpxStyles } from "./styles.js";
import { isObject, syntax } from "./syntax.js";

function length(parent: XmlElement | undefined, child: string, attribute: string): Points {
  return fromHwpUnit(parent?.child(child)?.number(attribute) ?? 0);
}

/** The text areas of a shape or a group of shapes, without those of shapes inside their text. */
function textAreas(shape: XmlElement): XmlElement[] {
  return shape.name === "hp:container" ? shape.elements().flatMap(textAreas) : shape.elements("hp:drawText");
}

/** Reads the sections of an HWPX into the model. */
export class HwpxReader {
  constructor(
    private readonly files: Package,
    private readonly styles: HwpxStyles,
    private readonly registry: Registry,
  ) {}

  blocks(parent: XmlElement | undefined): Block[] {
    const blocks: Block[] = [];
    for (const paragraph of parent?.elements("hp:p") ?? []) blocks.push(...this.paragraphWithObjects(paragraph));
    return blocks;
  }

  /** Tables and text boxes live inside a paragraph. One that holds nothing else is left out: they stand for it. */
  private paragraphWithObjects(source: XmlElement): Block[] {
    const pieces = syntax.pieces(source);
    const objects = pieces.map((piece) => piece.node).filter(isObject);
    const paragraph = this.paragraph(source, pieces, objects);
    if (objects.length === 0) return [paragraph];
    const held = objects.flatMap((object): Block[] => {
      const caption = this.blocks(object.child("hp:caption", "hp:subList"));
      if (object.name === "hp:tbl") return [...caption, this.table(object)];
      return textAreas(object).length > 0 ? [...caption, this.box(object)] : caption;
    });
    const [first] = held;
    if (!first || paragraph.text.trim() || paragraph.pictures.length > 0) return [paragraph, ...held];
    first.breakBefore = paragraph.breakBefore;
    return held;
  }

  private paragraph(source: XmlElement, pieces: Piece[], objects: XmlElement[]): Paragraph {
    const { breaks, align, marker, headingLevel } = this.styles.paragraphStyle(source.get("paraPrIDRef"));
    return {
      kind: "paragraph",
      id: this.registry.add("p", source),
      text: pieces.map((piece) => piece.text).join(""),
      runs: runsOf(pieces, (run) => this.styles.textStyle(run.get("charPrIDRef"))),
      style: this.styles.textStyle(source.elements("hp:run").at(-1)?.get("charPrIDRef")),
      controls: readControls(pieces, this.registry),
      pictures: objects.filter((object) => object.name === "hp:pic").map((picture) => this.picture(picture)),
      hasObjects: objects.length > 0,
      align,
      marker,
      headingLevel,
      indent: this.styles.paragraphMetrics(source.get("paraPrIDRef")).indent,
      cramped: this.styles.paragraphMetrics(source.get("paraPrIDRef")).leading < 1 || undefined,
      inContents: false,
      breakBefore: breaks || source.get("pageBreak") === "1" || pieces.some(({ node }) => node.name === "hp:secPr"),
      breakAfter: false,
    };
  }

  private picture(source: XmlElement): Picture {
    const [clip, whole] = [source.child("hp:imgClip"), source.child("hp:imgDim")];
    const left = (from: string, to: string, side: string): number =>
      clip?.number(to) && whole?.number(side) ? (clip.number(to) - clip.number(from)) / whole.number(side) : 1;
    return {
      shown: { width: left("left", "right", "dimwidth"), height: left("top", "bottom", "dimheight") },
      width: length(source, "hp:sz", "width"),
      height: length(source, "hp:sz", "height"),
      alt: source.child("hp:shapeComment")?.text() ?? "",
      bytes: itemBytes(this.files, source.child("hc:img")?.get("binaryItemIDRef")),
    };
  }

  private box(source: XmlElement): Box {
    const id = this.registry.add("b", source);
    const frames = textAreas(source).map((area): Frame => {
      const size = (side: string): Points =>
        length(area.parent, "hp:curSz", side) || length(area.parent, "hp:orgSz", side);
      const [x, y] = [length(area.parent, "hp:offset", "x"), length(area.parent, "hp:offset", "y")];
      return { x, y, width: size("width"), height: size("height"), blocks: this.blocks(area.child("hp:subList")) };
    });
    return { kind: "box", id, frames, breakBefore: false, breakAfter: false };
  }

  private table(source: XmlElement): Table {
    const id = this.registry.add("t", source);
    const rows = source
      .elements("hp:tr")
      .map((row, index) => row.elements("hp:tc").map((cell) => this.cell(cell, index)));
    return { kind: "table", id, rows, repeatingRows: [], breakBefore: false, breakAfter: false };
  }

  cell(source: XmlElement, row: number): Cell {
    return {
      id: this.registry.add("c", source),
      row,
      column: source.child("hp:cellAddr")?.number("colAddr") ?? 0,
      rowSpan: source.child("hp:cellSpan")?.number("rowSpan", 1) || 1,
      columnSpan: source.child("hp:cellSpan")?.number("colSpan", 1) || 1,
      width: length(source, "hp:cellSz", "width"),
      height: length(source, "hp:cellSz", "height"),
      padding: fromHwpUnit(marginsOf(source)?.number("left") ?? 0),
      unruled: this.styles.isUnruled(source.get("borderFillIDRef")),
      shaded: this.styles.isShaded(source.get("borderFillIDRef")),
      fill: this.styles.fillOf(source.get("borderFillIDRef")),
      blocks: this.blocks(source.child("hp:subList")),
    };
  }
}
