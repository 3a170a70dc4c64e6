import type { NewBlock, NewText, ParagraphLook } from "../model.js";
import type { Package } from "../package.js";
import type { Registry } from "../registry.js";
import { fromPixels, type HwpUnit, toHwpUnit } from "../units.js";
import { element, type XmlElement } from "../xml.js";
import { addImage } from "./parts.js";
import type { HwpxStyles } from "./styles.js";
import { mainCharacterStyle, textNode } from "./syntax.js";

const CORE = "http://www.hancom.co.kr/hwpml/2011/core";
const LEAST_ROW_HEIGHT: HwpUnit = 1900;

function sides(name: string, horizontal: HwpUnit, vertical: HwpUnit): XmlElement {
  return element(name, { left: horizontal, right: horizontal, top: vertical, bottom: vertical });
}

/** The size and position of an object. One that sits in its line like a character never splits over pages. */
function placement(width: HwpUnit, height: HwpUnit, splits = false): XmlElement[] {
  const flow = { treatAsChar: +!splits, affectLSpacing: 0, flowWithText: 1, allowOverlap: 0, holdAnchorAndSO: 0 };
  const anchor = {
    vertRelTo: "PARA",
    horzRelTo: "PARA",
    vertAlign: "TOP",
    horzAlign: splits ? "CENTER" : "LEFT",
    vertOffset: 0,
    horzOffset: 0,
  };
  return [
    element("hp:sz", { width, widthRelTo: "ABSOLUTE", height, heightRelTo: "ABSOLUTE", protect: 0 }),
    element("hp:pos", { ...flow, ...anchor }),
    sides("hp:outMargin", 0, 0),
  ];
}

/** Makes the XML of new content. */
export class HwpxBuilder {
  private lastObjectId: number | undefined;

  constructor(
    private readonly files: Package,
    private readonly sections: XmlElement[],
    private readonly styles: HwpxStyles,
    private readonly registry: Registry,
  ) {}

  nextObjectId(): number {
    this.lastObjectId ??= this.sections
      .flatMap((section) => section.all("hp:tbl", "hp:pic", "hp:fieldBegin"))
      .reduce((highest, object) => Math.max(highest, object.number("id") % 2_000_000_000), 0);
    return ++this.lastObjectId;
  }

  blocks(blocks: NewBlock[]): XmlElement[] {
    return blocks.map((block) => {
      const like = this.registry.elementOf(block.like);
      const look: ParagraphLook =
        block.kind === "table"
          ? { align: "center", indent: 0, leading: 1, plain: true, spaceBefore: 0, spaceAfter: 0 }
          : block.look;
      const paraPrIDRef = this.styles.paragraphVariant(like.get("paraPrIDRef"), look);
      const styleIDRef = look.plain ? 0 : (like.get("styleIDRef") ?? 0);
      const paragraph = element("hp:p", { id: 0, paraPrIDRef, styleIDRef, pageBreak: 0, columnBreak: 0, merged: 0 });
      const run = ({ bold, color }: Partial<NewText>, ...content: XmlElement[]): XmlElement => {
        const charPrIDRef = this.styles.answerStyle(mainCharacterStyle(like), {
          bold,
          color,
          size: look.size,
          font: look.font,
        });
        return element("hp:run", { charPrIDRef }, ...content);
      };
      if (block.kind === "table") return paragraph.append(run({ bold: false }, this.table(block), textNode("")));
      // The layout engine skips a paragraph that has a picture and no text.
      if (block.kind === "picture") return paragraph.append(run({ bold: false }, this.picture(block), textNode(" ")));
      const runs = block.texts.map((one) => run(one, textNode(one.text)));
      return paragraph.setChildren(runs.length > 0 ? runs : [run({})]);
    });
  }

  private object(name: string, numberingType: string): XmlElement {
    const wrap = { textWrap: "TOP_AND_BOTTOM", textFlow: "BOTH_SIDES", lock: 0, dropcapstyle: "None" };
    return element(name, { id: this.nextObjectId(), zOrder: 0, numberingType, ...wrap });
  }

  private table({ widths, rows, splits, fill }: NewBlock & { kind: "table" }): XmlElement {
    const columns = widths.map(toHwpUnit);
    const ruled = this.styles.borders("SOLID");
    const flow = { id: "", textDirection: "HORIZONTAL", lineWrap: "BREAK", vertAlign: "CENTER" };
    const links = { linkListIDRef: 0, linkListNextIDRef: 0, textWidth: 0, textHeight: 0, hasTextRef: 0, hasNumRef: 0 };
    const cell = (blocks: NewBlock[], row: number, column: number): XmlElement =>
      element("hp:tc", { name: "", header: +(row === 0), hasMargin: 0, protect: 0, editable: 0, dirty: 0 })
        .set({ borderFillIDRef: row === 0 ? this.styles.filled(ruled, fill) : ruled })
        .append(
          element("hp:subList", { ...flow, ...links }, ...this.blocks(blocks)),
          element("hp:cellAddr", { colAddr: column, rowAddr: row }),
          element("hp:cellSpan", { colSpan: 1, rowSpan: 1 }),
          element("hp:cellSz", { width: columns[column] ?? 0, height: LEAST_ROW_HEIGHT }),
          sides("hp:cellMargin", 400, 200),
        );
    return this.object("hp:tbl", "TABLE")
      .set({ pageBreak: "CELL", repeatHeader: 1, rowCnt: rows.length, colCnt: columns.length, cellSpacing: 0 })
      .set({ borderFillIDRef: ruled, noAdjust: 0 })
      .append(
        ...placement(
          columns.reduce((sum, width) => sum + width, 0),
          rows.length * LEAST_ROW_HEIGHT,
          splits,
        ),
        sides("hp:inMargin", 400, 200),
        ...rows.map((cells, row) => element("hp:tr", {}, ...cells.map((blocks, column) => cell(blocks, row, column)))),
      );
  }

  private picture(block: NewBlock & { kind: "picture" }): XmlElement {
    for (const section of this.sections) if (!section.get("xmlns:hc")) section.set({ "xmlns:hc": CORE });
    const [width, height] = [toHwpUnit(block.width), toHwpUnit(block.height)];
    const [dimwidth, dimheight] = [toHwpUnit(fromPixels(block.image.width)), toHwpUnit(fromPixels(block.image.height))];
    const identity = { e1: 1, e2: 0, e3: 0, e4: 0, e5: 1, e6: 0 };
    const corners = [
      { x: 0, y: 0 },
      { x: width, y: 0 },
      { x: width, y: height },
      { x: 0, y: height },
    ];
    const centre = { centerX: Math.round(width / 2), centerY: Math.round(height / 2) };
    const binaryItemIDRef = addImage(this.files, block.image);
    return this.object("hp:pic", "PICTURE")
      .set({ href: "", groupLevel: 0, instid: this.nextObjectId(), reverse: 0 })
      .append(
        element("hp:offset", { x: 0, y: 0 }),
        element("hp:orgSz", { width, height }),
        element("hp:curSz", { width, height }),
        element("hp:flip", { horizontal: 0, vertical: 0 }),
        element("hp:rotationInfo", { angle: 0, ...centre, rotateimage: 1 }),
        element(
          "hp:renderingInfo",
          {},
          ...["trans", "sca", "rot"].map((kind) => element(`hc:${kind}Matrix`, identity)),
        ),
        element("hp:imgRect", {}, ...corners.map((corner, index) => element(`hc:pt${index}`, corner))),
        element("hp:imgClip", { left: 0, right: dimwidth, top: 0, bottom: dimheight }),
        sides("hp:inMargin", 0, 0),
        element("hp:imgDim", { dimwidth, dimheight }),
        element("hc:img", { binaryItemIDRef, bright: 0, contrast: 0, effect: "REAL_PIC", alpha: 0 }),
        element("hp:effects"),
        ...placement(width, height),
        element("hp:shapeComment", {}, block.alt),
      );
  }
}
