import { readPatterns } from "../../support/knowledge.js";

type Word =
  | "sentenceEnd"
  | "caption"
  | "factsHeader"
  | "aside"
  | "automaticAlt"
  | "defaultSheet"
  | "pageNumber"
  | "wordEnd"
  | "wordRest";

export const words: Record<Word, RegExp> = readPatterns<Word>("sources");
