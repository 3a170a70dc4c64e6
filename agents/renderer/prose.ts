import { isBlack } from "../../formats/colors.js";
import type { NewBlock, Paragraph, ParagraphLook } from "../../formats/model.js";
import type { Points } from "../../formats/units.js";
import { emsOf } from "../../support/text.js";
import type { SectionField } from "../analyzer/analysis.js";
import type { Canvas } from "./canvas.js";
import { clearanceIn } from "./cells.js";
import { plainText, type SectionBlock, textsOf } from "./markdown.js";
import { type AnswerType, COMPACT_LEADING, readableSize } from "./styles.js";

const KOREAN_BULLETS = ["◦", "-", "·"];
const ENGLISH_BULLETS = ["•", "•", "–"];
const TABLE_SIZE: Points = 10;
const DEEPEST_INDENT: Points = 54;
/** A table taller than this share of a page may run over. A lower one moves to the next page whole. */
const SHARE_KEPT_WHOLE = 0.4;
const FIGURE = /^[-+△(]?\p{Sc}?[\d,.]+\s?[%\p{L}]{0,4}\)?$/u;

/** Sets a section's blocks in the form's own fonts and outline. */
export class Prose {
  readonly body: Paragraph;
  private readonly korean: boolean;
  private readonly hasHeadings: boolean;
  private readonly type: AnswerType;
  /** Where the text starts. */
  private readonly margin: Points;

  constructor(
    private readonly canvas: Canvas,
    private readonly field: SectionField,
    private readonly blocks: SectionBlock[],
  ) {
    this.body = canvas.addresses.paragraph(field.outline[1]?.like ?? field.like) as Paragraph;
    this.korean = canvas.language === "ko";
    this.hasHeadings = blocks.some(({ kind }) => kind === "heading");
    const usual = canvas.styles.inForm(field.place.kind === "cell" ? "box" : "flow", field.form, field.like);
    this.type = { ...usual, size: field.look?.size ?? usual.size };
    this.margin = this.marginOf();
  }

  private marginOf(): Points {
    const { canvas, field } = this;
    if (field.place.kind === "cell") return clearanceIn(canvas.addresses.cells.get(field.place.cell));
    const anchor = canvas.addresses.blocks.get(field.place.kind === "flow" ? field.place.after : "");
    const cell = [...canvas.addresses.cells.values()].find(({ blocks }) => anchor && blocks.includes(anchor));
    return (cell ? clearanceIn(cell) : 0) + this.indentOf();
  }

  /** An answer that would look just like the question over it is set in from it. */
  private indentOf(): Points {
    const { canvas, field, body } = this;
    const own = this.korean || body.marker !== undefined ? 0 : Math.min(body.indent, DEEPEST_INDENT);
    const question = field.place.kind === "flow" ? canvas.questionOver(field.place.after) : undefined;
    if (!question || field.outline.length > 0) return own;
    const standsOut =
      question.headingLevel !== undefined ||
      readableSize(question) > this.type.size + 1 ||
      question.runs.every(
        ({ start, end, style }) =>
          style.bold || style.italic || !isBlack(style.color) || !question.text.slice(start, end).trim(),
      );
    return standsOut ? own : Math.min(question.indent, DEEPEST_INDENT) + this.type.size * 1.2;
  }

  /** In a form with an outline, headings take its first level and the text under them the second. */
  private levelOf(block: SectionBlock): number | undefined {
    const outlined = this.field.outline.length > 0;
    if (block.kind === "heading") return outlined && this.korean ? 0 : undefined;
    const base = +(this.hasHeadings && this.korean);
    if (block.kind === "item") return base + block.depth;
    return outlined ? base : undefined;
  }

  private paragraph(block: SectionBlock & { text: string }): NewBlock {
    const { field, korean, blocks } = this;
    const [first, last] = [block === blocks[0], block === blocks.at(-1)];
    const heading = block.kind === "heading";
    const level = this.levelOf(block);
    const own = level === undefined ? undefined : field.outline[level];
    const like = (own && (heading || !own.bullet) ? this.canvas.addresses.paragraph(own.like) : undefined) ?? this.body;
    const { font } = this.type;
    const size =
      heading && own ? Math.max(this.type.size, Math.min(readableSize(like), this.type.size + 1)) : this.type.size;
    const inCell = field.place.kind === "cell";
    const { bold, align, color } = field.look ?? {};
    // Prose is bold only where it is marked, so `bold: false` can only mean its marks and headings.
    const marked =
      heading || bold !== undefined ? [{ text: plainText(block.text), bold: bold ?? true }] : textsOf(block.text);
    const texts = marked.map((text) => ({ ...text, color }));
    if (own?.same) return { kind: "paragraph", like, look: { size: field.look?.size, align }, texts };
    if (own && !own.bullet) return { kind: "paragraph", like, look: { font, size, align }, texts };
    // A Latin typeface's bullet has no known width, so a tab takes its text to where the next line starts.
    const isTabbed = !korean && this.canvas.document.format === "docx";
    const sign = level === undefined ? "" : (own?.bullet ?? (korean ? KOREAN_BULLETS : ENGLISH_BULLETS)[level] ?? "·");
    const bullet = sign && sign + (isTabbed ? "\t" : " ");
    // Among the form's own sentences, an answer is spaced as they are.
    const isAmongWording = !inCell && field.outline.length === 0 && field.stubs.includes(like.id) && like.text.trim();
    const look: ParagraphLook = {
      plain: inCell || like.headingLevel !== undefined || korean,
      size,
      font,
      align: align ?? (korean && !heading && !inCell ? "justify" : "left"),
      indent: (level ?? 0) * size * (level === 1 ? 0.8 : 0.95) + this.margin,
      inset: inCell ? this.margin : 0,
      hang: bullet ? (emsOf(`${sign} `) - 0.05) * size : 0,
      leading: this.type.compact
        ? COMPACT_LEADING + 0.1
        : korean && !isAmongWording
          ? inCell
            ? 1.4
            : 1.55
          : undefined,
      spaceBefore: heading && !(first && inCell) ? size * 0.7 : first ? 2 : 0,
      spaceAfter: inCell
        ? korean || last || this.type.compact || block.kind !== "paragraph"
          ? 2
          : 6
        : korean
          ? 3
          : block.kind === "item"
            ? 4
            : 6,
      keepWithNext: heading,
    };
    return {
      kind: "paragraph",
      like,
      look,
      texts: [...(bullet ? [{ text: bullet, bold: false, color }] : []), ...texts],
    };
  }

  private table(rows: string[][]): NewBlock[] {
    const columns = Math.max(...rows.map((row) => row.length));
    const textsIn = (column: number): string[] => rows.map((row) => plainText(row[column] ?? ""));
    const needs = Array.from(
      { length: columns },
      (_, column) => (Math.max(2, ...textsIn(column).map(emsOf)) + 2) ** 0.75,
    );
    const widths = needs.map((need) => ((this.field.width - 6) * need) / needs.reduce((sum, one) => sum + one));
    const size = Math.min(TABLE_SIZE, this.type.size);
    const linesOf = (row: string[]): number =>
      Math.max(1, ...row.map((text, at) => Math.ceil((emsOf(text) * size) / (widths[at] ?? 1))));
    const height = rows.reduce((sum, row) => sum + linesOf(row) * size * 1.3 + 6, 0);
    const splits = height > this.canvas.document.page.height * SHARE_KEPT_WHOLE;
    const isWordy = rows.slice(1).some((row) => row.some((text) => emsOf(plainText(text)) > 16));
    const cell = (text: string, row: number, column: number): NewBlock[] => {
      const entries = textsIn(column).slice(1);
      const figures = column > 0 && entries.every((entry) => FIGURE.test(entry));
      const align = row === 0 ? "center" : figures ? "right" : isWordy ? "left" : "center";
      const look = {
        align,
        indent: 0,
        plain: true,
        size,
        font: this.type.font,
        leading: 1.3,
        spaceBefore: 0,
        spaceAfter: 0,
        keepWithNext: row < (splits ? 1 : rows.length - 1),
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
    return [this.gap(3), { kind: "table", like: this.body, widths, rows: cells, splits }, this.gap(6)];
  }

  gap(size: Points): NewBlock {
    return {
      kind: "paragraph",
      like: this.body,
      look: { indent: 0, plain: true, size, leading: 1, spaceBefore: 0, spaceAfter: 0 },
      texts: [],
    };
  }

  set(block: SectionBlock): NewBlock[] {
    return block.kind === "table" ? this.table(block.rows) : [this.paragraph(block)];
  }
}
