import { isBlack } from "../../formats/colors.js";
import type { Block, NewBlock, Paragraph, ParagraphLook } from "../../formats/model.js";
import type { Points } from "../../formats/units.js";
import { emsOf } from "../../support/text.js";
import type { SectionField } from "../analyzer/analysis.js";
import type { Canvas } from "./canvas.js";
import { clearanceIn } from "./cells.js";
import { plainText, type SectionBlock, textsOf } from "./markdown.js";
import { type AnswerType, COMPACT_LEADING, mainStyle, readableSize } from "./styles.js";
import { newTable } from "./tables.js";

const KOREAN_BULLETS = ["◦", "-", "·"];
const ENGLISH_BULLETS = ["•", "•", "–"];
const LEAST_BODY_TEXT = 80;
const DEEPEST_INDENT: Points = 54;
/** The number of an item, which its further lines do not run under. */
const NUMBER = /^(?:\d{1,2}[.)]|\((?:\d{1,2}|[a-z])\)|[①-⑳]) (?!\d{1,2}\.)/;

function isPlain(paragraph: Paragraph): boolean {
  const { italic, color } = mainStyle(paragraph);
  return !italic && isBlack(color);
}

/** The form's longest ordinary paragraph. */
function plainParagraph(body: Block[]): Paragraph | undefined {
  const ordinary = body
    .filter((block) => block.kind === "paragraph")
    .filter((one) => isPlain(one) && !mainStyle(one).bold && one.marker === undefined && !one.headingLevel);
  return ordinary.filter(({ text }) => text.length > LEAST_BODY_TEXT).sort((a, b) => b.text.length - a.text.length)[0];
}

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
    const like = canvas.addresses.paragraph(field.outline[1]?.like ?? field.like) as Paragraph;
    this.korean = canvas.language === "ko";
    // An instruction's style may have a frame or a fill, which its answer must not inherit.
    const isFlow = field.place.kind === "flow" && canvas.document.body.includes(like) && field.outline.length === 0;
    this.body = (isFlow && !this.korean && !isPlain(like) ? plainParagraph(canvas.document.body) : undefined) ?? like;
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
    const given = level === undefined ? undefined : field.outline[level];
    // An item needs a bullet of its own where the paragraph that it is to look like draws none.
    const own = given?.same && block.kind === "item" && this.body.marker === undefined ? undefined : given;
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
    if (own?.same) {
      const typedIndent = /^[ \t]+(?=\S)/.exec(like.text) ?? [];
      const indented = [...typedIndent.map((text) => ({ text })), ...texts];
      return { kind: "paragraph", like, look: { size: field.look?.size, align }, texts: indented };
    }
    if (own && !own.bullet) return { kind: "paragraph", like, look: { font, size, align }, texts };
    // A Latin typeface's bullet has no known width, so a tab takes its text to where the next line starts.
    const isTabbed = !korean && this.canvas.document.format === "docx";
    const sign = level === undefined ? "" : (own?.bullet ?? (korean ? KOREAN_BULLETS : ENGLISH_BULLETS)[level] ?? "·");
    const bullet = sign && sign + (isTabbed ? "\t" : " ");
    const hanging = sign ? `${sign} ` : heading ? undefined : NUMBER.exec(plainText(block.text))?.[0];
    if (hanging && !sign && isTabbed && texts[0]) texts[0].text = texts[0].text.replace(" ", "\t");
    // Among the form's own sentences, an answer is spaced as they are.
    const isAmongWording = !inCell && field.outline.length === 0 && field.stubs.includes(like.id) && like.text.trim();
    const look: ParagraphLook = {
      plain: inCell || like.headingLevel !== undefined || korean,
      size,
      font,
      align: align ?? (korean && !heading && !inCell ? "justify" : "left"),
      indent: (level ?? 0) * size * (korean ? (level === 1 ? 0.8 : 0.95) : 1.4) + this.margin,
      inset: inCell ? this.margin : 0,
      hang: hanging ? (emsOf(hanging) - 0.05) * size : 0,
      leading: this.type.compact
        ? COMPACT_LEADING + 0.1
        : korean && !isAmongWording
          ? inCell
            ? 1.4
            : 1.55
          : undefined,
      spaceBefore: heading && !(first && inCell) ? size * 0.7 : !first ? 0 : inCell && like.spaced ? undefined : 2,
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
    const { canvas, field, body, type } = this;
    const indent = field.place.kind === "flow" && canvas.document.format === "docx" && !this.korean ? this.margin : 0;
    return [
      this.gap(3),
      newTable(canvas.document, rows, { like: body, type, width: field.width, indent }),
      this.gap(6),
    ];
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
