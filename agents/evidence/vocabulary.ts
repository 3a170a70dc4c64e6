import { readVocabulary } from "../../support/knowledge.js";

type PatternName =
  | "particle"
  | "functionWord"
  | "beforeUnit"
  | "codeLabel"
  | "nextYear"
  | "lastYear"
  | "aboutBefore"
  | "aboutAfter"
  | "amountInWords"
  | "ordinal"
  | "total"
  | "personLabel"
  | "organisationLabel"
  | "legalForm"
  | "bareNumeral"
  | "gluedNumeral"
  | "clock"
  | "rangeSign"
  | "spokenAmount"
  | "loneDay"
  | "monthEnd"
  | "weekdayNote"
  | "listSeparator"
  | "vat"
  | "others"
  | "perPeriod"
  | "monthColumn"
  | "change"
  | "dateLabel"
  | "numberLabel"
  | "example"
  | "limit"
  | "demonym";

interface Vocabulary {
  /** The spellings of each unit. */
  units: Record<string, string[]>;
  currencySigns: Record<string, string>;
  /** Letters that stand before an amount, as in `RM500`. */
  currencyPrefixes: string[];
  /** One of the first unit is so many of the second. */
  conversions: [string, number, string][];
  /** Native Korean has a word for each small number of days. */
  dayWords: Record<string, number>;
  weekdays: string[];
  money: string[];
  counters: string[];
  scales: Record<string, number>;
  scaleLetters: Record<string, number>;
  numberWords: Record<string, number>;
  multiplierWords: Record<string, number>;
  /** Words that state a number, with that number in digits. */
  impliedNumbers: Record<string, string>;
  /** Words that let a currency go by its code. */
  impliedWords: Record<string, string>;
  months: string[];
  dateWords: Record<"year" | "month" | "day" | "firstHalf" | "secondHalf" | "quarter", string>;
  patterns: Record<PatternName, string>;
  /** The first group of each is a name. */
  koreanNames: string[];
  commonKorean: string;
  commonTerms: string[];
}

export const vocabulary: Vocabulary = readVocabulary("grounding");

export function pattern(name: PatternName, flags = "iu"): RegExp {
  return new RegExp(vocabulary.patterns[name], flags);
}

/** Longest first, so that `개월` wins over `개`. */
export function anyOf(words: string[]): string {
  return words.toSorted((a, b) => b.length - a.length).join("|");
}

/** Overwrites a match, keeping every offset. A number is never read across the filler. */
export function erased(text: string): string {
  return "_".repeat(text.length);
}

/** Letters and digits only, so that spacing, punctuation and Markdown do not matter. */
export function bare(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}
