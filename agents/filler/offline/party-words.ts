import { readPatterns } from "../../../support/knowledge.js";
import type { Field } from "../../analyzer/analysis.js";
import { BLANKS } from "../../analyzer/vocabulary.js";
import type { Fact } from "./material.js";
import { coverage, type Terms, termSet } from "./similarity.js";

type PartyPattern = "self" | "notSelf" | "other" | "officer" | "formTitle" | "aboutSelf" | "history" | "disowned";

export const PARTIES: Record<PartyPattern, RegExp> = readPatterns("parties");
/** Every person and firm has these, so the label alone cannot say whose is meant. */
const PERSONAL = [
  "name",
  "phone",
  "fax",
  "email",
  "address",
  "postcode",
  "position",
  "job",
  "department",
  "company",
  "ceo",
  "birth",
]
  .concat([
    "founding",
    "taxid",
    "corpid",
    "personid",
    "mobile",
    "office",
    "date",
    "number",
    "given",
    "family",
    "title",
    "person",
    "anyone",
    "thing",
    "city",
  ])
  .map((name) => `#${name}`);
const CONTACT = ["#phone", "#email", "#fax"];

export function isContact(terms: Terms): boolean {
  return CONTACT.some((term) => terms.has(term));
}

export function isOnlyPersonal(terms: Terms): boolean {
  return [...terms].every((term) => PERSONAL.includes(term));
}

export function isPersonal(terms: Terms): boolean {
  return isOnlyPersonal(terms) || isContact(terms) || terms.has("#address") || terms.has("#postcode");
}

/** A heading such as `행정 담당` or `Grant contact` introduces the applicant's contact person. */
export function isOfficer(heading: string): boolean {
  return PARTIES.officer.test(heading) && !PARTIES.other.test(heading) && !PARTIES.notSelf.test(heading);
}

/** A heading such as `우리 극단은` opens an introduction of the applicant. */
export function introducesApplicant(heading: string): boolean {
  return PARTIES.aboutSelf.test(heading);
}

export function isFormTitle(heading: string): boolean {
  return PARTIES.formTitle.test(heading) || BLANKS.formMarker.test(heading);
}

export function isAboutAnother(heading: string): boolean {
  return PARTIES.other.test(heading) || PARTIES.notSelf.test(heading);
}

/** The notes themselves say that the party is not the applicant's. */
export function isDisowned({ context: [heading = ""] }: Fact): boolean {
  return PARTIES.disowned.test(heading);
}

/** The field stands under a heading about a partner or another party. */
export function standsUnderAnother({ context: [heading = ""] }: Field): boolean {
  return PARTIES.other.test(heading) && !PARTIES.formTitle.test(heading);
}

/** The label is a party's and asks for its name. */
export function namesParty(label: string): boolean {
  return label.length <= 12 && (PARTIES.other.test(label) || PARTIES.self.test(label));
}

function distinctive(text: string): Terms {
  return new Set(
    [...termSet(text), ...(isOfficer(text) ? ["#officer"] : [])].filter(
      (term) => !PERSONAL.includes(term) || term === "#ceo",
    ),
  );
}

/** How well the heading over a fact names the party that a field asks about, from 0 to 1. */
export function partyMatch(field: Field, fact: Fact): number {
  const heading = fact.context[0] ?? "";
  const [bare, aside = ""] = [heading.replace(/\(.*?\)/g, ""), /\((.*?)\)/.exec(heading)?.[1]];
  // An aside that says who the party is not does not name it.
  const readings = (PARTIES.disowned.test(aside) ? [bare] : [heading, bare, aside]).map(distinctive);
  const names = [field.label, ...field.context.slice(0, 2)];
  const asked = distinctive([...names, ...field.aliases].join(" / "));
  // `Prepared by` and `Prepared for` differ only in words that carry no topic.
  const [own, other] = [field.context[0] ?? "", heading].map((text) =>
    /\b(?:by|for|to|from)$/i.exec(text)?.[0].toLowerCase(),
  );
  if (own && other && own !== other) return 0;
  const numbered = (terms: Terms): string | undefined => [...terms].find((term) => /^\d$/.test(term));
  const [mine, theirs] = [numbered(asked), numbered(distinctive(heading))];
  if (mine && theirs && mine !== theirs) return 0;
  return Math.max(
    ...readings.map((terms) => coverage(terms, asked)),
    ...field.context.slice(0, 1).map((name) => 0.9 * coverage(distinctive(name), readings[0] ?? new Set())),
  );
}
