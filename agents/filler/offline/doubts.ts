import type { Field } from "../../analyzer/analysis.js";
import { REPLIES } from "./choices.js";
import type { Match } from "./facts.js";
import { isFormTitle, isPersonal, partyMatch } from "./party-words.js";
import { sameWording } from "./scores.js";
import { isBareName, labelLikeness, termSet, wordingsOf } from "./similarity.js";

/** Sources that answer less than this share of a form's labels were not written for it. */
const LEAST_SHARE_ANSWERED = 0.2;
const ENOUGH_FACTS = 8;
const LEAST_LABELS_TO_TELL = 8;
const LONGEST_PARTY_NAME = 16;
const SAME = 0.95;
const VAGUE = ["#number", "#date", "#amount", "#period"];

interface Pairing {
  /** The fields of one form, in reading order. */
  fields: Field[];
  matches: Map<Field, Match>;
  fitsForm: boolean;
}

type Doubt = (field: Field, match: Match, all: Pairing) => boolean;

function fitsForm(fields: Field[], matches: Map<Field, Match>): boolean {
  const labels = new Set(fields.map(({ label }) => label));
  const facts = new Set([...matches.values()].map(({ fact }) => fact));
  return labels.size < LEAST_LABELS_TO_TELL || facts.size >= Math.min(labels.size * LEAST_SHARE_ANSWERED, ENOUGH_FACTS);
}

/** Two words for one of the details that everyone has, such as `mail` and `e-mail`. Any number or date would pass for any other. */
function areSynonyms(label: string, key: string): boolean {
  const terms = termSet(label);
  return isPersonal(terms) && [...terms].some((term) => !VAGUE.includes(term)) && labelLikeness(label, key) > SAME;
}

/** In sources that were written for something else, labels that agree only in part do so by chance. */
const agreesByChance: Doubt = (field, { fact }, { fitsForm }) =>
  !fitsForm &&
  sameWording(field, fact) < 1 &&
  ![field.label, ...field.aliases].some((name) => areSynonyms(name, fact.key));

/** Nothing says which row of the table is meant. */
const isAnyRow: Doubt = (_, { fact }) => fact.inTable && !fact.context[0];

/** A yes or a no is no name. */
const isReplyForName: Doubt = ({ label }, { value }) =>
  isBareName(wordingsOf(label)[0]?.terms) && (REPLIES.yes.test(value) || REPLIES.no.test(value));

/** Two fields ask the same of two parties, such as a student and a guardian, side by side under one heading. */
function areCounterparts(a: Field, b: Field): boolean {
  const [[one = "", ...above], [other = "", ...alsoAbove]] = [a.context, b.context];
  const isParty = (name: string): boolean => name !== "" && name.length <= LONGEST_PARTY_NAME && !isFormTitle(name);
  return a.label === b.label && one !== other && isParty(one) && isParty(other) && above.at(-1) === alsoAbove.at(-1);
}

/** One person's or firm's details go to one party: the one that the sources name, or else the first. */
const isAnotherPartys: Doubt = (field, { fact }, { fields, matches }) => {
  if (!isPersonal(termSet(field.label))) return false;
  const ofThisParty = [...matches].filter(
    ([one, match]) => one.context[0] === field.context[0] && match.fact.group === fact.group,
  );
  return ofThisParty.some(([one, match]) =>
    [...matches].some(([other, { fact: theirs }]) => {
      if (theirs !== match.fact || !areCounterparts(one, other)) return false;
      const lead = partyMatch(other, theirs) - partyMatch(one, theirs);
      return lead > 0 || (lead === 0 && fields.indexOf(other) < fields.indexOf(one));
    }),
  );
};

const DOUBTS: Doubt[] = [agreesByChance, isAnyRow, isReplyForName, isAnotherPartys];

/** The matches of one form that nothing speaks against. A blank costs the user a minute, and a wrong value may go unseen. */
export function withoutDoubtful(fields: Field[], matches: Map<Field, Match>): Map<Field, Match> {
  const all = { fields, matches, fitsForm: fitsForm(fields, matches) };
  return new Map([...matches].filter(([field, match]) => !DOUBTS.some((doubt) => doubt(field, match, all))));
}
