import { claimsIn } from "./claims.js";
import { type DateReading, possibleDatesIn } from "./dates.js";
import { momentsOf } from "./spans.js";

/** What a date or a long number falls into when a form gives each piece a blank of its own. */
export class Parts {
  private readonly ofDates = new Set<number>();
  private readonly ofNumbers = new Set<string>();

  static of(texts: string[]): Parts {
    const parts = new Parts();
    for (const line of texts.flatMap((text) => text.split("\n"))) {
      const claims = claimsIn(line);
      for (const date of [...momentsOf(claims), ...possibleDatesIn(line)]) parts.addDate(date);
      for (const number of [...claims.codes, ...claims.serials, ...(line.match(/\b\d{10}\b/g) ?? [])])
        parts.addNumber(number);
    }
    return parts;
  }

  addDate({ year, part }: DateReading): void {
    for (const piece of [year && year % 100, ...(part.match(/\d+/g) ?? [])])
      if (piece !== undefined) this.ofDates.add(Number(piece));
  }

  addNumber(text: string): void {
    // Unbroken, it is a Korean phone or business registration number.
    const groups = (/^(02|0\d\d)(\d{3,4})(\d{4})$/.exec(text) ?? /^(\d{3})(\d\d)(\d{5})$/.exec(text))?.slice(1);
    for (const piece of groups ?? text.match(/\d+/g) ?? [])
      this.ofNumbers.add(piece).add(text.startsWith("+") ? `0${piece}` : piece);
  }

  get hasDates(): boolean {
    return this.ofDates.size > 0;
  }

  inDate(digits: string): boolean {
    return this.ofDates.has(Number(digits));
  }

  inNumber(digits: string): boolean {
    return this.ofNumbers.has(digits);
  }
}
