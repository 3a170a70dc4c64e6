import { matchesOf } from "../../../../support/knowledge.js";
import { languageOf } from "../../../../support/message.js";
import { findDummies } from "../../dummies.js";
import { cleanLabel, DATE_LABEL } from "../../labels.js";
import { nameBlank, surroundings } from "../../naming.js";
import { BLANKS } from "../../vocabulary.js";
import { type Blank, type Finder, trimmedSpan } from "./finder.js";

/** A date line with no label is the day of signing. */
export const dates: Finder = (survey, paragraph) =>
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

export const patterns: Finder = (_survey, { text }) =>
  [BLANKS.amountInWords, BLANKS.numbered, BLANKS.enclosed, BLANKS.line].flatMap((pattern) =>
    matchesOf(pattern, text).map(trimmedSpan),
  );

/** `○○학교` is named by the noun that the dummy leads into. */
export const dummies: Finder = (survey, paragraph) =>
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

/** `Case No: CASENUMBER`: a merge code left as text, which spells out its own label. */
export const codeWords: Finder = (_survey, { text }) => {
  const [, label = "", word = ""] = /^([^:]{3,40}):\s*([A-Z_]{3,})\s*$/.exec(text) ?? [];
  const letters = label.replace(/[^a-z]/gi, "").toUpperCase();
  const start = text.lastIndexOf(word);
  return word && letters.includes(word.slice(0, 3)) ? [{ start, end: start + word.length }] : [];
};

/** `Project period: From ____ To ____`, with tabs or lines for the two days. */
export const periods: Finder = (_survey, { text }) => {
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

/** A contract leaves room for a party before it defines its name: `        (이하 “근로자”라 함)`. */
export const parties: Finder = (_survey, { text }) =>
  matchesOf(BLANKS.definedParty, text).map(({ index, groups: { room = "", name = "" } = {} }) => ({
    start: index,
    end: index + room.length,
    label: name,
  }));
