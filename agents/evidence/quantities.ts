import { numbersIn, parseAmount } from "../../support/numbers.js";
import { anyOf, pattern, vocabulary } from "./vocabulary.js";

export interface Quantity {
  /** The number with its unit, as written. */
  text: string;
  value: number;
  /** A key of the vocabulary's units. A number before some other noun is a `count`. */
  unit?: string;
  approximate: boolean;
  /** Written in words. */
  spelled: boolean;
  start: number;
  end: number;
}

/** What a table's header says about the bare numbers below it. */
export interface ColumnUnit {
  unit: string;
  scale: number;
}

const { units, numberWords, multiplierWords, scales, scaleLetters, currencySigns, patterns } = vocabulary;
const UNIT_OF = new Map(Object.entries(units).flatMap(([unit, all]) => all.map((one) => [one.toLowerCase(), unit])));
const SPELLINGS = [...UNIT_OF.keys()];
const KOREAN = anyOf(SPELLINGS.filter((one) => /[가-힣]/.test(one)));
const OTHER = anyOf(SPELLINGS.filter((one) => !/[가-힣]/.test(one)));
// After a space, `대` is a unit in `3 대를` and not in `3 대시보드`.
const UNIT = new RegExp(
  `^여?(?:(${KOREAN})|\\s(${KOREAN})(?![가-힣])|\\s(${KOREAN})(?=${patterns.particle})|[\\s-]?(${OTHER})(?![a-z]))`,
  "iu",
);
const NOUN = new RegExp(`^[ -](?!(?:${patterns.functionWord})\\b)[a-z]{2}`);
const COUNTER = new RegExp(`^\\d(?!여|${patterns.particle})[가-힣]`);
const HEADER = new RegExp(
  `[([:,]\\s*(${anyOf(Object.keys(scales))})?\\s*(${KOREAN}|${OTHER}|[$€£₩])\\s*(?:[)\\],]|$)`,
  "iu",
);
const ABOUT_BEFORE = pattern("aboutBefore");
const ABOUT_AFTER = pattern("aboutAfter");
const SCALE_LETTER = new RegExp(`^(?:${anyOf(Object.keys(scaleLetters))})(?![A-Za-z])`);
const AMOUNT_IN_WORDS = pattern("amountInWords", "gu");
const WORD = anyOf([...Object.keys(numberWords), ...Object.keys(multiplierWords)]);
const WORDS = new RegExp(`(?<![\\p{L}\\d])(?:${WORD})(?:[ -]?(?:${WORD})){0,5}(?![a-z])`, "giu");
const ONE_WORD = new RegExp(WORD, "gi");

export function columnUnit(header: string): ColumnUnit | undefined {
  const [, scale = "", spelling = ""] = HEADER.exec(header) ?? [];
  const unit = currencySigns[spelling] ?? UNIT_OF.get(spelling.toLowerCase());
  return unit ? { unit, scale: scales[scale.toLowerCase()] ?? 1 } : undefined;
}

function quantityAt(text: string, value: number, start: number, end: number, spelled: boolean): Quantity {
  const before = text.slice(Math.max(0, start - 16), start);
  const after = text.slice(end, end + 24);
  const [written = "", ...groups] = UNIT.exec(after) ?? [];
  const sign = /([$€£₩￦¥])\s?$/.exec(before)?.[1] ?? text.charAt(start);
  const named = UNIT_OF.get(groups.find(Boolean)?.toLowerCase() ?? "");
  const code = UNIT_OF.get(/\b([A-Z]{3})\s?$/.exec(before)?.[1]?.toLowerCase() ?? "");
  return {
    text: text.slice(start, end) + written,
    value: Math.abs(value),
    unit:
      currencySigns[sign] ??
      code ??
      named ??
      (NOUN.test(after) || COUNTER.test(text.slice(end - 1, end + 3)) ? "count" : undefined),
    approximate: ABOUT_BEFORE.test(before) || ABOUT_AFTER.test(after) || after.startsWith("여"),
    spelled,
    start,
    end: end + written.length,
  };
}

function valueOfWords(words: string): number {
  let done = 0;
  let group = 0;
  for (const [word] of words.toLowerCase().matchAll(ONE_WORD)) {
    const multiplier = multiplierWords[word];
    if (multiplier === undefined) group += numberWords[word] ?? 0;
    else if (multiplier < 1000) group = (group || 1) * multiplier;
    else [done, group] = [done + (group || 1) * multiplier, 0];
  }
  return done + group;
}

/** The numbers in a text, in digits or in words, each with its unit, in reading order. */
export function quantitiesIn(text: string): Quantity[] {
  const digits = numbersIn(text).map(({ value, start, end }) => {
    const letter = SCALE_LETTER.exec(text.slice(end, end + 3))?.[0] ?? "";
    return quantityAt(text, value * (scaleLetters[letter] ?? 1), start, end + letter.length, false);
  });
  const amounts = [...text.matchAll(AMOUNT_IN_WORDS)].map(({ 0: words, index }) =>
    quantityAt(text, parseAmount(`${words}원`) ?? 0, index, index + words.length, true),
  );
  const words = [...text.matchAll(WORDS)]
    .map(({ 0: word, index }) => quantityAt(text, valueOfWords(word), index, index + word.length, true))
    .filter((word) => !digits.some(({ start, end }) => word.start < end && start < word.end))
    // Korean numerals are also syllables of other words, so they count only before a space and a unit.
    .filter((word) => /^[a-z]/i.test(word.text) || (word.unit !== undefined && word.text.includes(" ")));
  return [...digits, ...amounts, ...words].sort((a, b) => a.start - b.start);
}

/** Whether `shown` is `exact` rounded at its own last digit, and still close to it. */
export function roundsTo(exact: number, shown: number): boolean {
  const [digits = "", exponent = "0"] = Number(shown.toPrecision(12)).toExponential().split("e");
  const step = 10 ** (Number(exponent) - (digits.split(".")[1]?.length ?? 0));
  return Math.abs(exact - shown) <= Math.min(step * 0.500001, shown * 0.05);
}
