import type {
  Block,
  Cell,
  FormDocument,
  NewBlock,
  Paragraph,
  ParagraphLook,
  Span,
  TextLook,
} from "../../../formats/model.js";
import type { Points } from "../../../formats/units.js";
import { paragraphsIn } from "../../../formats/walk.js";
import type { Language, Message } from "../../../support/message.js";
import { Addresses } from "../../analyzer/addresses.js";
import type { Field } from "../../analyzer/analysis.js";
import type { WrittenText } from "./input.js";

const LEAST_SIZE: Points = 8;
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

/** The template being filled. Edits inside lines, and removals, wait until `finish`, so that no offset goes stale. */
export class Canvas {
  readonly addresses: Addresses;
  readonly written: WrittenText[] = [];
  readonly warnings: Message[] = [];
  readonly removed = new Set<Block>();
  /** How much taller each top-level table has become, as an estimate. */
  readonly growth = new Map<Block, Points>();
  private readonly inlineEdits: { start: number; end: number; apply: () => void }[] = [];
  private figures = 0;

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
    const size = sizeOf(like) < LEAST_SIZE && text ? USUAL_SIZE : undefined;
    const { bold = like.text.trim() && !cell.shaded ? false : undefined, model: _, ...rest } = look;
    const lines = text.split("\n").map((line): NewBlock => {
      return {
        kind: "paragraph",
        like,
        look: { align, size, ...fresh, ...rest },
        texts: line ? [{ text: line, bold }] : [],
      };
    });
    this.document.setCell(cell, lines);
  }

  remove(id: string): void {
    const block = this.addresses.blocks.get(id);
    if (block) this.removed.add(block);
  }

  finish(): void {
    for (const edit of this.inlineEdits.sort((a, b) => b.start - a.start || b.end - a.end)) edit.apply();
    for (const block of this.removed) this.document.remove(block);
  }
}
