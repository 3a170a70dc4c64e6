import { isBlack } from "../../formats/colors.js";
import type { Block, Paragraph, Span, TextStyle } from "../../formats/model.js";
import { childrenOf, paragraphsIn, textOf } from "../../formats/walk.js";
import { squeeze } from "../../support/text.js";
import type { Palette } from "./palette.js";
import { placeholdersIn, without } from "./placeholders.js";
import { BLANKS, GUIDES, LINES } from "./vocabulary.js";

const LONGEST_PROMPT_NAME = 40;

function instructs(text: string): boolean {
  return GUIDES.instruction.test(text) || GUIDES.example.test(text);
}

/** A declaration, an addressee or a signature line. A form is void without them, so rules never take one for a guide. */
export function binds({ text }: Paragraph): boolean {
  return GUIDES.binding.test(text) && !instructs(text);
}

/** A note directly over a declaration is what the signer agrees to, unless it tells them what to write. */
function isAgreedTo(note: Paragraph[], next: Block): boolean {
  const isNote = /^\s*※/.test(note[0]?.text ?? "") && !note.some(({ text }) => instructs(text));
  return isNote && next.kind === "paragraph" && binds(next);
}

/** The title of a box of instructions, with or without an aside in brackets. */
export function isGuideTitle(text: string): boolean {
  return GUIDES.guideTitle.test(text.replace(/\(.*\)/, ""));
}

function inkOf(paragraph: Paragraph): TextStyle {
  return (
    paragraph.runs.find(({ start, end }) => /\p{L}/u.test(paragraph.text.slice(start, end)))?.style ?? paragraph.style
  );
}

function sameInk(a: Paragraph, b: Paragraph): boolean {
  const [one, other] = [inkOf(a), inkOf(b)];
  return one.color === other.color && Math.abs(one.size - other.size) <= 2 && (one.bold || !other.bold);
}

/** A short line in bold or large type is a heading, whatever its colour, unless it is a note. */
function isColouredHeading(paragraph: Paragraph): boolean {
  const { bold, size, italic } = inkOf(paragraph);
  const numbered =
    /^\s*(?:\d+(?:[-.]\d+)*[.)]?\s|[□■◆ⅠⅡⅢⅣⅤ]|section\b|part\b)/i.test(paragraph.text) || paragraph.marker === "1.";
  const isNote =
    /^\s*[※*[(]/.test(paragraph.text) || GUIDES.guideTitle.test(paragraph.text) || GUIDES.deleteIt.test(paragraph.text);
  return !isNote && !italic && paragraph.text.length < 90 && ((bold && (numbered || size >= 13)) || size >= 16);
}

/** Tells guide text from the form's fixed wording. It takes both a guide's look and a guide's words. */
export class Guides {
  private readonly ids = new Set<string>();
  private readonly colors = new Set<string>();
  private readonly titledGuidesGo: boolean;
  /** Paragraphs with a guide's look or words, but not enough of both. */
  readonly doubtful: Paragraph[] = [];

  constructor(
    blocks: Block[],
    private readonly palette: Palette,
  ) {
    this.titledGuidesGo = GUIDES.deleteGuides.test(textOf(blocks));
    this.scan(blocks);
  }

  private scan(siblings: Block[]): void {
    let run: Paragraph[] = [];
    for (const block of siblings) {
      if (block.kind === "paragraph" && !block.text.trim()) continue;
      if (block.kind === "paragraph" && this.looksLikeGuide(block)) {
        run.push(block);
        continue;
      }
      if (isAgreedTo(run, block)) this.doubtful.push(...run);
      else this.judge(run);
      run = [];
      if (block.kind === "paragraph") continue;
      if (this.asksToBeDeleted(block)) for (const paragraph of paragraphsIn([block])) this.ids.add(paragraph.id);
      else if (block.kind === "table") for (const cell of block.rows.flat()) this.scan(cell.blocks);
      else this.scan(childrenOf(block));
    }
    this.judge(run);
  }

  private looksLikeGuide(paragraph: Paragraph): boolean {
    const { text } = paragraph;
    if (paragraph.headingLevel || paragraph.inContents || paragraph.controls.length > 0 || isColouredHeading(paragraph))
      return false;
    if (/^\s*[[<].{3,40}[\]>]\s*$/.test(text) && GUIDES.genericPrompt.test(text)) return true;
    if (BLANKS.tag.test(text) || BLANKS.templateCode.test(text)) return false;
    const named = placeholdersIn(paragraph, this.palette).filter(({ name }) => name.length <= LONGEST_PROMPT_NAME);
    if (named.length > 0 && !LINES.hangul.test(text) && !without(text, named).trim() && !instructs(text)) return false;
    const opening = { start: 0, end: text.search(LINES.firstLetter) + 3 };
    return (
      (this.palette.tints(paragraph) &&
        (opening.end < 3 || this.palette.tints(paragraph, { ...opening, start: opening.end - 3 }))) ||
      (/^\s*\[[^\]]{40,}\]\s*$/.test(text) && instructs(text))
    );
  }

  /** Guide paragraphs come in runs, and only some lines of a run give an order. */
  private judge(run: Paragraph[]): void {
    const bracketed = (text: string): boolean => /^\s*\[[\s\S]{40,}\]\.?\s*$/.test(text);
    const orders = run.filter(
      ({ text }) =>
        instructs(text) || bracketed(text) || GUIDES.genericPrompt.test(text) || GUIDES.deletePage.test(text),
    );
    for (const paragraph of run) {
      const { text } = paragraph;
      const ordered = orders.some((order) => order === paragraph || sameInk(order, paragraph));
      const binding = GUIDES.legal.test(text) && !bracketed(text);
      if (binds(paragraph)) {
        if (ordered || this.palette.condemns(paragraph)) this.doubtful.push(paragraph);
      } else if (this.palette.condemns(paragraph) || (ordered && !binding)) {
        this.ids.add(paragraph.id);
        if (!isBlack(inkOf(paragraph).color)) this.colors.add(inkOf(paragraph).color);
      } else if (squeeze(text).length > 20 && (ordered || text.includes("※"))) this.doubtful.push(paragraph);
    }
  }

  /** A box of black instructions is a guide where it is titled as one and the form orders its deletion. */
  private asksToBeDeleted(block: Block): boolean {
    const texts = paragraphsIn([block])
      .map(({ text }) => text)
      .filter((text) => text.trim());
    return (
      isGuideTitle(texts[0] ?? "") &&
      (this.titledGuidesGo ||
        texts
          .slice(0, 2)
          .concat(texts.slice(-1))
          .some((text) => GUIDES.deleteIt.test(text)))
    );
  }

  /** A coloured `※` note that ends a line of fixed wording, such as a heading. */
  trailing(paragraph: Paragraph): Span | undefined {
    if (!paragraph.text.includes("※")) return undefined;
    const start = paragraph.text.search(/(?<=\p{L}.*\S)\s*※/u);
    if (start < 0 || this.has(paragraph) || paragraph.controls.length > 0) return undefined;
    const span = { start, end: paragraph.text.length };
    const note = paragraph.text.slice(start).trim();
    const standsOut = this.palette.tints(paragraph, span) && !this.palette.tints(paragraph, { start: 0, end: start });
    return standsOut && instructs(note) && !GUIDES.legal.test(note) ? span : undefined;
  }

  /** It has the very colour in which the form prints its guides. */
  sharesColor(paragraph: Paragraph): boolean {
    return this.colors.has(inkOf(paragraph).color);
  }

  /** Takes a block for a guide by its place and colour alone, where it has no guide's words. */
  adopt(block: Block): void {
    const written = paragraphsIn([block]).filter(({ text }) => text.trim());
    const fits = (one: Paragraph): boolean =>
      this.palette.tints(one) && this.sharesColor(one) && !GUIDES.legal.test(one.text) && !binds(one);
    if (!written.every(fits) || (block.kind === "table" && block.rows.flat().length > 1)) return;
    for (const { id } of written) this.ids.add(id);
  }

  has(paragraph: Paragraph): boolean {
    return this.ids.has(paragraph.id);
  }

  /** The block is guide text through and through, or a one-cell box that a guide opens and a worked example fills. */
  covers(block: Block): boolean {
    const written = paragraphsIn([block]).filter(({ text }) => text.trim());
    if (!written[0] || !this.has(written[0])) return false;
    if (written.every((paragraph) => this.has(paragraph)))
      return block.kind !== "table" || block.rows.flat().length === 1 || isGuideTitle(written[0].text);
    if (block.kind !== "table" || block.rows.flat().length > 1) return false;
    if (written.some((paragraph) => !this.has(paragraph) && binds(paragraph))) return false;
    const own = childrenOf(block).filter(
      (child) => child.kind === "paragraph" && child.text.trim() && !this.has(child),
    );
    return own.every((child) => GUIDES.example.test(textOf([child]).replace(LINES.beforeExample, "")));
  }
}
