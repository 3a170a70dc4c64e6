import { parseDate } from "../../../support/dates.js";

const PARTS = /'[^']*'?|d+|m+|y+|aaaa?/gi;
/** From the first hour, minute or second on. A value that is only a date has none to show. */
const TIME = /\s*(?:am\/pm\s*)?h{1,2}(?=(?:[^']*'[^']*')*[^']*$).*$/i;

function dayOf(text: string): { date: Date; hasDay: boolean } | undefined {
  const parsed = parseDate(text);
  const date = parsed && new Date(Date.UTC(parsed.year, parsed.month - 1, parsed.day ?? 1));
  return parsed && date?.getUTCMonth() === parsed.month - 1 ? { date, hasDay: parsed.day !== undefined } : undefined;
}

function nameOf(date: Date, language: string | undefined, options: Intl.DateTimeFormatOptions): string {
  // Word's English months are three letters long, where some English locales have `Sept`.
  const locale = language && /^(?!en)[a-z]{2,3}(?:-[A-Z]{2})?$/.test(language) ? language : "en-US";
  return date.toLocaleDateString(locale, { ...options, timeZone: "UTC", calendar: "gregory" });
}

/** A value in one of Word's date pictures, such as `dddd, MMMM d, yyyy`. Undefined where it is not surely such a date. */
export function inDatePicture(value: string, picture: string, language?: string): string | undefined {
  const day = dayOf(value);
  const shape = picture.replace(TIME, "");
  if (!day || !shape || (!day.hasDay && /d/i.test(shape.replace(/'[^']*'/g, "")))) return undefined;
  const { date } = day;
  return shape.replace(PARTS, (part) => {
    const [letter, length] = [part[0]?.toLowerCase(), part.length];
    if (letter === "'") return part.replaceAll("'", "");
    if (letter === "y") return String(date.getUTCFullYear()).slice(length > 2 ? 0 : -2);
    if (length > 2)
      return nameOf(date, language, { [letter === "m" ? "month" : "weekday"]: length > 3 ? "long" : "short" });
    return String(letter === "m" ? date.getUTCMonth() + 1 : date.getUTCDate()).padStart(length, "0");
  });
}

/** `1990-02-07`. A month alone gives its first day, as Word stores it. */
export function isoDate(value: string): string | undefined {
  return dayOf(value)?.date.toISOString().slice(0, 10);
}
