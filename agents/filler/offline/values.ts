import { parseDate } from "../../../support/dates.js";
import { readPatterns } from "../../../support/knowledge.js";
import { parseAmount } from "../../../support/numbers.js";
import { letters, squeeze } from "../../../support/text.js";
import type { Field } from "../../analyzer/analysis.js";
import { BLANKS } from "../../analyzer/vocabulary.js";
import type { Question } from "../../evidence/answers.js";
import { assign, factsIn, followNeighbours, joinParts } from "./assign.js";
import { withoutDoubtful } from "./doubts.js";
import type { FactIndex, Match } from "./facts.js";
import type { Fact } from "./material.js";
import { coverage, termSet } from "./similarity.js";

const TITLES = readPatterns<"programme" | "project">("titles");
const LEAST_SCORE = 0.68;

export interface Settled {
  matches: Map<Field, Match>;
  questions: Question[];
}

function disagreement(field: Field, best: Match, rival: Match): Question {
  const [one, other] = [best, rival].map(({ value, fact }) => `"${value}" (${fact.evidence.source})`);
  return {
    field: field.id,
    text: {
      en: `The sources disagree on "${field.label}": ${one} or ${other}. Which is right?`,
      ko: `"${field.label}"의 값이 자료마다 다릅니다: ${one}, ${other}. 어느 쪽이 맞습니까?`,
    },
  };
}

function sameValue(a: string, b: string): boolean {
  const [one = "", other = ""] = [a, b].map(
    (text) => JSON.stringify(parseDate(text) ?? parseAmount(text)) ?? letters(text),
  );
  return one === other || (!/^[\d{]/.test(one) && (one.includes(other) || other.includes(one)));
}

/** Another file that gives the same label a different value. */
function rivalOf(best: Match, others: Match[]): Match | undefined {
  const label = (fact: Fact): string => [...termSet(fact.key)].sort().join();
  return others.find(({ fact, value, score, barred }) => {
    const elsewhere = fact.evidence.source !== best.fact.evidence.source && !fact.inTable && !best.fact.inTable;
    return (
      elsewhere &&
      !barred &&
      best.score - score < 0.06 &&
      label(fact) === label(best.fact) &&
      !sameValue(value, best.value)
    );
  });
}

/** Under one label in several columns, a fact from outside a table has to name the column too. */
function fitsColumn(field: Field, fields: Field[], { fact }: Match): boolean {
  const [column, ...above] = field.context;
  if (fact.inTable || column === undefined || !BLANKS.total.test(squeeze(field.label))) return true;
  const inMatrix = fields.some(
    (other) => other !== field && other.label === field.label && other.context.at(-1) === above.at(-1),
  );
  return !inMatrix || coverage(termSet(column), termSet(fact.key, fact.context[0] ?? "")) > 0.5;
}

/** A form that asks for the 사업명 and the 과제명 means the funding programme by the first. */
function isOthersTitle(field: Field, fields: Field[], { fact }: Match): boolean {
  const asksForProject = ({ label, context }: Field): boolean => TITLES.project.test(`${label} ${context[0] ?? ""}`);
  return TITLES.programme.test(field.label) && TITLES.project.test(fact.key) && fields.some(asksForProject);
}

/** Gives each field the fact that fits it best. Where two sources disagree, it asks. `repeated` fields restate a fact. */
export function settleValues(fields: Field[], facts: FactIndex, repeated: Set<Field>): Settled {
  const all = fields.map(
    (field) =>
      [
        field,
        facts
          .matches(field)
          .filter((match) => fitsColumn(field, fields, match) && !isOthersTitle(field, fields, match)),
      ] as const,
  );
  const options = new Map(all.map(([field, found]) => [field, found.filter(({ score }) => score >= LEAST_SCORE)]));
  const paired = assign(options, repeated);
  followNeighbours(fields, options, paired, facts);
  joinParts(options, paired);
  const matches = withoutDoubtful(fields, paired);
  const questions: Question[] = [];
  const placed = factsIn(matches);
  for (const [field, match] of matches) {
    // A fact that answers another field under another word is about something else.
    const others = (options.get(field) ?? []).filter(({ fact }) => !placed.has(fact) || fact.key === match.fact.key);
    const rival = rivalOf(match, others);
    if (rival && matches.delete(field)) questions.push(disagreement(field, match, rival));
  }
  return { matches, questions };
}
