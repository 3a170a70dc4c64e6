import { calculationsIn } from "./arithmetic.js";
import { type Claims, claimsIn } from "./claims.js";
import type { Known } from "./known.js";
import { untracedNames } from "./names.js";
import { type ColumnUnit, columnUnit, type Quantity, roundsTo } from "./quantities.js";

const RULE = /^[\s:|-]+$/;
const BOLD_LEAD = /^[\s-]*\*\*[^*]+\*\*/;
/** "Two reasons" counts what the text itself goes on to list. */
const SMALL_COUNT = 5;

export function isTableRule(line: string): boolean {
  return line.includes("|") && line.includes("---") && RULE.test(line);
}

function cellsOf(line: string): string[] {
  const cells = line.replace(/^\s*\|(.*)\|\s*$/, "$1").split(/(?<!\\)\|/);
  return cells.map((cell) => cell.replaceAll("**", "").trim());
}

/** Reads one text from top to bottom, remembering its calculations and the table that it is in. */
export class Tracer {
  private readonly derived: Quantity[] = [];
  private units: (ColumnUnit | undefined)[] = [];
  /** The traced numbers so far in each column. */
  private columns: number[][] = [];
  private rowNumber = 0;

  constructor(private readonly known: Known) {}

  /** Takes note of the results that a text works out, so that it may use them on any line. */
  learn(text: string): void {
    for (const line of text.split("\n").filter((one) => /[×✕*÷/+−–x-]/.test(one))) {
      const { rest, quantities } = claimsIn(line);
      for (const { operands, result } of calculationsIn(rest, quantities, (one) => this.holds(one))) {
        const shows = (one: Quantity): boolean => roundsTo(one.unit === "percent" ? result * 100 : result, one.value);
        this.derived.push(...operands, ...quantities.filter(shows));
      }
    }
  }

  /** For each line, what it claims without a source. */
  lines(lines: string[]): string[][] {
    return lines.map((line, index) => {
      if (isTableRule(line)) return [];
      if (!line.includes("|")) {
        this.units = [];
        if (!/^[\s\d.,-]+$/.test(line)) this.columns = [];
        return this.cell(line, 0, /^\s*#/.test(line));
      }
      const isHeader = isTableRule(lines[index + 1] ?? "");
      const found = cellsOf(line).flatMap((cell, column) => this.cell(cell, column, isHeader));
      if (isHeader) [this.units, this.columns] = [cellsOf(line).map(columnUnit), []];
      return found;
    });
  }

  cell(text: string, column: number, isHeading = false): string[] {
    const claims = claimsIn(text);
    const [first] = claims.quantities;
    const alone = first !== undefined && claims.quantities.length === 1 && text.trim().length <= first.text.length + 1;
    const numbers = claims.quantities.filter((one) => !(alone ? this.holdsInCell(one, column) : this.holds(one)));
    const lead = BOLD_LEAD.exec(text)?.[0].replaceAll("**", "").length ?? 0;
    return [
      ...this.identifiers(claims),
      ...numbers.map((one) => one.text),
      ...untracedNames(claims.rest.slice(0, lead), true, this.known),
      ...untracedNames(claims.rest.slice(lead), isHeading, this.known),
    ];
  }

  private identifiers({ codes, serials, dates }: Claims): string[] {
    const { known } = this;
    const undated = dates.filter(
      ({ readings, decimal }) =>
        !readings.some((one) => known.dates.has(one)) && !(decimal && this.holdsDecimal(decimal)),
    );
    return [
      ...codes.filter((code) => !known.hasWord(code)),
      ...serials.filter((serial) => !known.hasSerial(serial)),
      ...undated.map((date) => date.text),
    ];
  }

  private holdsDecimal(value: number): boolean {
    return (
      this.holds({ text: "", value, approximate: false, spelled: false, start: 0, end: 0 }) ||
      this.known.numbers.hasScaled(value)
    );
  }

  private holds(quantity: Quantity): boolean {
    const { value, unit, spelled, text } = quantity;
    if (value === 1 && unit !== "rank" && unit !== "percent") return true;
    if (value === 0 && unit === undefined) return true;
    if (spelled && value <= SMALL_COUNT && [undefined, "count", "pieces", "kinds"].includes(unit)) return true;
    if (this.known.numbers.has(quantity)) return true;
    if (/^\d{4,}$/.test(text) && unit === undefined && !/^(?:19|20)\d\d$/.test(text) && this.known.hasSerial(text))
      return true;
    return this.derived.some((one) => one.value === value && (!one.unit || !unit || one.unit === unit));
  }

  private holdsInCell(quantity: Quantity, column: number): boolean {
    const { value, unit } = quantity;
    const above = this.columns[column] ?? [];
    const header = unit ? undefined : this.units[column];
    const stated = header
      ? this.holds({ ...quantity, value: value * header.scale, unit: header.unit }) ||
        this.known.numbers.hasUnitless(value)
      : this.holds(quantity) || (!unit && this.known.numbers.hasScaled(value));
    const numbersRow = column === 0 && !unit && (value === 1 || value === this.rowNumber + 1);
    if (numbersRow) this.rowNumber = value;
    if (this.isSum(value, above)) return true;
    if (stated) this.columns[column] = above;
    if (stated) above.push(value);
    return stated || numbersRow;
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
