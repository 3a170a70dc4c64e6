export interface CalendarDate {
  year: number;
  month: number;
  day?: number;
}

export const MONTHS: string[] =
  "January February March April May June July August September October November December".split(" ");

const YEAR_FIRST =
  /^['’]?(\d{4}|\d{2})\s*(?:[.-]|년|(?<=\d{4})\/)\s*(\d{1,2})\s*(?:(?:[./-]|월)\s*(?:(\d{1,2})\s*[.일]?)?)?$/;
const YEAR_LAST = /^(\d{1,2})[./-](\d{1,2})[./-](\d{4})$/;
const NAMED = /^(?:(\d{1,2})(?:st|nd|rd|th)? )?([a-z]{3,})\.? (?:(\d{1,2})(?:st|nd|rd|th)?,? )?(\d{4})$/i;

function checked(year: string, month: number, day: string | undefined): CalendarDate | undefined {
  const short = Number(year);
  const date = { year: year.length === 2 ? short + (short < 60 ? 2000 : 1900) : short, month };
  if (month < 1 || month > 12 || (day !== undefined && (Number(day) < 1 || Number(day) > 31))) return undefined;
  return day === undefined ? date : { ...date, day: Number(day) };
}

/** Reads a text that is one date. `01/02/2024` could be two different days, so it gives nothing. */
export function parseDate(text: string): CalendarDate | undefined {
  const bare = text.replace(/\s*\([^)]*\)$/, "").trim();
  const first = YEAR_FIRST.exec(bare) ?? /^((?:19|20)\d\d)(\d\d)(\d\d)$/.exec(bare);
  if (first) return checked(first[1] ?? "", Number(first[2]), first[3]);
  const [, a, b, year] = YEAR_LAST.exec(bare) ?? [];
  if (year && (Number(a) > 12 || a === b)) return checked(year, Number(b), a);
  if (year && Number(b) > 12) return checked(year, Number(a), b);
  const named = NAMED.exec(bare);
  const name = named?.[2]?.toLowerCase() ?? "?";
  const month = MONTHS.findIndex((candidate) => candidate.toLowerCase().startsWith(name)) + 1;
  return named ? checked(named[4] ?? "", month, named[1] ?? named[3]) : undefined;
}
