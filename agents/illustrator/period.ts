import { parseDate } from "../../support/dates.js";
import { squeeze } from "../../support/text.js";
import { patterns, wordsOf } from "./words.js";

/** In months since the year 0, with `end` after the last. Without a year, `dated` is false and the year is 0. */
export interface Period {
  start: number;
  end: number;
  dated: boolean;
  /** Its months are counted from the start of a project, and have no names. */
  counted?: boolean;
}

const CALENDARS = (["ko", "en"] as const).map(wordsOf).flatMap((words) => [words.months, words.quarters, words.halves]);

/** A month, quarter or half that is named without its year. */
function partOfYear(text: string): Period | undefined {
  for (const names of CALENDARS) {
    const index = names.findIndex((name) => name.toLowerCase() === squeeze(text).replace(/^[.-]/, "").toLowerCase());
    if (index >= 0) return { start: (index * 12) / names.length, end: ((index + 1) * 12) / names.length, dated: false };
  }
  return undefined;
}

function single(text: string): Period | undefined {
  const bare = text.trim().replace(patterns.periodNoise, "");
  const nth = Number(patterns.nthMonth.exec(bare)?.slice(1).find(Boolean));
  if (nth > 0) return { start: nth - 1, end: nth, dated: false, counted: true };
  const date = parseDate(bare);
  if (date) {
    // `05.10` is more likely a day in May than a month of 2005.
    if (/^(0\d|1[0-2])\D/.test(bare) && !/\d{4}/.test(bare)) return undefined;
    const start = date.year * 12 + date.month - 1;
    return { start, end: start + 1, dated: true };
  }
  const found = patterns.year.exec(bare);
  if (!found) return partOfYear(bare.replace(patterns.dayOfMonth, ""));
  const digits = found.slice(1).find(Boolean) ?? "";
  const year = Number(digits.length === 2 ? `20${digits}` : digits) * 12;
  const rest = bare.replace(found[0], "").trim();
  const part = rest ? partOfYear(rest) : { start: 0, end: 12 };
  return part && { start: year + part.start, end: year + part.end, dated: true };
}

/** In `3~5월` the start takes the end's unit. `3개월` is a length on its own, and a month only in a range. */
function spelledOut(from: string, to: string): string[] {
  const ends = [/^\d{1,2}$/.test(from) ? to.replace(/\d+/, from) : from, to];
  return from === to ? ends : ends.map((end) => (patterns.monthCount.test(end) ? `M${Number.parseInt(end, 10)}` : end));
}

/** An end without a year takes the start's. */
export function periodBetween(from: string, to: string): Period | undefined {
  const [first, last] = spelledOut(from, to || from).map(single);
  if (!first || !last || (last.dated && !first.dated) || first.counted !== last.counted) return undefined;
  const end = last.end + (first.dated && !last.dated ? first.start - (first.start % 12) : 0);
  return end > first.start ? { ...first, end } : undefined;
}

export function endsOf(text: string): [string, string] {
  const [from = "", to = from, ...more] = text.trim().split(patterns.range);
  return more.length > 0 ? ["", ""] : [from, to];
}

/** Reads `26.05 ~ 26.08`, `2027년 상반기`, `Q3 2026`, `End of April 2026` or `2028`. */
export function periodOf(text: string): Period | undefined {
  return periodBetween(...endsOf(text));
}
