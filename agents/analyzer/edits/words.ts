import { readPatterns, readVocabulary } from "../../../support/knowledge.js";
import { letters } from "../../../support/text.js";
import { BLANKS } from "../vocabulary.js";

export const WORDS: Record<
  "box" | "ring" | "ticked" | "tick" | "binding" | "assent" | "signing" | "separator",
  RegExp
> = readPatterns("edits");

const SYMBOLS = readVocabulary<Record<string, string>>("symbols");

/** A symbol font's private characters as the signs that they show. No offset moves. */
export function legible(text: string): string {
  return text.replace(/[\uf000-\uf0ff]/g, (sign) => SYMBOLS[sign.charCodeAt(0).toString(16).toUpperCase()] ?? sign);
}

/** What a person needs to write by hand: units, the parts of a date, or the name of a gap in a sentence. */
export function isBlankWording(blank: string, inSentence = false): boolean {
  const isNamed = inSentence ? /^[(（].*[)）]$/s : /^[(（].{1,12}[)）]$/s;
  return (
    isNamed.test(blank.trim()) ||
    /\s{2}|_{2}/.test(blank.trim()) ||
    (BLANKS.date.test(blank) && !/[1-9]\d{2}/.test(blank.replace(/^\s*20\d\d?/, ""))) ||
    letters(blank).length < 3
  );
}
