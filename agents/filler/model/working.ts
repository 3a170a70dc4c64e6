import type { Answer, Evidence } from "../../evidence/answers.js";
import { CALCULATION } from "../../evidence/ground.js";

function resultOf({ quote }: Evidence): string {
  return /\d[\d,.]*/.exec(quote.replace(/^.*[=≈]/, ""))?.[0] ?? quote;
}

/** The lines of an answer's working whose results a text repeats, with the earlier lines that they build on. */
export function workingBehind(text: string, { evidence }: Answer): Evidence[] {
  const numbers = (line: string): string[] => line.match(/\d(?:[\d,.]*\d)?/g) ?? [];
  const needed = new Set(numbers(text));
  const kept: Evidence[] = [];
  for (const line of evidence.toReversed()) {
    if (line.source !== CALCULATION || !needed.has(resultOf(line))) continue;
    for (const operand of numbers(line.quote)) needed.add(operand);
    kept.unshift(line);
  }
  return kept;
}
