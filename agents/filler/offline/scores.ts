import { squeeze } from "../../../support/text.js";
import type { Field } from "../../analyzer/analysis.js";
import { CONTACTS, KINDS, USUAL } from "../../analyzer/lexicon.js";
import { BLANKS } from "../../analyzer/vocabulary.js";
import type { Fact } from "./material.js";
import { isFormTitle, isOfficer, isPersonal, namesParty } from "./party-words.js";
import { kindsShown } from "./shapes.js";
import {
  bestLikeness,
  coverage,
  isBareName,
  kindsOf,
  type Terms,
  termSet,
  type Wording,
  wordingsOf,
} from "./similarity.js";

export interface Indexed {
  fact: Fact;
  key: Wording[];
  context: Terms;
  /** The row or heading that it stands under, read as a label. */
  heading: Wording[];
}

export interface Asked {
  field: Field;
  label: Wording[];
  /** The label without its asides. */
  core: Terms;
  context: Terms;
  parent: Wording[];
  /** A column's two headers read as one, and the upper one alone. */
  headers: Wording[];
}

const BY_ALIAS = 0.97;
const BY_PARENT = 0.85;
const BY_HEAD_WORD = 0.7;
const BY_HEADING = 0.7;
const BY_UPPER_HEADER = 0.5;
/** Enough to take a fact that no other field wants, and too little to repeat one. */
const BY_KIND = 0.69;
const WEAK = 0.6;
const AS_OFFICER = 0.95;

export function indexed(fact: Fact): Indexed {
  const shown = kindsShown(fact.value);
  const key = wordingsOf(fact.key).map(({ terms, ...wording }) => ({
    ...wording,
    terms: shown.length > 0 ? new Set([...[...terms].filter((term) => term !== "#address"), ...shown]) : terms,
  }));
  const [over = ""] = fact.context;
  const role = isOfficer(over) ? [{ terms: new Set(["#officer"]), weight: AS_OFFICER }] : [];
  return { fact, key, context: termSet(...fact.context.slice(0, 2)), heading: [...wordingsOf(over), ...role] };
}

export function askedBy(field: Field): Asked {
  const aliases = field.aliases.flatMap(wordingsOf).map((one) => ({ ...one, weight: one.weight * BY_ALIAS }));
  const own = wordingsOf(field.label);
  const parent = wordingsOf(field.context[0] ?? "");
  const usual = USUAL.has(field.label.toLowerCase())
    ? parent.map((one) => ({ ...one, weight: one.weight * BY_PARENT }))
    : [];
  const total = BLANKS.total.test(squeeze(field.label)) ? [{ terms: new Set(["#total"]), weight: BY_PARENT }] : [];
  const label = [...own, ...aliases, ...usual, ...total];
  const core = (own[1] ?? own[0])?.terms ?? new Set<string>();
  return {
    field,
    label,
    parent,
    headers: [
      { terms: termSet(...field.context.slice(0, 2)), weight: 1 },
      { terms: termSet(field.context[1] ?? ""), weight: BY_UPPER_HEADER },
    ],
    core,
    context: termSet(
      ...field.context.slice(0, 3).filter((text) => !isFormTitle(text)),
      field.kind === "value" ? (field.guide.split("\n")[0] ?? "") : "",
    ),
  };
}

function letters(label: string): string {
  return squeeze(label.replace(/\(.*\)/, "")).toLowerCase();
}

/** The form and the source use the very same word, and not just a synonym. */
export function sameWording(field: Field, fact: Fact): number {
  const [label, key] = [letters(field.label), letters(fact.key)];
  return label === key
    ? 1
    : 0.4 * +(label.length > 1 && key.length > 1 && (label.includes(key) || key.includes(label)));
}

/** The labels themselves agree, or the key is the label with a word before it: `담당자 직위` for `직위`. */
function byLabel({ field, label, core, context }: Asked, { fact, key, context: factContext }: Indexed): number {
  const score = bestLikeness(label, key, context, factContext);
  const head = / (\S+)$/.exec(fact.key)?.[1];
  const isHead =
    [field.label, ...field.aliases].some((name) => head && [head, `${head}명`].includes(name.toLowerCase())) &&
    !termSet(head ?? "").has("#name");
  const [only, ...more] = core;
  const isBareKind = more.length === 0 && KINDS.has(only ?? "");
  // Any phone or address will do for a bare `Phone`, but not any date for `Date`.
  // A date or a period answers only a label that asks for one.
  const unasked =
    ["#period", "#date"].some((kind) => key[0]?.terms.has(kind)) &&
    !label.some(({ terms }) => terms.has("#date") || terms.has("#period"));
  if (unasked && score < 0.85 && field.kind === "value") return 0;
  if (isBareKind && !CONTACTS.includes(only ?? ""))
    return score >= 0.75 ? score : only === "#amount" ? Math.min(score, WEAK) : 0;
  const [shorter = "", longer = ""] = [field.label, fact.key].map(letters).sort((a, b) => a.length - b.length);
  if (
    shorter.length >= 4 &&
    /[가-힣]/.test(shorter) &&
    longer.endsWith(shorter) &&
    (longer === letters(fact.key) || field.kind === "section")
  )
    return Math.max(score, 0.82);
  const [keyKind = "", ...qualifiers] = key[0]?.terms ?? [];
  if (qualifiers.length === 0 && ["#phone", "#email"].includes(keyKind) && core.has(keyKind) && core.size === 2)
    return Math.max(score, BY_KIND);
  return (isHead || (isBareKind && key[0]?.terms.size === 2)) && score > 0 ? Math.max(score, BY_HEAD_WORD) : score;
}

/** `영문` under `기업명` asks for the English name of the firm: not for any English name, and no other field wants it. */
function sameSpelling({ field, parent }: Asked, { fact, key }: Indexed): boolean {
  const foreign = BLANKS.foreignSpelling.exec(fact.key)?.[0];
  if (foreign && ![field.label, ...field.aliases, field.context[0], field.guide].join().includes(foreign)) return false;
  return (
    !BLANKS.spelling.test(field.label) || parent.length === 0 || bestLikeness(parent, key, termSet(field.label)) > 0.5
  );
}

/** What a fact stands under can name it too. `asHeading` is how well that fits the label. */
function byPosition({ field, core, parent, headers }: Asked, { fact, key }: Indexed, asHeading: number): number {
  if (fact.inTable && asHeading === 0) return 0;
  // In a matrix the row names the fact and the column names its key.
  if (fact.inTable)
    return (
      asHeading *
      Math.max(
        bestLikeness([...parent, ...headers], key),
        0.9 * coverage(key[0]?.terms ?? core, parent[0]?.terms ?? core),
      ) **
        0.4
    );
  // `이름` under `대표자` answers `대표자`, and `대표: …` answers `성명` under that label.
  const terms = key[0]?.terms;
  if (isBareName(terms) || (terms?.size === 1 && terms.has("#company"))) return asHeading * 0.87;
  if (isBareName(core)) return bestLikeness(parent, key) > 0.9 && !terms?.has("#position") ? 1.2 : 0;
  const plain = field.kind === "value" && kindsOf(core).length === 0 && !key.some(({ terms }) => isPersonal(terms));
  return plain && asHeading > 0.9 && !namesParty(field.label) ? BY_HEADING : 0;
}

/** How well a fact's own key fits a field, and how well the row or heading that it stands under does. */
export function scoresOf(asked: Asked, entry: Indexed): { direct: number; indirect: number } {
  const { field, label, core } = asked;
  const { inTable, onlyFor } = entry.fact;
  const isUnwanted =
    onlyFor !== undefined &&
    (/^\d/.test(onlyFor) ? !field.label.endsWith(onlyFor) : !label.some(({ terms }) => terms.has(onlyFor)));
  const isNameForProse = field.kind === "section" && entry.key[0]?.terms.has("#name") && !core.has("#name");
  if (isUnwanted || isNameForProse || !sameSpelling(asked, entry)) return { direct: 0, indirect: 0 };
  const asHeading = bestLikeness(label, entry.heading);
  // Where the label names the fact's row, only the field's column can say which of that row's cells is meant.
  const namesRow = inTable && field.context.length > 0 && asHeading > 0.9;
  return { direct: namesRow ? 0 : byLabel(asked, entry), indirect: byPosition(asked, entry, asHeading) };
}
