import type { Evidence } from "./answers.js";
import { renderingIn, usesRendering } from "./renderings.js";

function digitsIn(text: string): string {
  return text.replace(/\D/g, "");
}

function numbersIn(text: string): string[] {
  return (text.match(/\d[\d,.]*/g) ?? []).map(digitsIn);
}

/** Each passage or line of working once, where it first stands. */
export function distinct(evidence: Evidence[]): Evidence[] {
  return [...new Map(evidence.map((one) => [`${one.source}\n${one.place}\n${one.quote}`, one])).values()];
}

/** The lines of working whose results a text shows, with the earlier ones that they build on. */
export function workingBehind(text: string, working: Evidence[]): Evidence[] {
  const shown = digitsIn(text);
  const operands = new Set<string>();
  const needed = working.toReversed().filter(({ quote }) => {
    if (renderingIn(quote)) return usesRendering(text, quote);
    const result = digitsIn(quote.replace(/^.*[=≈]/, ""));
    if (!shown.includes(result) && !operands.has(result)) return false;
    for (const number of numbersIn(quote)) operands.add(number);
    return true;
  });
  return needed.reverse();
}
