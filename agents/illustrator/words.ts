import { readPatterns, readVocabulary } from "../../support/knowledge.js";
import type { Language } from "../../support/message.js";

type Title =
  | "schedule"
  | "team"
  | "market"
  | "process"
  | "shares"
  | "budget"
  | "grouped"
  | "funding"
  | "trend"
  | "by"
  | "compared"
  | "products"
  | "facts"
  | "change"
  | "goal"
  | "picture"
  | "scene"
  | "concept"
  | "generated";

/** What figures print in their own words. */
export type Words = Record<"months" | "quarters" | "halves" | "ordinals", string[]> &
  Record<"planned" | "others" | "total" | "before" | "after" | "now" | "goal" | "estimate", string> & {
    titles: Record<Title, string>;
  };

type Pattern =
  | "planTitle"
  | "asksForFigure"
  | "asksForPhoto"
  | "asksForChart"
  | "asksForTeam"
  | "asksForFlow"
  | "productField"
  | "qualifier"
  | "nothing"
  | "gap"
  | "money"
  | "headerUnit"
  | "captionUnit"
  | "unitColumn"
  | "notMeasure"
  | "measure"
  | "moneyMeasure"
  | "mainMeasure"
  | "total"
  | "budget"
  | "category"
  | "payer"
  | "genericColumn"
  | "current"
  | "target"
  | "schedule"
  | "task"
  | "start"
  | "end"
  | "range"
  | "periodNoise"
  | "year"
  | "nthYear"
  | "dayOfMonth"
  | "rank"
  | "duty"
  | "head"
  | "team"
  | "outsider"
  | "planned"
  | "competition"
  | "productColumn"
  | "ours"
  | "marketLevel"
  | "marketName"
  | "moneyBefore"
  | "moneyAfter"
  | "order"
  | "procedure"
  | "chainTail"
  | "chainHead"
  | "predicate"
  | "nthMonth"
  | "monthCount"
  | "vague"
  | "estimated"
  | "past"
  | "portrait"
  | "seal"
  | "signature"
  | "logo"
  | "document"
  | "curriculum"
  | "product"
  | "notOurs"
  | "unnamed"
  | "captionNumber";

export const patterns: Record<Pattern, RegExp> = readPatterns<Pattern>("figures");

const words = readVocabulary<Record<Language, Words>>("figure-words");

export function wordsOf(language: Language): Words {
  return words[language];
}

export function titleOf(language: Language, title: Title, subject = "", by = ""): string {
  const text = words[language].titles[title].replace("{by}", () => by).replace("{}", () => subject);
  return text.charAt(0).toUpperCase() + text.slice(1);
}
