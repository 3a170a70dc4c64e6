import { squeeze } from "../../../support/text.js";
import type { ValueField } from "../../analyzer/analysis.js";
import { UNIT_ALONE } from "../../analyzer/cell-roles.js";
import { BLANKS } from "../../analyzer/vocabulary.js";
import type { Terms } from "./similarity.js";

/** What a value of each kind looks like. */
const SHAPES: Record<string, RegExp> = {
  "#phone": /(?:\+\d{1,3}[ -]?)?(?:\(?\d{2,4}\)?[ .-]?){0,2}\d{3,4}[ .-]?\d{3,4}/,
  "#fax": /\d{3,4}[ .-]?\d{4}/,
  "#email": /[\w.+-]+@[\w-]+(?:\.[\w-]+)+/,
  "#url": /https?:\/\/\S+|www\.\S+|\b[\w-]+\.(?:com|org|net|kr|io)\S*/,
  "#date": /\d{1,4}\s*[./년-]\s*\d{1,2}|\b(?:19|20)\d\d\b/,
  "#amount": /\d|[십백천만억]\s?원/,
  "#rate": /\d/,
  "#period": /\d|[a-z]{3}|[년월주일]|상시|연중|즉시|종료/i,
  "#number": /\d|^[A-Za-z]/,
};

const LONGEST_DAY = 24;

export function isOneDay(text: string): boolean {
  return looksLikeDate(text) && text.length <= LONGEST_DAY;
}

/** The two sides of a text such as `2021.03 ~ 2021.11`. */
export function sidesOf(period: string): string[] {
  return period.split(/\s*[~∼～]\s*|\s(?:[-–]|to)\s/);
}

/** The side of a period that a label asks for, if it asks for one side only. */
export function endOfPeriod(label: Terms, value: string): string | undefined {
  if (label.has("#start") === label.has("#expiry")) return undefined;
  const [first = "", ...rest] = sidesOf(value);
  if (rest.length !== 1 || !isOneDay(first) || (rest[0] ?? "").length > LONGEST_DAY) return undefined;
  return label.has("#start") ? first : rest[0];
}

/** The part of a value that is of the kind that a label asks for. Undefined where the value is of another kind. */
export function valueFor(label: Terms, value: string): string | undefined {
  const end = endOfPeriod(label, value);
  if (end !== undefined) return end || undefined;
  const kinds = Object.keys(SHAPES).filter((kind) => label.has(kind));
  if (kinds.length === 0) return value;
  const kind = kinds.find((candidate) => SHAPES[candidate]?.test(value));
  const mixed = SHAPES["#email"]?.test(value) && SHAPES["#phone"]?.test(value) && kinds.length === 1;
  return kind && (mixed ? SHAPES[kind]?.exec(value)?.[0] : value);
}

/** The kinds that a value shows by its look alone: `주소: https://…` is a URL, whatever its key says. */
export function kindsShown(value: string): string[] {
  return ["#url", "#email"].filter((kind) => SHAPES[kind]?.exec(value)?.[0] === value);
}

const DATE_SHAPES = [
  /^\D{0,8}(?:\d\d|\d{4})\s*[./년-]\s*(?:(?:0?[1-9]|1[0-2])(?!\d)|[상하]반기)/,
  /^\D{0,8}\d{4}$|^\d{1,2}[/-]\d{1,2}[/-]\d{4}|^\d{4}\/\d\d$|^\d\d\/\d{4}/,
  /^\d{1,2} [a-z]{3,9} \d{4}|^[a-z]{3,9} (?:\d{1,2}, )?\d{4}/i,
];

export function looksLikeDate(value: string): boolean {
  return DATE_SHAPES.some((shape) => shape.test(value)) && !/^\d+\.\d+\.\d{3}$|^\p{Sc}/u.test(value);
}

/** A blank with a unit takes a figure, and a rate only where the unit is one. */
export function fitsBlank(field: ValueField, value: string): boolean {
  const blank = squeeze(field.slots.map((slot) => ("blank" in slot ? slot.blank : "")).join(""));
  const unit =
    field.unit ??
    (UNIT_ALONE.test(blank) || /^[\d.]+%$/.test(blank) ? blank : BLANKS.amountInWords.test(blank) ? "원" : "");
  if (unit.includes("원")) return SHAPES["#amount"]?.test(value) === true && !value.includes("%");
  if (unit) return /\d/.test(value) && (unit.includes("%") ? !value.includes("원") : !value.includes("%"));
  return true;
}
