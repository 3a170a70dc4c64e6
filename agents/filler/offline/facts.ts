import type { Field } from "../../analyzer/analysis.js";
import { rescaled } from "../../ingestor/meaning/units.js";
import { derivedFacts } from "./derived.js";
import type { Fact } from "./material.js";
import { Parties } from "./parties.js";
import { isDisowned, isPersonal, partyMatch } from "./party-words.js";
import { type Asked, askedBy, type Indexed, indexed, sameWording, scoresOf } from "./scores.js";
import { fitsBlank, valueFor } from "./shapes.js";
import { coverage, isBareName, isWork, termSet } from "./similarity.js";

export interface Match {
  fact: Fact;
  /** A second fact that is part of the value. */
  also?: Fact;
  value: string;
  score: number;
  /** The labels agree, but the fact seems to be about another person or firm than the field. */
  barred: boolean;
}

const LEAST_KEPT = 0.4;

/** The facts of the sources, ready to be matched to fields. */
export class FactIndex {
  /** The facts that the sources state outright. */
  readonly facts: Fact[];
  readonly parties: Parties;
  private readonly found = new Map<Field, Match[]>();
  private readonly byTerm = new Map<string, Indexed[]>();

  constructor(all: Fact[]) {
    this.facts = all.filter(({ onlyFor }) => !onlyFor);
    this.parties = new Parties(this.facts);
    for (const entry of [...all, ...derivedFacts(this.facts)].map(indexed)) {
      for (const term of new Set([...entry.key, ...entry.heading].flatMap(({ terms }) => [...terms]))) {
        const entries = this.byTerm.get(term) ?? [];
        entries.push(entry);
        this.byTerm.set(term, entries);
      }
    }
  }

  private isBarred({ field, core }: Asked, entry: Indexed, party: number): boolean {
    const { fact } = entry;
    const personal = entry.key.some(({ terms }) => isPersonal(terms) || terms.has("#officer")) || isPersonal(core);
    const foreign =
      (personal || fact.inTable) &&
      this.parties.isForeign(fact) &&
      party < (fact.inTable || isDisowned(fact) ? 0.75 : 0.5);
    return (
      foreign ||
      (isBareName(entry.key[0]?.terms) && this.parties.isAboutPerson(fact) && isWork(core)) ||
      (this.parties.isOwn(fact) && this.parties.belongsElsewhere(field, fact)) ||
      (personal &&
        !(this.parties.isOwn(fact) && party >= 0.5) &&
        (this.parties.asksAboutAnother(field, fact) ||
          this.parties.namesAnother(field, fact) ||
          this.parties.belongsElsewhere(field, fact)))
    );
  }

  private match(asked: Asked, entry: Indexed): Match[] {
    const { field, core, context } = asked;
    const { fact } = entry;
    const { direct, indirect } = scoresOf(asked, entry);
    if (Math.max(direct, indirect) < LEAST_KEPT) return [];
    const stated = rescaled(fact.value, `${fact.key} ${fact.inTable ? fact.context[0] : ""}`, field.label);
    const value = field.kind === "value" ? valueFor(core, stated) : fact.value;
    if (value === undefined || (field.kind === "value" && !fitsBlank(field, value))) return [];
    if (indirect > direct) return [{ fact, value, score: indirect, barred: false }];
    const party = partyMatch(field, fact);
    const barred = this.isBarred(asked, entry, party);
    const affinity =
      0.12 * party +
      0.05 * coverage(termSet(fact.key), context) +
      0.1 * sameWording(field, fact) +
      0.03 * +this.parties.isOwn(fact);
    // Context breaks ties between labels that agree. It does not make up for labels that do not.
    return [{ fact, value, barred, score: direct + affinity * direct ** 2 }];
  }

  /** The facts that could answer a field, best first. */
  matches(field: Field): Match[] {
    const matches = this.found.get(field) ?? this.search(field);
    this.found.set(field, matches);
    return matches;
  }

  private search(field: Field): Match[] {
    const asked = askedBy(field);
    const terms = [...asked.label, ...asked.parent].flatMap((wording) => [...wording.terms]);
    const candidates = new Set(terms.flatMap((term) => this.byTerm.get(term) ?? []));
    return [...candidates].flatMap((entry) => this.match(asked, entry)).sort((a, b) => b.score - a.score);
  }
}
