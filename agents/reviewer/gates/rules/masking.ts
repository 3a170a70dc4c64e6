import { mapText, USER } from "../../../evidence/answers.js";
import { createPersonalFinder } from "../../../renderer/masking/mask.js";
import type { Draft } from "../../fixes/plan.js";
import { type Form, formStating } from "../../reading/alignment.js";
import { asSource } from "../../reading/as-source.js";
import { fieldOf, type Subject } from "../../reading/subject.js";
import { examples, quoted } from "../../reading/text.js";
import { fail, pass, type Verdict } from "../gate.js";

/** A consent form bound into the same file asks for the very names that the plan hides, so the rule ends with its form. */
function coveredBy(form: Form | undefined): (field: string) => boolean {
  const rule = form?.analysis.rules.find(({ kind }) => kind === "mask");
  if (!form || !rule || form.analysis.forms.length < 2) return () => true;
  const stating = formStating(form, rule.quote);
  return (id) => {
    const field = fieldOf(form, id);
    return field?.kind !== "value" || field.form === stating;
  };
}

/** The draft with personal information hidden. The user's own answers stay as they are. */
export function masked({ answers, figures }: Draft, form: Form, mask: (text: string) => string): Draft {
  const isCovered = coveredBy(form);
  return {
    answers: answers.map((answer) =>
      answer.author === USER || !isCovered(answer.field) ? answer : mapText(answer, mask),
    ),
    figures: figures.map((figure) => ({
      ...figure,
      after: mask(figure.after),
      caption: mask(figure.caption),
      alt: mask(figure.alt),
    })),
  };
}

export function maskVerdict(subject: Subject): Verdict {
  // In a person's document, names are recognised by its own labels and titles too.
  const find = createPersonalFinder(subject.analysis, [
    ...(subject.sources ?? []),
    ...(subject.plan ? [] : [asSource(subject.document.body)]),
  ]);
  const isCovered = coveredBy(subject.template);
  const shown = subject.written
    .filter(({ field }) => isCovered(field))
    .flatMap(({ field, text }) => {
      const label = fieldOf(subject, field)?.label;
      return find(text).map(({ start, end }) => quoted(text.slice(start, end)) + (label ? ` (${quoted(label)})` : ""));
    });
  if (shown.length === 0)
    return pass("No personal information was found unmasked.", "가리지 않은 개인정보를 찾지 못했습니다.");
  return fail(
    `The form orders these masked: ${examples(shown)}. Replace them with ○○○.`,
    `양식이 가리도록 한 개인정보: ${examples(shown)}. ○○○로 바꿔 주세요.`,
  );
}
