import { numbersIn } from "../../../support/numbers.js";
import { squeeze } from "../../../support/text.js";
import type { Field } from "../../analyzer/analysis.js";
import { columnSum, valueAmount } from "./amounts.js";
import { type Subject, textsOf } from "./subject.js";
import { letters, spelled } from "./text.js";
import { words } from "./words.js";

/** One place where a document gives a fact. */
export interface Statement {
  field: Field;
  text: string;
  /** Equal values have equal keys, however they are spelled. */
  key: string;
}

const bare = (label: string): string => squeeze(label.replace(/\(.*?\)/g, "")).toLowerCase();
const ofAmount = (field: Field, amount: number): Statement => ({ field, text: spelled(amount), key: String(amount) });

/** Amounts that prose gives right after the fact's name, unless a word before it narrows the fact, as `1단계` does. */
function inProse(subject: Subject, field: Field, fact: string): Statement[] {
  const name = new RegExp(`(?<![\\p{L}])${[...fact].join("\\s?")}(?:[은는이가:]| is)?\\s*(?:총\\s*)?\\p{Sc}?$`, "iu");
  return textsOf(subject, field.id).flatMap((text) =>
    numbersIn(text).flatMap(({ value, start, end }) => {
      const match = name.exec(text.slice(0, start));
      const isMoney = match && (/^ ?원/.test(text.slice(end)) || /\p{Sc}$/u.test(match[0]));
      return isMoney && !words.qualifier.test(text.slice(0, match.index)) ? [ofAmount(field, value)] : [];
    }),
  );
}

function statementsOf(subject: Subject, fact: string): Statement[] {
  const { fields } = subject.analysis;
  const asked = fields.filter((field) => field.kind === "value").filter(({ label }) => bare(label) === fact);
  // A label that a form repeats under one heading asks about several things, such as past projects or years.
  const isRepeated = new Set(asked.map(({ form, context }) => `${form} ${context.at(-1)}`)).size < asked.length;
  if (isRepeated) return [];
  const values = asked.flatMap((field): Statement[] => {
    const [amount, [text]] = [valueAmount(subject, field), textsOf(subject, field.id)];
    return text === undefined
      ? []
      : [amount === undefined ? { field, text, key: letters(text) } : ofAmount(field, amount)];
  });
  if (!values.some(({ key }) => /^\d+$/.test(key))) return values;
  const columns = fields
    .filter((field) => field.kind === "list")
    .flatMap((field) =>
      field.columns
        .filter(({ role, label }) => role === "amount" && bare(label) === fact)
        .map((column) => ({ field, column })),
    );
  const sums =
    columns.length === 1
      ? columns.flatMap(({ field, column }) =>
          [columnSum(subject, field, column) ?? []].flat().map((sum) => ofAmount(field, sum)),
        )
      : [];
  return [
    ...values,
    ...sums,
    ...fields.filter(({ kind }) => kind === "section").flatMap((field) => inProse(subject, field, fact)),
  ];
}

/** The facts that an application has only one of, such as its title or total budget, and that stand more than once. */
export function repeatedFacts(subject: Subject): Statement[][] {
  const fields = subject.template ? subject.analysis.fields : [];
  const facts = new Set(
    fields
      .filter(({ kind }) => kind === "value")
      .map(({ label }) => bare(label))
      .filter((label) => words.singleFact.test(label)),
  );
  return [...facts].map((fact) => statementsOf(subject, fact)).filter((statements) => statements.length > 1);
}
