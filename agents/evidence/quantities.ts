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
  /** The two halves of `5년 8개월`, whose value is in the smaller unit. */
  parts?: Quantity[];
}

/** What a table's header says about the bare numbers below it. */
export interface ColumnUnit {
  unit: string;
  scale: number;
}

const { units, numberWords, multiplierWords, scales, scaleLetters, currencySigns, patterns, dayWords, conversions } =
  vocabulary;
const UNIT_OF = new Map(Object.entries(units).flatMap(([unit, all]) => all.map((one) => [one.toLowerCase(), unit])));
const SPELLINGS = [...UNIT_OF.keys()];
const KOREAN = anyOf(SPELLINGS.filter((one) => /[가-힣]/.test(one)));
const OTHER = anyOf(SPELLINGS.filter((one) => !/[가-힣]/.test(one)));
// After a space, `대` is a unit in `3 대를` and not in `3 대시보드`.
const UNIT = new RegExp(
  `^여?(?:(${KOREAN})|\\s(${KOREAN})(?![가-힣])|\\s(${KOREAN})(?=${patterns.particle})|(?: (?:${patterns.beforeUnit})(?= ))?[\\s-]?(${OTHER})(?![a-z]))`,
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
const WORDS = new RegExp(
  `(?<![\\p{L}\\d])(?:${WORD})(?:(?:[ -]?|(?<=hundred|thousand) and (?!\\w+ (?:hundred|cents)))(?:${WORD})){0,14}(?![a-z])`,
  "giu",
);
const DAYS = new RegExp(
  `(?<![가-힣])(?:${anyOf(Object.keys(dayWords))})(?=${patterns.particle}|동안|[^가-힣]|$)`,
  "gu",
);
const BARE_NUMERAL = pattern("bareNumeral", "gu");
const GLUED_NUMERAL = pattern("gluedNumeral", "gu");
const ONE_WORD = new RegExp(WORD, "gi");

export function columnUnit(header: string): ColumnUnit | undefined {
  const [, scale = "", spelling = ""] = HEADER.exec(header) ?? [];
  const unit = currencySigns[spelling] ?? UNIT_OF.get(spelling.toLowerCase());
  return unit ? { unit, scale: scales[scale.toLowerCase()] ?? 1 } : undefined;
}

function quantityAt(text: string, value: number, start: number, end: number, spelled: boolean): Quantity {
  const before = text.slice(Math.max(0, start - 16), start);
  const after = text.slice(end, end + 32);
  const [written = "", ...groups] = UNIT.exec(after) ?? [];
  const sign = /(\p{Sc})\s?$/u.exec(before)?.[1] ?? text.charAt(start);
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
    // A small `m` is metres, except in a sum of money.
    const isMillions =
      /\p{Sc} ?$/u.test(text.slice(Math.max(0, start - 2), start)) && /^m\b/.test(text.slice(end, end + 2));
    const letter = isMillions ? "M" : (SCALE_LETTER.exec(text.slice(end, end + 3))?.[0] ?? "");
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
  const days = [...text.matchAll(DAYS)].map(({ 0: word, index }) => ({
    ...quantityAt(text, dayWords[word] ?? 0, index, index + word.length, true),
    unit: "day",
  }));
  return joined(
    [...digits, ...amounts, ...words, ...days].sort((a, b) => a.start - b.start),
    text,
  );
}

function joined(quantities: Quantity[], text: string): Quantity[] {
  const all: Quantity[] = [];
  for (const one of quantities) {
    const last = all.at(-1);
    const adjacent = last && /^(?:,? ?| and )$/.test(text.slice(last.end, one.start)) && last.value < 100;
    const [, factor] =
      (adjacent && conversions.find(([large, , small]) => last.unit === large && one.unit === small)) || [];
    if (!last || !factor || one.value >= factor) all.push(one);
    else {
      const whole = { text: text.slice(last.start, one.end), value: last.value * factor + one.value, unit: one.unit };
      all[all.length - 1] = { ...last, ...whole, end: one.end, parts: [last, one] };
    }
  }
  return all;
}

/** Native numerals as notes use them (`부원은 셋`, `다섯명`). They are too easily other words to be held against an answer. */
export function looseNumeralsIn(text: string): Quantity[] {
  const alone = [...text.matchAll(BARE_NUMERAL)].map(({ 0: word, index }) => ({
    ...quantityAt(text, valueOfWords(word), index, index + word.length, true),
    unit: "count",
  }));
  const glued = [...text.matchAll(GLUED_NUMERAL)].map(({ 0: word, index }) =>
    quantityAt(text, valueOfWords(word), index, index + word.length, true),
  );
  return [...alone, ...glued];
}

export function isNumberWord(word: string): boolean {
  const lower = word.toLowerCase();
  return lower in numberWords || lower in multiplierWords || UNIT_OF.has(lower);
}

/** What a change of its last digit is worth: 10,000 in `855만 원`, 0.1 in `37.6%`. Words are exact. */
function stepOf({ text, value }: Quantity): number {
  const changed = text.replace(/\d(?=\D*$)/, (digit) => (digit === "9" ? "8" : String(Number(digit) + 1)));
  return Math.abs((quantitiesIn(changed)[0]?.value ?? value) - value);
}

/** Whether a result is right as far as it is written. `140만` is not 144만, unless it is marked as rough. */
export function shows(shown: Quantity, exact: number): boolean {
  const error = Math.abs(exact - shown.value);
  if (error <= shown.value * 1e-9) return true;
  const isClose = error <= shown.value * 0.05 || (shown.unit === "percent" && error <= 0.5);
  return isClose && (error <= stepOf(shown) * 0.500001 || (shown.approximate && roundsTo(exact, shown.value)));
}

/** Whether `shown` is `exact` rounded at its own last digit, and still close to it. */
export function roundsTo(exact: number, shown: number): boolean {
  const [digits = "", exponent = "0"] = Number(shown.toPrecision(12)).toExponential().split("e");
  const step = 10 ** (Number(exponent) - (digits.split(".")[1]?.length ?? 0));
  return Math.abs(exact - shown) <= Math.min(step * 0.500001, shown * 0.05);
}
