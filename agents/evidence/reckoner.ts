import { calculationsIn, isResult } from "./arithmetic.js";
import { type Claims, claimsIn } from "./claims.js";
import type { DateClaim } from "./dates.js";
import type { Known } from "./known.js";
import { SCALES } from "./numbers.js";
import { merged, overlap, poolOf } from "./pools.js";
import type { Quantity } from "./quantities.js";
import { type Pool, workingFor } from "./results.js";
import { endsAfter, momentsOf, spansBetween } from "./spans.js";
import { vocabulary } from "./vocabulary.js";

/** "Two reasons" counts what the text itself goes on to list. */
const SMALL_COUNT = 5;

/** Knows which numbers hold in one answer: those of the sources, and those that it works out from them. */
export class Reckoner {
  /** The working that it found for results which came without any. */
  readonly found: string[] = [];
  private readonly derived: Pick<Quantity, "value" | "unit">[] = [];
  private readonly dates: DateClaim[] = [];
  private quoted: Pool[] | undefined;
  private whole: Pool | undefined;

  constructor(
    private readonly known: Known,
    private readonly quotes: string[],
    private readonly text: string,
  ) {}

  holds(quantity: Quantity): boolean {
    const { value, unit, spelled, text, parts } = quantity;
    if (value === 1 && unit !== "rank" && unit !== "percent") return true;
    if (value === 0 && (unit === undefined || unit === "minute")) return true;
    if (spelled && value <= SMALL_COUNT && [undefined, "count", "pieces", "kinds"].includes(unit)) return true;
    if (/^\d{4,}$/.test(text) && !unit && !/^(?:19|20)\d\d$/.test(text) && this.known.hasSerial(text)) return true;
    return this.isStated(quantity) || (parts?.every((part) => this.holds(part)) ?? false);
  }

  /** A bare number may be an amount in the thousands or millions of its column. */
  holdsScaled(value: number): boolean {
    const isAmount = (unit?: string): boolean => !unit || vocabulary.money.includes(unit);
    const amounts = this.derived.filter(({ unit }) => isAmount(unit));
    return (
      this.known.numbers.hasScaled(value) ||
      amounts.some((one) => SCALES.some((scale) => Math.abs(one.value / scale - value) < 1e-9))
    );
  }

  /** Takes note of the results that a text spells out, so that it may use them on any line. */
  learn(text: string): void {
    for (const line of text.split("\n").filter((one) => /[×✕*÷/+−–x-]/.test(one))) {
      const { rest, quantities } = claimsIn(line);
      for (const calculation of calculationsIn(rest, quantities, (one) => this.isOperand(one))) {
        if (calculation.sound)
          this.derived.push(...calculation.operands, ...quantities.filter((one) => isResult(one, calculation)));
      }
    }
  }

  /** The results after an `=` that are wrong, even where a source happens to have that number, each with the right one. */
  refuted(line: string, claims: Claims): Map<Quantity, number> {
    const wrong = new Map<Quantity, number>();
    if (!/[=≈]/.test(line) || this.known.hasLetters(line)) return wrong;
    const calculations = calculationsIn(claims.rest, claims.quantities, (one) => this.isOperand(one));
    for (const one of calculations) {
      if (one.sound && one.stated && !isResult(one.stated, one)) wrong.set(one.stated, one.result);
    }
    const [length, ...others] = claims.quantities;
    if (
      length &&
      others.length === 0 &&
      claims.dates.length === 2 &&
      /=\s*$/.test(claims.rest.slice(0, length.start))
    ) {
      const spans = spansBetween(momentsOf(claims)).filter(({ unit }) => unit === length.unit);
      if (spans[0] && !spans.some(({ value }) => Math.abs(value - length.value) < 0.5))
        wrong.set(length, spans[0].value);
    }
    return wrong;
  }

  poolOf(text: string): Pool {
    return poolOf(text, this.known, (one) => this.isOperand(one));
  }

  /** Whether one step leads to the number from what stands beside it, or else from the quotes or the whole answer. */
  worksOut(claim: Quantity, beside: Pool[], written = claim.text): boolean {
    for (const pool of this.poolsAround(beside)) {
      const working = workingFor(claim, pool);
      if (working === undefined) continue;
      this.derived.push(claim);
      this.found.push(`${working} = ${written}`);
      return true;
    }
    return false;
  }

  /** Whether a date is one end of a period whose other end and length are traced. */
  worksOutDate(date: DateClaim, beside: Pool[]): boolean {
    const same = (one: DateClaim): boolean =>
      one.readings.some((a) => date.readings.some((b) => a.year === (b.year ?? a.year) && a.part === b.part));
    if (this.dates.some(same)) return true;
    // Counting back is rare, so it has to be spelled out.
    const sign = beside.some(({ text }) => /^[^+]*(?:−|\s[-–]\s)[^+]*=/.test(text)) ? "−" : "+";
    for (const { moments, operands } of this.poolsAround(beside).filter(({ moments }) => moments.length <= 2)) {
      for (const start of moments) {
        const length = operands.find((one) =>
          date.readings.some((end) => (sign === "+" ? endsAfter(start, one, end) : endsAfter(end, one, start))),
        );
        if (!length) continue;
        this.dates.push(date);
        this.found.push(`${start.text} ${sign} ${length.text} = ${date.text}`);
        return true;
      }
    }
    return false;
  }

  private poolsAround(beside: Pool[]): Pool[] {
    this.quoted ??= this.quotes.map((quote) => this.poolOf(quote));
    this.whole ??= this.poolOf(this.text);
    const near = merged(beside);
    const related = this.quoted.filter((pool) => overlap(near, pool));
    return [
      ...beside,
      near,
      merged([near, ...related]),
      merged([near, ...this.quoted]),
      merged([near, this.whole, ...this.quoted]),
    ];
  }

  private isStated(quantity: Quantity): boolean {
    const { value, unit } = quantity;
    return (
      this.known.numbers.has(quantity) ||
      this.derived.some((one) => one.value === value && (!one.unit || !unit || one.unit === unit))
    );
  }

  private isOperand(quantity: Quantity): boolean {
    return this.holds(quantity) || (!quantity.unit && this.holdsScaled(quantity.value));
  }
}
