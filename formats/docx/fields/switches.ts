import { inDatePicture } from "./dates.js";

const SWITCH = /\\([*@#bf])\s*(?:["“]([^"”]*)["”]|([^\s\\]+))/gi;
const FIGURE = /^(-?)(?:[A-Z]{0,2}\p{Sc})?\s?(-?\d[\d,]*(?:\.\d+)?)\s?%?$/u;

const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
const CASES: Record<string, (text: string) => string> = {
  upper: (text) => text.toUpperCase(),
  lower: (text) => text.toLowerCase(),
  caps: (text) => text.replace(/\S+/g, capital),
  firstcap: capital,
};

/** The number that a text is, with or without its currency sign. */
export function figureOf(text: string): number | undefined {
  const [, sign, digits] = FIGURE.exec(text.trim()) ?? [];
  return digits === undefined ? undefined : Number(sign + digits.replaceAll(",", ""));
}

/** A picture such as `$#,##0.00;($#,##0.00)` has a part for positive numbers, negative ones and zero. */
function inNumberPicture(value: string, picture: string): string | undefined {
  const figure = figureOf(value);
  if (figure === undefined) return undefined;
  const [usual = "", negative, zero] = picture.split(";");
  const part = (figure < 0 ? negative : figure === 0 ? zero : undefined) ?? usual;
  const [, before = "", whole = "", fraction = "", after = ""] =
    /^((?:'[^']*'|[^#0,.'])*)([#0,]*)(?:\.([#0]+))?(.*)$/.exec(part) ?? [];
  const currency = /\p{Sc}/u.exec(value)?.[0];
  // A picture must not turn pounds into dollars, and one with a decimal comma is not read here.
  if ((currency && !part.includes(currency) && /\p{Sc}/u.test(part)) || /^,[#0]/.test(after)) return undefined;
  const digits = Math.abs(figure).toLocaleString("en-US", {
    useGrouping: whole.includes(","),
    minimumIntegerDigits: Math.min(21, whole.replace(/[#,]/g, "").length || 1),
    minimumFractionDigits: Math.min(20, fraction.replaceAll("#", "").length),
    maximumFractionDigits: Math.min(20, fraction.length),
  });
  const sign = figure < 0 && negative === undefined ? "-" : "";
  return `${sign}${before}${whole || fraction ? digits : ""}${after}`.replaceAll("'", "");
}

/** What a merge field with this code shows for a value: its case, date and number switches, and the text around it. */
export function withSwitches(value: string, code: string): string {
  if (!value.trim()) return value;
  let [before, text, after] = ["", value.trim(), ""];
  for (const [, name = "", quoted, bare] of code.matchAll(SWITCH)) {
    const argument = quoted ?? bare ?? "";
    if (name === "*") text = CASES[argument.toLowerCase()]?.(text) ?? text;
    else if (name === "@") text = inDatePicture(text, argument) ?? text;
    else if (name === "#") text = inNumberPicture(text, argument) ?? text;
    else if (name.toLowerCase() === "b") before = argument;
    else after = argument;
  }
  return `${/^\s*/.exec(value)?.[0]}${before}${text}${after}`;
}

export function mergeName(code: string): string | undefined {
  const match = /^\s*MERGEFIELD\s+(?:"([^"]+)"|([^\s\\]+))/i.exec(code);
  return match?.[1] ?? match?.[2];
}
