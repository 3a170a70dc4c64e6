import type { NewBlock, Paragraph, ParagraphLook } from "../../formats/model.js";
import type { Points } from "../../formats/units.js";
import { emsOf } from "../../support/text.js";
import type { SectionField } from "../analyzer/analysis.js";
import { type Canvas, readableSize } from "./canvas.js";
import { plainText, type SectionBlock, textsOf } from "./markdown.js";

const KOREAN_BULLETS = ["◦", "-", "·"];
const ENGLISH_BULLETS = ["•", "•", "–"];
const TABLE_SIZE: Points = 10;
const FIGURE = /^[-+△]?\p{Sc}?[\d,.]+\s?[%\p{L}]{0,4}$/u;

/** Sets a section's blocks in the form's own fonts and outline. */
export class Prose {
  readonly body: Paragraph;
  private readonly korean: boolean;
  private readonly hasHeadings: boolean;

  constructor(
    private readonly canvas: Canvas,
    private readonly field: SectionField,
    blocks: SectionBlock[],
  ) {
    this.body = canvas.addresses.paragraph(field.outline[1]?.like ?? field.like) as Paragraph;
    this.korean = canvas.language === "ko";
    this.hasHeadings = blocks.some(({ kind }) => kind === "heading");
  }

  /** In a form with an outline, headings take its first level and the text under them the second. */
  private levelOf(block: SectionBlock): number | undefined {
    const outlined = this.field.outline.length > 0;
    if (block.kind === "heading") return outlined && this.korean ? 0 : undefined;
    const base = +(this.hasHeadings && this.korean);
    if (block.kind === "item") return base + block.depth;
    return outlined ? base : undefined;
  }

  private paragraph(block: SectionBlock & { text: string }, first: boolean): NewBlock {
    const { field, korean } = this;
    const heading = block.kind === "heading";
    const level = this.levelOf(block);
    const own = level === undefined ? undefined : field.outline[level];
    const like = (own && (heading || !own.bullet) ? this.canvas.addresses.paragraph(own.like) : undefined) ?? this.body;
    const size = readableSize(like);
    const inCell = field.place.kind === "cell";
    const texts = heading ? [{ text: plainText(block.text), bold: true }] : textsOf(block.text);
    if (own && !own.bullet) return { kind: "paragraph", like, look: {}, texts };
    const bullet =
      level === undefined ? "" : `${own?.bullet ?? (korean ? KOREAN_BULLETS : ENGLISH_BULLETS)[level] ?? "·"} `;
    const flows = korean || inCell || bullet !== "" || like.marker !== undefined || like.headingLevel !== undefined;
    const look: ParagraphLook = {
      plain: inCell || like.headingLevel !== undefined || korean,
      size,
      align: korean && !heading && !inCell ? "justify" : "left",
      ...(flows && {
        indent:
          (level ?? 0) * size * (level === 1 ? 0.8 : 0.95) + (inCell ? 3 : korean ? 0 : Math.min(like.indent, 54)),
        hang: bullet ? (emsOf(bullet) - 0.05) * size : 0,
      }),
      leading: korean ? (inCell ? 1.4 : 1.55) : undefined,
      spaceBefore: heading && !(first && inCell) ? size * 0.7 : first && !inCell ? 4 : 0,
      spaceAfter: inCell ? 2 : korean ? 3 : block.kind === "item" ? 4 : 6,
      keepWithNext: heading,
    };
    return { kind: "paragraph", like, look, texts: [...(bullet ? [{ text: bullet, bold: false }] : []), ...texts] };
  }

  private table(rows: string[][]): NewBlock[] {
    const columns = Math.max(...rows.map((row) => row.length));
    const textsIn = (column: number): string[] => rows.map((row) => plainText(row[column] ?? ""));
    const needs = Array.from(
      { length: columns },
      (_, column) => (Math.max(2, ...textsIn(column).map(emsOf)) + 2) ** 0.75,
    );
    const widths = needs.map((need) => ((this.field.width - 6) * need) / needs.reduce((sum, one) => sum + one));
    const size = Math.min(TABLE_SIZE, readableSize(this.body));
    const cell = (text: string, row: number, column: number): NewBlock[] => {
      const entries = textsIn(column).slice(1);
      const figures = column > 0 && entries.every((entry) => FIGURE.test(entry));
      const align =
        row > 0 && figures ? "right" : row > 0 && entries.some((entry) => emsOf(entry) > 16) ? "left" : "center";
      const look = {
        align,
        indent: 0,
        plain: true,
        size,
        leading: 1.3,
        spaceBefore: 0,
        spaceAfter: 0,
        keepWithNext: row < rows.length - 1,
      } as const;
      return [
        {
          kind: "paragraph",
          like: this.body,
          look,
          texts: row === 0 ? [{ text: plainText(text), bold: true }] : textsOf(text),
        },
      ];
    };
    const cells = rows.map((row, index) => widths.map((_, column) => cell(row[column] ?? "", index, column)));
    return [this.gap(3), { kind: "table", like: this.body, widths, rows: cells }, this.gap(6)];
  }

  gap(size: Points): NewBlock {
    return {
      kind: "paragraph",
      like: this.body,
      look: { indent: 0, plain: true, size, leading: 1, spaceBefore: 0, spaceAfter: 0 },
      texts: [],
    };
  }

  set(block: SectionBlock, first: boolean): NewBlock[] {
    return block.kind === "table" ? this.table(block.rows) : [this.paragraph(block, first)];
  }
}
