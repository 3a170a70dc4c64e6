import { findDummies } from "../analyzer/dummies.js";

/** Dummies give way to room to write in. Units and the words around them stay. */
export function withoutDummies(text: string): string {
  return findDummies(text).reduceRight((rest, { start, end }) => {
    return rest.slice(0, start) + rest.slice(start, end).replace(/[^\s.년월일/-]/g, "  ") + rest.slice(end);
  }, text);
}
