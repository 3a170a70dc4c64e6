import { paragraphsIn } from "../../../../formats/walk.js";
import { matchesOf } from "../../../../support/knowledge.js";
import { cleanLabel } from "../../labels.js";
import { asksForContact, isKnownLabel, KINDS, READINGS, termsOf } from "../../lexicon.js";
import { surroundings } from "../../naming.js";
import { BLANKS } from "../../vocabulary.js";
import { standsInLabel } from "./colons.js";
import type { Finder } from "./finder.js";

/** In a cell beside a label: `(전화)      (이메일)`, or bulleted labels with room after them. */
export const subLabels: Finder = (survey, paragraph) => {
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

/** `(Name)` with a ruled tab after it. */
export const bracketedLabels: Finder = (_survey, { text }) => {
  const [, lead = "", label = ""] = /^(\s*\(([^()]{2,20})\))\s*\t\s*$/.exec(text) ?? [];
  return lead && !BLANKS.seal.test(lead) ? [{ start: lead.length, end: text.length, label }] : [];
};
