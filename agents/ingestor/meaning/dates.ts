import { MONTHS } from "../../../support/dates.js";
import type { SourceBlock } from "../source.js";
import { textsOf } from "./texts.js";

type Order = "day" | "month";

/** A date with its year last. One of two digits counts only with slashes, since `1.2.10` is as often a version. */
const YEAR_LAST = /(?<![\w/.-])(\d{1,2})([/.-])(\d{1,2})\2((?:19|20)\d\d|(?<=\/)\d\d)(?![\w/]|[.-]\d)/g;

interface Found {
  text: string;
  first: number;
  second: number;
  year: number;
  dotted: boolean;
}

function foundOf([text = "", first, sign, second, year = ""]: string[], korean: boolean): Found | undefined {
  const [a, b] = [Number(first), Number(second)];
  // In Korea `27/04/05` starts with its year.
  if (Math.min(a, b) < 1 || Math.min(a, b) > 12 || Math.max(a, b) > 31 || (korean && year.length === 2))
    return undefined;
  const century = year.length > 2 ? 0 : Number(year) < 60 ? 2000 : 1900;
  return { text, first: a, second: b, year: century + Number(year), dotted: sign === "." };
}

function datesIn(text: string, korean: boolean): Found[] {
  return [...text.matchAll(YEAR_LAST)].flatMap((match) => foundOf(match, korean) ?? []);
}

function isUnclear({ first, second }: Found): boolean {
  return first <= 12 && second <= 12 && first !== second;
}

/** The order that texts show: by a part over 12, or by a pattern such as `DD/MM/YYYY`. None where they show both. */
function orderIn(texts: string[], korean: boolean): Order | undefined {
  const dates = texts.flatMap((text) => datesIn(text, korean));
  const day = dates.some(({ first }) => first > 12) || texts.some((text) => /\bdd?[/.-]mm?[/.-]yy/i.test(text));
  const month = dates.some(({ second }) => second > 12) || texts.some((text) => /\bmm?[/.-]dd?[/.-]yy/i.test(text));
  // No country writes the month first with dots.
  if (!day && !month && dates.length > 0 && dates.every(({ dotted }) => dotted)) return "day";
  return day === month ? undefined : day ? "day" : "month";
}

function spelled({ first, second, year }: Found, order: Order, korean: boolean): string {
  const [day, month] = order === "day" ? [first, second] : [second, first];
  if (korean) return [year, month, day].map((part) => String(part).padStart(2, "0")).join("-");
  return order === "day" ? `${day} ${MONTHS[month - 1]} ${year}` : `${MONTHS[month - 1]} ${day}, ${year}`;
}

/** For each date of a file as it is typed, the day spelled out. Undefined where the file leaves that open. */
export type DateReadings = Map<string, string | undefined>;

/** Reads dates such as `05/04/2027` by the order that their own line or column shows, or else their file. */
export function dateReadingsOf(blocks: SourceBlock[]): DateReadings {
  const all = blocks.flatMap(textsOf);
  const korean = all.some((text) => /[가-힣]/.test(text));
  const readings: DateReadings = new Map();
  if (!all.some((text) => datesIn(text, korean).some(isUnclear))) return readings;
  const usual = orderIn(all, korean);
  const groups = blocks.flatMap((block) =>
    block.kind === "table"
      ? block.header.map((name, at) => [name, ...block.rows.map((row) => row[at] ?? "")])
      : [[block.text]],
  );
  for (const texts of groups) {
    const shared = orderIn(texts, korean) ?? usual;
    for (const date of texts.flatMap((text) => datesIn(text, korean))) {
      const order = isUnclear(date) ? shared : date.second > 12 ? "month" : "day";
      // With a short year and nothing to go by, it may be no date at all.
      if (!order && !date.text.endsWith(String(date.year))) continue;
      const day = order && spelled(date, order, korean);
      readings.set(date.text, readings.has(date.text) && readings.get(date.text) !== day ? undefined : day);
    }
  }
  return readings;
}

/** The dates of a text whose day cannot be told from their month. */
export function openDatesIn(text: string, readings: DateReadings): string[] {
  return (text.match(YEAR_LAST) ?? []).filter((date) => readings.has(date) && !readings.get(date));
}

export function withDatesSpelled(text: string, readings: DateReadings): string {
  return text.replace(YEAR_LAST, (date) => readings.get(date) ?? date);
}
