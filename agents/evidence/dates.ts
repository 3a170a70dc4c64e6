import { MONTHS as MONTH_NAMES } from "../../support/dates.js";
import { erased, vocabulary } from "./vocabulary.js";

/** `part` is a month (`5`), a day (`5-31`), a half (`H1`) or a quarter (`Q2`); empty for a whole year. */
export interface DateReading {
  year?: number;
  part: string;
}

export interface DateClaim {
  text: string;
  start: number;
  /** `03/04/26` can be read in three ways. One of them has to hold. */
  readings: DateReading[];
  /** `26.05` may as well be a decimal. */
  decimal?: number;
}

type Groups = (string | undefined)[];

const { year: YEAR, month: MONTH, day: DAY, firstHalf, secondHalf, quarter } = vocabulary.dateWords;
const Y4 = "((?:19|20)\\d\\d)";
const Y = "['’‘]?((?:19|20)?\\d\\d)";
const NAME = `\\b(${vocabulary.months.join("|")})\\b\\.?`;
const NTH = "(\\d{1,2})(?:st|nd|rd|th)?";
const MONTHS = vocabulary.months.map((month) => new RegExp(`^${month}$`, "i"));

function fullYear(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  return text.length > 2 ? Number(text) : Number(text) + (Number(text) < 60 ? 2000 : 1900);
}

function reading(year: string | undefined, month = "", day?: string): DateReading[] {
  const number = Number(month) || MONTHS.findIndex((name) => name.test(month)) + 1;
  if (number < 1 || number > 12 || Number(day ?? 1) < 1 || Number(day ?? 1) > 31) return [];
  return [{ year: fullYear(year), part: day ? `${number}-${Number(day)}` : `${number}` }];
}

function period(year: string | undefined, part: string): DateReading[] {
  return [{ year: fullYear(year), part: part.toUpperCase() }];
}

const SPELLINGS: [string, (groups: Groups) => DateReading[]][] = [
  [`(?:${Y}\\s?${YEAR}\\s*)?(\\d{1,2})\\s?${MONTH}(?:\\s*(\\d{1,2})\\s?${DAY})?`, ([y, m, d]) => reading(y, m, d)],
  [`${Y}\\s?(?:${YEAR}|\\.)?\\s?(?:(${firstHalf})|${secondHalf})`, ([y, first]) => period(y, first ? "H1" : "H2")],
  [`${Y}\\s?(?:${YEAR}|\\.)?\\s?([1-4])(?:/4)?\\s?${quarter}`, ([y, q]) => period(y, `Q${q}`)],
  [`\\b(Q[1-4]|H[12])\\s${Y4}`, ([part = "", y]) => period(y, part)],
  [`${Y4}[ -](Q[1-4]|H[12])`, ([y, part = ""]) => period(y, part)],
  [`${Y4}\\s?[./-]\\s?(\\d{1,2})\\s?[./-]\\s?(\\d{1,2})`, ([y, m, d]) => reading(y, m, d)],
  [`(\\d{1,2})[./-](\\d{1,2})[./-]${Y4}`, ([a, b, y]) => [...reading(y, a, b), ...reading(y, b, a)]],
  [
    "['’‘]?(\\d{1,2})([./-]\\s?)(\\d{1,2})\\2(\\d{1,2})",
    ([a, , b, c]) => [...reading(a, b, c), ...reading(c, a, b), ...reading(c, b, a)],
  ],
  [`${NTH}[-/]${NAME}[-/]${Y}`, ([d, m, y]) => reading(y, m, d)],
  [`${NTH}(?:(?:\\sday)?\\sof)?[ -]${NAME}(?:,?[ -]${Y4})?`, ([d, m, y]) => reading(y, m, d)],
  [`${NAME}\\s${NTH}(?:,?\\s${Y4})?`, ([m, d, y]) => reading(y, m, d)],
  [`${NAME},?\\s${Y4}`, ([m, y]) => reading(y, m)],
  [`${Y4}(?:\\.\\s?|[/-])(\\d{1,2})(?![%가-힣]|-\\d)`, ([y, m]) => reading(y, m)],
  [`(\\d{1,2})/${Y4}`, ([m, y]) => reading(y, m)],
  ["(?:['’‘](\\d\\d)\\.\\s?(\\d{1,2})|(\\d\\d)\\.(\\d\\d)(?!\\s?%))", ([y, m, y2, m2]) => reading(y ?? y2, m ?? m2)],
  [`['’‘](\\d\\d)\\s?${YEAR}`, ([y]) => period(y, "")],
];

/** The end of a range that leaves out its year lies in the next one if it would come before the start. */
function range(year: string | undefined, from: Groups, to: Groups): DateReading[][] {
  const [start, end] = [reading(year, ...from), reading(year, ...to)];
  const wraps = Number(to[0]) < Number(from[0]);
  return [start, end.map((one) => (wraps && one.year ? { ...one, year: one.year + 1 } : one))];
}

const TO = `\\.?\\s?(?:${vocabulary.patterns.weekdayNote})?\\s?(?:${vocabulary.patterns.rangeSign})\\s?`;
const N = "(\\d{1,2})";
/** Nothing follows that would make the last number the start of a date of its own, or an amount. */
const ENDS = `(?!\\.\\s?\\d|[/:%-]\\d|%|(?!까지)[가-힣])`;
/** Ranges whose two ends share a year or a month, which is written once. */
const SHORT_RANGES: [string, (groups: Groups) => DateReading[][]][] = [
  [
    `${Y}[./]\\s?${N}[./]\\s?${N}${TO}(?:${N}[./]\\s?)?${N}${ENDS}`,
    ([y, m, d, m2, d2]) => range(y, [m, d], [m2 ?? m, d2]),
  ],
  [`${Y4}-(\\d\\d)-(\\d\\d)\\s?~\\s?(\\d\\d)-(\\d\\d)${ENDS}`, ([y, m, d, m2, d2]) => range(y, [m, d], [m2, d2])],
  [`${Y4}\\.\\s?${N}\\.?\\s?[~∼～]\\s?${N}${ENDS}`, ([y, m, m2]) => range(y, [m], [m2])],
  [
    `(?:${Y}\\s?${YEAR}\\s*)?${N}\\s?${MONTH}\\s*${N}\\s?(?:${DAY})?${TO}(?:${N}\\s?${MONTH}\\s*)?${N}\\s?${DAY}`,
    ([y, m, d, m2, d2]) => range(y, [m, d], [m2 ?? m, d2]),
  ],
  [
    `(?:${Y}\\s?${YEAR}\\s*)?${N}\\s?(?:${MONTH})?${TO}${N}\\s?${MONTH}(?!\\s*\\d)`,
    ([y, m, m2]) => range(y, [m], [m2]),
  ],
  [`${NTH}${TO}${NTH}\\s${NAME}(?:,?\\s${Y4})?`, ([d, d2, m, y]) => range(y, [m, d], [m, d2])],
  [`${NAME}\\s${NTH}${TO}${NTH}(?:,?\\s${Y4}|(?!\\s?[a-z:]))`, ([m, d, d2, y]) => range(y, [m, d], [m, d2])],
];

function compiled<T>([source, read]: [string, T]): { regex: RegExp; read: T } {
  return { regex: new RegExp(`(?<!\\d|\\d[.,-])${source}(?!\\d|[.,]\\d)`, "giu"), read };
}

const PATTERNS = SPELLINGS.map(compiled);
const RANGES = SHORT_RANGES.map(compiled);
// "2026-03-01-2026-04-30" and "26.05-26.06" are ranges: the hyphen must not tie the second date to the first.
const RANGE = /(?<=\d\.\d{1,2})-(?=\d{2,4}\.\d)|(?<=\d{4}-\d\d-\d\d)-(?=\d{4}-)/g;
const LONE_MONTH = new RegExp(NAME, "gi");

function claimAt(text: string, start: number, readings: DateReading[]): DateClaim {
  return { text, start, readings, decimal: /^\d+\.\d+$/.test(text) ? Number(text) : undefined };
}

/** The dates in a text, in reading order, and the text without them. */
export function takeDates(text: string): { dates: DateClaim[]; rest: string } {
  if (!/\d/.test(text)) return { dates: [], rest: text };
  const dates: DateClaim[] = [];
  let rest = text.replace(RANGE, "~");
  for (const { regex, read } of RANGES) {
    rest = rest.replace(regex, (match: string, ...groups: Groups) => {
      const [from = [], to = []] = read(groups);
      if (from.length === 0 || to.length === 0) return match;
      const start = Number(groups.at(-2));
      dates.push(claimAt(match, start, from), claimAt(match, start, to));
      return erased(match);
    });
  }
  for (const { regex, read } of PATTERNS) {
    rest = rest.replace(regex, (match: string, ...groups: Groups) => {
      const readings = read(groups);
      if (readings.length > 0) dates.push(claimAt(match, Number(groups.at(-2)), readings));
      return readings.length > 0 ? erased(match) : match;
    });
  }
  return { dates: dates.sort((a, b) => a.start - b.start), rest };
}

/** Dates in digits that may as well be something else: `7/13`, `7.13`, `20260713`, and a resident number's birth date. */
export function possibleDatesIn(text: string): DateReading[] {
  const short = [...text.matchAll(/(?<![\d./])(\d{1,2})(?:\/(\d{1,2})(?![\d/])|\.\s?(\d{1,2})(?:\.(?!\d)|\s?\())/g)];
  const packed = [...text.matchAll(/(?<!\d)((?:19|20)\d\d)(\d\d)(\d\d)(?!\d)/g)];
  const born = [...text.matchAll(/(?<!\d)(\d\d)(\d\d)(\d\d)\s?-\s?([1-8])/g)];
  return [
    ...short.flatMap(([, month, day, dotted]) => reading(undefined, month, day ?? dotted)),
    ...packed.flatMap(([, year, month, day]) => reading(year, month, day)),
    ...born.flatMap(([, year, month, day, sex = ""]) =>
      reading(("1256".includes(sex) ? "19" : "20") + year, month, day),
    ),
  ];
}

const LONE_DAY = new RegExp(vocabulary.patterns.loneDay, "giu");
const MONTH_END = new RegExp(vocabulary.patterns.monthEnd, "iu");

/** Days that a line names without their month, as in "on the 12th". Those of its own `dates` do not count. */
export function loneDaysIn(line: string, dates: DateClaim[]): number[] {
  const isLone = (at: number): boolean => !dates.some(({ start, text }) => start <= at && at < start + text.length);
  return [...line.matchAll(LONE_DAY)]
    .filter((match) => isLone(match.index + match[0].search(/\d/)))
    .map((match) => Number(match.slice(1).find(Boolean)));
}

/** The words beside a month say that its last day is meant. */
export function endsMonth(line: string, { start, text }: DateClaim): boolean {
  return MONTH_END.test(`${line.slice(Math.max(0, start - 16), start)}#${line.slice(start + text.length)}`);
}

/** The English names of a date's month and weekday, in full and cut short. */
export function namesOf({ year, part }: DateReading): string[] {
  const [month = 0, day] = part.split("-").map(Number);
  const weekday = year && day ? vocabulary.weekdays[new Date(Date.UTC(year, month - 1, day)).getUTCDay()] : undefined;
  return [MONTH_NAMES[month - 1]?.toLowerCase(), weekday].flatMap((name) => (name ? [name, name.slice(0, 3)] : []));
}

export function monthsNamedIn(text: string): DateReading[] {
  return [...text.matchAll(LONE_MONTH)].flatMap(([, name = ""]) =>
    /^[A-Z]/.test(name) ? reading(undefined, name) : [],
  );
}
