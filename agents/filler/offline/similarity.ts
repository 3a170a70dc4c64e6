import { byText } from "../../../support/memo.js";
import { KINDS, LIGHT, MARKERS, READINGS, termsOf } from "../../analyzer/lexicon.js";

/** The terms of one wording of a label. */
export type Terms = Set<string>;

/** A term that only the other side's context explains counts a little less than one that its label has. */
const BY_CONTEXT = 0.8;
const ASIDE = 0.92;
const AKIN: Record<string, string> = { "#date": "#period", "#period": "#date" };

export function termSet(...texts: string[]): Terms {
  const terms: Terms = new Set();
  for (const text of texts) for (const term of termsOf(text)) terms.add(term);
  return terms;
}

function weightOf(term: string, terms: Terms): number {
  if (MARKERS.has(term)) return 0;
  if (LIGHT.has(term)) return [...terms].some((other) => other !== term && !MARKERS.has(other)) ? 0.35 : 1;
  return /^[가-힣]/.test(term) ? 0.8 : 1;
}

/** The share of `terms` that the other side has. */
export function coverage(terms: Terms, other: Terms, context?: Terms): number {
  let [found, total] = [0, 0];
  for (const term of terms) {
    const weight = weightOf(term, terms);
    total += weight;
    found += other.has(term) ? weight : context?.has(term) ? weight * BY_CONTEXT : 0;
  }
  return total && found / total;
}

export function kindsOf(terms: Terms): string[] {
  return [...terms].filter((term) => KINDS.has(term));
}

function confusesPersonWithThing(a: Terms, b: Terms): boolean {
  const isThing =
    ["#company", "#product", "#project"].some((term) => b.has(term)) &&
    !b.has("#ceo") &&
    !b.has("#person") &&
    !b.has("#officer");
  return (
    (a.has("#anyone") && b.has("#thing") && !b.has("#company")) || (a.has("#person") && (b.has("#thing") || isThing))
  );
}

function confusesFirmWithWork(a: Terms, b: Terms): boolean {
  return a.has("#name") && b.has("#name") && a.has("#company") && !isWork(a) && isWork(b) && !b.has("#company");
}

function shareATerm(a: Terms, b: Terms): boolean {
  for (const term of a) if (b.has(term) && !MARKERS.has(term)) return true;
  return false;
}

/** From 0 to 1. Labels for different kinds of value are never alike. */
export function likeness(a: Terms, b: Terms, aContext?: Terms, bContext?: Terms): number {
  if (!shareATerm(a, b)) return 0;
  const [aKinds, bKinds] = [kindsOf(a), kindsOf(b)];
  if (
    aKinds.length > 0 &&
    bKinds.length > 0 &&
    !aKinds.some((kind) => bKinds.includes(kind) || bKinds.includes(AKIN[kind] ?? ""))
  )
    return 0;
  if ([confusesPersonWithThing, confusesFirmWithWork].some((confuses) => confuses(a, b) || confuses(b, a))) return 0;
  const [forth, back] = [coverage(a, b, bContext), coverage(b, a, aContext)];
  // Where each side says something of its own and the other knows none of it, only the kind of value agrees.
  const unexplained = (terms: Terms, other: Terms, context?: Terms): boolean => {
    // What a number identifies is all that tells two of them apart.
    const own = [...terms].filter(
      (term) =>
        !KINDS.has(term) && !MARKERS.has(term) && (!LIGHT.has(term) || (term === "#project" && terms.has("#number"))),
    );
    return own.length > 0 && !own.some((term) => other.has(term) || context?.has(term));
  };
  const doubt = unexplained(a, b, bContext) && unexplained(b, a, aContext) ? 0.6 : 1;
  return (doubt * 2 * forth * back) / (forth + back);
}

/** A bare `Name` is a person's. */
function withPerson(terms: Terms): Terms {
  return terms.size === 1 && terms.has("#name") ? terms.add("#anyone") : terms;
}

export function isBareName(terms: Terms | undefined): boolean {
  return terms?.size === 2 && terms.has("#name") && (terms.has("#person") || terms.has("#anyone"));
}

export interface Wording {
  terms: Terms;
  weight: number;
  /** Initials that nobody wrote. Two phrases may share them by chance. */
  isMadeUp?: boolean;
}

/** The title of a project is its name. */
function titleAsName(terms: Terms): Wording[] {
  if (!terms.has("#title") || !(terms.has("#project") || terms.has("#product"))) return [];
  return [
    { terms: new Set([...terms].flatMap((term) => (term === "#title" ? ["#name", "#thing"] : term))), weight: ASIDE },
  ];
}

/** The ways to read a label: whole, without its asides, in each language, and each alternative that it lists. */
export const wordingsOf = byText(readWordings);

function readWordings(label: string): Wording[] {
  const bare = label
    .replace(/\([^()]*\)/g, "")
    .replace(/\(.*/, "")
    .replace(/\s\S+\s?:.*/, "");
  const asides = [...label.matchAll(/\(([^()]{2,24})\)/g)].map((match) => match[1] ?? "");
  const languages =
    /[가-힣]/.test(bare) && /[a-z]{4}/i.test(bare)
      ? [bare.replace(/[^가-힣\s]/g, ""), bare.replace(/[가-힣]/g, "")]
      : [];
  const alternatives = bare.split(/\s*\/\s*|\s+(?:또는|or)\s+/);
  const seconds = [
    ...asides.filter((aside) => kindsOf(termSet(aside)).length > 0 || /^[a-z]/i.test(aside)),
    ...alternatives,
    READINGS.get(bare.trim().toLowerCase()) ?? "",
  ];
  // Forms shorten what sources spell out: `CSP` for `cloud service provider`.
  const phrases = [bare, ...[...label.matchAll(/\(([^(),]+)/g)].map((match) => match[1] ?? "")].map((text) =>
    text.trim(),
  );
  const initials = phrases
    .filter((text) => /^[a-z]{4,}(?: [a-z]{4,}){1,3}$/i.test(text))
    .map((text) => ({ terms: termSet(text.replace(/\B\w| /g, "")), weight: ASIDE, isMadeUp: true }));
  const read =
    (weight: number) =>
    (text: string): Wording => ({ terms: withPerson(termSet(text)), weight });
  const wordings = [read(1)(label), ...[bare, ...languages].map(read(0.98)), ...seconds.map(read(ASIDE))];
  return [...wordings, ...initials, ...titleAsName(termSet(bare))].filter(({ terms }) => terms.size > 0);
}

export function bestLikeness(a: Wording[], b: Wording[], aContext?: Terms, bContext?: Terms): number {
  let best = 0;
  for (const one of a) {
    for (const other of b) {
      if (one.isMadeUp && other.isMadeUp) continue;
      best = Math.max(best, one.weight * other.weight * likeness(one.terms, other.terms, aContext, bContext));
    }
  }
  return best;
}

export function isWork(terms: Terms): boolean {
  return terms.has("#project") || terms.has("#product");
}

/** How alike two labels are, from 0 to 1, counting synonyms. */
export function labelLikeness(a: string, b: string): number {
  return bestLikeness(wordingsOf(a), wordingsOf(b));
}
