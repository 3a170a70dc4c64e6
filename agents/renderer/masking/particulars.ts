import type { Corpus } from "./corpus.js";
import { anyOf, type Finder, finder, WORD_END, WORD_START, words } from "./words.js";

const { title, age, gender } = words;

const hideDigits = ([text]: RegExpExecArray): string => text.replace(/[A-Za-z]+/g, "○○").replace(/\d/g, "○");

/** An entry of the parenthesis after a word. Elsewhere an age or a gender may describe customers. */
function aside(entry: string): string {
  return `(?<=(?:${title} ?[가-힣○]{0,4}|[가-힣○]{3} ${title}|${WORD_START}${words.surname}[가-힣]{2}|[A-Z][a-z]+ [A-Z][a-z]+) ?\\((?:[^()]*[,/] ?)?)${entry}(?= ?[,/)])`;
}

/** Keeps the hits in lines that speak of a person. */
function nearPerson(find: Finder, people: Finder[]): Finder {
  const titled = new RegExp(`${WORD_START}${title}${WORD_END}`, "u");
  return (text) =>
    find(text).filter(({ start }) => {
      const before =
        text
          .slice(Math.max(0, start - 40), start)
          .split(/\n|\. /)
          .at(-1) ?? "";
      return titled.test(before) || people.some((person) => person(before).length > 0);
    });
}

export function birthFinders(corpus: Corpus, people: Finder[]): Finder[] {
  const known = corpus.valuesOf(words.birthLabel).flatMap((value) => new RegExp(words.date, "u").exec(value) ?? []);
  return [
    finder(`${words.birthDate}(?: ?생(?![가-힣]))?`, hideDigits),
    finder(`(?<=(?:${words.birthLabel}|\\b${words.born})[은는]?[ :：|]+)${words.date}`, hideDigits, "i"),
    finder(`(?<!\\d)${anyOf(known.filter((date) => date.length > 5))}(?!\\d)`, hideDigits),
    nearPerson(finder(`${aside(age)}|(?<!\\d)(?:19|20)?\\d\\d ?년 ?생${WORD_END}`, hideDigits), people),
  ];
}

export function genderFinders(corpus: Corpus, people: Finder[]): Finder[] {
  const known = corpus.valuesOf(words.genderLabel).filter((value) => new RegExp(`^${gender}$`, "u").test(value));
  return [
    finder(`(?<=${words.genderLabel}[은는]?[ :：]+)${gender}${WORD_END}`, () => "○", "i"),
    finder(`(?<=^|\\| )${anyOf(known)}(?=$| \\|)`, () => "○"),
    nearPerson(
      finder(aside(gender), () => "○"),
      people,
    ),
    finder(`${WORD_START}${words.genderBeforeTitle}`, () => ""),
  ];
}

/** A switchboard or a shared mailbox belongs to a company, and stays. */
export function contactFinders(): Finder[] {
  return [finder(words.phone, hideDigits), finder(words.email, () => "○○○@○○○")];
}
