import { readPatterns } from "../../../support/knowledge.js";

type Word =
  | "period"
  | "total"
  | "subtotal"
  | "notSummed"
  | "share"
  | "singleFact"
  | "qualifier"
  | "approximate"
  | "withoutSpaces"
  | "pageNumber"
  | "dateGloss"
  | "prompt"
  | "plainPrompt";

export const words: Record<Word, RegExp> = readPatterns<Word>("gates");
