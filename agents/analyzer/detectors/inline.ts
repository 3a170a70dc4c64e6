import type { Paragraph, Span } from "../../../formats/model.js";
import { paragraphsIn, textOf } from "../../../formats/walk.js";
import { matchesOf } from "../../../support/knowledge.js";
import { languageOf } from "../../../support/message.js";
import type { Reservation } from "../analysis.js";
import { findDummies } from "../dummies.js";
import { gridFor } from "../grid.js";
import { cleanLabel, DATE_LABEL, isSentence, unitAtStart } from "../labels.js";
import { asksForContact, isKnownLabel, KINDS, READINGS, termsOf } from "../lexicon.js";
import { type Naming, nameBlank, surroundings } from "../naming.js";
import type { Survey } from "../survey.js";
import { BLANKS, RESERVED } from "../vocabulary.js";

type Blank = Span & Partial<Omit<Naming, "remark">> & { aliases?: string[]; reserved?: Reservation };
type Finder = (survey: Survey, paragraph: Paragraph) => Blank[];

const LONGEST_LABEL = 70;
const FIELDS_THROUGHOUT = 15;

function trimmedSpan({ 0: text, index }: RegExpExecArray): Span {
  return { start: index + text.length - text.trimStart().length, end: index + text.trimEnd().length };
}

/** A date line with no label is the day of signing. */
const dates: Finder = (survey, paragraph) =>
  matchesOf(BLANKS.date, paragraph.text).flatMap((match) => {
    const span = trimmedSpan(match);
    // `Start (yyyy-mm-dd):` only tells how to write the date.
    if (paragraph.text[span.start - 1] === "(" && /^\)\s*[:：]/.test(paragraph.text.slice(span.end))) return [];
    const { label, context } = nameBlank(survey, paragraph, span);
    const alone = paragraph.text.trim() === match[0].trim();
    const amongProse = (survey.placeOf(paragraph).cell?.blocks.length ?? 0) > 1;
    const dated = label === "" || (alone && (amongProse || !survey.placeOf(paragraph).cell));
    return {
      ...span,
      label: dated
        ? DATE_LABEL[/[가-힣]/.test(match[0]) || /^[\d\s.○]+$/.test(match[0]) ? "ko" : languageOf(paragraph.text)]
        : label,
      context,
    };
  });

const patterns: Finder = (_survey, { text }) =>
  [BLANKS.amountInWords, BLANKS.numbered, BLANKS.enclosed, BLANKS.line].flatMap((pattern) =>
    matchesOf(pattern, text).map(trimmedSpan),
  );

/** `○○학교` is named by the noun that the dummy leads into. */
const dummies: Finder = (survey, paragraph) =>
  findDummies(paragraph.text).flatMap(({ kind, ...span }): Blank[] => {
    const noun = /^\s?([가-힣]{2,})/.exec(paragraph.text.slice(span.end))?.[1];
    const labelled = /[:：]\s*$/.test(paragraph.text.slice(0, span.start));
    if (kind === "image") return [];
    if (kind !== "name" || !noun || labelled) return [span];
    const around = surroundings(survey, paragraph);
    return [
      { ...span, label: noun, aliases: [noun.slice(0, 2), around.label].filter(Boolean), context: around.context },
    ];
  });

/** A colon followed by room: the end of the line, a seal, a closing bracket, or a wide gap before the next label. */
const colons: Finder = (survey, paragraph) =>
  matchesOf(/([:：](?:\s*\p{Sc}(?=\s*$))?)([ \t\u3000\u00a0]*)/gu, paragraph.text).flatMap(
    ({ 1: lead = "", 2: gap = "", index }) => {
      const span = { start: index + lead.length, end: index + lead.length + gap.length };
      const rest = paragraph.text.slice(span.end);
      const atEnd = /^(?:\n|$)/.test(rest);
      const roomy = gap.length >= 3 || gap.includes("\t");
      const closed =
        rest.search(BLANKS.seal) === 0 ||
        (roomy && unitAtStart(rest) !== undefined) ||
        (gap !== "" && /^[)\]]/.test(rest));
      const isRuled = gap.includes("\t") && survey.spansOf(paragraph).length > 0;
      const beforeLabel = roomy && /^[([]?[^:：\d]{1,24}[:：]/.test(rest);
      const { label } = nameBlank(survey, paragraph, span);
      if (
        !(atEnd || closed || beforeLabel) ||
        label.length > LONGEST_LABEL ||
        (atEnd && (standsInLabel(survey, paragraph) || (!isRuled && introduces(survey, paragraph, label))))
      )
        return [];
      return paragraph.controls.some(({ start }) => start >= span.start && start <= span.end) ? [] : [span];
    },
  );

/** A line that ends in a colon may only lead into the list, table or cell that follows it. */
function introduces(survey: Survey, paragraph: Paragraph, label: string): boolean {
  const { siblings, cell } = survey.placeOf(paragraph);
  // A form that gives its blanks native fields means nothing by a line without one.
  if (paragraph.headingLevel || label.split(" ").length > 9 || (!cell && survey.controlCount >= FIELDS_THROUGHOUT))
    return true;
  const later = siblings.slice(siblings.indexOf(paragraph) + 1);
  const next = later.find((block) => block.kind !== "paragraph" || block.text.trim() || block.controls.length > 0);
  if (next?.kind !== "paragraph") return next !== undefined && !isKnownLabel(label);
  if (next.controls[0]?.start === 0 || survey.guides.has(next) || /^\s*[{[<_☐]/.test(next.text)) return true;
  if (next.controls[0]?.kind === "checkbox" && !next.text.slice(0, next.controls[0].start).trim()) return true;
  // It stands in a run of such lines, whose last one is followed by other text like any last line.
  const [previous] = survey.before(paragraph).filter((block) => textOf([block]).trim());
  if (previous?.kind === "paragraph" && /[:：]\s*$/.test(previous.text) && survey.spansOf(previous).length > 0)
    return next.marker !== undefined && next.marker !== paragraph.marker;
  const continues =
    next.marker !== undefined || /^\s*[-•(]/.test(next.text) || isSentence(next.text) || !/[가-힣]/.test(label);
  return continues && !isKnownLabel(label) && !/[:：]/.test(next.text);
}

/** The paragraph is part of the label of the cell beside it. */
function standsInLabel(survey: Survey, paragraph: Paragraph): boolean {
  const { cell, table } = survey.placeOf(paragraph);
  if (!cell || !table) return false;
  const grid = gridFor(table, survey);
  const below = grid.below(cell);
  if (below && !survey.isFree(below) && grid.labelOf(below)?.label === grid.labelIn(cell)) return true;
  const next = grid.right(cell);
  const answerBeside =
    next !== undefined && next.width > 30 && !/[:：]/.test(grid.text(next)) && cell.blocks.length <= 3;
  return (
    next !== undefined &&
    (cell.shaded ||
      (answerBeside &&
        (grid.isOpen(next) ||
          (/[:：]$/.test(grid.text(cell)) && cell.blocks.length === 1 && !BLANKS.seal.test(grid.text(next))))))
  );
}

/** In a cell beside a label: `(전화)      (이메일)`, or bulleted labels with room after them. */
const subLabels: Finder = (survey, paragraph) => {
  const around = surroundings(survey, paragraph);
  if (!around.label || !survey.placeOf(paragraph).cell || standsInLabel(survey, paragraph)) return [];
  const pattern = /(?:\(([가-힣A-Za-z .-]{1,12})\)|[ㆍ·•○◦]\s?([가-힣]+(?: [가-힣]+){0,3}))(?=\s{2,}|\s*$)/g;
  const matches = matchesOf(pattern, paragraph.text);
  const [opening] = paragraphsIn(survey.placeOf(paragraph).siblings).filter(({ text }) => text.trim());
  if ([paragraph, opening].some((line) => line?.text.replace(pattern, "").trim())) return [];
  return matches.flatMap(({ 0: whole, 1: bracketed, 2: bulleted, index }) => {
    const label = cleanLabel(bracketed ?? bulleted ?? "");
    const start = index + whole.length;
    const end = start + (/^\s*/.exec(paragraph.text.slice(start))?.[0].length ?? 0);
    if (
      BLANKS.seal.test(whole) ||
      !(
        isKnownLabel(label) ||
        label.length === 1 ||
        BLANKS.spelling.test(label) ||
        (bracketed && asksForContact(around.label))
      )
    )
      return [];
    // `(우)` asks for the postcode at the head of the address that the cell takes.
    if (BLANKS.postcodeMark.test(label)) return [{ start, end, label: around.label, context: around.context }];
    // `(사업장)` beside `연락처` only says which one is meant.
    const qualifies =
      label.length > 1 &&
      !BLANKS.spelling.test(label) &&
      !READINGS.has(label.toLowerCase()) &&
      !termsOf(label).some((term) => KINDS.has(term)) &&
      asksForContact(around.label);
    return [
      { start, end, label: qualifies ? `${label} ${around.label}` : label, context: [around.label, ...around.context] },
    ];
  });
};

/** Room between a label and a seal takes the signer's name, with or without a colon. */
const signers: Finder = (survey, paragraph) =>
  matchesOf(BLANKS.seal, paragraph.text).flatMap(({ index }) => {
    const span = { start: paragraph.text.slice(0, index).trimEnd().length, end: index };
    const words = cleanLabel(paragraph.text.slice(0, span.start).split("\n").at(-1) ?? "");
    const label = words.split(" ").at(-1) ?? "";
    const named = {
      label: span.start === 0 ? surroundings(survey, paragraph).label : isKnownLabel(label) ? label : words,
    };
    const fillsCell =
      span.start === 0 && termsOf(named.label).includes("#name") && !paragraph.text.replace(BLANKS.seal, "").trim();
    return (span.end - span.start >= 3 || fillsCell) && named.label.length <= 12 ? [{ ...span, ...named }] : [];
  });

/** The seal itself is the user's to add. It is a field so that they are told where. */
const seals: Finder = (_survey, { text }) =>
  matchesOf(BLANKS.seal, text).map((match) => ({
    ...trimmedSpan(match),
    label: match[0].replace(/[()（）]/g, "").trim(),
    reserved: "signature",
  }));

/** A bare line is often named under it, as a signature line is, or by the words after it. */
function labelAfter(survey: Survey, paragraph: Paragraph, end: number): string {
  const { siblings } = survey.placeOf(paragraph);
  const next = siblings[siblings.indexOf(paragraph) + 1];
  const words = paragraph.text.slice(end).trim() || (next?.kind === "paragraph" ? next.text.trim() : "");
  const label = cleanLabel(words.split(/\t|\s{3}|_/)[0] ?? "");
  return label.length <= 30 && /\p{L}/u.test(label) ? label : "";
}

/** `Prison No: PRISONERNUMBER`: a merge code left as text, which spells out its own label. */
const codeWords: Finder = (_survey, { text }) => {
  const [, label = "", word = ""] = /^([^:]{3,40}):\s*([A-Z_]{3,})\s*$/.exec(text) ?? [];
  const letters = label.replace(/[^a-z]/gi, "").toUpperCase();
  const start = text.lastIndexOf(word);
  return word && letters.includes(word.slice(0, 3)) ? [{ start, end: start + word.length }] : [];
};

/** `Project period: From ____ To ____`, with tabs or lines for the two days. */
const periods: Finder = (_survey, { text }) => {
  const [, lead = "", label = "", first = "", to = "", last = ""] =
    /^((.{3,60}?):?\s+from\s?:?)(\s*\t| ?_{3,})(\s*(?:to|until)\s?:?)(\s*\t| ?_{3,})\s*$/i.exec(text) ?? [];
  const second = lead.length + first.length + to.length;
  const named = { label: cleanLabel(label) };
  return lead
    ? [
        { ...named, start: lead.length, end: lead.length + first.length },
        { ...named, start: second, end: second + last.length },
      ]
    : [];
};

/** `(Name)` with a ruled tab after it. */
const bracketedLabels: Finder = (_survey, { text }) => {
  const [, lead = "", label = ""] = /^(\s*\(([^()]{2,20})\))\s*\t\s*$/.exec(text) ?? [];
  return lead && !BLANKS.seal.test(lead) ? [{ start: lead.length, end: text.length, label }] : [];
};

/** A contract leaves room for a party before it defines its name: `        (이하 “근로자”라 함)`. */
const parties: Finder = (_survey, { text }) =>
  matchesOf(BLANKS.definedParty, text).map(({ index, groups: { room = "", name = "" } = {} }) => ({
    start: index,
    end: index + room.length,
    label: name,
  }));

const FINDERS: Finder[] = [
  periods,
  parties,
  bracketedLabels,
  dates,
  patterns,
  dummies,
  codeWords,
  colons,
  subLabels,
  signers,
  seals,
];

/** Blanks inside a line of text. */
export function detectInlineBlanks(survey: Survey): void {
  for (const paragraph of survey.paragraphs) {
    if (!survey.isFree(paragraph) || survey.guides.has(paragraph) || paragraph.inContents || !paragraph.text.trim())
      continue;
    for (const find of FINDERS) {
      for (const { start, end, ...named } of find(survey, paragraph)) {
        const taken = survey.spansOf(paragraph).some((span) => span.start === end);
        if (!survey.isSpanFree(paragraph, { start, end }) || (taken && !paragraph.text.slice(start, end).trim()))
          continue;
        const { label, context } = nameBlank(survey, paragraph, { start, end });
        const naming = { label, context, ...named };
        if (!naming.label && find === patterns) naming.label = labelAfter(survey, paragraph, end);
        survey.claimSpan(paragraph, { start, end });
        if (!naming.label || naming.label.length > LONGEST_LABEL * 2) continue;
        const receipt =
          find === dates &&
          survey.before(paragraph, 5).some((block) => block.kind === "paragraph" && RESERVED.receipt.test(block.text));
        const slot = {
          kind: "span" as const,
          paragraph: paragraph.id,
          start,
          end,
          blank: paragraph.text.slice(start, end),
        };
        survey.add(
          { kind: "value", ...naming, slots: [slot], reserved: receipt ? "office" : named.reserved },
          paragraph,
          start,
        );
      }
    }
  }
}
