import type { Field } from "../../analyzer/analysis.js";
import type { Fact } from "./material.js";
import { isPersonal, Parties, partyMatch } from "./parties.js";
import { kindsShown, valueFor } from "./shapes.js";
import { bestLikeness, coverage, kindsOf, type Terms, termSet, type Wording, wordingsOf } from "./similarity.js";

export interface Match {
  fact: Fact;
  value: string;
  score: number;
}

interface Indexed {
  fact: Fact;
  key: Wording[];
  context: Terms;
  /** The row or heading that it stands under, read as a label. */
  heading: Wording[];
}

const BY_ALIAS = 0.97;
const BY_HEADING = 0.66;
const BY_CONTEXT = 0.85;

function index(fact: Fact): Indexed {
  const shown = kindsShown(fact.value);
  const key = wordingsOf(fact.key).map(({ terms, weight }) => ({
    weight,
    terms: shown.length > 0 ? new Set([...[...terms].filter((term) => term !== "#address"), ...shown]) : terms,
  }));
  return { fact, key, context: termSet(...fact.context.slice(0, 2)), heading: wordingsOf(fact.context[0] ?? "") };
}

/** A first name and a surname in one group also answer a field that asks for the name. */
function fullNames(facts: Fact[]): Fact[] {
  return facts
    .filter(({ key }) => termSet(key).has("#given"))
    .flatMap((given) => {
      const family = facts.find(({ key, group }) => group === given.group && termSet(key).has("#family"));
      return family ? [{ ...given, key: "Name", value: `${given.value} ${family.value}` }] : [];
    });
}

/** The facts of the sources, ready to be matched to fields. */
export class FactIndex {
  readonly parties: Parties;
  private readonly byTerm = new Map<string, Indexed[]>();

  constructor(readonly facts: Fact[]) {
    this.parties = new Parties(facts);
    for (const entry of [...facts, ...fullNames(facts)].map(index)) {
      for (const term of new Set([...entry.key, ...entry.heading].flatMap(({ terms }) => [...terms]))) {
        const entries = this.byTerm.get(term) ?? [];
        entries.push(entry);
        this.byTerm.set(term, entries);
      }
    }
  }

  /** The facts that could answer a field, best first. */
  matches(field: Field): Match[] {
    const aliases = field.aliases.flatMap(wordingsOf).map((one) => ({ ...one, weight: one.weight * BY_ALIAS }));
    const label = [...wordingsOf(field.label), ...aliases];
    const context = termSet(...field.context.slice(0, 3));
    const parent = wordingsOf(field.context[0] ?? "");
    const candidates = new Set(
      [...label, ...parent].flatMap(({ terms }) => [...terms].flatMap((term) => this.byTerm.get(term) ?? [])),
    );
    const asked = label[1]?.terms ?? label[0]?.terms ?? new Set<string>();
    const matches = [...candidates].flatMap((entry): Match[] => {
      const { fact } = entry;
      const value = field.kind === "value" ? valueFor(asked, fact.value) : fact.value;
      const direct = bestLikeness(label, entry.key, context, entry.context);
      const byHeading = bestLikeness(label, entry.heading);
      // In a matrix the row names the fact and the column names its key. The other way round, a heading names a lone value.
      const crossed = fact.inTable
        ? byHeading * bestLikeness(parent, entry.key) ** 0.25
        : byHeading > 0.9 &&
            !isPersonal(entry.key[0]?.terms ?? asked) &&
            kindsOf(asked).length === 0 &&
            field.kind === "value"
          ? BY_HEADING
          : 0;
      // `이름` under `대표자` answers a field that asks for `대표자`, and `대표` answers `성명` under that label.
      const isName = (terms: Terms | undefined): boolean => terms?.size === 1 && terms.has("#name");
      const named =
        Math.max(
          isName(entry.key[0]?.terms) && !fact.inTable ? byHeading : 0,
          isName(asked) ? bestLikeness(parent, entry.key) : 0,
        ) * BY_CONTEXT;
      const score = Math.max(direct, crossed, named);
      if (value === undefined || score < 0.4) return [];
      const party = score === direct ? partyMatch(field, fact) : 1;
      const personal = entry.key.some(({ terms }) => isPersonal(terms)) || isPersonal(asked);
      if ((personal || fact.inTable) && this.parties.isForeign(fact) && party < 0.5) return [];
      if (personal && score === direct && this.parties.asksAboutAnother(field, fact)) return [];
      const affinity = score === direct ? 0.12 * party + 0.06 * coverage(termSet(fact.key), context) : 0;
      return [{ fact, value, score: score + affinity + (this.parties.isOwn(fact) ? 0.03 : 0) }];
    });
    return matches.sort((a, b) => b.score - a.score);
  }
}
