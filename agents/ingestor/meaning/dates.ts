import { MONTHS } from "../../../support/dates.js";
import type { SourceBlock } from "../source.js";
import { mapTexts, textsOf } from "./texts.js";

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

/** The dates of a text that could be either of two days. After `withClearDates`, their file does not tell which. */
export function unclearDatesIn(text: string): string[] {
  return datesIn(text, /[가-힣]/.test(text))
    .filter((date) => isUnclear(date) && date.text.endsWith(String(date.year)))
    .map((date) => date.text);
}

/** Spells out dates such as `05/04/2027` where their column, or else their file, shows which part is the day. */
export function withClearDates(blocks: SourceBlock[]): SourceBlock[] {
  const all = blocks.flatMap(textsOf);
  const korean = all.some((text) => /[가-힣]/.test(text));
  if (!all.some((text) => datesIn(text, korean).some(isUnclear))) return blocks;
  const usual = orderIn(all, korean);
  return blocks.map((block) => {
    const columns = block.kind === "table" ? block.header : [];
    const rows = block.kind === "table" ? block.rows : [];
    const orders = columns.map((name, at) => orderIn([name, ...rows.map((row) => row[at] ?? "")], korean));
    return mapTexts(block, (text, column) => {
      const order = (column === undefined ? orderIn([text], korean) : orders[column]) ?? usual;
      return text.replace(YEAR_LAST, (...match: string[]) => {
        const date = foundOf(match, korean);
        return date && order ? spelled(date, order, korean) : (match[0] ?? "");
      });
    });
  });
}
