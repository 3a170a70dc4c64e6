import { matchesOf } from "../../support/knowledge.js";
import { numbersIn, withCommas } from "../../support/numbers.js";
import { squeeze } from "../../support/text.js";
import { patterns } from "./words.js";

export interface Quantity {
  amount: number;
  /** All that stands around the number, so that `월 19만 원` and `19만 원` differ. Undefined for a word like "none". */
  unit: string | undefined;
}

const MINUS = /[-−△▲](?=\p{Sc}?$)/u;

function unqualified(text: string): string {
  return matchesOf(patterns.qualifier, text.trim()).reduce((rest, [word]) => rest.replace(word, ""), text.trim());
}

/** Reads a text that is one number with its unit. A range or a sentence gives nothing. */
export function quantityOf(text: string): Quantity | undefined {
  if (patterns.nothing.test(text.trim())) return { amount: 0, unit: undefined };
  // Accountants put a loss in brackets.
  const bare = unqualified(text).replace(/^\(([\d,.]+)\)$/, "-$1");
  const [only, ...others] = numbersIn(bare);
  if (!only || others.length > 0) return undefined;
  const [before, after] = [squeeze(bare.slice(0, only.start)), squeeze(bare.slice(only.end))];
  if (before.length > 4 || after.length > 10) return undefined;
  return {
    amount: MINUS.test(before) ? -only.value : only.value,
    unit: before.replace(MINUS, "").replace("+", "") + after,
  };
}

/** The one unit of some values, empty if they are bare. Undefined if they mix units or are not all numbers. */
export function commonUnit(values: string[]): string | undefined {
  const quantities = values.filter((value) => !patterns.gap.test(value.trim())).map(quantityOf);
  if (quantities.includes(undefined)) return undefined;
  const units = new Set(quantities.flatMap((one) => (one?.amount ? [one.unit ?? ""] : [])));
  return units.size === 1 ? [...units][0] : undefined;
}

/** Spells a sum of some values in the smallest scale that they use: `5,400만 원`, `$1,200`. */
export function spellLike(amount: number, values: string[]): string {
  const spellings = values.flatMap((value) => {
    const [, before = "", digits = "", after = ""] = /^(\D*)(\d[\d,.]*)(\D*)$/.exec(unqualified(value)) ?? [];
    const scale = (quantityOf(value)?.amount ?? 0) / Number(digits.replaceAll(",", ""));
    return scale > 0 && Number.isFinite(scale) ? [{ before, after, scale }] : [];
  });
  const [least] = spellings.sort((one, other) => one.scale - other.scale);
  return least
    ? least.before + withCommas(amount / least.scale) + least.after
    : withCommas(amount) + (commonUnit(values) ?? "");
}

/** A bare value with the unit that its column states. A value that has a unit of its own stays as it is. */
export function withUnit(value: string, unit: string): string {
  if (quantityOf(value)?.unit !== "") return value;
  const [, sign = "", rest = ""] = /^((?:[A-Z]{0,3}\p{Sc})?)\s*(.*)$/u.exec(unit) ?? [];
  return `${sign}${value}${/^[A-Za-z]{2}/.test(rest) ? " " : ""}${rest}`;
}
