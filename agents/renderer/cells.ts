import type { Block, Cell, NewBlock, Paragraph, ParagraphLook } from "../../formats/model.js";
import type { Points } from "../../formats/units.js";
import { textOf } from "../../formats/walk.js";
import { emsOf } from "../../support/text.js";
import { type AnswerType, COMPACT_LEADING, readableSize } from "./styles.js";

/** `model` is a cell to take the paragraph's settings from, in place of the cell that is filled. */
export type CellLook = ParagraphLook & { bold?: boolean; color?: string; model?: Cell };

/** The least room between an answer and its cell's edge. */
const CLEARANCE: Points = 4;
const [ROOMY_ROW, TOP_CLEARANCE]: [Points, Points] = [22, 2];
const LEAST_FITTED: Points = 7;
/** Type this much larger than the form's answers is meant to stand out, as a title on a cover does. */
const DISPLAY: Points = 4;
/** In ems. A longer value in a centred cell is set flush left once it wraps. */
const LONGEST_CENTRED = 30;
/** Numbers, codes and Latin words, and Korean words as short as a name. */
const UNBREAKABLE = /[!-~]+[가-힣]{0,2}(?![가-힣])|[!-~]+|(?<![가-힣])[가-힣]{2,5}(?![가-힣])/g;

const ITEM = /^[-•] ./;
/** In ems: about a dash and a space. */
const ITEM_HANG = 0.7;

const BLANK_LEADING = 1.15;

export function blankHeightOf(lines: Paragraph[]): Points {
  return lines.reduce((sum, { style }) => sum + style.size * BLANK_LEADING, 0);
}

/** The indent that keeps text off a cell's edge. */
export function clearanceIn(cell: Cell | undefined): Points {
  return Math.max(0, CLEARANCE - (cell?.padding ?? 0));
}

function widthOf(word: string): number {
  return (emsOf(word) + (word.match(/[A-Z@%mw]/g)?.length ?? 0) * 0.15) * (/^[가-힣]+$/.test(word) ? 1.02 : 1.08);
}

/** A name, code or number that is a little too wide for its cell is set smaller, since broken in two it would be misread. */
export function sizeToFit(texts: string[], size: Points, cell: Cell): Points {
  const room = cell.width - 2 * (cell.padding ?? CLEARANCE) - clearanceIn(cell) - 1;
  const fitting = texts
    .flatMap((text) => text.match(UNBREAKABLE) ?? [])
    .map((word) => Math.floor((2 * room) / widthOf(word)) / 2);
  return Math.min(size, ...fitting.filter((one) => one >= LEAST_FITTED));
}

/** The form's size for answers, unless the cell is made for larger type, or is too low for it. */
export function sizeIn(cell: Cell, like: Paragraph, usual: AnswerType | undefined): Points {
  const own = readableSize(like);
  const isTooLow = usual && own < usual.size && cell.height > 0 && cell.height < usual.size * 1.3;
  return !usual || isTooLow || own >= usual.size + DISPLAY ? own : usual.size;
}

/** A drawn box or line that is anchored in a cell belongs to the form, whatever is written there. */
export function isShape(block: Block): boolean {
  if (block.kind === "box") return !textOf([block]).trim();
  return block.kind === "paragraph" && block.hasObjects && block.pictures.length === 0 && !block.text.trim();
}

/** An empty cell that is set as a list keeps its bullets, and gives each line one. */
function isList(like: Paragraph): boolean {
  return !like.text.trim() && /^\D$/u.test(like.marker ?? "");
}

/** A text as it will stand in a cell: with no typed bullets where the cell draws its own. */
export function asTyped(text: string, like: Paragraph | undefined): string {
  return like && isList(like) ? text.replace(/^[-•] (?=.)/gm, "") : text;
}

/** A cell's new lines. `like` is the paragraph that stood there, or in the look's model. */
export function cellLines(
  cell: Cell,
  text: string,
  like: Paragraph,
  usual: AnswerType | undefined,
  look: CellLook,
): NewBlock[] {
  const { bold = false, color, model = cell, ...asked } = look;
  const isWorded = /[\p{L}\p{N}]/u.test(text);
  const size = isWorded ? sizeToFit([text], sizeIn(cell, like, usual), cell) : text ? readableSize(like) : undefined;
  const wasPrompt = /^\s*[※*-]/.test(like.text) || !model.blocks.includes(like);
  const wraps = text.split("\n").some((line) => emsOf(line) > Math.max(LONGEST_CENTRED, cell.width / (size ?? 1)));
  const own = wasPrompt ? (text.length < 25 ? "center" : "left") : like.align;
  const align = asked.align ?? (own === "justify" || wraps ? "left" : own);
  const keepsIndent = align === like.align && !wasPrompt && like.marker === undefined && like.indent < cell.width / 4;
  // Room that the row has anyway keeps the text off its top edge. It is the same for all of a row, so baselines agree.
  const spare = isWorded && !like.spaced && cell.height >= ROOMY_ROW ? TOP_CLEARANCE : 0;
  const shared: ParagraphLook = {
    align,
    size,
    leading: usual?.compact && isWorded ? COMPACT_LEADING : undefined,
    font: isWorded ? usual?.font : undefined,
    indent: align !== "left" ? 0 : keepsIndent && like.indent >= clearanceIn(cell) ? undefined : clearanceIn(cell),
    inset: align === "right" ? clearanceIn(cell) : 0,
    plain: wasPrompt || like.marker !== undefined || like.headingLevel !== undefined,
    ...(wasPrompt && !like.spaced && { spaceBefore: 0 }),
    ...(spare > 0 && { spaceBefore: spare, spaceAfter: spare }),
    ...Object.fromEntries(Object.entries(asked).filter(([, value]) => value !== undefined)),
  };
  const isListed = isWorded && isList(like);
  return asTyped(text, like)
    .split("\n")
    .map((line, at, lines): NewBlock => {
      // The lines of one value are spaced as if it had wrapped.
      const settings = {
        ...shared,
        ...(at > 0 && { spaceBefore: 0 }),
        ...(at < lines.length - 1 && { spaceAfter: 0 }),
      };
      const texts = line ? [{ text: line, bold, color }] : [];
      if (isListed)
        return {
          kind: "paragraph",
          like,
          look: { ...settings, align: "left", indent: undefined, plain: false },
          texts,
        };
      const hangs = ITEM.test(line) && align === "left" && text.includes("\n");
      const hang = hangs ? { indent: settings.indent ?? like.indent, hang: (size ?? 0) * ITEM_HANG } : {};
      return { kind: "paragraph", like, look: { ...settings, ...hang }, texts };
    });
}
