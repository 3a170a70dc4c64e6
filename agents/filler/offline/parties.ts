import { matchesOf } from "../../../support/knowledge.js";
import type { Field } from "../../analyzer/analysis.js";
import { termsOf } from "../../analyzer/lexicon.js";
import type { Fact } from "./material.js";
import { isContact, isOfficer, isPersonal, PARTIES, partyMatch } from "./party-words.js";
import { coverage, isBareName, termSet, wordingsOf } from "./similarity.js";

/** Tells the applicant's facts from those of partners, advisers and other people who turn up in the same notes. */
export class Parties {
  private readonly foreign = new Set<object>();
  private readonly own = new Set<object>();
  /** The groups with a phone or an e-mail. A bare `Name` among them is a person's. */
  private readonly people = new Set<object>();
  /** The contact person, whose phone and e-mail are the applicant's where it has no others. */
  private readonly reachesUs = new Set<object>();
  /** One fact from each group that describes another party. */
  private readonly leads: Fact[];
  private readonly namedGroups = new Map<Field, object[]>();

  constructor(facts: Fact[]) {
    const groups = new Map<object, Fact[]>();
    for (const fact of facts) if (!fact.inTable) groups.set(fact.group, [...(groups.get(fact.group) ?? []), fact]);
    const contacts: object[] = [];
    for (const [group, members] of groups) {
      const heading = members[0]?.context[0] ?? "";
      const keys = members.map(({ key }) => termSet(key));
      if ((PARTIES.self.test(heading) || termsOf(heading).join() === "#company") && !PARTIES.notSelf.test(heading))
        this.own.add(group);
      else if (PARTIES.other.test(heading) || (PARTIES.notSelf.test(heading) && keys.some(isPersonal)))
        this.foreign.add(group);
      if (keys.some((key) => isPersonal(key) && (key.has("#name") || isContact(key)))) contacts.push(group);
    }
    const isReachable = (group: object): boolean =>
      (groups.get(group) ?? []).some(({ key }) => isContact(termSet(key)));
    // A name and a number jotted under a heading of their own, after notes on other things, belong to someone to call.
    const isFootnote = (group: object): boolean => {
      const members = groups.get(group) ?? [];
      const earlier =
        facts.findIndex(({ evidence }) => evidence.source === members[0]?.evidence.source) <
        facts.indexOf(members[0] as Fact);
      return earlier && !isOfficer(members[0]?.context[0] ?? "") && members.length <= 3 && isReachable(group);
    };
    // The applicant is the contact marked as such, or else the first one. Any further contact is someone else.
    const main =
      contacts.find((group) => this.own.has(group)) ??
      contacts.find((group) => !this.foreign.has(group) && !isFootnote(group));
    for (const group of contacts) {
      const members = groups.get(group) ?? [];
      const named = members.some(({ key }) => isBareName(wordingsOf(key)[0]?.terms) || termSet(key).has("#thing"));
      const onlyContact = members.every(({ key }) => isPersonal(termSet(key)));
      const reachable = isReachable(group);
      const isCard = named ? onlyContact || members.length <= 3 : reachable && isFootnote(group);
      const speaksForUs = isOfficer(members[0]?.context[0] ?? "") && main !== undefined && !isReachable(main);
      if (group !== main && !this.own.has(group) && isCard) this.foreign.add(group);
      if (speaksForUs) this.reachesUs.add(group);
      if (reachable) this.people.add(group);
    }
    this.leads = [...this.foreign].flatMap((group) => groups.get(group)?.slice(0, 1) ?? []);
  }

  isOwn(fact: Fact): boolean {
    return this.own.has(fact.group);
  }

  isAboutPerson(fact: Fact): boolean {
    return this.people.has(fact.group);
  }

  isForeign(fact: Fact): boolean {
    const isOurs = this.reachesUs.has(fact.group) && isContact(termSet(fact.key));
    return (this.foreign.has(fact.group) && !isOurs) || fact.inTable;
  }

  /** The sources have a heading for the very party that the field asks about, and the fact stands elsewhere. */
  belongsElsewhere(field: Field, fact: Fact): boolean {
    const named =
      this.namedGroups.get(field) ??
      this.leads.filter((lead) => partyMatch(field, lead) >= 0.75).map(({ group }) => group);
    this.namedGroups.set(field, named);
    return (
      named.length > 0 && !named.includes(fact.group) && partyMatch(field, fact) < 0.35 && termSet(fact.key).size <= 3
    );
  }

  /** The fact's own key names another party, and the field does not. */
  namesAnother(field: Field, fact: Fact): boolean {
    return (
      PARTIES.other.test(fact.key) &&
      ![field.label, ...field.aliases, ...field.context.slice(0, 1)].some((text) => PARTIES.other.test(text))
    );
  }

  /** The field asks about someone other than the applicant, whom the fact does not mention. */
  asksAboutAnother(field: Field, fact: Fact): boolean {
    // The firm named in a person's career is an earlier employer.
    if (PARTIES.history.test(field.context[0] ?? "") && termSet(field.label).has("#company"))
      return !PARTIES.history.test(fact.context[0] ?? "");
    const over = field.context.slice(0, 1).filter((text) => !PARTIES.formTitle.test(text));
    const named = [field.label.replace(/(?<=.)\(.*\)/, ""), ...over].flatMap((text) =>
      matchesOf(PARTIES.other, text).map((match) => match[0]),
    );
    const mentioned = termSet(fact.key, ...fact.context.slice(0, 1));
    return (
      named.length > 0 &&
      !named.some((party) => !/\s(?:by|for)$/i.test(party) && coverage(termSet(party), mentioned) > 0.9) &&
      partyMatch(field, fact) < 0.7
    );
  }
}
