import type {
  Block,
  Cell,
  FormDocument,
  NewBlock,
  Paragraph,
  ParagraphLook,
  Span,
  TextLook,
} from "../../formats/model.js";
import type { Points } from "../../formats/units.js";
import { paragraphsIn } from "../../formats/walk.js";
import type { Language, Message } from "../../support/message.js";
import { emsOf } from "../../support/text.js";
import { Addresses } from "../analyzer/addresses.js";
import type { Field } from "../analyzer/analysis.js";
import type { WrittenText } from "./input.js";

const LEAST_SIZE: Points = 8;
const LEAST_GAP = 8;
const CELL_MARGINS: Points = 11;
const USUAL_SIZE: Points = 10;

/** `model` is a cell to take the font from, in place of the cell that is filled. */
export type CellLook = ParagraphLook & { bold?: boolean; model?: Cell };

export function sizeOf(paragraph: Paragraph): Points {
  const [main] = paragraph.runs.toSorted((a, b) => b.end - b.start - (a.end - a.start));
  return (paragraph.text.trim() && main ? main.style : paragraph.style).size;
}

/** Type that is tiny only because it held a footnote-sized guide, or nothing, is brought up to reading size. */
export function readableSize(paragraph: Paragraph): Points {
  return sizeOf(paragraph) < LEAST_SIZE ? USUAL_SIZE : sizeOf(paragraph);
}

/** A code or number that is a little too wide for its cell is set smaller, since broken in two it would be misread. */
function sizeToFit(text: string, size: Points, width: Points): Points {
  const longest = Math.max(1, ...(text.match(/[!-~]+/g) ?? []).map(emsOf)) * 1.08;
  const fitting = Math.floor((2 * (width - CELL_MARGINS)) / longest) / 2;
  return fitting < size && fitting >= LEAST_SIZE ? fitting : size;
}

/** The template being filled. Edits inside lines, and removals, wait until `finish`, so that no offset goes stale. */
export class Canvas {
  readonly addresses: Addresses;
  readonly written: WrittenText[] = [];
  readonly warnings: Message[] = [];
  readonly removed = new Set<Block>();
  /** How much taller each top-level table has become, as an estimate. */
  readonly growth = new Map<Block, Points>();
  private readonly inlineEdits: { start: number; end: number; apply: () => void }[] = [];
  private readonly excess = new Map<Paragraph, number>();
  private readonly gaps: { paragraph: Paragraph; gap: Span }[] = [];
  private figures = 0;
  /** The body paragraph of the latest section, whose font captions follow. */
  bodyFont: Paragraph | undefined;

  constructor(
    readonly document: FormDocument,
    readonly language: Language,
  ) {
    this.addresses = new Addresses(document);
  }

  /** Records text as written into the node `at`. */
  note(field: Field, at: string, text: string): void {
    const top = this.addresses.top(at);
    if (text.trim()) this.written.push({ field: field.id, text, ...(top?.kind === "table" && { table: top.id }) });
  }

  grow(at: string, points: Points): void {
    const top = this.addresses.top(at);
    if (top?.kind === "table" && points > 0) this.growth.set(top, (this.growth.get(top) ?? 0) + points);
  }

  nextFigureNumber(): number {
    return ++this.figures;
  }

  replace(paragraph: Paragraph, span: Span, text: string, look: TextLook): void {
    this.inlineEdits.push({ ...span, apply: () => this.document.replaceText(paragraph, span, text, look) });
  }

  setControl(id: string, value: string | boolean): void {
    const control = this.addresses.controls.get(id)?.control;
    if (control) this.inlineEdits.push({ ...control, apply: () => this.document.setControl(control, value) });
  }

  /** Puts plain text into a cell, in the font of what the cell held. A native control in it takes the text itself. */
  fillCell(cell: Cell, text: string, look: CellLook = {}): void {
    const paragraphs = paragraphsIn(cell.blocks);
    const own = paragraphs.find((paragraph) => paragraph.text.trim()) ?? paragraphs[0];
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
    const like = paragraphsIn(look.model?.blocks ?? []).find((paragraph) => paragraph.text.trim()) ?? own;
    if (!like) return;
    const prompted = /^\s*[※*-]/.test(like.text) || !(look.model ?? cell).blocks.includes(like);
    const align = prompted ? (text.length < 25 ? "center" : "left") : like.align === "justify" ? "left" : undefined;
    const fresh =
      prompted || like.marker !== undefined || (like.align === "center" && text)
        ? { plain: true, indent: prompted && align === "left" ? 3 : 0, ...(prompted && { spaceBefore: 0 }) }
        : {};
    const offBorder =
      align === "left" || like.align === "left"
        ? { indent: Math.max(like.indent, this.document.format === "hwpx" ? 3 : 0) }
        : {};
    const size = text ? sizeToFit(text, readableSize(like), cell.width) : undefined;
    const { bold = like.text.trim() && !cell.shaded ? false : undefined, model: _, ...rest } = look;
    const lines = text.split("\n").map((line): NewBlock => {
      return {
        kind: "paragraph",
        like,
        look: { align, size, ...offBorder, ...fresh, ...rest },
        texts: line ? [{ text: line, bold }] : [],
      };
    });
    this.document.setCell(cell, lines);
  }

  remove(id: string): void {
    const block = this.addresses.blocks.get(id);
    if (block) this.removed.add(block);
  }

  /** Notes that a line has become longer by this many spaces. */
  lengthen(paragraph: Paragraph, spaces: number): void {
    this.excess.set(paragraph, (this.excess.get(paragraph) ?? 0) + spaces);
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
      const given = Math.min(this.excess.get(paragraph) ?? 0, gap.end - gap.start - LEAST_GAP);
      if (given <= 0) continue;
      this.replace(paragraph, { start: gap.end - given, end: gap.end }, "", "form");
      this.lengthen(paragraph, -given);
    }
    // Of two texts that are added at one point, the one made later goes in first, and so ends up behind.
    for (const edit of this.inlineEdits.reverse().sort((a, b) => b.start - a.start || b.end - a.end)) edit.apply();
    for (const block of this.removed) this.document.remove(block);
  }
}
