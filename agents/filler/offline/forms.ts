import { squeeze } from "../../../support/text.js";
import type { Analysis, Field } from "../../analyzer/analysis.js";
import { DATE_LABEL } from "../../analyzer/labels.js";
import type { Answer } from "../../evidence/answers.js";

const LEAST_OWN_FACTS = 3;

/** The date and the name before a signature. A form with several declarations asks for them under each. */
export function signingLines({ fields }: Analysis): Set<Field> {
  const isDate = ({ label }: Field): boolean => Object.values(DATE_LABEL).includes(label);
  return new Set(
    fields.flatMap((name, index) => {
      const [date, seal] = [fields[index - 1], fields[index + 1]];
      if (name.kind !== "value" || isDate(name) || seal?.reserved !== "signature") return [];
      if (date && isDate(date)) return [date, name];
      // A second signer's line follows the first one's seal.
      return date?.reserved === "signature" ? [] : [name];
    }),
  );
}

/**
 * In a file with several forms, a name and an address fit all of them. Keeps the form that the sources answer best,
 * and any other for which they hold facts of its own.
 */
export function answersForIntendedForms(analysis: Analysis, answers: Answer[], sourceText: string): Answer[] {
  const formOf = new Map(analysis.fields.map(({ id, form }) => [id, form]));
  const text = squeeze(sourceText);
  const forms = analysis.forms.map((title, form) => {
    const quotes = new Set(
      answers
        .filter(({ field }) => formOf.get(field) === form)
        .flatMap(({ evidence }) => evidence.map(({ quote }) => quote)),
    );
    return { form, quotes, named: title.length > 4 && text.includes(squeeze(title)) };
  });
  const used = new Set<string>();
  const kept = new Set<number>();
  for (const { form, quotes, named } of forms.sort((a, b) => +b.named - +a.named || b.quotes.size - a.quotes.size)) {
    if (kept.size > 0 && !named && [...quotes].filter((quote) => !used.has(quote)).length < LEAST_OWN_FACTS) continue;
    kept.add(form);
    for (const quote of quotes) used.add(quote);
  }
  return answers.filter(({ field }) => kept.has(formOf.get(field) ?? 0));
}
