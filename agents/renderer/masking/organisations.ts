import { matchesOf } from "../../../support/knowledge.js";
import type { Corpus } from "./corpus.js";
import { anyOf, type Finder, finder, WORD_END, WORD_START, whole, words } from "./words.js";

const { schoolKind, employerKind, companyMark } = words;

const IS_GENERIC_SCHOOL = whole(words.schoolGeneric);
const IS_NO_SCHOOL = whole(words.notSchoolShort);
const IS_GENERIC_EMPLOYER = whole(words.employerGeneric);
const IS_GENERIC_STEM = whole(words.employerGenericStem);
const IS_KNOWN_EMPLOYER = whole(words.employerKnown);
const EMPLOYER_KIND = new RegExp(`${employerKind}$`, "u");
const CAREER = new RegExp(words.career, "iu");
const NAME = "[가-힣A-Za-z][가-힣A-Za-z0-9&]+";
const WORKPLACE = new RegExp(
  `${WORD_START}(${companyMark})?(${NAME}?)(${companyMark})?(?=${words.employerAfter})|前 ?(${NAME})`,
  "gu",
);

/** The kind of school stays, since a form that hides the name still asks for the degree. */
export function schoolFinders(corpus: Corpus): Finder[] {
  return [
    finder(`${WORD_START}([가-힣A-Za-z]{2,}?)(${schoolKind})(?!생|가(?:에|의| 상권))`, ([all, name = "", kind]) =>
      IS_GENERIC_SCHOOL.test(name) || corpus.isOwn(all) ? undefined : `○○${kind}`,
    ),
    finder(`${WORD_START}${words.schoolShort}${WORD_END}`, () => "○○대"),
    finder(`${WORD_START}[가-힣]{2,5}대(?= ${words.schoolStudy})`, ([all]) =>
      IS_NO_SCHOOL.test(all) ? undefined : "○○대",
    ),
    finder(`\\b${words.englishSchool}`, ([all]) => `○○ ${/College|High School/.exec(all)?.[0] ?? "University"}`),
  ];
}

function isEmployer(name: string, line: string): boolean {
  if (IS_KNOWN_EMPLOYER.test(name)) return true;
  if (new RegExp(`${schoolKind}$`, "u").test(name)) return false;
  const stem = name.replace(EMPLOYER_KIND, "");
  if (stem !== name) return stem.length > 1 && !IS_GENERIC_STEM.test(stem);
  return (
    name.length > 3 &&
    new RegExp(`${name}에서[^,.]{0,25}${words.employment}`, "u").test(line) &&
    !IS_GENERIC_EMPLOYER.test(name)
  );
}

function employersIn(line: string): string[] {
  const korean = matchesOf(WORKPLACE, line).flatMap(([, before, name, after, former]) =>
    before || after || isEmployer(name ?? former ?? "", line) ? [name ?? former ?? ""] : [],
  );
  return [...korean, ...matchesOf(new RegExp(words.englishEmployer, "u"), line).map(([name]) => name)];
}

function lineAround(match: RegExpExecArray): string {
  const before =
    match.input
      .slice(0, match.index)
      .split(/\n|\. /)
      .at(-1) ?? "";
  return before + (match.input.slice(match.index).split(/\n|\. /)[0] ?? "");
}

/** A former employer may also be a customer or a rival. It is then hidden only where a career is told. */
export function employerFinders(corpus: Corpus): Finder[] {
  const labelled = corpus
    .valuesOf(words.employerLabel)
    .map((value) => value.replace(new RegExp(`${companyMark}|\\s*[(,].*`, "gu"), ""));
  const told = corpus.lines.filter((line) => CAREER.test(line)).flatMap(employersIn);
  const named = labelled.filter((name) => name.length > 1 && !whole(words.vacancy).test(name));
  const names = new Set([...named, ...told].filter((name) => !corpus.isOwn(name)));
  const hasOtherRole = (name: string): boolean =>
    !named.includes(name) && corpus.lines.some((line) => line.includes(name) && !CAREER.test(line));
  return [
    finder(`${WORD_START}${companyMark}?(${anyOf(names)})(?:㈜|\\(주\\))?${WORD_END}`, (match) => {
      const name = match[1] ?? "";
      if (hasOtherRole(name) && !CAREER.test(lineAround(match))) return undefined;
      return `○○${EMPLOYER_KIND.exec(name)?.[0] ?? (/[가-힣]/.test(match.input) ? "기업" : "○")}`;
    }),
  ];
}
