import type { Claims } from "./claims.js";
import type { DateReading } from "./dates.js";
import { pattern } from "./vocabulary.js";

/** A point in time that a text names. */
export interface Moment extends DateReading {
  text: string;
}

/** A length of time, with the two ends that it lies between. */
export interface Span {
  value: number;
  unit: string;
  working: string;
}

const DAY = 86_400_000;
const DAYS_IN_MONTH = 30.44;
/** Stands in where neither end gives a year. */
const SOME_YEAR = 2001;
const CLOCK = pattern("clock", "giu");

export function momentsOf({ dates, quantities }: Claims): Moment[] {
  const years = quantities.filter(
    ({ text, unit }) => /^(?:19|20)\d\d(?!\d)/.test(text) && ["year", "count", undefined].includes(unit),
  );
  return [
    ...dates.flatMap(({ text, readings }) => readings.map((reading) => ({ ...reading, text }))),
    ...years.map(({ text, value }) => ({ text, year: value, part: "" })),
  ];
}

/** Month and day, as far as they are given. A half or a quarter gives neither. */
function partsOf({ part }: DateReading): number[] {
  return /^\d/.test(part) ? part.split("-").map(Number) : [];
}

/** People count a period with its last day or month or without it, and both are right. An age has one reading. */
function lengthsBetween(from: DateReading, to: DateReading): [number, string][] {
  const [[month, day], [lastMonth, lastDay]] = [partsOf(from), partsOf(to)];
  const year = from.year ?? to.year ?? SOME_YEAR;
  const years = (to.year ?? year) - year;
  if (!month || !lastMonth)
    return years > 0
      ? [[years, "year"], [years, "age"], ...(month || lastMonth ? [] : [[years + 1, "year"] as [number, string]])]
      : [];
  const months = years * 12 + lastMonth - month;
  const inMonths = (count: number): [number, string][] => [
    [count, "month"],
    [Math.floor(count / 12), "year"],
    [count / 12, "year"],
  ];
  if (!day || !lastDay)
    return months > 0 ? [...inMonths(months), ...inMonths(months + 1), [Math.floor(months / 12), "age"]] : [];
  const days = (Date.UTC(year + years, lastMonth - 1, lastDay) - Date.UTC(year, month - 1, day)) / DAY;
  if (days <= 0) return [];
  const whole = months - Number(lastDay < day);
  return [
    [days, "day"],
    [days + 1, "day"],
    // Nights, which no unit of the vocabulary names.
    [days, "count"],
    [(days + 1) / 7, "week"],
    [days / 7, "week"],
    ...inMonths(whole),
    ...inMonths(Math.round((days + 1) / DAYS_IN_MONTH)),
    [Math.floor(whole / 12), "age"],
  ];
}

export function spansBetween(moments: Moment[]): Span[] {
  return moments.flatMap((from) =>
    moments.flatMap((to) => {
      const working = from.text === to.text ? from.text : `${from.text} ~ ${to.text}`;
      return lengthsBetween(from, to).flatMap(([value, unit]) => (value > 0 ? [{ value, unit, working }] : []));
    }),
  );
}

/** The times of day in a text, in minutes. "오후 2시~5시" says afternoon once. */
export function timesIn(text: string): { text: string; minutes: number }[] {
  let last = 0;
  return [...text.matchAll(CLOCK)].map(([written, evening, hour, digits, worded, half, pm]) => {
    const hours = evening || pm ? (Number(hour) % 12) + 12 : Number(hour);
    const minutes = hours * 60 + (half ? 30 : Number(digits ?? worded ?? 0));
    last = minutes < last && hours < 12 ? minutes + 12 * 60 : minutes;
    return { text: written.trim(), minutes: last };
  });
}

/** The hours and minutes from each time of day in a text to the next. */
export function clockSpansIn(text: string): Span[] {
  const times = timesIn(text);
  return times.slice(1).flatMap((to, at) => {
    const from = times[at] ?? to;
    const [value, working] = [to.minutes - from.minutes, `${from.text} ~ ${to.text}`];
    return [
      { value, unit: "minute", working },
      { value: value / 60, unit: "hour", working },
    ];
  });
}

/** Whether `end` is where a period of that length ends, on its last day or the day after. */
export function endsAfter(
  start: DateReading,
  { value, unit }: { value: number; unit?: string },
  end: DateReading,
): boolean {
  const [[month, day], [lastMonth, lastDay]] = [partsOf(start), partsOf(end)];
  const months = { year: value * 12, month: value }[unit ?? ""] ?? 0;
  const days = { week: value * 7, day: value }[unit ?? ""] ?? 0;
  if (!start.year || !end.year || !month || !lastMonth || months + days === 0) return false;
  if (!day || !lastDay)
    return !lastDay && days === 0 && [months, months - 1].includes((end.year - start.year) * 12 + lastMonth - month);
  const short = Date.UTC(start.year, month - 1 + months, day + days) - Date.UTC(end.year, lastMonth - 1, lastDay);
  return short === 0 || short === DAY;
}
