import { answerColor } from "../colors.js";
import type { NewBlock, ParagraphLook } from "../model.js";
import type { Package } from "../package.js";
import type { Registry } from "../registry.js";
import { type Points, toEmu, toTwips } from "../units.js";
import { element, type XmlElement } from "../xml.js";
import { readsRightToLeft } from "./direction.js";
import { addImage, RELATIONS } from "./parts.js";
import { ensure, setProperty, valueAt } from "./properties.js";
import type { DocxStyles } from "./styles.js";
import { syntax, textNodes } from "./syntax.js";

const DRAWING = "http://schemas.openxmlformats.org/drawingml/2006";
const NOT_INHERITED = ["color", "i", "iCs", "highlight", "shd", "spacing", "w", "vanish", "strike", "position"]
  .concat(["vertAlign", "fitText", "caps", "rtl", "ins", "del", "moveFrom", "moveTo", "rPrChange"])
  .map((name) => `w:${name}`);
/** Word's single spacing is about this many times the type size. */
const SINGLE_LEADING = 1.25;

export interface RunLook {
  color?: string;
  bold?: boolean;
  size?: Points;
  font?: string;
  keepUnderline?: boolean;
}

/** The properties of the run that carries most of a paragraph's text, or else of its paragraph mark. */
export function mainRunProperties(paragraph: XmlElement): XmlElement | undefined {
  const pieces = syntax.pieces(paragraph).filter((piece) => piece.text.trim());
  const [longest] = pieces.sort((a, b) => b.text.length - a.text.length);
  return longest ? longest.run.child("w:rPr") : paragraph.child("w:pPr", "w:rPr");
}

/** Makes the XML of new content. */
export class DocxBuilder {
  private lastDrawingId: number | undefined;

  constructor(
    private readonly files: Package,
    private readonly parts: string[],
    private readonly styles: DocxStyles,
    private readonly registry: Registry,
  ) {}

  /** Properties like `model` that come out black and upright in `paragraph`, whatever its style says. */
  answerProperties(paragraph: XmlElement, model: XmlElement | undefined, look: RunLook): XmlElement {
    const color = look.color ?? answerColor(this.styles.textStyle(paragraph, model).color);
    const properties = (model?.clone() ?? element("w:rPr")).removeChildren(...NOT_INHERITED);
    if (!look.keepUnderline) properties.removeChildren("w:u");
    if (
      /placeholder|hyperlink/i.test(`${valueAt(model, "w:rStyle")} ${this.styles.nameOf(valueAt(model, "w:rStyle"))}`)
    ) {
      properties.removeChildren("w:rStyle");
    }
    const inherited = this.styles.textStyle(paragraph, properties);
    if (inherited.color !== color) setProperty(properties, "w:color", { "w:val": color });
    if (inherited.italic) setProperty(properties, "w:i", { "w:val": 0 });
    if (look.bold !== undefined && look.bold !== inherited.bold)
      setProperty(properties, "w:b", { "w:val": +look.bold });
    if (look.font && look.font !== inherited.font) setProperty(properties, "w:rFonts", JSON.parse(look.font));
    if (look.size) setProperty(properties, "w:sz", { "w:val": Math.round(look.size * 2) });
    return properties;
  }

  answerRun(paragraph: XmlElement, model: XmlElement | undefined, text: string, look: RunLook): XmlElement {
    // Word spreads a justified line that ends in a line break over the whole width.
    const isJustified = /^(both|distribute)$/.test(
      this.styles.paragraphProperty(paragraph, "w:jc")?.get("w:val") ?? "",
    );
    if (isJustified && text.trim().includes("\n")) setProperty(ensure(paragraph, "w:pPr"), "w:jc", { "w:val": "left" });
    return element("w:r", {}, this.answerProperties(paragraph, model, look), ...textNodes(text));
  }

  /** `near` is where the blocks will go: a picture is linked from the part that holds it. */
  blocks(blocks: NewBlock[], near: XmlElement): XmlElement[] {
    return blocks.map((block) => {
      if (block.kind === "table") return this.table(block, near);
      const like = this.registry.elementOf(block.like);
      const paragraph = element("w:p", {}, paragraphProperties(like, block.look, block.kind === "picture"));
      if (block.look.plain && block.like.headingLevel)
        paragraph.child("w:pPr")?.removeChildren("w:pStyle", "w:outlineLvl");
      if (block.look.indent !== undefined && this.styles.marker(paragraph)) {
        ensure(ensure(paragraph, "w:pPr"), "w:numPr").append(element("w:numId", { "w:val": 0 }));
      }
      const model = mainRunProperties(like);
      const { size, font } = block.look;
      const mark = this.answerProperties(paragraph, model, { size, font });
      ensure(ensure(paragraph, "w:pPr"), "w:rPr").setChildren(mark.children);
      if (block.kind === "picture") return paragraph.append(element("w:r", {}, this.drawing(block, near)));
      if (readsRightToLeft(block.texts.map(({ text }) => text).join("")))
        setProperty(ensure(paragraph, "w:pPr"), "w:bidi");
      return paragraph.append(
        ...block.texts.map(({ text, bold, color }) =>
          this.answerRun(paragraph, model, text, { bold, color, size, font }),
        ),
      );
    });
  }

  private table({ widths, rows, fill, indent }: NewBlock & { kind: "table" }, near: XmlElement): XmlElement {
    const width = (name: string, points: Points): XmlElement =>
      element(name, { "w:w": toTwips(points), "w:type": "dxa" });
    const line = { "w:val": "single", "w:sz": 4, "w:space": 0, "w:color": "7F7F7F" };
    const sides = ["top", "left", "bottom", "right"];
    const settings = element("w:tblPr").append(
      width(
        "w:tblW",
        widths.reduce((sum, one) => sum + one, 0),
      ),
      indent ? width("w:tblInd", indent) : element("w:jc", { "w:val": "center" }),
      element("w:tblBorders", {}, ...[...sides, "insideH", "insideV"].map((side) => element(`w:${side}`, line))),
      element("w:tblLayout", { "w:type": "fixed" }),
      element("w:tblCellMar", {}, ...sides.map((side, index) => width(`w:${side}`, index % 2 ? 4 : 2))),
    );
    const grid = element("w:tblGrid", {}, ...widths.map((one) => element("w:gridCol", { "w:w": toTwips(one) })));
    const rowElements = rows.map((cells, index) => {
      const header = index === 0;
      const cellElements = cells.map((blocks, column) => {
        const properties = element("w:tcPr", {}, width("w:tcW", widths[column] ?? 0));
        if (header) setProperty(properties, "w:shd", { "w:val": "clear", "w:color": "auto", "w:fill": fill });
        setProperty(properties, "w:vAlign", { "w:val": "center" });
        return element("w:tc", {}, properties, ...this.blocks(blocks, near));
      });
      const properties = element("w:trPr", {}, element("w:cantSplit"), ...(header ? [element("w:tblHeader")] : []));
      return element("w:tr", {}, properties, ...cellElements);
    });
    return element("w:tbl", {}, settings, grid, ...rowElements);
  }

  /** Drawing ids are unique across the body, headers and footers. */
  nextDrawingId(): number {
    this.lastDrawingId ??= Math.max(
      0,
      ...this.parts
        .flatMap((part) => this.files.xml(part).all("wp:docPr"))
        .map((drawing) => drawing.number("id") % 2 ** 30),
    );
    return ++this.lastDrawingId;
  }

  private drawing({ image, width, height, alt }: NewBlock & { kind: "picture" }, near: XmlElement): XmlElement {
    const root = near.closest("w:document", "w:hdr", "w:ftr", "w:footnotes", "w:endnotes");
    const part = this.parts.find((name) => this.files.xml(name) === root) ?? (this.parts[0] as string);
    const id = this.nextDrawingId();
    const size = { cx: toEmu(width), cy: toEmu(height) };
    const picture = element("pic:pic", { "xmlns:pic": `${DRAWING}/picture` }).append(
      element("pic:nvPicPr", {}, element("pic:cNvPr", { id, name: `Figure ${id}` }), element("pic:cNvPicPr")),
      element("pic:blipFill").append(
        element("a:blip", { "xmlns:r": RELATIONS, "r:embed": addImage(this.files, part, image) }),
        element("a:stretch", {}, element("a:fillRect")),
      ),
      element("pic:spPr").append(
        element("a:xfrm", {}, element("a:off", { x: 0, y: 0 }), element("a:ext", size)),
        element("a:prstGeom", { prst: "rect" }, element("a:avLst")),
      ),
    );
    const margins = { distT: 0, distB: 0, distL: 0, distR: 0 };
    const inline = element("wp:inline", { "xmlns:wp": `${DRAWING}/wordprocessingDrawing`, ...margins }).append(
      element("wp:extent", size),
      element("wp:docPr", { id, name: `Figure ${id}`, descr: alt }),
      element(
        "a:graphic",
        { "xmlns:a": `${DRAWING}/main` },
        element("a:graphicData", { uri: `${DRAWING}/picture` }, picture),
      ),
    );
    return element("w:drawing", {}, inline);
  }
}

/** An empty cell's line may be fixed lower than the type that is now written in it. */
function isTooLow(spacing: XmlElement | undefined, size: Points): boolean {
  return spacing?.get("w:lineRule") === "exact" && spacing.number("w:line") < toTwips(size * 1.1);
}

function paragraphProperties(like: XmlElement, look: ParagraphLook, holdsPicture: boolean): XmlElement {
  const properties = like.child("w:pPr")?.clone() ?? element("w:pPr");
  properties.removeChildren("w:sectPr", "w:pageBreakBefore", "w:framePr", "w:pPrChange", "w:rPr", "w:keepNext");
  if (look.plain) properties.removeChildren("w:pBdr", "w:shd", "w:tabs");
  if (look.keepWithNext) setProperty(properties, "w:keepNext");
  if (look.align) setProperty(properties, "w:jc", { "w:val": look.align === "justify" ? "both" : look.align });
  if (look.indent !== undefined) {
    const hang = look.hang ?? 0;
    properties.removeChildren("w:numPr");
    setProperty(properties, "w:ind", {
      "w:left": toTwips(look.indent + hang),
      "w:right": toTwips(look.inset ?? 0),
      "w:hanging": toTwips(hang),
    });
  }
  const space = (attributes: Record<string, string | number>): void =>
    void ensure(properties, "w:spacing").set(attributes);
  if (look.spaceBefore !== undefined) space({ "w:before": toTwips(look.spaceBefore) });
  if (look.spaceAfter !== undefined) space({ "w:after": toTwips(look.spaceAfter) });
  // An exact line height would crop a picture. For text it evens out the tall line boxes of Korean fonts.
  if (holdsPicture) space({ "w:line": 240, "w:lineRule": "auto" });
  else if (look.leading && look.size) space({ "w:line": toTwips(look.leading * look.size), "w:lineRule": "exact" });
  else if (look.leading) space({ "w:line": Math.round((240 * look.leading) / SINGLE_LEADING), "w:lineRule": "auto" });
  else if (look.size && isTooLow(properties.child("w:spacing"), look.size))
    space({ "w:line": 240, "w:lineRule": "auto" });
  if (look.leading) {
    setProperty(properties, "w:widowControl");
    setProperty(properties, "w:autoSpaceDE", { "w:val": 0 });
    setProperty(properties, "w:autoSpaceDN", { "w:val": 0 });
  }
  return properties;
}
