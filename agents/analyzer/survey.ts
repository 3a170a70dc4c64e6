import type { Block, Cell, FormDocument, Paragraph, Span, Table } from "../../formats/model.js";
import { blocksIn, paragraphsIn } from "../../formats/walk.js";
import type { Field, Removal } from "./analysis.js";
import { overlaps } from "./dummies.js";
import { Guides } from "./guides.js";
import { outlineOf } from "./headings.js";
import { cleanLabel } from "./labels.js";
import { Palette } from "./palette.js";

type Optional = "aliases" | "guide" | "context";
type DraftOf<F> = F extends Field ? Omit<F, "id" | "form" | Optional> & Partial<Pick<F, Optional>> : never;

/** A field as a detector finds it, before it has an id. */
export type Draft = DraftOf<Field>;

export interface Place {
  siblings: Block[];
  /** The innermost cell and table around the block. */
  cell?: Cell;
  table?: Table;
  /** The top-level block that holds it, or the block itself. */
  top: Block;
  order: number;
}

/** What the detectors share: where each block is, what is guide text, and what has been taken already. */
export class Survey {
  readonly palette: Palette;
  readonly guides: Guides;
  readonly paragraphs: Paragraph[];
  readonly tables: Table[];
  readonly controlCount: number;
  readonly found: { draft: Draft; at: Block; offset: number }[] = [];
  readonly removals: Removal[] = [];
  /** Guide text that a detector chose to keep. */
  readonly doubts: Paragraph[] = [];
  private readonly outline: Map<Block, string[]>;
  private readonly places = new Map<Block, Place>();
  private readonly claimed = new Set<string>();
  private readonly claimedSpans = new Map<Paragraph, Span[]>();

  constructor(readonly document: FormDocument) {
    const everything = [...document.body, ...document.margins];
    const blocks = blocksIn(everything);
    this.paragraphs = blocks.filter((block) => block.kind === "paragraph");
    this.tables = blocks.filter((block) => block.kind === "table");
    this.controlCount = this.paragraphs.reduce((count, { controls }) => count + controls.length, 0);
    this.palette = new Palette(this.paragraphs);
    this.guides = new Guides(everything, this.palette);
    this.outline = outlineOf(document.body, this.guides);
    this.index(document.body, {});
    this.index(document.margins, {});
    this.claim(...this.tables.flatMap(({ rows }) => rows.flat().filter(({ deleted }) => deleted)));
    for (const paragraph of this.paragraphs)
      for (const span of paragraph.conditional ?? []) this.claimSpan(paragraph, span);
  }

  private index(siblings: Block[], around: Partial<Place>): void {
    for (const block of siblings) {
      const place = { ...around, siblings, top: around.top ?? block, order: this.places.size };
      this.places.set(block, place);
      if (block.kind === "box") for (const frame of block.frames) this.index(frame.blocks, { top: place.top });
      if (block.kind !== "table") continue;
      for (const cell of block.rows.flat()) this.index(cell.blocks, { top: place.top, cell, table: block });
    }
  }

  placeOf(block: Block): Place {
    return this.places.get(block) as Place;
  }

  /** Nearest first. A table inside a cell also stands under the short line before it. */
  headingsOver(block: Block, count = 3): string[] {
    const { top, table, cell } = this.placeOf(block);
    const inner = block.kind === "table" ? block : table;
    const nested = inner && (block.kind === "table" ? cell : this.placeOf(inner).cell);
    const title = inner && nested ? cleanLabel(this.wordingBefore(inner)?.text ?? "") : "";
    return [...(title && title.length < 40 ? [title] : []), ...(this.outline.get(top) ?? [])].slice(0, count);
  }

  /** The siblings before a block, nearest first. */
  before(block: Block, count = 12): Block[] {
    const { siblings } = this.placeOf(block);
    const index = siblings.indexOf(block);
    return siblings.slice(Math.max(0, index - count), index).reverse();
  }

  /** The nearest paragraph of fixed wording before a block, within its container. */
  wordingBefore(block: Block): Paragraph | undefined {
    for (const earlier of this.before(block)) {
      if (earlier.kind === "table" && earlier.rows.flat().length > 2) return undefined;
      const wording = paragraphsIn([earlier]).findLast((one) => /\p{L}/u.test(one.text) && !this.guides.has(one));
      if (wording) return wording;
    }
    return undefined;
  }

  /** The guide text that stands directly before a block. */
  guideBefore(block: Block): string {
    const texts: string[] = [];
    for (const earlier of this.before(block)) {
      const written = paragraphsIn([earlier]).filter(({ text }) => text.trim());
      if (written.length > 0 && !this.guides.covers(earlier)) break;
      texts.unshift(...written.map(({ text }) => text.trim()));
    }
    return texts.join("\n");
  }

  isFree(node: Block | Cell): boolean {
    return !this.claimed.has(node.id);
  }

  /** Takes blocks or cells, with all that they hold, away from later detectors. */
  claim(...nodes: (Block | Cell)[]): void {
    for (const node of nodes) {
      this.claimed.add(node.id);
      for (const block of blocksIn("kind" in node ? [node] : node.blocks)) {
        this.claimed.add(block.id);
        if (block.kind === "table") for (const cell of block.rows.flat()) this.claimed.add(cell.id);
      }
    }
  }

  spansOf(paragraph: Paragraph): Span[] {
    return this.claimedSpans.get(paragraph) ?? [];
  }

  isSpanFree(paragraph: Paragraph, span: Span): boolean {
    const touches = (other: Span): boolean =>
      overlaps(other, span) || (other.start <= span.start && span.end <= other.end);
    return this.isFree(paragraph) && !this.spansOf(paragraph).some(touches);
  }

  claimSpan(paragraph: Paragraph, span: Span): void {
    this.claimedSpans.set(paragraph, [...this.spansOf(paragraph), span]);
  }

  /** The cell is free, and so is all of its text. */
  isUntouched(cell: Cell): boolean {
    return (
      this.isFree(cell) && paragraphsIn(cell.blocks).every((one) => this.isFree(one) && this.spansOf(one).length === 0)
    );
  }

  add<D extends Draft>(draft: D, at: Block, offset = 0): D {
    this.found.push({ draft, at, offset });
    return draft;
  }
}
