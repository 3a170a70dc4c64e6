import type {
  Block,
  Cell,
  FormDocument,
  NewBlock,
  Paragraph,
  Span,
  Table,
  TextLook,
  TextMark,
} from "../../formats/model.js";
import type { Points } from "../../formats/units.js";
import { isBlank, paragraphsIn, textOf } from "../../formats/walk.js";
import type { Language, Message } from "../../support/message.js";
import { emsOf } from "../../support/text.js";
import { Addresses } from "../analyzer/addresses.js";
import type { Analysis, Field } from "../analyzer/analysis.js";
import { tableAround } from "../analyzer/shapes.js";
import { blankHeightOf, type CellLook, cellLines, isShape } from "./cells.js";
import type { WrittenText } from "./input.js";
import { AnswerStyles, modelOf, sizeOf } from "./styles.js";

const LEAST_GAP = 8;

/** A cell with only this sign is a bar of a timetable, and is shaded in place of holding it. */
const BAR = "█";
const BAR_COLOR = "4A6FA5";

/** The template being filled. Edits inside lines, and removals, wait until `finish`, so that no offset goes stale. */
export class Canvas {
  readonly addresses: Addresses;
  readonly styles: AnswerStyles;
  readonly written: WrittenText[] = [];
  readonly warnings: Message[] = [];
  readonly removed = new Set<Block>();
  /** Blank lines that stay as they are. */
  readonly kept: Set<string>;
  /** How much taller each top-level table and each list has become, as an estimate. */
  readonly growth = new Map<Block, Points>();
  private readonly inlineEdits: (Span & { paragraph?: Paragraph; apply: () => void })[] = [];
  private readonly excess = new Map<Paragraph, number>();
  private readonly gaps: { paragraph: Paragraph; gap: Span }[] = [];
  private readonly indented = new Set<Paragraph>();
  private readonly writtenIn = new Set<Block>();
  private readonly lastEdits: (() => void)[] = [];
  private readonly guides: Set<string>;
  private readonly appended = new Map<Block, NewBlock[]>();
  private figures = 0;
  /** The body paragraph of the latest section, whose font captions follow. */
  bodyFont: Paragraph | undefined;

  constructor(
    readonly document: FormDocument,
    readonly language: Language,
    { fields, removals, type, kept }: Pick<Analysis, "fields" | "removals" | "type" | "kept"> = {
      fields: [],
      removals: [],
    },
    crowded?: Set<Block>,
  ) {
    this.addresses = new Addresses(document);
    this.kept = new Set(kept);
    const prescribed = { font: type?.font && document.fontNamed(type.font), size: type?.size };
    this.styles = new AnswerStyles(this.addresses, fields, language, prescribed, crowded);
    this.guides = new Set(removals.flatMap((removal) => (removal.kind === "guide" ? removal.blocks : [])));
  }

  /** Records text as written into the node `at`. */
  note(field: Field, at: string, text: string): void {
    const top = this.addresses.top(at);
    if (text.trim() && text !== BAR)
      this.written.push({ field: field.id, text, ...(top?.kind === "table" && { table: top.id }) });
  }

  grow(at: string, points: Points): void {
    for (const block of new Set([this.addresses.top(at), this.addresses.table(at)])) {
      if (block?.kind === "table" && points > 0) this.growth.set(block, (this.growth.get(block) ?? 0) + points);
    }
  }

  nextFigureNumber(): number {
    return ++this.figures;
  }

  replace(paragraph: Paragraph, span: Span, text: string, look: TextLook, mark?: TextMark): void {
    if (text) this.writtenIn.add(paragraph);
    const apply = (): void => {
      this.document.replaceText(paragraph, span, text, look);
      if (mark) this.document.markText(paragraph, { start: span.start, end: span.start + text.length }, mark);
    };
    this.inlineEdits.push({ ...span, paragraph, apply });
  }

  setControl(id: string, value: string | boolean, mark?: TextMark): void {
    const { control, paragraph } = this.addresses.controls.get(id) ?? {};
    if (!control || !paragraph) return;
    const apply = (): void => {
      this.document.setControl(control, value);
      if (!mark || typeof value !== "string") return;
      const end = control.start + this.document.shownIn(control, value).length;
      this.document.markText(paragraph, { start: control.start, end }, mark);
    };
    this.inlineEdits.push({ ...control, apply });
  }

  /** Puts plain text into a cell, in the form's style for answers. A native control in it takes the text itself. */
  fillCell(cell: Cell, text: string, look: CellLook = {}): void {
    if (text === BAR) {
      this.document.shadeCell(cell, BAR_COLOR);
      if (textOf(cell.blocks).trim()) this.fillCell(cell, "");
      return;
    }
    const paragraphs = paragraphsIn(cell.blocks);
    const own = modelOf(cell);
    const [control, ...others] = paragraphs.flatMap(({ controls }) => controls);
    if (
      control &&
      others.length === 0 &&
      control.kind !== "checkbox" &&
      own?.text.trim().length === own?.text.slice(control.start, control.end).trim().length
    ) {
      this.document.setControl(control, text || (control.key?.startsWith("merge:") ? "" : " "));
      return;
    }
    const like = modelOf(look.model) ?? own;
    if (like) this.setCell(cell, cellLines(cell, text, like, this.styles.of("value", cell.id), look));
    this.keepHeight(cell);
  }

  /** In Word, a row may have no height but that of a cell's blank lines, and would lose it with them. */
  private keepHeight(cell: Cell): void {
    const table: Table | undefined = tableAround(cell, this.addresses);
    if (this.document.format !== "docx" || cell.blocks.length < 2 || !cell.blocks.every(isBlank)) return;
    const height = blankHeightOf(paragraphsIn(cell.blocks));
    if (table?.rows[cell.row]?.includes(cell) && height > cell.height)
      this.document.shaper.setHeight(table, cell, height);
  }

  /** Replaces what a cell holds, but for the shapes that are anchored in it. */
  setCell(cell: Cell, blocks: NewBlock[]): void {
    const [shape] = cell.blocks.filter(isShape);
    if (!shape) {
      this.document.setCell(cell, blocks);
      return;
    }
    this.document.insert(shape, "after", blocks);
    for (const block of cell.blocks.filter((one) => !isShape(one))) this.removed.add(block);
  }

  /** Puts blocks under another, behind those that were put there before. They go in at `flush`. */
  append(anchor: Block, blocks: NewBlock[]): void {
    this.appended.set(anchor, [...(this.appended.get(anchor) ?? []), ...blocks]);
  }

  flush(): void {
    for (const [anchor, blocks] of this.appended) this.document.insert(anchor, "after", blocks);
    this.appended.clear();
  }

  remove(id: string): void {
    const block = this.addresses.blocks.get(id);
    if (block) this.removed.add(block);
  }

  /** The paragraph that an answer after this block follows on the page, if it is one. */
  questionOver(id: string): Paragraph | undefined {
    const { body } = this.document;
    const block = this.addresses.blocks.get(id);
    const above = block && body.includes(block) ? body.slice(0, body.indexOf(block) + 1) : block ? [block] : [];
    const shown = above.findLast((one) => !isBlank(one) && !this.guides.has(one.id));
    return shown?.kind === "paragraph" ? shown : undefined;
  }

  /** A blank line that stays blank, and may go. */
  isSpare(block: Block | undefined): boolean {
    if (block?.kind !== "paragraph" || this.kept.has(block.id)) return false;
    return isBlank(block) && block.controls.length === 0 && !this.writtenIn.has(block);
  }

  atLast(edit: () => void): void {
    this.lastEdits.push(edit);
  }

  /** Notes that a line has become longer by this many spaces. */
  lengthen(paragraph: Paragraph, spaces: number): void {
    this.excess.set(paragraph, (this.excess.get(paragraph) ?? 0) + spaces);
  }

  /** About how many more spaces the blank form's line has room for. */
  slackIn(paragraph: Paragraph): number {
    const cell = this.addresses.cells.get(this.addresses.lineage(paragraph.id)[1] ?? "");
    const width = cell ? cell.width - 2 * (cell.padding ?? 0) : this.document.page.width;
    return Math.floor(2 * ((width - paragraph.indent) / sizeOf(paragraph) - emsOf(paragraph.text)));
  }

  keepIndent(paragraph: Paragraph): void {
    this.indented.add(paragraph);
  }

  /** A gap that stays empty gives up room to the values on its line, so that the line does not wrap. */
  offerGap(paragraph: Paragraph, gap: Span): void {
    this.gaps.push({ paragraph, gap });
  }

  /** Offers each wide gap of a line that no edit has taken. */
  offerFreeGaps(paragraph: Paragraph, taken: Span[]): void {
    for (const { 0: spaces, index: start } of [...paragraph.text.matchAll(/ +(?=\S)/g)].reverse()) {
      const gap = { start, end: start + spaces.length };
      if (!taken.some((span) => span.start <= gap.end && gap.start < span.end)) this.offerGap(paragraph, gap);
    }
  }

  finish(): void {
    for (const { paragraph, gap } of this.gaps) {
      if (gap.start === 0 && this.indented.has(paragraph)) continue;
      // A gap inside a line keeps what follows in its place. An indent gives way only at the line's end.
      const slack = gap.start === 0 ? Math.max(0, Math.floor(this.slackIn(paragraph) * 0.9)) : 0;
      const given = Math.min((this.excess.get(paragraph) ?? 0) - slack, gap.end - gap.start - LEAST_GAP);
      const isEdited = (edit: (typeof this.inlineEdits)[number]): boolean =>
        edit.paragraph === paragraph && edit.start < gap.end && gap.start < edit.end;
      if (given <= 0 || this.inlineEdits.some(isEdited)) continue;
      this.replace(paragraph, { start: gap.end - given, end: gap.end }, "", "form");
      this.lengthen(paragraph, -given);
    }
    // Of two texts that are added at one point, the one made later goes in first, and so ends up behind.
    for (const edit of this.inlineEdits.reverse().sort((a, b) => b.start - a.start || b.end - a.end)) edit.apply();
    for (const block of this.removed) this.document.remove(block);
    for (const edit of this.lastEdits) edit();
  }
}
