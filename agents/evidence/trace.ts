import { withCommas } from "../../support/numbers.js";
import { type Claims, claimsIn } from "./claims.js";
import type { DateClaim } from "./dates.js";
import type { Known } from "./known.js";
import { untracedNames, untracedUnderLabel } from "./names.js";
import { Parts } from "./parts.js";
import { type ColumnUnit, columnUnit, type Quantity } from "./quantities.js";
import { Reckoner } from "./reckoner.js";
import { Renderings } from "./renderings.js";
import { type Operand, type Pool, totalOf } from "./results.js";
import { erased, pattern, vocabulary } from "./vocabulary.js";

const RULE = /^[\s:|-]+$/;
const BOLD_LEAD = /^[\s-]*\*\*[^*]+\*\*/;
const TOTAL = pattern("total");
const DATE_LABEL = pattern("dateLabel");
const CODE_LABEL = pattern("codeLabel");
const NUMBER_LABEL = pattern("numberLabel");
/** A phone or registration number, however it is grouped. */
const GROUPED = /(?<![\d,.-])\+?(?=(?:[ .()-]{0,2}\d){7})\(?\d+(?:[ .()-]{1,2}\d{2,})+(?![\d,]|[.-]\d)/g;
const SLASHED_DAY = /(?<![\d./])(\d\d?)\/(\d\d?)(?![\d/]|\.\d)/g;
const MONTHS = new RegExp(`(?<![\\d.])(?:\\d{1,2}\\s?[·ㆍ,]\\s?)+(?=\\d{1,2}\\s?${vocabulary.dateWords.month})`, "g");

/** How the fault of a line of working begins where its sum is right. */
export const UNSOURCED = "no source or earlier line gives";

/** Where a text stands. */
export interface Place {
  /** The label of its blank, or the header of its column. */
  label?: string;
  unit?: ColumnUnit;
  column?: number;
  isHeading?: boolean;
  /** What stands around it, where that is more than its own line. */
  beside?: () => Pool[];
}

export function isTableRule(line: string): boolean {
  return line.includes("|") && line.includes("---") && RULE.test(line);
}

function cellsOf(line: string): string[] {
  const cells = line.replace(/^\s*\|(.*)\|\s*$/, "$1").split(/(?<!\\)\|/);
  return cells.map((cell) => cell.replaceAll("**", "").trim());
}

/** Reads one text from top to bottom, remembering its calculations and the table that it is in. */
export class Tracer {
  readonly reckoner: Reckoner;
  private readonly renderings: Renderings;
  /** The traced numbers so far in each column. */
  private columns: number[][] = [];
  private rowNumber = 0;
  private quotedParts: Parts | undefined;

  /** `quotes` are the passages of the sources that the `text` cites. */
  constructor(
    private readonly known: Known,
    private readonly quotes: string[],
    text: string,
  ) {
    this.reckoner = new Reckoner(known, quotes, text);
    this.renderings = new Renderings(known);
  }

  /** For each line, what it claims without a source. */
  lines(lines: string[], place: Place = {}): string[][] {
    const found: string[][] = [];
    while (found.length < lines.length) {
      const line = lines[found.length] ?? "";
      if (line.includes("|")) {
        const rest = lines.slice(found.length);
        const end = rest.findIndex((one, at) => !one.includes("|") || (at > 0 && isTableRule(rest[at + 1] ?? "")));
        found.push(...this.pipeTable(end < 0 ? rest : rest.slice(0, end)));
      } else {
        if (!/^[\s\d.,-]+$/.test(line)) this.columns = [];
        found.push(this.cell(line, { ...place, isHeading: /^\s*#/.test(line) }));
      }
    }
    return found;
  }

  /** For each cell of each row, what it claims without a source. */
  table(rows: string[][], columns: Place[]): string[][][] {
    const [above, rowNumber, results] = [[...this.columns], this.rowNumber, this.reckoner.found.length];
    const found = this.rows(rows, columns);
    if (this.reckoner.found.length === results || found.flat(2).length === 0) return found;
    // A share needs its column's sum, which results further down have only now completed.
    [this.columns, this.rowNumber] = [above, rowNumber];
    return this.rows(rows, columns);
  }

  private rows(rows: string[][], columns: Place[]): string[][][] {
    let totals: (Operand | undefined)[] | undefined;
    const header = columns.map(({ label }) => label).join(" ");
    return rows.map((row) => {
      const beside = (): Pool[] => {
        const own = this.reckoner.poolOf(row.join(" | "));
        totals ??= this.totalsOf(rows);
        const portions = totals.flatMap((total, at): [Operand, Operand][] => {
          const [part] = this.reckoner.poolOf(row[at] ?? "").operands;
          return part && total ? [[part, total]] : [];
        });
        return [
          { ...this.reckoner.poolOf(""), portions },
          { ...own, text: `${header}\n${own.text}` },
        ];
      };
      return row.map((cell, column) =>
        cell.split("\n").flatMap((line) => this.cell(line, { ...columns[column], column, beside })),
      );
    });
  }

  cell(written: string, place: Place = {}): string[] {
    const text = this.withoutKnownRuns(written);
    const claims = claimsIn(text);
    const beside = place.beside ?? ((): Pool[] => this.lineOf(written, place));
    const refuted = this.reckoner.refuted(text, claims);
    const [first, second] = claims.quantities;
    const alone = first !== undefined && !second && text.trim().length <= first.text.length + 2;
    const holds = (one: Quantity): boolean =>
      alone
        ? this.holdsInCell(one, place, beside)
        : this.reckoner.holds(one) || this.isDay(one) || this.reckoner.worksOut(one, beside());
    const lead = BOLD_LEAD.exec(text)?.[0].replaceAll("**", "").length ?? 0;
    const names = [
      ...untracedNames(claims.rest.slice(0, lead), true, this.known),
      ...untracedNames(claims.rest.slice(lead), place.isHeading ?? false, this.known),
    ];
    return [
      ...this.identifiers(claims, beside),
      ...claims.quantities.filter((one) => refuted.has(one) || !holds(one)).map((one) => one.text),
      ...names.filter((name) => !this.isSpelledOut(name, place.label)),
    ];
  }

  /** The words of a text that no source has, if its label asks for a name. */
  underLabel(label: string, text: string): string[] {
    return untracedUnderLabel(label, text, this.known).filter((name) => !this.isSpelledOut(name, label));
  }

  /** A source's name in another script, or with the word that its label ends in, as `가람은행` under `은행` for `가람`. */
  private isSpelledOut(name: string, label = ""): boolean {
    const isCompleted = (_: string, at: number): boolean =>
      at >= 2 && name.length - at >= 2 && label.includes(name.slice(at)) && this.known.hasLetters(name.slice(0, at));
    return this.renderings.has(name) || (/^[가-힣]+$/.test(name) && [...name].some(isCompleted));
  }

  /** Why a line of working does not hold, if it does not. */
  faultOf(written: string): string | undefined {
    // Behind a date, a hyphen would be read as the dash of a range.
    const working = written.replace(/ - (?=\d+\s?\p{L}+\s*=)/u, " − ");
    const [right] = this.reckoner.refuted(working, claimsIn(working)).values();
    if (right !== undefined) return `it comes to ${withCommas(Number(right.toPrecision(12)))}`;
    this.reckoner.learn(working);
    this.renderings.learn(working);
    const claims = this.cell(working, { isHeading: true });
    return claims.length > 0 ? `${UNSOURCED} ${claims.join(", ")}` : undefined;
  }

  private pipeTable(lines: string[]): string[][] {
    const header = isTableRule(lines[1] ?? "") ? cellsOf(lines[0] ?? "") : undefined;
    const head = header ? [header.flatMap((cell, column) => this.cell(cell, { column, isHeading: true })), []] : [];
    if (header) this.columns = [];
    const rows = lines.slice(head.length).map((line) => (isTableRule(line) ? [] : cellsOf(line)));
    const columns = (header ?? []).map((label) => ({ label, unit: columnUnit(label) }));
    return [...head, ...this.table(rows, columns).map((row) => row.flat())];
  }

  private lineOf(text: string, { label = "" }: Place): Pool[] {
    return [{ ...this.reckoner.poolOf(text), text: `${label}\n${text}` }];
  }

  /** The sum of each column, of which a row may give its share. */
  private totalsOf(rows: string[][]): (Operand | undefined)[] {
    const entries = rows.filter((row) => !row.some((cell) => TOTAL.test(cell)));
    const columns = (entries[0] ?? []).map((_, at) =>
      entries.map((row) => this.reckoner.poolOf(row[at] ?? "").operands),
    );
    return columns.map((cells) =>
      cells.length > 1 && cells.every(({ length }) => length === 1) ? totalOf(cells.flat()) : undefined,
    );
  }

  /** Runs of digits that are traced as a whole, and would not be piece by piece: `555-0134`, `3/11`, and `5·8·` before `11월`. */
  private withoutKnownRuns(text: string): string {
    const { known } = this;
    const areMonths = (run: string): boolean => (run.match(/\d+/g) ?? []).every((part) => known.dates.has({ part }));
    return text
      .replace(GROUPED, (run) => (known.hasSerial(run) && claimsIn(run).dates.length === 0 ? erased(run) : run))
      .replace(SLASHED_DAY, (run, month, day) => (known.dates.has({ part: `${+month}-${+day}` }) ? erased(run) : run))
      .replace(MONTHS, (run) => (areMonths(run) ? erased(run) : run));
  }

  private identifiers({ codes, serials, dates }: Claims, beside: () => Pool[]): string[] {
    const { known, reckoner } = this;
    const isDecimal = (value: number, text: string): boolean => {
      const number = { text, value, approximate: false, spelled: false, start: 0, end: 0 };
      return reckoner.holds(number) || reckoner.holdsScaled(value) || this.isDay(number);
    };
    const holds = (date: DateClaim): boolean =>
      date.readings.some((one) => known.dates.has(one)) ||
      (date.decimal !== undefined && isDecimal(date.decimal, date.text)) ||
      reckoner.worksOutDate(date, beside());
    return [
      ...codes.filter((code) => !known.hasWord(code) && !known.hasMended(code)),
      ...serials.filter((serial) => !known.hasSerial(serial) && !known.hasMended(serial)),
      ...dates.filter((date) => !holds(date)).map((date) => date.text),
    ];
  }

  /** `7.26` with no unit may be a month and a day. */
  private isDay({ text, unit }: Quantity): boolean {
    return (
      !unit && /^\d\d?\.\d\d?$/.test(text) && this.known.dates.has({ part: text.split(".").map(Number).join("-") })
    );
  }

  /** A piece of a date or number that the answer quotes. Under a label that asks for one, of any that the sources have. */
  private isPart({ text, unit }: Quantity, label = ""): boolean {
    const digits = /^\d+/.exec(text)?.[0];
    if (!digits || /[.,]/.test(text) || ![undefined, "year", "day"].includes(unit)) return false;
    this.quotedParts ??= Parts.of(this.quotes);
    const [quoted, all] = [this.quotedParts, this.known.parts];
    if (quoted.inDate(digits) || (!unit && quoted.inNumber(digits))) return true;
    if (unit) return false;
    return (
      (!quoted.hasDates && DATE_LABEL.test(label) && all.inDate(digits)) ||
      (NUMBER_LABEL.test(label) && all.inNumber(digits))
    );
  }

  private holdsInCell(quantity: Quantity, { column = 0, unit: header, label }: Place, beside: () => Pool[]): boolean {
    const { reckoner } = this;
    const { value, unit, text } = quantity;
    const above = this.columns[column] ?? [];
    const meant = header && !unit ? { ...quantity, value: value * header.scale, unit: header.unit } : undefined;
    const stated = meant
      ? reckoner.holds(meant) || this.known.numbers.hasUnitless(value)
      : reckoner.holds(quantity) || (!unit && reckoner.holdsScaled(value));
    const numbersRow = column === 0 && !unit && (value === 1 || value === this.rowNumber + 1);
    if (numbersRow) this.rowNumber = value;
    if (this.isSum(value, above) || (CODE_LABEL.test(label ?? "") && this.known.hasFormCode(text))) return true;
    if (!stated && (numbersRow || this.isPart(quantity, label) || (!meant && this.isDay(quantity)))) return true;
    const isShare = meant?.unit === "percent";
    const claim = meant && header?.scale === 1 ? meant : quantity;
    if (!stated && !reckoner.worksOut(claim, beside(), isShare ? `${text}%` : text)) return false;
    this.columns[column] = [...above, value];
    return true;
  }

  /** A total or a subtotal is the sum of the last few cells above it. */
  private isSum(value: number, above: number[]): boolean {
    let sum = 0;
    return above.toReversed().some((one, index) => {
      sum += one;
      return index > 0 && Math.abs(sum - value) < 1e-6;
    });
  }
}
