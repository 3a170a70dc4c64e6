import type { Known } from "./known.js";
import { isNumberWord } from "./quantities.js";
import { pattern, vocabulary } from "./vocabulary.js";

const KOREAN_NAMES = vocabulary.koreanNames.map((source) => new RegExp(source, "gu"));
const COMMON_KOREAN = new RegExp(vocabulary.commonKorean, "u");
const NAME_LABELS = [pattern("personLabel"), pattern("organisationLabel")];
const LEGAL_FORM = pattern("legalForm", "giu");
const CAPITALISED = /(?<![A-Za-z])[A-Z][A-Za-z]+(?: [A-Z][A-Za-z]+)*(?![A-Za-z]*\$)/g;
const SENTENCE_START = /(?:^|[.!?:|(“"—–]|\s-)[\s_*#>◦•·☐☒☑□■-]*$/;
const TITLE = /\b(?:Dr|Mr|Mrs|Ms|Prof)\.\s$/;

/** In English a capital marks a name, except where a sentence or a heading asks for one anyway. */
function latinNames(line: string, isHeading: boolean, known: Known): string[] {
  const inKorean = /[가-힣]/.test(line);
  return [...line.matchAll(CAPITALISED)].flatMap(({ 0: name, index }) => {
    const before = line.slice(Math.max(0, index - 12), index);
    const opens = !inKorean && SENTENCE_START.test(index > 12 ? `x${before}` : before) && !TITLE.test(before);
    const excused = (word: string, at: number): boolean =>
      known.hasWord(word) || isNumberWord(word) || (!/.[A-Z]/.test(word) && (isHeading || (opens && at === 0)));
    return name.split(" ").every(excused) ? [] : [name];
  });
}

/** Korean has no capitals, so a name is told by the suffix or title beside it. */
function koreanNames(line: string, known: Known): string[] {
  return KOREAN_NAMES.flatMap((regex) => [...line.matchAll(regex)].map((match) => match[1] ?? "")).filter(
    (name) => !COMMON_KOREAN.test(name) && !known.hasLetters(name) && !known.hasRelative(name),
  );
}

export function untracedNames(line: string, isHeading: boolean, known: Known): string[] {
  return [...latinNames(line, isHeading, known), ...koreanNames(line, known)];
}

/** Under a label that asks for a name, every word is one. */
export function untracedUnderLabel(label: string, text: string, known: Known): string[] {
  if (!NAME_LABELS.some((regex) => regex.test(label))) return [];
  const words = text.replace(LEGAL_FORM, " ").match(/[\p{L}○◯]{2,}/gu) ?? [];
  return words.filter((word) => !/[○◯]/.test(word) && !known.hasLetters(word) && !known.hasRelative(word));
}
