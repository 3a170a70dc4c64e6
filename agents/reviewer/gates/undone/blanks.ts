import type { Paragraph, Span } from "../../../../formats/model.js";
import { matchesOf } from "../../../../support/knowledge.js";
import { tidy } from "../../../../support/text.js";
import { overlaps } from "../../../analyzer/dummies.js";
import { BLANKS } from "../../../analyzer/vocabulary.js";
import { type Sheet, textIn } from "../../reading/sheet.js";
import { words } from "../../reading/words.js";
import type { Gap } from "./gap.js";

const LONGEST_LABEL = 40;
const LEAST_UNDERLINE = 5;
/** So many blank lines under a question are room for its answer. */
const ANSWER_ROOM = 2;
/** So many characters before a blank name it. */
const NAMING = 26;

function spansOf(pattern: RegExp, text: string): Span[] {
  return matchesOf(pattern, text).map((match) => ({ start: match.index, end: match.index + match[0].length }));
}

/** Rules, empty brackets and the skeletons of dates and times. They are blanks whatever stands around them. */
function drawnBlanks({ text }: Paragraph): Span[] {
  const dates = spansOf(BLANKS.date, text).filter(({ start, end }) => !words.datePicture.test(text.slice(start, end)));
  const amounts = spansOf(BLANKS.amountInWords, text).filter(({ start, end }) => /\s\s|_/.test(text.slice(start, end)));
  return [...dates, ...amounts, ...[BLANKS.line, words.drawnBlank].flatMap((one) => spansOf(one, text))];
}

/** Spaces that are a blank by what stands beside them. Once a value stands in them, the rest is padding. */
function spacedBlanks({ text, runs }: Paragraph): Span[] {
  const underlined = runs.filter(
    ({ start, end, style }) => style.underline && end - start >= LEAST_UNDERLINE && !text.slice(start, end).trim(),
  );
  return [...underlined, ...spansOf(words.spacedBlank, text)];
}

/** A label or a question that ends its line is a blank only if nothing under or beside it could be its answer. */
function openEnd(sheet: Sheet, paragraph: Paragraph): Span[] {
  const text = paragraph.text.trimEnd();
  const isLabel = /[:：]$/.test(text) && tidy(text).length <= LONGEST_LABEL && !words.leadIn.test(text);
  if (!isLabel && !text.endsWith("?")) return [];
  const next = sheet.beside(paragraph, 1);
  const held = sheet.cellOf(paragraph);
  if (next.block && (next.block.kind !== "paragraph" || sheet.isWritten(next.block))) {
    const isOwnLine = next.block.kind === "paragraph" && /[:：]/.test(textIn(sheet.origin(next.block)));
    if (!isOwnLine) return [];
  }
  const lead = (line: string): string => /^[^\p{L}\d]*/u.exec(line)?.[0].trim() ?? "";
  const following = next.block?.kind === "paragraph" ? next.block.text : "";
  const isFollowedByLabel = /^[^:：]{1,30}[:：]/.test(following) && lead(following) === lead(text);
  const isLastOfRow = held && !next.block && held.table.rows[held.cell.row]?.at(-1) === held.cell && !held.cell.shaded;
  const hasRowUnder = held?.table.rows[held.cell.row + held.cell.rowSpan]?.some(
    (cell) => cell.column === held.cell.column && !/[:：]/.test(textIn(sheet.origin(cell))),
  );
  const isOpen =
    (next.blanks >= ANSWER_ROOM && (!held || held.table.rows[held.cell.row]?.length === 1)) ||
    (isLabel && ((isFollowedByLabel && !paragraph.runs[0]?.style.bold) || (isLastOfRow && !hasRowUnder)));
  return isOpen ? [{ start: text.length, end: paragraph.text.length }] : [];
}

/** A rule with no words of its own is a blank under a question or over a caption. Elsewhere it parts two passages. */
function captionOfRule(sheet: Sheet, paragraph: Paragraph): string | undefined {
  const [above, below] = [sheet.beside(paragraph, -1).block, sheet.beside(paragraph, 1)];
  if (above && sheet.isWritten(above) && !/[:：]/.test(textIn(above))) return undefined;
  if (/[:：?]\s*$/.test(textIn(above))) return textIn(above);
  const held = sheet.cellOf(paragraph);
  const left = held?.table.rows[held.cell.row]?.findLast(({ column }) => column < held.cell.column);
  const caption = below.blanks === 0 && tidy(textIn(below.block)).length <= LONGEST_LABEL ? textIn(below.block) : "";
  return [caption, textIn(left)].find((text) => /\p{L}/u.test(text));
}

/** One of several marks of which another was made, or the details of an option that is not ticked. */
function belongsToAnOption(before: string, own: string, after: string): boolean {
  const isMark = /^[([（]\s+[)\]）]$/.test(own) && words.tickedBox.test(before + after);
  return isMark || words.emptyBox.test(matchesOf(words.anyBox, before).at(-1)?.[0] ?? "");
}

function lastWords(text: string): string {
  return text.length <= NAMING ? text : text.slice(-NAMING).replace(/^\S+ (?=\S)/, "");
}

function gapsIn(sheet: Sheet, paragraph: Paragraph): Gap[] {
  const { text } = paragraph;
  const origin = sheet.origin(paragraph);
  if (!origin || paragraph.inContents) return [];
  const drawn = drawnBlanks(paragraph);
  const spans = [...drawn, ...spacedBlanks(paragraph), ...openEnd(sheet, paragraph)];
  const distinct = spans.filter((span, index) => !spans.slice(0, index).some((other) => overlaps(span, other)));
  const offsets = distinct.length > 0 ? sheet.offsets(paragraph) : [];
  const isWritten = (at: number): boolean => offsets[at] === -1 && /[\p{L}\p{N}]/u.test(text[at] ?? "");
  return distinct.flatMap((span): Gap[] => {
    const [before, own, after] = [text.slice(0, span.start), text.slice(span.start, span.end), text.slice(span.end)];
    if (own.split("").some((_, at) => isWritten(span.start + at))) return [];
    if (belongsToAnOption(before, own, after)) return [];
    const touches =
      isWritten(before.trimEnd().length - 1) || isWritten(span.end + after.length - after.trimStart().length);
    if (touches) {
      // What a value leaves of its own rule is padding. A rule that is still whole was passed over.
      const isWhole =
        drawn.includes(span) &&
        drawnBlanks(origin).some((one) => origin.text.slice(one.start, one.end).trim() === own.trim());
      return isWhole ? [{ kind: "beside", nodes: [paragraph], span, label: before.slice(-20) + own }] : [];
    }
    // What follows may be the next blank's label, or the place for a seal, and must not speak for this one.
    const unitAfter = BLANKS.seal.test(after) || /[:：]/.test(after) ? "" : tidy(after).slice(0, 10);
    const isBareRule = !/[\p{L}\p{N}]/u.test(text);
    const label = isBareRule
      ? captionOfRule(sheet, paragraph)
      : `${lastWords(tidy(before.split(/_{3,}/).at(-1) ?? ""))} ${own.replace(/([_.…])\1{2,}/g, "$1$1$1")}${unitAfter}`;
    // The answer to a label at the end of its line may be due on the empty lines under it.
    const room = span.start >= text.trimEnd().length ? sheet.blanksUnder(paragraph) : [];
    return label === undefined ? [] : [{ kind: "blank", nodes: [paragraph, ...room], span, label }];
  });
}

/** Dates of which a part was written and another is still blank. */
function halfDates(sheet: Sheet, paragraph: Paragraph): Gap[] {
  const was = sheet.origin(paragraph)?.text;
  if (was === undefined || was === paragraph.text) return [];
  return spansOf(words.halfDate, paragraph.text).flatMap((span): Gap[] => {
    const label = paragraph.text.slice(span.start, span.end);
    const numbers = label.match(/\d+/g) ?? [];
    return numbers.every((number) => was.includes(number)) ? [] : [{ kind: "half", nodes: [paragraph], span, label }];
  });
}

export function findBlanks(sheet: Sheet): Gap[] {
  return sheet.paragraphs.flatMap((paragraph) => [...gapsIn(sheet, paragraph), ...halfDates(sheet, paragraph)]);
}
