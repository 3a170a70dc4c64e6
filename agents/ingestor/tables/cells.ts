import { squeeze, tidy } from "../../../support/text.js";
import { withBreaks } from "../lines.js";
import type { Part } from "../reader.js";
import { words } from "../words.js";

export interface GridCell {
  text: string;
  /** The file sets it off as a label, by shading or weight. */
  label?: boolean;
}

/** A merged cell is the same object wherever it reaches. */
export interface GridRow {
  place: string;
  cells: (GridCell | undefined)[];
}

const LONGEST_NAME = 40;
const FIGURE = /^[(-]?(?:[A-Z]{0,3}\s?\p{Sc}?)\s?-?\d[\d,. ]*\)?\s?(?:%|[가-힣]{1,4}|[A-Z]{3})?$/u;
const DATE = /^['’]?\d{1,4}\s*[./년-]\s*\d{1,2}(?!\d)|^(?:\d{1,2} )?[A-Z][a-z]{2,8}\.? (?:\d{1,2},? )?\d{4}\b/;

export function plainRow(place: string, texts: string[]): GridRow {
  return { place, cells: texts.map((text) => ({ text })) };
}

export function distinct(row: GridRow): GridCell[] {
  return [...new Set(row.cells)].filter((cell) => cell !== undefined);
}

export function filled(row: GridRow): GridCell[] {
  return distinct(row).filter((cell) => cell.text.trim());
}

export function fact(place: string, key: string, value: string): Part[] {
  const name = tidy(key).replace(/\s*[:：]$/, "");
  const text = name ? `${name}: ${withBreaks(value)}` : withBreaks(value);
  return value.trim() ? [{ kind: "item", place, depth: 0, text }] : [];
}

export function isDate(text: string): boolean {
  return DATE.test(text.trim()) && !/^\d{1,3}\.\d$|^\d{3,4}-\d+-\d{4}/.test(text.trim());
}

/** A figure, a date, a phone number or an address on the net: what no column is called. */
export function isData(text: string): boolean {
  const bare = text.trim();
  return bare.length < 200 && (FIGURE.test(bare) || isDate(bare) || /\S@\S|:\/\/|\d{3}[ -]\d{4}/.test(bare));
}

function endsIn(pattern: RegExp, text: string): boolean {
  if (text.length > LONGEST_NAME || isData(text)) return false;
  const bare = tidy(text.replace(/\(.*\)|[:：*?]/g, "").replace(/(?<=[a-z])(?=[A-Z])|_/g, " "));
  return pattern.test(/[가-힣]/.test(bare) ? squeeze(bare) : bare);
}

/** It names one fact about a person, a firm or a project. */
export function isFactName(text: string): boolean {
  return endsIn(words.factName, text);
}

export function isColumnName(text: string): boolean {
  return isFactName(text) || endsIn(words.columnName, text);
}

/** The share of the texts that pass; empty ones do not count. */
export function shareOf(texts: (string | undefined)[], test: (text: string) => boolean): number {
  const given = texts.filter((text): text is string => !!text?.trim());
  return given.filter(test).length / Math.max(1, given.length);
}
