import { BLACK } from "../colors.js";
import { isolateSpan, removePiece, replaceSpan } from "../inline.js";
import type {
  Alignment,
  Appearance,
  Block,
  Cell,
  Control,
  FormDocument,
  NewBlock,
  Page,
  Paragraph,
  RowPlan,
  RowRange,
  Span,
  Table,
  TextLook,
  TextMark,
} from "../model.js";
import { damaged, type Package } from "../package.js";
import { Registry } from "../registry.js";
import { fromTwips } from "../units.js";
import { element, type XmlElement } from "../xml.js";
import { DocxAppearance } from "./appearance.js";
import { moveBreaksBehind } from "./breaks.js";
import { DocxBuilder } from "./build.js";
import { copyBlocks, copyRows, removeRows } from "./copies.js";
import { docxFaults } from "./faults.js";
import { makePlainDocument } from "./macros.js";
import { mend } from "./mend.js";
import { mainPart, relatedParts } from "./parts.js";
import { ensure, setProperty, unwrapped } from "./properties.js";
import { DocxReader } from "./read.js";
import { dropPageBreaks, removeDrawing, removeParagraph, removeSectionBreak } from "./remove.js";
import { rebuildRows } from "./rows.js";
import { DocxShaper } from "./shape.js";
import { DocxStyles } from "./styles.js";
import { OBJECTS, syntax, textNodes } from "./syntax.js";
import { tighten } from "./tighten.js";
import { undelete } from "./tracked.js";
import { ControlWriter, shownIn } from "./write-controls.js";

/** The narrowest text area among the sections, so that what fits it fits everywhere. */
function pageOf(body: XmlElement): Page {
  const pages = body.all("w:sectPr").map((section) => {
    const inside = (side: string, fallback: number, ...margins: string[]): number =>
      margins.reduce(
        (length, margin) => length - Math.abs(section.child("w:pgMar")?.number(margin, 1440) ?? 1440),
        section.child("w:pgSz")?.number(side, fallback) ?? fallback,
      );
    return {
      width: fromTwips(inside("w:w", 11906, "w:left", "w:right")),
      height: fromTwips(inside("w:h", 16838, "w:top", "w:bottom")),
    };
  });
  return pages.sort((a, b) => a.width - b.width)[0] ?? { width: 451, height: 698 };
}

export class DocxDocument implements FormDocument {
  readonly format = "docx";
  readonly body: Block[];
  readonly margins: Block[];
  readonly page: Page;
  readonly hadMacros: boolean;
  readonly shaper: DocxShaper;
  private readonly parts: string[];
  private readonly styles: DocxStyles;
  private readonly reader: DocxReader;
  private readonly builder: DocxBuilder;
  private readonly controls: ControlWriter;

  constructor(
    private readonly files: Package,
    readonly registry = new Registry(),
  ) {
    const main = mainPart(files);
    const body = files.xml(main).child("w:body");
    if (!body) throw damaged(`${main} has no body`);
    const styles = new DocxStyles(files);
    this.styles = styles;
    const others = relatedParts(files, main, "header", "footer", "footnotes", "endnotes");
    this.parts = [main, ...others];
    this.reader = new DocxReader(files, main, styles, this.registry);
    this.builder = new DocxBuilder(files, this.parts, styles, this.registry);
    this.controls = new ControlWriter(files, this.builder);
    this.shaper = new DocxShaper(styles, this.registry);
    this.page = pageOf(body);
    this.body = this.reader.blocks(body);
    this.margins = others.flatMap((part) => {
      const root = files.xml(part);
      const reader = new DocxReader(files, part, styles, this.registry);
      return [root, ...root.elements("w:footnote", "w:endnote")].flatMap((container) => reader.blocks(container));
    });
    this.hadMacros = makePlainDocument(files, main);
  }

  /** The paragraph or table that stands for a block among its siblings. */
  private outer(block: Block): XmlElement {
    const source = this.registry.elementOf(block);
    return block.kind === "box" ? (source.closest("w:p") ?? source) : source;
  }

  replaceText(paragraph: Paragraph, span: Span, text: string, look: TextLook): void {
    const source = this.registry.elementOf(paragraph);
    if (text) undelete(source);
    replaceSpan(syntax, source, span, (run) => {
      if (!text) return undefined;
      if (look === "form") return (run ? syntax.emptyRun(run) : element("w:r")).append(...textNodes(text));
      const model = run ? run.child("w:rPr") : source.child("w:pPr", "w:rPr");
      const runLook = { bold: look === "plain" ? false : undefined, keepUnderline: span.end > span.start };
      return this.builder.answerRun(source, model, text, runLook);
    });
  }

  markText(paragraph: Paragraph, span: Span, mark: TextMark): void {
    for (const run of isolateSpan(syntax, this.registry.elementOf(paragraph), span)) {
      const properties = ensure(run, "w:rPr");
      if (mark.black) setProperty(properties, "w:color", { "w:val": BLACK });
      if (mark.black) setProperty(properties, "w:i", { "w:val": 0 });
      if (mark.color) setProperty(properties, "w:color", { "w:val": mark.color });
      if (mark.bold !== undefined) setProperty(properties, "w:b", mark.bold ? {} : { "w:val": 0 });
      if (mark.underline) setProperty(properties, "w:u", { "w:val": "single" });
      if (mark.strike) setProperty(properties, "w:strike");
      if (mark.highlight) setProperty(properties, "w:highlight", { "w:val": "yellow" });
      if (mark.scale) setProperty(properties, "w:w", { "w:val": mark.scale });
      if (mark.size) setProperty(properties, "w:sz", { "w:val": Math.round(mark.size * 2) });
    }
  }

  alignParagraph(paragraph: Paragraph, align: Alignment): void {
    const properties = ensure(this.registry.elementOf(paragraph), "w:pPr");
    setProperty(properties, "w:jc", { "w:val": align === "justify" ? "both" : align });
  }

  setControl(control: Control, value: string | boolean): void {
    this.controls.write(this.registry.elementOf(control), value);
  }

  shownIn(control: Control, value: string): string {
    return shownIn(this.registry.elementOf(control), value);
  }

  insert(anchor: Block, side: "before" | "after", blocks: NewBlock[]): void {
    const place = this.outer(anchor);
    const added = this.builder.blocks(blocks, place);
    const last = added.at(-1);
    if (!last) return;
    place[side](...added);
    if (side === "after") moveBreaksBehind(place, last);
  }

  remove(block: Block): void {
    const source = this.registry.elementOf(block);
    if (block.kind === "paragraph") removeParagraph(source);
    else if (block.kind === "box") removeDrawing(source);
    else source.remove();
  }

  removePicture(paragraph: Paragraph, index?: number): void {
    const drawings = syntax
      .pieces(this.registry.elementOf(paragraph))
      .map(({ node }) => node)
      .filter((node) => OBJECTS.includes(node.name) && node.all("w:txbxContent").length === 0);
    const pictures = drawings.filter((node) => node.all("a:blip").length > 0 && node.all("wp:extent").length > 0);
    for (const node of index === undefined ? drawings : pictures.slice(index, index + 1)) removePiece(syntax, node);
  }

  fontNamed(name: string): string {
    return JSON.stringify({ "w:ascii": name, "w:hAnsi": name, "w:eastAsia": name });
  }

  shadeCell(cell: Cell, color: string): void {
    setProperty(ensure(this.registry.elementOf(cell), "w:tcPr"), "w:shd", {
      "w:val": "clear",
      "w:color": "auto",
      "w:fill": color,
    });
  }

  setCell(cell: Cell, blocks: NewBlock[]): void {
    const source = this.registry.elementOf(cell);
    undelete(source);
    source.setChildren([...source.elements("w:tcPr"), ...this.builder.blocks(blocks, source)]);
    source.child("w:tcPr")?.removeChildren("w:noWrap", "w:tcFitText");
  }

  rebuildRows(table: Table, plan: RowPlan): Cell[][] {
    const nextDrawingId = (): number => this.builder.nextDrawingId();
    return rebuildRows(table, plan, { registry: this.registry, reader: this.reader, nextDrawingId });
  }

  removeRows(table: Table, rows: RowRange): void {
    removeRows(this.registry.elementOf(table), rows);
  }

  copyRows(table: Table, rows: RowRange): void {
    copyRows(this.registry.elementOf(table), rows, () => this.builder.nextDrawingId());
  }

  copyBlocks(first: Block, last: Block): void {
    copyBlocks(this.outer(first), this.outer(last), () => this.builder.nextDrawingId());
  }

  /** Word honours the setting on a table's first paragraph too. */
  startPage(block: Block): void {
    const source = this.outer(block);
    const [first] = block.kind === "table" ? source.all("w:p") : [source];
    if (first) setProperty(ensure(first, "w:pPr"), "w:pageBreakBefore");
  }

  letTableBreak(table: Table, headerRows: number): void {
    const source = this.registry.elementOf(table);
    source.child("w:tblPr")?.removeChildren("w:tblpPr");
    for (const row of unwrapped(source, "w:tr").slice(0, headerRows)) setProperty(ensure(row, "w:trPr"), "w:tblHeader");
  }

  keepTableWhole(table: Table): void {
    const rows = unwrapped(this.registry.elementOf(table), "w:tr").slice(0, -1);
    for (const paragraph of rows.flatMap((row) => row.all("w:p")))
      setProperty(ensure(paragraph, "w:pPr"), "w:keepNext");
  }

  keepRowsWhole(table: Table, characters: number): void {
    for (const row of unwrapped(this.registry.elementOf(table), "w:tr")) {
      const isShort = row.text().length <= characters && row.all("w:p").length <= characters / 40;
      if (isShort && row.all("w:drawing", "w:tbl").length === 0) setProperty(ensure(row, "w:trPr"), "w:cantSplit");
    }
  }

  keepWithNext(block: Block): void {
    const source = this.outer(block);
    const paragraphs = block.kind === "table" ? source.all("w:p") : [source];
    for (const paragraph of paragraphs) setProperty(ensure(paragraph, "w:pPr"), "w:keepNext");
  }

  tighten(block: Block, share: number, isFixed: (text: string) => boolean): void {
    if (block.kind !== "box") tighten(this.outer(block), share, this.styles, isFixed);
  }

  dropPageBreaks(block: Block): void {
    if (block.kind !== "table") dropPageBreaks(this.outer(block));
  }

  continueSection(block: Block): void {
    const own = block.kind === "table" ? undefined : this.outer(block).child("w:pPr", "w:sectPr");
    const all = own?.closest("w:body")?.all("w:sectPr") ?? [];
    const next = own && all[all.indexOf(own) + 1];
    next
      ?.removeChildren("w:type")
      .child("w:pgSz")
      ?.before(element("w:type", { "w:val": "continuous" }));
  }

  removePages(blocks: Block[], next: Block | undefined): void {
    const sources = new Set(blocks.map((block) => this.outer(block)));
    for (const source of sources) {
      const settings = source.child("w:pPr", "w:sectPr");
      if (settings) removeSectionBreak(settings);
      if (source.name === "w:tbl") {
        source.remove();
        continue;
      }
      for (const { node } of syntax.pieces(source))
        if (!["w:fldChar", "w:instrText"].includes(node.name)) node.remove();
      dropPageBreaks(source);
      removeParagraph(source);
    }
    if (next?.breakBefore && blocks[0] === this.body[0]) this.dropPageBreaks(next);
  }

  appearance(): Appearance {
    return new DocxAppearance(this.styles, this.registry);
  }

  faults(): string[] {
    return docxFaults(this.files);
  }

  save(): Uint8Array {
    for (const root of this.parts.map((part) => this.files.xml(part))) {
      this.controls.finish(root);
      mend(root);
    }
    return this.files.save();
  }
}
