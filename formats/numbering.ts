import { readVocabulary } from "../support/knowledge.js";

const ROMAN = Object.entries({ C: 100, XC: 90, L: 50, XL: 40, X: 10, IX: 9, V: 5, IV: 4, I: 1 });

let alphabets: Record<string, string> | undefined;

function roman(count: number): string {
  const [letters, value] = ROMAN.find(([, one]) => one <= count) ?? [];
  return letters && value ? letters + roman(count - value) : "";
}

/** `system` is `roman`, `capitalRoman`, `twoDigits` or an alphabet of `numerals.json`. Any other gives digits. */
export function numeral(count: number, system = ""): string {
  if (/roman/i.test(system) && count > 0 && count < 400)
    return system === "roman" ? roman(count).toLowerCase() : roman(count);
  alphabets ??= readVocabulary<Record<string, string>>("numerals");
  return alphabets[system]?.[count - 1] ?? String(count).padStart(system === "twoDigits" ? 2 : 1, "0");
}

export interface Level {
  start: number;
  system?: string;
}

/** Counts the paragraphs of automatic lists, in reading order. */
export class Counters {
  private readonly lists = new Map<unknown, (number | undefined)[]>();

  restart(list: unknown, level: number): void {
    this.lists.get(list)?.splice(level);
  }

  /** The next label of a level, counted from 0. In `pattern`, `%2` or `^2` is the number of the second level. */
  next(list: unknown, level: number, pattern: string, levelAt: (level: number) => Level): string {
    const counts = this.lists.get(list) ?? [];
    const own = (counts[level] ?? levelAt(level).start - 1) + 1;
    const now = [...Array.from({ length: level }, (_, at) => counts[at] ?? levelAt(at).start), own];
    this.lists.set(list, now);
    return pattern.replace(/[%^]([1-9])/g, (_, digit) => numeral(now[digit - 1] ?? 1, levelAt(digit - 1).system));
  }
}
