import { rounded } from "../../../support/numbers.js";
import type { SourceBlock } from "../source.js";
import { words } from "../words.js";

/** `1.234,5`, `1 234,5` and `1234,5`, with any sign before them. */
const CONTINENTAL = /^([-\p{Sc} ]{0,3})(\d{1,3}(?:[. ]\d{3})+|\d+)(?:,(\d+))?( ?\p{Sc})?$/u;
/** Nothing but a decimal comma or points between thousands explains these. `3,4` may be a list, and `1.234` a fraction. */
const SURELY_CONTINENTAL = /\d{3},\d{1,2}(?!\d)|[. ]\d{3},\d|\d\.\d{3}\.\d{3}(?!\d)/;
const AS_MONEY = /,\d{1,2}(?!\d)|\d \d{3}(?!\d)/;
const EXPONENT = /^-?\d(?:\.\d+)?e[+-]0?\d$/i;
/** Days since 1900 that fall between 1954 and 2064. */
const SERIAL = /^[2-5]\d{4}(?:\.0)?$/;
const DAYS_BEFORE_1970 = 25_569;
const DAY_MS = 86_400_000;

function asEnglish(text: string): string {
  const [, sign = "", whole = "", fraction, after = ""] = CONTINENTAL.exec(text) ?? [];
  return whole ? `${sign}${whole.replace(/[. ]/g, ",")}${fraction ? `.${fraction}` : ""}${after}` : text;
}

function asDay(text: string): string {
  return text && new Date((Number(text) - DAYS_BEFORE_1970) * DAY_MS).toISOString().slice(0, 10);
}

/** How to write the values that stand under one name. Undefined where they are plain already. */
function spellingFor(name: string, all: string[]): ((text: string) => string) | undefined {
  const values = all.filter((text) => /\d/.test(text));
  if (values.length === 0 || name.length > 80) return undefined;
  if (values.every((text) => SERIAL.test(text)) && words.dayName.test(name))
    return (text) => (SERIAL.test(text) ? asDay(text) : text);
  const money = words.money.test(name) && !words.notMoney.test(name);
  if (money && values.some((text) => EXPONENT.test(text)))
    return (text) => (EXPONENT.test(text) ? String(rounded(Number(text))) : text);
  const shown = values.some(
    (text) => (SURELY_CONTINENTAL.test(text) && !words.notMoney.test(name)) || (money && AS_MONEY.test(text)),
  );
  return shown && values.every((text) => CONTINENTAL.test(text)) ? asEnglish : undefined;
}

/** Figures as another country's spreadsheet, or one that lost its formats, exports them: judged column by column. */
export function withPlainFigures(block: SourceBlock): SourceBlock {
  if (block.kind !== "table") {
    const [, name = "", value = ""] = /^([^:]{1,60}): ([^\p{L}]{1,24})$/u.exec(block.text) ?? [];
    const spell = spellingFor(name, [value]);
    return spell ? { ...block, text: `${name}: ${spell(value)}` } : block;
  }
  const spellings = block.header.map((name, at) =>
    spellingFor(
      name,
      block.rows.map((row) => row[at] ?? ""),
    ),
  );
  if (!spellings.some(Boolean)) return block;
  return { ...block, rows: block.rows.map((row) => row.map((text, at) => spellings[at]?.(text) ?? text)) };
}
