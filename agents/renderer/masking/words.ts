import { matchesOf, readPatterns } from "../../../support/knowledge.js";

type Word =
  | "surname"
  | "plainSurname"
  | "rareSurname"
  | "ambiguousSurname"
  | "givenSyllable"
  | "nounEnding"
  | "ordinaryWord"
  | "title"
  | "honorific"
  | "vacancy"
  | "englishTitle"
  | "englishOrdinary"
  | "particle"
  | "copula"
  | "nameLabel"
  | "personLabel"
  | "ownLabel"
  | "birthLabel"
  | "birthDate"
  | "date"
  | "born"
  | "age"
  | "genderLabel"
  | "gender"
  | "genderBeforeTitle"
  | "schoolKind"
  | "schoolGeneric"
  | "schoolShort"
  | "schoolStudy"
  | "notSchoolShort"
  | "englishSchool"
  | "employerLabel"
  | "career"
  | "employerAfter"
  | "employment"
  | "employerKind"
  | "employerKnown"
  | "employerGeneric"
  | "employerGenericStem"
  | "companyMark"
  | "englishEmployer"
  | "phone"
  | "email"
  | "contactLabel";

/** Each list of the masking vocabulary as a group, ready to stand inside a larger pattern. */
export const words = Object.fromEntries(
  Object.entries(readPatterns<Word>("masking")).map(([key, pattern]) => [key, `(?:${pattern.source})`]),
) as Record<Word, string>;

export const WORD_START = "(?<![가-힣A-Za-z0-9])";
/** Korean attaches particles to a word, so a word ends where only particles follow. */
export const WORD_END: string = `(?=${words.particle}{0,2}(?![가-힣A-Za-z])|이었|였)`;

export function whole(source: string): RegExp {
  return new RegExp(`^(?:${source})$`, "iu");
}

export function anyOf(texts: Iterable<string>): string {
  const longestFirst = [...texts].sort((a, b) => b.length - a.length);
  return `(?:${longestFirst.map((text) => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&")).join("|") || "(?!)"})`;
}

/** A piece of personal information in a text, and what stands for it. */
export interface Hit {
  start: number;
  end: number;
  mask: string;
}

export type Finder = (text: string) => Hit[];

/** A finder for a pattern. Where `mask` gives undefined, the match is left alone. */
export function finder(source: string, mask: (match: RegExpExecArray) => string | undefined, flags = ""): Finder {
  const pattern = new RegExp(source, `gu${flags}`);
  return (text) =>
    matchesOf(pattern, text).flatMap((match) => {
      const replacement = mask(match);
      return replacement === undefined
        ? []
        : [{ start: match.index, end: match.index + match[0].length, mask: replacement }];
    });
}
