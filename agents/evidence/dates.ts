import { erased, vocabulary } from "./vocabulary.js";

/** `part` is a month (`5`), a day (`5-31`), a half (`H1`) or a quarter (`Q2`); empty for a whole year. */
export interface DateReading {
  year?: number;
  part: string;
}

export interface DateClaim {
  text: string;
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
  [`${NTH}(?:\\sof)?[ -]${NAME}(?:,?[ -]${Y4})?`, ([d, m, y]) => reading(y, m, d)],
  [`${NAME}\\s${NTH}(?:,?\\s${Y4})?`, ([m, d, y]) => reading(y, m, d)],
  [`${NAME},?\\s${Y4}`, ([m, y]) => reading(y, m)],
  [`${Y4}(?:\\.\\s?|[/-])(\\d{1,2})(?![%가-힣]|-\\d)`, ([y, m]) => reading(y, m)],
  [`(\\d{1,2})/${Y4}`, ([m, y]) => reading(y, m)],
  ["(?:['’‘](\\d\\d)\\.\\s?(\\d{1,2})|(\\d\\d)\\.(\\d\\d)(?!\\s?%))", ([y, m, y2, m2]) => reading(y ?? y2, m ?? m2)],
  [`['’‘](\\d\\d)\\s?${YEAR}`, ([y]) => period(y, "")],
];
const PATTERNS = SPELLINGS.map(([source, read]) => ({
  regex: new RegExp(`(?<!\\d|\\d[.,-])${source}(?!\\d|[.,]\\d)`, "giu"),
  read,
}));
// "2026-03-01-2026-04-30" and "26.05-26.06" are ranges: the hyphen must not tie the second date to the first.
const RANGE = /(?<=\d\.\d{1,2})-(?=\d{2,4}\.\d)|(?<=\d{4}-\d\d-\d\d)-(?=\d{4}-)/g;
const LONE_MONTH = new RegExp(NAME, "gi");

/** The dates in a text, and the text without them. */
export function takeDates(text: string): { dates: DateClaim[]; rest: string } {
  const dates: DateClaim[] = [];
  let rest = text.replace(RANGE, "~");
  for (const { regex, read } of /\d/.test(text) ? PATTERNS : []) {
    rest = rest.replace(regex, (match: string, ...groups: Groups) => {
      const readings = read(groups);
      if (readings.length === 0) return match;
      dates.push({ text: match, readings, decimal: /^\d+\.\d+$/.test(match) ? Number(match) : undefined });
      return erased(match);
    });
  }
  return { dates, rest };
}

function coarser(part: string): string[] {
  const month = part.startsWith("Q") ? Number(part[1]) * 3 : Number.parseInt(part, 10);
  if (Number.isNaN(month)) return [part, ""];
  const periods = [`Q${Math.ceil(month / 3)}`, `H${Math.ceil(month / 6)}`, ""];
  return part.startsWith("Q") ? periods : [part, `${month}`, ...periods];
}

/** The dates that the sources state. A day also vouches for its month, quarter, half and year. */
export class KnownDates {
  private readonly dated = new Set<string>();
  private readonly anyYear = new Set<string>();
  private readonly yearless = new Set<string>();

  add({ year, part }: DateReading): void {
    for (const one of coarser(part)) {
      this.anyYear.add(one);
      if (year === undefined) this.yearless.add(one);
      else this.dated.add(`${year}/${one}`);
    }
  }

  addMonthsNamedIn(text: string): void {
    for (const [, name = ""] of text.matchAll(LONE_MONTH)) {
      if (/^[A-Z]/.test(name)) for (const one of reading(undefined, name)) this.add(one);
    }
  }

  /** Notes often give the year once and then only months, so those months hold in any year that is stated. */
  has({ year, part }: DateReading): boolean {
    if (year === undefined) return this.anyYear.has(part);
    return this.dated.has(`${year}/${part}`) || (part !== "" && this.yearless.has(part) && this.dated.has(`${year}/`));
  }
}
