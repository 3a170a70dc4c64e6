import { type CalendarDate, MONTHS, parseDate } from "../../support/dates.js";
import { matchesOf } from "../../support/knowledge.js";
import { numbersIn, parseAmount, toKoreanWords, withCommas, wonPerUnit } from "../../support/numbers.js";
import { squeeze } from "../../support/text.js";
import { BLANKS } from "../analyzer/vocabulary.js";

const UNIT_BLANK = new RegExp(`^([\\[(]?)[\\s0○◯ON,._]*(?:\\(\\s*\\))?\\s*(${BLANKS.unit.source})\\s*([\\])]?)$`, "u");
const RANGE = /\s*(?:[~∼～]|\s[-–]\s|\bto\b|부터)\s*/;

const two = (part: number | undefined): string => String(part ?? "").padStart(2, "0");

/** Word's date pictures (`d MMMM yyyy`), and typed ones such as `YYYY. MM. DD`. */
function spellByPicture({ year, month, day }: CalendarDate, picture: string): string | undefined {
  if (day === undefined && /d/i.test(picture)) return undefined;
  const name = MONTHS[month - 1] ?? "";
  const parts: Record<string, string | number | undefined> = {
    yyyy: year,
    yy: two(year % 100),
    mmmm: name,
    mmm: name.slice(0, 3),
    mm: two(month),
    m: month,
    dd: two(day),
    d: day,
  };
  return picture.replace(/d{3,},?\s*/i, "").replace(/y+|m+|d+/gi, (part) => String(parts[part.toLowerCase()] ?? part));
}

function spellDate(date: CalendarDate, blank: string): string | undefined {
  if (/yy/i.test(blank)) return spellByPicture(date, blank);
  if (blank.includes("년")) {
    const gloss = (unit: string): string => new RegExp(`${unit}(\\s*\\([a-z]+\\))?`, "i").exec(blank)?.[0] ?? unit;
    const day = date.day !== undefined && blank.includes("일") ? ` ${date.day}${gloss("일")}` : "";
    return `${date.year}${gloss("년")} ${date.month}${gloss("월")}${day}`;
  }
  if (!blank.includes(".")) return undefined;
  const [head = "", ...rest] = blank.replace(/\.\s*$/, "").split(".");
  const year = head.replace(/['’\s]/g, "").length === 2 && !head.includes("20") ? two(date.year % 100) : date.year;
  const parts = [year, two(date.month), ...(rest.length > 1 && date.day !== undefined ? [two(date.day)] : [])];
  return `${/^['’]/.exec(blank)?.[0] ?? ""}${parts.join(/\.\s/.test(blank) ? ". " : ".")}${/\.\s*$/.test(blank) ? "." : ""}`;
}

function spellDates(value: string, blank: string): string | undefined {
  const isPicture = /^[ymd\s.,/년월일-]+$/i.test(blank) && /yy/i.test(blank);
  const pattern = isPicture ? blank : BLANKS.date.exec(blank)?.[0].trim();
  if (!pattern || pattern.length < blank.length - 14) return undefined;
  const dates = value
    .replace(/\s*까지$/, "")
    .split(RANGE)
    .map(parseDate);
  const spelled = dates.map((date) => date && spellDate(date, pattern.split(RANGE)[0]?.trim() ?? ""));
  if (spelled.length > 2 || !spelled.every(Boolean)) return undefined;
  return spelled.length === 2 && /부터.*까지/s.test(pattern)
    ? `${spelled[0]}부터 ${spelled[1]}까지`
    : spelled.join(" ~ ");
}

/** `금 일천만 원정(￦10,000,000)`, after the rate where the blank has brackets for one. */
function spellInWords(value: string, blank: string): string | undefined {
  const rate = /[\d.]+(?=\s*%)/.exec(value)?.[0];
  const rest = value.replace(/[\d.]+\s*%[\s,/]*/, "");
  const amount = parseAmount(rest) ?? numbersIn(rest)[0]?.value;
  if (amount === undefined) return undefined;
  const hasFigures = /[￦₩\\W]/.test(blank);
  return blank
    .replace(/\(\s*\)(?=\s*%)/, (brackets) => (rate ? `(${rate})` : brackets))
    .replace(/금[\s_]+원/, `금 ${hasFigures ? toKoreanWords(amount) : withCommas(amount)}원`)
    .replace(/([￦₩\\W])[\s_]*/, (_, sign: string) => `${sign}${withCommas(amount)}`)
    .replace(/\s{2,}/g, " ");
}

/** The bare figure of a value in a unit. Undefined where the value is no plain amount, or is in a unit of another kind. */
export function inUnit(value: string, unit: string): string | undefined {
  const amount = parseAmount(value);
  const stated = squeeze(value.replace(/\(.*\)/, "").replace(/^.*\d/, ""));
  if (amount === undefined) return undefined;
  const scale = wonPerUnit(unit);
  if (scale && (stated.endsWith("원") || /^[십백천만억조]+$/.test(stated))) return withCommas(amount / scale);
  if (stated && stated !== squeeze(unit)) return undefined;
  return scale ? withCommas(amount) : /-?\d[\d,.]*/.exec(value)?.[0];
}

function spellWithUnit(value: string, blank: string): string | undefined {
  const [, open = "", unit, close = ""] = UNIT_BLANK.exec(blank) ?? [];
  if (!unit) return /^[A-Z]{0,2}\p{Sc}$/u.test(blank) && /^\d/.test(value) ? blank + value : undefined;
  const figure = inUnit(value, unit);
  if (figure === undefined) return close ? `${open}${value}${close}` : undefined;
  return /^\(\s*\)/.test(blank)
    ? `(${figure})${unit}`
    : close && /\s/.test(blank)
      ? `${open}${figure}${unit}${close}`
      : `${figure}${unit}`;
}

/** Words printed around a gap stay, unless the value brings them itself. */
function spellInGap(value: string, blank: string): string | undefined {
  const [, before = "", after = ""] = /^([가-힣]{0,3})\s{2,}([가-힣]{1,3})$/.exec(blank) ?? [];
  if (!after || BLANKS.duration.test(blank)) return undefined;
  if (BLANKS.numbered.test(blank)) return `${before} ${value.replace(/^제\s*|\s*호$/g, "")} ${after}`;
  return [value.includes(before) ? "" : before, value, value.includes(after) ? "" : after].filter(Boolean).join(" ");
}

/** Writes a value the way that its blank asks. What cannot be read as a date or an amount stays as it was given. */
export function spell(value: string, blank: string, unit?: string): string {
  const shape = blank.trim().replace(/^[<{]|[>}]$/g, "");
  if (matchesOf(BLANKS.amountInWords, shape).length > 0) return spellInWords(value, shape) ?? value;
  const spelled = spellDates(value, shape) ?? spellWithUnit(value, shape) ?? spellInGap(value, shape);
  return spelled ?? (unit ? inUnit(value, unit) : undefined) ?? value;
}

/** Drops what the text around a blank already says: `가상초등학교` before `학교` gives `가상초등`. One syllable is dropped only after a number, or where the form prints it as the ending. */
export function withoutEcho(value: string, before: string, after: string, isEnding = false): string {
  const word = /^[가-힣%㎡]+/.exec(after.trimStart())?.[0] ?? "";
  const echoes = [...word].map((_, index) => word.slice(0, word.length - index));
  const echo = echoes.find(
    (one) => value.endsWith(one) && one !== value && (isEnding || one.length > 1 || /\d\s?.$/.test(value)),
  );
  const unit = /^[\s\])]*(%|[a-z]{2,})/i.exec(after)?.[1];
  const doubled =
    echo ?? (unit && value.endsWith(unit) && /\d\s?$/.test(value.slice(0, -unit.length)) ? unit : undefined);
  const trimmed = doubled ? value.slice(0, -doubled.length).trimEnd() : value;
  const lead = /(\p{Sc}|(?<![가-힣])제)[\s[(]*$/u.exec(before)?.[1];
  const [repeated = "", sign] = /^[A-Z]{0,2}(\D)\s?(?=\d)/.exec(trimmed) ?? [];
  return lead && sign === lead ? trimmed.slice(repeated.length) : trimmed;
}
