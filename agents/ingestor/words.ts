import { readPatterns } from "../../support/knowledge.js";

type Word =
  | "sentenceEnd"
  | "caption"
  | "factsHeader"
  | "aside"
  | "automaticAlt"
  | "defaultSheet"
  | "pageNumber"
  | "commonSyllable"
  | "wordEnd"
  | "wordRest";

export const words: Record<Word, RegExp> = readPatterns<Word>("sources");
