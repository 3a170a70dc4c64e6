import { matchesOf } from "../../../support/knowledge.js";
import type { Corpus } from "./corpus.js";
import { anyOf, type Finder, finder, WORD_END, WORD_START, whole, words } from "./words.js";

const { surname, title, honorific, particle, englishTitle } = words;

/** Most words could start with a rare surname, so what follows one must sound like a given name. */
const KOREAN = `(${surname}[가-힣]{2}|${words.rareSurname}${words.givenSyllable}{2})`;
const ENGLISH = "([A-Z][a-z]+(?: [A-Z]\\.)?(?: [A-Z][a-z'’]*(?:-?[A-Z])?[a-z]+){1,2})";
const IS_ORDINARY = new RegExp(`^${words.ordinaryWord}|^${title}${particle}?$|\\b${words.englishOrdinary}\\b`, "u");
const IS_LISTED_NAME = new RegExp(`^(?:[가-힣]{2,4}|${ENGLISH})$`, "u");
const HAS_SURNAME = new RegExp(`^(?:${KOREAN}|${words.plainSurname}[가-힣]|${ENGLISH})$`, "u");
const HAS_PLAIN_SURNAME = new RegExp(`^${words.plainSurname}`, "u");
const HAS_GIVEN_NAME = new RegExp(`${words.givenSyllable}{2}$`, "u");
const STARTS_AS_COPULA = new RegExp(`^${words.copula}`, "u");
const ENDS_AS_NOUN = new RegExp(`${words.nounEnding}$`, "u");
const ENDS_AS_PARTICLE = new RegExp(`${particle}$`, "u");

/** Only a person has a mobile number, an age or an honorific. */
const CERTAIN = new RegExp(
  `${WORD_START}${KOREAN}(?= ?${honorific}${WORD_END}|[ (,]+(?:${words.phone}|${words.birthDate}|${words.age}[,)]))`,
  "gu",
);
const AFTER_TITLE = new RegExp(`${WORD_START}${title}(?:인|[은는])?[ :]+${KOREAN}${WORD_END}`, "gu");
const BEFORE_TITLE = new RegExp(`${WORD_START}${KOREAN}(?=[ (]*${title}님?${WORD_END})`, "gu");
const BESIDE_ENGLISH_TITLE = new RegExp(
  `\\b${englishTitle},? ${ENGLISH}|${ENGLISH}(?=(?:, | \\()(?:our |the )?${englishTitle})`,
  "gu",
);

/** A title also stands beside ordinary words (대표 상품, 신입 연구원), so the word itself must look like a name. */
function looksLikeName(word: string, isSubject: boolean): boolean {
  if (HAS_PLAIN_SURNAME.test(word)) return true;
  if (ENDS_AS_PARTICLE.test(word)) return isSubject || (HAS_GIVEN_NAME.test(word) && !/[의도가]$/.test(word));
  return HAS_GIVEN_NAME.test(word) || (isSubject && !ENDS_AS_NOUN.test(word));
}

function namesInProse(line: string): string[] {
  const afterTitle = matchesOf(AFTER_TITLE, line).filter((match) => {
    const [all, word = ""] = match;
    const rest = line.slice(match.index + all.length);
    // In "대표는 ○○○을", the word after the particle is as likely an object as a name.
    if (/[은는][ :]/.test(all))
      return STARTS_AS_COPULA.test(rest) && (HAS_PLAIN_SURNAME.test(word) || HAS_GIVEN_NAME.test(word));
    return looksLikeName(word, /^[은는이가(]/.test(rest));
  });
  const beforeTitle = matchesOf(BEFORE_TITLE, line).filter((match) => looksLikeName(match[1] ?? "", false));
  const certain = [...matchesOf(CERTAIN, line), ...matchesOf(BESIDE_ENGLISH_TITLE, line)];
  return [...afterTitle, ...beforeTitle, ...certain].map((match) => match[1] ?? match[2] ?? "");
}

/** The first word of each entry in a value such as `가 (대표), 나 010-…`. */
function listed(value: string): string[] {
  const entries = value.replace(/\(.*?\)/g, "").split(/[,/·;]/);
  return entries
    .map((entry) => entry.trim().replace(new RegExp(` (?:[\\d+].*|${title}|외 .*)$`, "u"), ""))
    .filter((entry) => IS_LISTED_NAME.test(entry));
}

/** A surname that no list has: the word stands under a person's label, and the prose says `대표 ○○○은` of it. */
function isSubjectAfterTitle(word: string, corpus: Corpus): boolean {
  if (!/^[가-힣]{3,4}$/.test(word)) return false;
  const asSubject = new RegExp(`${title} ${word}[은는이가] `, "u");
  return corpus.lines.some((line) => asSubject.test(line));
}

function peopleIn(corpus: Corpus): Set<string> {
  const likely = [
    ...corpus
      .valuesOf(`${words.personLabel}|${title}|${englishTitle}`)
      .flatMap(listed)
      .filter((word) => HAS_SURNAME.test(word) || isSubjectAfterTitle(word, corpus)),
    ...corpus.lines.flatMap(namesInProse),
  ];
  return new Set([
    ...corpus
      .valuesOf(words.nameLabel)
      .flatMap(listed)
      .filter((word) => !whole(`${title}|${words.vacancy}`).test(word)),
    ...likely.filter((word) => !IS_ORDINARY.test(word) && !corpus.isOwn(word)),
  ]);
}

export function nameFinders(corpus: Corpus): Finder[] {
  const people = [...peopleIn(corpus)];
  const korean = people.filter((name) => /^[가-힣]/.test(name));
  const surnames = korean.map((name) => name.slice(0, 1)).filter((first) => !whole(words.ambiguousSurname).test(first));
  const lastNames = people.flatMap((name) => name.split(" ").slice(1).slice(-1));
  return [
    finder(`(?:${WORD_START}|(?<=${title}))${anyOf(people)}(?:${WORD_END}|(?=${title}|${honorific}))`, () => "○○○"),
    finder(`${WORD_START}${anyOf(surnames)}(?= ${title}님?${WORD_END})`, () => "○○○"),
    finder(`(?<=\\b${englishTitle} )${anyOf(lastNames)}\\b`, () => "○○○"),
  ];
}
