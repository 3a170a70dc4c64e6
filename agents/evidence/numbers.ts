import { type Quantity, roundsTo } from "./quantities.js";
import { vocabulary } from "./vocabulary.js";

/** The unit of a number whose source gives none. It fits any unit. */
const ANY = "any";
/** The digits of a cell whose header scales them: `68` under `(백만 원)` is not 68 of anything. */
export const DIGITS = "digits";

const { money, counters, conversions } = vocabulary;
/** `27개 사업장` may come back as `27곳`, but never as people or cases. */
const COUNTED_IN_PIECES = ["places", "machines", "kinds"];
export const SCALES: number[] = [...new Set(Object.values(vocabulary.scales))];
const CALENDAR_YEAR = /^(?:19|20)\d\d$/;

function fits(claimed: string | undefined, known: string): boolean {
  if (claimed === undefined || known === ANY || claimed === known) return true;
  if (known === "pieces") return claimed === "count" || COUNTED_IN_PIECES.includes(claimed);
  if (claimed === "count" || claimed === "pieces") return known === DIGITS || counters.includes(known);
  return known === "count" && counters.includes(claimed);
}

function keyOf(value: number): number {
  return Number(value.toPrecision(14));
}

/** The numbers that the sources state. `63명` does not vouch for `63%`. */
export class KnownNumbers {
  private readonly units = new Map<number, Set<string>>();

  /** `formScales` are the units that the form asks amounts in, to which they may be rounded. */
  constructor(private readonly formScales: number[]) {}

  add(value: number, unit: string = ANY): void {
    const key = keyOf(value);
    this.units.set(key, (this.units.get(key) ?? new Set()).add(unit));
  }

  has({ value, unit, approximate, text }: Quantity): boolean {
    const wanted = CALENDAR_YEAR.test(text) && unit === "count" ? undefined : unit;
    if (this.some(value, (known) => fits(wanted, known))) return true;
    const converts = ([large, factor, small]: (typeof conversions)[number]): boolean =>
      (unit === large && this.some(value * factor, (known) => known === small)) ||
      (unit === small && this.some(value / factor, (known) => known === large));
    if (conversions.some(converts)) return true;
    return approximate && this.near(value, 1, (known) => known !== ANY && known === unit);
  }

  /** A bare number in a cell may be an amount in the thousands or millions of its column. */
  hasScaled(value: number): boolean {
    const isAmount = (known: string): boolean => known === ANY || money.includes(known);
    return (
      SCALES.some((scale) => this.some(value * scale, isAmount)) ||
      this.formScales.some((scale) => this.near(value, scale, isAmount))
    );
  }

  hasUnitless(value: number): boolean {
    return this.some(value, (known) => known === ANY);
  }

  private some(value: number, accepts: (unit: string) => boolean): boolean {
    return [...(this.units.get(keyOf(value)) ?? [])].some(accepts);
  }

  private near(shown: number, scale: number, accepts: (unit: string) => boolean): boolean {
    for (const [value, units] of this.units) {
      const close = Math.abs(value / scale - shown) <= shown / 10;
      if (close && roundsTo(value / scale, shown) && [...units].some(accepts)) return true;
    }
    return false;
  }
}
