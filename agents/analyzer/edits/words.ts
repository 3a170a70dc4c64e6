import { readPatterns, readVocabulary } from "../../../support/knowledge.js";

export const WORDS: Record<
  "box" | "ring" | "ticked" | "tick" | "binding" | "assent" | "signing" | "separator",
  RegExp
> = readPatterns("edits");

const SYMBOLS = readVocabulary<Record<string, string>>("symbols");

/** A symbol font's private characters as the signs that they show. No offset moves. */
export function legible(text: string): string {
  return text.replace(/[\uf000-\uf0ff]/g, (sign) => SYMBOLS[sign.charCodeAt(0).toString(16).toUpperCase()] ?? sign);
}
