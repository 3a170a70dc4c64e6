import { readVocabulary } from "../../../support/knowledge.js";

interface Grammar {
  /** Pieces of pattern that the others name in braces. */
  parts: Record<string, string>;
  clauseEnd: string;
  facts: { pattern: string; label: string; detail?: string }[];
  changes: string[];
  goals: string[];
  ordinals: [word: string, digit: string][];
  enumerations: { pattern: string; ordered: "yes" | "no" | "by heading" }[];
}

export const grammar: Grammar = readVocabulary<Grammar>("figure-sentences");

/** Puts in the parts that a text names in braces. */
export function expand(text: string, parts: Record<string, string | undefined>): string {
  return text.replace(/(?<!\\p)\{([A-Za-z_]+)\}/g, (_, name: string) => parts[name] ?? "");
}

export function compile(pattern: string, parts: Record<string, string> = grammar.parts): RegExp {
  return new RegExp(expand(expand(pattern, parts), parts), "iu");
}
