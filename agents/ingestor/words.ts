import { readPatterns } from "../../support/knowledge.js";

type Word =
  | "sentenceEnd"
  | "caption"
  | "factsHeader"
  | "aside"
  | "asksForProse"
  | "factName"
  | "columnName"
  | "periodName"
  | "dayName"
  | "ongoing"
  | "unit"
  | "unitLabel"
  | "wonNote"
  | "severalUnits"
  | "inThousands"
  | "inMillions"
  | "everywhere"
  | "money"
  | "notMoney"
  | "total"
  | "automaticAlt"
  | "defaultSheet"
  | "pageNumber"
  | "commonSyllable"
  | "wordEnd"
  | "wordEnding"
  | "compoundStart"
  | "wordRest";

export const words: Record<Word, RegExp> = readPatterns<Word>("sources");
