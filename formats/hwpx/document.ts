import { isolateSpan, replaceSpan } from "../inline.js";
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
import { fromHwpUnit } from "../units.js";
import { paragraphsIn } from "../walk.js";
import { element, type XmlElement } from "../xml.js";
import { HwpxAppearance } from "./appearance.js";
import { HwpxBuilder } from "./build.js";
import { writeControl } from "./controls.js";
import { copyBlocks, copyRows, removeRows } from "./copies.js";
import { hwpxFaults } from "./faults.js";
import { RowHeights } from "./heights.js";
import { HEADER, refreshPreview, sectionParts } from "./parts.js";
import { HwpxReader } from "./read.js";
import { mend, removeObject, removeParagraph } from "./remove.js";
import { rebuildRows } from "./rows.js";
import { HwpxShaper } from "./shape.js";
import { HwpxStyles } from "./styles.js";
import { isObject, mainCharacterStyle, syntax, textNode } from "./syntax.js";

const PAGE_FILLING = 0.75;

function pageOf(section: XmlElement): Page {
  const paper = section.first("hp:pagePr");
  const sides = [paper?.number("width") || 59528, paper?.number("height") || 84186];
  // The format calls portrait "WIDELY" and landscape "NARROWLY", and gives the sides as for portrait in both.
  const [width = 0, height = 0] = paper?.get("landscape") === "NARROWLY" ? sides.reverse() : sides;
  const margins = (...names: string[]): number =>
    names.reduce((sum, name) => sum + (paper?.child("hp:margin")?.number(name) ?? 0), 0);
  return {
    width: fromHwpUnit(width - margins("left", "right", "gutter")),
    height: fromHwpUnit(height - margins("top", "bottom", "header", "footer")),
  };
}

export class HwpxDocument implements FormDocument {
  readonly format = "hwpx";
  readonly body: Block[];
  readonly margins: Block[];
  readonly page: Page;
  readonly sections: XmlElement[];
  readonly shaper: HwpxShaper;
  private readonly styles: HwpxStyles;
  private readonly reader: HwpxReader;
  private readonly builder: HwpxBuilder;
  private readonly heights: RowHeights;

  constructor(
    private readonly files: Package,
    readonly registry = new Registry(),
  ) {
    this.sections = sectionParts(files).map((part) => files.xml(part));
    if (!this.sections[0]?.child("hp:p")) throw damaged("it has no section with a paragraph");
    this.styles = new HwpxStyles(files.xml(HEADER));
    this.heights = new RowHeights(this.styles);
    this.reader = new HwpxReader(files, this.styles, this.registry);
    this.builder = new HwpxBuilder(files, this.sections, this.styles, this.registry);
    this.shaper = new HwpxShaper(this.styles, this.heights, this.registry, () => this.builder.nextObjectId());
    this.page = this.sections.map(pageOf).reduce((a, b) => (b.width < a.width ? b : a));
    this.body = this.sections.flatMap((section) => this.reader.blocks(section));
    this.margins = this.sections
      .flatMap((section) => section.all("hp:header", "hp:footer", "hp:footNote", "hp:endNote"))
      .flatMap((note) => {
        const blocks = this.reader.blocks(note.child("hp:subList"));
        const anchoredIn = note.name.endsWith("Note") ? this.registry.idOf(note.closest("hp:p")) : undefined;
        for (const paragraph of paragraphsIn(blocks)) paragraph.anchoredIn = anchoredIn;
        return blocks;
      });
  }

  /** The paragraph that is the block, or that holds it. */
  private host(block: Block): XmlElement {
    const source = this.registry.elementOf(block);
    return block.kind === "paragraph" ? source : (source.closest("hp:p") ?? source);
  }

  replaceText(paragraph: Paragraph, span: Span, text: string, look: TextLook): void {
    const source = this.registry.elementOf(paragraph);
    const fallback = mainCharacterStyle(source);
    this.heights.watch(source);
    replaceSpan(syntax, source, span, (run) => {
      if (!text) return undefined;
      const model = run?.get("charPrIDRef") ?? fallback;
      const runLook = { bold: look === "plain" ? false : undefined, keepUnderline: span.end > span.start };
      const charPrIDRef = look === "form" ? model : this.styles.answerStyle(model, runLook);
      return element("hp:run", { charPrIDRef }, textNode(text));
    });
    if (!source.child("hp:run")) source.insertAt(0, [element("hp:run", { charPrIDRef: fallback })]);
  }

  markText(paragraph: Paragraph, span: Span, mark: TextMark): void {
    const source = this.registry.elementOf(paragraph);
    this.heights.watch(source);
    for (const run of isolateSpan(syntax, source, span))
      run.set({ charPrIDRef: this.styles.markedStyle(run.get("charPrIDRef"), mark) });
  }

  alignParagraph(paragraph: Paragraph, align: Alignment): void {
    const source = this.registry.elementOf(paragraph);
    source.set({ paraPrIDRef: this.styles.paragraphVariant(source.get("paraPrIDRef"), { align }) });
  }

  setControl(control: Control, value: string | boolean): void {
    this.heights.watch(this.registry.elementOf(control));
    writeControl(this.styles, this.registry.elementOf(control), value);
  }

  shownIn(control: Control, value: string): string {
    return control.held === undefined ? value : "";
  }

  insert(anchor: Block, side: "before" | "after", blocks: NewBlock[]): void {
    const host = this.host(anchor);
    this.heights.watch(host);
    // The section's settings must stay in its first paragraph.
    const opensSection = syntax.pieces(host).some(({ node }) => node.name === "hp:secPr");
    host[opensSection ? "after" : side](...this.heights.adopt(this.builder.blocks(blocks)));
  }

  remove(block: Block): void {
    const source = this.registry.elementOf(block);
    if (block.kind === "paragraph") removeParagraph(source);
    else removeObject(source);
  }

  removePicture(paragraph: Paragraph, index?: number): void {
    const drawings = syntax
      .pieces(this.registry.elementOf(paragraph))
      .map(({ node }) => node)
      .filter((node) => isObject(node) && node.name !== "hp:tbl" && node.all("hp:drawText").length === 0);
    const pictures = drawings.filter((node) => node.name === "hp:pic");
    for (const node of index === undefined ? drawings : pictures.slice(index, index + 1)) node.remove();
  }

  fontNamed(name: string): string {
    return this.styles.fontNamed(name);
  }

  shadeCell(cell: Cell, color: string): void {
    const source = this.registry.elementOf(cell);
    source.set({ borderFillIDRef: this.styles.filled(source.get("borderFillIDRef"), color) });
  }

  setCell(cell: Cell, blocks: NewBlock[]): void {
    const source = this.registry.elementOf(cell);
    this.heights.replace(source);
    const paragraphs = this.heights.adopt(this.builder.blocks(blocks));
    source.child("hp:subList")?.set({ lineWrap: "BREAK" }).setChildren(paragraphs);
    source.closest("hp:tbl")?.set({ noAdjust: 0 });
  }

  rebuildRows(table: Table, plan: RowPlan): Cell[][] {
    this.heights.watch(this.registry.elementOf(table));
    const nextObjectId = (): number => this.builder.nextObjectId();
    return rebuildRows(table, plan, { registry: this.registry, reader: this.reader, nextObjectId });
  }

  removeRows(table: Table, rows: RowRange): void {
    removeRows(this.registry.elementOf(table), rows);
  }

  copyRows(table: Table, rows: RowRange): void {
    copyRows(this.registry.elementOf(table), rows, () => this.builder.nextObjectId());
  }

  copyBlocks(first: Block, last: Block): void {
    copyBlocks(this.host(first), this.host(last), () => this.builder.nextObjectId());
  }

  startPage(block: Block): void {
    const host = this.host(block);
    const pieces = syntax.pieces(host);
    if (pieces.some(({ node }) => node.name === "hp:secPr")) return;
    // A wide table that stands in the paragraph before its text prints above that text, and stays behind.
    const leading = pieces.slice(
      0,
      Math.max(
        0,
        pieces.findIndex(({ text }) => text.trim()),
      ),
    );
    const isWide = (node: XmlElement): boolean =>
      node.name === "hp:tbl" &&
      node.child("hp:pos")?.get("treatAsChar") === "1" &&
      fromHwpUnit(node.child("hp:sz")?.number("width") ?? 0) > this.page.width * PAGE_FILLING;
    for (const { node, run } of block.kind === "paragraph" ? leading.filter(({ node }) => isWide(node)) : []) {
      const tiny = this.styles.answerStyle(run.get("charPrIDRef"), { size: 1 });
      node.remove();
      host.before(host.shell().append(element("hp:run", { charPrIDRef: tiny }, node, textNode(""))));
    }
    host.set({ pageBreak: 1 });
  }

  /** A table that sits in its line like a character is cut off at the end of the page. */
  letTableBreak(table: Table, headerRows: number): void {
    const source = this.registry.elementOf(table);
    const horzRelTo = source.closest("hp:subList") ? "PARA" : "COLUMN";
    source.set({ pageBreak: "CELL", repeatHeader: +(headerRows > 0), textWrap: "TOP_AND_BOTTOM" });
    const position = source.child("hp:pos");
    if (position?.get("treatAsChar") === "1") {
      const centred = this.styles.paragraphStyle(this.host(table).get("paraPrIDRef")).align === "center";
      position.set({ treatAsChar: 0, flowWithText: 1, vertRelTo: "PARA", vertAlign: "TOP", vertOffset: 0 });
      position.set({ horzRelTo, horzAlign: centred ? "CENTER" : "LEFT", horzOffset: 0 });
    }
    for (const row of source.elements("hp:tr").slice(0, headerRows)) {
      for (const cell of row.elements("hp:tc")) cell.set({ header: 1 });
    }
  }

  keepTableWhole(table: Table): void {
    this.registry.elementOf(table).child("hp:pos")?.set({ treatAsChar: 1 });
  }

  /** Hangul has this setting only for a whole table. */
  keepRowsWhole(): void {}

  keepWithNext(block: Block): void {
    const host = this.host(block);
    host.set({ paraPrIDRef: this.styles.flowVariant(host.get("paraPrIDRef"), { keepWithNext: 1 }) });
  }

  tighten(block: Block, share: number, isFixed: (text: string) => boolean): void {
    if (block.kind === "box") return;
    const source = this.registry.elementOf(block);
    const tables = block.kind === "table" ? [source, ...source.all("hp:tbl")].reverse() : [];
    for (const table of tables) if (table.changed) this.heights.grow(table);
    for (const paragraph of block.kind === "table" ? source.all("hp:p") : [source]) {
      const isAlone = paragraph.parent?.elements("hp:p").length === 1;
      if (isAlone || syntax.pieces(paragraph).some(({ node, text }) => text.trim() || isObject(node))) continue;
      for (const run of paragraph.elements("hp:run")) {
        const size = Math.max(1, Math.floor(this.styles.textStyle(run.get("charPrIDRef")).size * share));
        run.set({ charPrIDRef: this.styles.answerStyle(run.get("charPrIDRef"), { size }) });
      }
    }
    for (const table of tables) this.heights.shrink(table, share, isFixed);
  }

  dropPageBreaks(block: Block): void {
    const host = this.host(block);
    host.set({ pageBreak: 0, paraPrIDRef: this.styles.flowVariant(host.get("paraPrIDRef"), { pageBreakBefore: 0 }) });
  }

  /** In Hangul every section starts a page. */
  continueSection(): void {}

  removePages(blocks: Block[], _next: Block | undefined): void {
    for (const host of new Set(blocks.map((block) => this.host(block)))) {
      for (const { node } of syntax.pieces(host)) if (isObject(node)) node.remove();
      removeParagraph(host);
    }
  }

  appearance(): Appearance {
    return new HwpxAppearance(this.files.xml(HEADER), this.sections, this.registry);
  }

  faults(): string[] {
    return hwpxFaults(this.files);
  }

  save(): Uint8Array {
    const changed = this.sections.filter((section) => section.changed);
    for (const section of changed) {
      // Inner tables first, since their height adds to the cell around them.
      for (const table of section.all("hp:tbl").reverse()) if (table.changed) this.heights.grow(table);
      mend(section);
    }
    if (changed.length > 0) refreshPreview(this.files, this.sections);
    return this.files.save();
  }
}
