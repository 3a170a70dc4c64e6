import { type DateReading, monthsNamedIn } from "./dates.js";
import { pattern } from "./vocabulary.js";

const [NEXT_YEAR, LAST_YEAR] = [pattern("nextYear"), pattern("lastYear")];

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

  /** How far from a stated year the sources speak of another, as in "next year". */
  private readonly shifts = new Set([0]);

  /** Of the source that is being read. */
  private readonly months = new Set<number>();
  private readonly days = new Set<number>();

  add({ year, part }: DateReading): void {
    if (/^\d+-/.test(part)) this.months.add(Number.parseInt(part, 10));
    for (const one of coarser(part)) {
      this.anyYear.add(one);
      if (year === undefined) this.yearless.add(one);
      else this.dated.add(`${year}/${one}`);
    }
  }

  addLoneDay(day: number): void {
    this.days.add(day);
  }

  addMonthEnd({ year, part }: DateReading): void {
    if (/^\d+$/.test(part))
      this.add({ year, part: `${part}-${new Date(Date.UTC(year ?? 2001, Number(part), 0)).getUTCDate()}` });
  }

  /** A mail that says "on the 12th" means that day of a month in which it names other days. */
  endSource(): void {
    const dates = [...this.months].flatMap((month) => [...this.days].map((day) => `${month}-${day}`));
    for (const part of dates) this.add({ part });
    this.months.clear();
    this.days.clear();
  }

  addMonthsNamedIn(text: string): void {
    for (const one of monthsNamedIn(text)) this.add(one);
    if (NEXT_YEAR.test(text)) this.shifts.add(1);
    if (LAST_YEAR.test(text)) this.shifts.add(-1);
  }

  /** Notes often give the year once and then only months, so those months hold in any year that is stated. */
  has({ year, part }: DateReading): boolean {
    if (year === undefined) return this.anyYear.has(part);
    const isInReach = [...this.shifts].some((shift) => this.dated.has(`${year - shift}/`));
    return this.dated.has(`${year}/${part}`) || (part !== "" && this.yearless.has(part) && isInReach);
  }
}
