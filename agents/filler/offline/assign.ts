import type { Field } from "../../analyzer/analysis.js";
import { USUAL } from "../../analyzer/lexicon.js";
import type { FactIndex, Match } from "./facts.js";
import type { Fact } from "./material.js";
import { isPersonal } from "./party-words.js";
import { labelLikeness, termSet } from "./similarity.js";
import { COPYING } from "./vocabulary.js";

/** A fact that already answers one field goes to a second only where it fits this well. */
const LEAST_TO_REUSE = 0.7;
const LONGEST_REPEATED_CELL = 20;
const NEARBY = 5;

export function factsIn(chosen: Map<Field, Match>): Set<Fact> {
  return new Set([...chosen.values()].map(({ fact }) => fact));
}

/** Surest pairs first, and each fact once. Fields still open may then share a fact with a field elsewhere in the form. */
export function assign(options: Map<Field, Match[]>, repeated: Set<Field>): Map<Field, Match> {
  const all = [...options].flatMap(([field, matches]) =>
    matches
      .filter(({ barred }) => !barred)
      .slice(0, 6)
      .map((match) => ({ field, match })),
  );
  const weak = all.filter(({ match }) => match.score < LEAST_TO_REUSE);
  const isToss = (pair: (typeof all)[number]): boolean =>
    weak.some(
      ({ field, match }) =>
        match.fact === pair.match.fact && match.score === pair.match.score && field.label !== pair.field.label,
    );
  const pairs = all.filter((pair) => !isToss(pair)).sort((a, b) => b.match.score - a.match.score);
  const order = [...options.keys()];
  const chosen = new Map<Field, Match>();
  const users = new Map<Fact, Field[]>();
  const best = (field: Field): number => options.get(field)?.find(({ barred }) => !barred)?.score ?? 0;
  for (const reuse of [false, true]) {
    for (const { field, match } of pairs) {
      const earlier = users.get(match.fact) ?? [];
      const beside = earlier.some(
        (other) =>
          field.context.length > 0 &&
          (other.context.join() === field.context.join() ||
            (other.label === field.context[0] && other.label !== field.label && !USUAL.has(field.label)) ||
            (Math.abs(order.indexOf(other) - order.indexOf(field)) <= NEARBY && match.score < 1)),
      );
      const isNextInLine = earlier.some(
        (other) => other.label === field.label && Math.abs(order.indexOf(other) - order.indexOf(field)) === 1,
      );
      const allowed = reuse
        ? !isNextInLine &&
          !(match.fact.inTable && match.value.length > LONGEST_REPEATED_CELL) &&
          (!beside || repeated.has(field)) &&
          match.score >= LEAST_TO_REUSE
        : earlier.length === 0 && best(field) - match.score < 0.2;
      if (chosen.has(field) || !allowed) continue;
      chosen.set(field, match);
      users.set(match.fact, [...earlier, field]);
    }
  }
  return chosen;
}

/** A phone or an address belongs to whoever was named just before it. */
export function followNeighbours(
  fields: Field[],
  options: Map<Field, Match[]>,
  chosen: Map<Field, Match>,
  facts: FactIndex,
): void {
  const used = factsIn(chosen);
  fields.forEach((field, index) => {
    const previous = fields[index - 1];
    const lead =
      previous &&
      field.context.join().endsWith(previous.context.join()) &&
      field.context.length <= previous.context.length + 1
        ? chosen.get(previous)?.fact
        : undefined;
    const terms = termSet(field.label);
    const own = chosen.get(field);
    const reused = own && [...chosen].some(([other, match]) => other !== field && match.fact === own.fact);
    if (
      !lead ||
      (own && !reused && !facts.parties.isForeign(lead) && own.score > 0.85) ||
      !isPersonal(terms) ||
      terms.has("#date") ||
      own?.fact.group === lead.group
    )
      return;
    const theirs = options.get(field)?.find(({ fact }) => fact.group === lead.group && !used.has(fact));
    if (theirs) chosen.set(field, theirs);
  });
}

/** `부서/직위` asks for two facts. Where the chosen one is only the first part, the other joins it. */
export function joinParts(options: Map<Field, Match[]>, chosen: Map<Field, Match>): void {
  const used = factsIn(chosen);
  for (const [field, match] of chosen) {
    const parts = field.label.split(COPYING.joiner);
    if (parts.length !== 2 || labelLikeness(parts[0] ?? "", parts[1] ?? "") > 0.5) continue;
    const [first, second] = parts.map((part) =>
      options.get(field)?.find((one) => {
        const isFree = one === match || (!used.has(one.fact) && one.fact.group === match.fact.group);
        return isFree && !one.fact.key.includes("/") && labelLikeness(part, one.fact.key) > 0.9;
      }),
    );
    if (first && second && first !== second && [first, second].includes(match))
      chosen.set(field, {
        ...match,
        value: `${first.value} / ${second.value}`,
        also: (first === match ? second : first).fact,
      });
  }
}
