import { squeeze } from "../../../support/text.js";
import type { Field } from "../../analyzer/analysis.js";
import type { Question } from "../answers.js";
import type { FactIndex, Match } from "./facts.js";
import type { Fact } from "./material.js";

const LEAST_SCORE = 0.64;
/** A fact that fits one field this much better is not also given to another. */
const CLEAR_LEAD = 0.13;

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

function rivalOf(best: Match, others: Match[]): Match | undefined {
  const same = (a: string, b: string): boolean =>
    [a, b]
      .map((text) => squeeze(text).replace(/\W/g, (mark) => (/\p{L}/u.test(mark) ? mark : "")))
      .reduce((x, y) => (x.includes(y) || y.includes(x) ? "" : x)) === "";
  return others.find(({ fact, value, score }) => {
    const elsewhere = fact.evidence.source !== best.fact.evidence.source && !fact.inTable && !best.fact.inTable;
    return elsewhere && best.score - score < 0.025 && best.score > 0.9 && !same(value, best.value);
  });
}

/** Gives each field the fact that fits it best, surest pairs first. */
export function settleValues(fields: Field[], facts: FactIndex): Settled {
  const options = new Map(
    fields.map((field) => [field, facts.matches(field).filter(({ score }) => score >= LEAST_SCORE)]),
  );
  const pairs = fields.flatMap((field) => (options.get(field) ?? []).slice(0, 6).map((match) => ({ field, match })));
  const settled: Settled = { matches: new Map(), questions: [] };
  const done = new Set<Field>();
  const uses = new Map<Fact, { field: Field; score: number }[]>();
  for (const { field, match } of pairs.sort((a, b) => b.match.score - a.match.score)) {
    const earlier = uses.get(match.fact) ?? [];
    const sameSpot = (other: Field): boolean =>
      other.context.join() === field.context.join() && (other.label === field.label || match.score < 0.95);
    const spent = earlier.some(
      (use) =>
        (use.score - match.score > CLEAR_LEAD && match.score < 0.8) ||
        (sameSpot(use.field) && field.context.length > 0),
    );
    if (done.has(field) || spent) continue;
    done.add(field);
    const rival = rivalOf(match, options.get(field) ?? []);
    if (rival) settled.questions.push(disagreement(field, match, rival));
    else settled.matches.set(field, match);
    uses.set(match.fact, [...earlier, { field, score: match.score }]);
  }
  return settled;
}
