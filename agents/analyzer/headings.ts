import type { Block, Cell, Paragraph, Table } from "../../formats/model.js";
import { paragraphsIn, textOf } from "../../formats/walk.js";
import { tidy } from "../../support/text.js";
import type { Guides } from "./guides.js";
import { cleanLabel, isSentence } from "./labels.js";
import { BLANKS, GUIDES, LINES } from "./vocabulary.js";

export interface Heading {
  text: string;
  /** Headings of one rank close each other. A caption belongs to the next table alone. */
  rank: string;
  size: number;
}

export const CAPTION = "caption";
/** The rank of headings that are counted with Hangul syllables. */
export const SYLLABLE = "syllable";

const NUMBERINGS: [RegExp, string][] = [
  [/^[<〈《]\s*[^a-z\s].*[>〉》]$/i, CAPTION],
  [LINES.tableCaption, CAPTION],
  [/^\(?【.*】\)?$/, "【】"],
  [/^[ⅠⅡⅢⅣⅤⅥⅦⅧⅨⅩ]/, "part"],
  [LINES.part, "part"],
  [/^(?:I{1,3}|IV|VI{0,3}|IX|X)\.\s+\p{L}/u, "part"],
  [/^\d+[-.]\d+[-.]\d+\.?\s/, "1.1.1"],
  [/^\d+[-.]\d+\.?\s/, "1.1"],
  [/^Q?\d{1,2}[a-z]?\.\s*\D/, "1."],
  [/^\(?\d{1,2}\)\s*\D/, "(1)"],
  [LINES.syllableNumber, SYLLABLE],
  [/^[A-H]\.\s+[A-Z]/, "A."],
  [/^[□■◆◇▣❏]\s*\S/, "□"],
];

/** It starts with a number or a letter that counts, typed or drawn. */
export function isNumbered(block: Block): boolean {
  const text = textOf([block]).trim();
  const rank = NUMBERINGS.find(([pattern]) => pattern.test(text))?.[1];
  return paragraphsIn([block])[0]?.marker === "1." || (rank !== undefined && ![CAPTION, "【】"].includes(rank));
}

function rankOf(paragraph: Paragraph, text: string, boxed: boolean): string | undefined {
  if (GUIDES.addressee.test(text)) return undefined;
  // Some forms use heading styles for any bold line, so a typed number outranks the style, and a field rules it out.
  const styled =
    paragraph.headingLevel !== undefined &&
    paragraph.controls.every(({ start, end }) => end > start && start > 0 && !/:/.test(text));
  if (styled && text.length <= 120 && !/^\d{1,2}\.\s/.test(text) && !/:$/.test(text))
    return `level ${paragraph.headingLevel}`;
  const style = paragraph.runs.find((run) => paragraph.text.slice(run.start, run.end).trim())?.style;
  const numbering = NUMBERINGS.find(([pattern]) => pattern.test(text))?.[1];
  if (paragraph.marker === "1." && style?.bold && !isSentence(text) && text.length <= 260) return "1.";
  if (numbering)
    return text.length <= (style?.bold || styled ? 260 : 70)
      ? `${numbering}${boxed && numbering !== CAPTION ? " boxed" : ""}`
      : undefined;
  if (
    !style ||
    text.length > 110 ||
    (paragraph.marker !== undefined && paragraph.marker !== "1.") ||
    isSentence(text) ||
    BLANKS.date.test(text)
  )
    return undefined;
  if (paragraph.controls.length > 0 || BLANKS.tag.test(text) || (/[:：]/.test(text) && !paragraph.marker))
    return undefined;
  return style.bold || style.size >= 15 ? `${boxed ? "boxed" : "bold"} ${style.size}` : undefined;
}

/** Headings are seldom in a heading style. They are numbered, bold or large, and often sit in a box or a one-row table. */
export function headingOf(block: Block, guides: Guides): Heading | undefined {
  if (
    block.kind === "table" &&
    (block.rows.length > 3 ||
      (block.rows.length > 1 && block.rows.flat().filter(({ blocks }) => textOf(blocks).trim()).length > 1) ||
      block.rows.flat().length > 6)
  )
    return undefined;
  const written = paragraphsIn([block]).filter((paragraph) => paragraph.text.trim() && !guides.has(paragraph));
  const [first] = written;
  if (!first || written.length > 2 || first.inContents || /\t\d+$/.test(first.text)) return undefined;
  if (block.kind === "table" && !isBanner(block, guides)) return undefined;
  const lines = written.map((paragraph) => paragraph.text.slice(0, guides.trailing(paragraph)?.start).trim());
  const text = tidy(lines.map((line) => line.split("\n")[0]).join(" "));
  const rank = rankOf(first, text, block.kind !== "paragraph");
  return rank === undefined ? undefined : { text, rank, size: Math.max(...first.runs.map(({ style }) => style.size)) };
}

/** A table that only decorates a title: its empty cells are too small to be written in. */
function isBanner(table: Table, guides: Guides): boolean {
  const cells = table.rows.flat();
  const written = cells.filter((cell) => textOf(cell.blocks).trim());
  const waits = (cell: Cell): boolean =>
    !cell.shaded &&
    cell.width > 2 * (written[0]?.width ?? 0) &&
    paragraphsIn(cell.blocks).every((one) => guides.has(one) || !/\p{L}/u.test(one.text));
  if (written[0]?.shaded && written.some(waits)) return false;
  const widest = Math.max(...written.map(({ width }) => width));
  const isTrim = (cell: Cell): boolean =>
    cell.row === written[0]?.row
      ? cell.width < widest ||
        (!/[:：]/.test(textOf([table])) &&
          paragraphsIn([table]).some(({ text, runs }) => text.trim() && runs.some(({ style }) => style.size >= 14)))
      : cell.height < 14;
  return cells.every((cell) => (written.includes(cell) ? cell.row === written[0]?.row : isTrim(cell)));
}

const isWeak = ({ rank }: Heading): boolean => rank.startsWith("bold");

/** `1-2.` stands under `1.`, whichever has the larger type. */
function isChapterOf(chapter: Heading, next: Heading): boolean {
  const number = /^\d+(?=\.\s*\D)/.exec(chapter.text)?.[0];
  return number !== undefined && /^(\d+)[-.]\d/.exec(next.text)?.[1] === number;
}

/** The headings that stay open when another begins. Bold type alone never closes a numbered or styled heading. */
function stillOpen(open: Heading[], next: Heading): Heading[] {
  const level = ({ rank }: Heading): number => Number(/^level (\d)/.exec(rank)?.[1]);
  const floor = isWeak(next) ? open.findLastIndex((heading) => !isWeak(heading) && heading.size > next.size - 3) : -1;
  const outranks = (heading: Heading): boolean =>
    heading.rank === next.rank ||
    heading.rank === CAPTION ||
    level(heading) > level(next) ||
    (next.rank !== CAPTION &&
      heading.size < next.size - 0.5 &&
      !isChapterOf(heading, next) &&
      (!isWeak(next) || isWeak(heading) || next.size >= heading.size + 3)) ||
    (next.rank.includes("boxed") &&
      !isWeak(heading) &&
      !heading.rank.includes("boxed") &&
      heading.size <= next.size + 1);
  const closes = open.findIndex((heading, index) => index > floor && outranks(heading));
  return closes < 0 ? open : open.slice(0, closes);
}

/** For each top-level block, the headings that it stands under, nearest first. */
export function outlineOf(body: Block[], guides: Guides): Map<Block, string[]> {
  const outline = new Map<Block, string[]>();
  let open: Heading[] = [];
  for (const block of body) {
    const heading = headingOf(block, guides);
    // The closing formula speaks for the whole form, and so do the date and name under it.
    if (block.kind === "paragraph" && GUIDES.closing.test(block.text)) open = [];
    if (heading) open = stillOpen(open, heading);
    outline.set(block, open.map(({ text }) => cleanLabel(text)).reverse());
    if (heading) open.push(heading);
    else if (block.kind === "table" && !guides.covers(block)) open = open.filter(({ rank }) => rank !== CAPTION);
  }
  return outline;
}
