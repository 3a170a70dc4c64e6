import type { FormDocument } from "../../../formats/model.js";
import { openDocument } from "../../../formats/open.js";
import { paragraphsIn } from "../../../formats/walk.js";
import { isSubsequence, squeeze } from "../../../support/text.js";
import { findDummies } from "../../analyzer/dummies.js";
import { contentText } from "../../evidence/answers.js";
import { type Fix, mayChange, type Plan, withAnswer, withWarning } from "../fixes/plan.js";
import type { Form } from "../reading/alignment.js";
import { examples, quoted, tally } from "../reading/text.js";
import { fail, type Gate, pass } from "./gate.js";

const formFaults = new WeakMap<Uint8Array, Map<string, number>>();

/** Real forms have faults of their own, so only the surplus counts. */
function newFaults(document: FormDocument, form: Form | undefined): string[] {
  const faults = [...tally(document.faults())];
  const known = form && faults.length > 0 ? (formFaults.get(form.bytes) ?? tally(form.document.faults())) : undefined;
  if (form && known) formFaults.set(form.bytes, known);
  return faults.filter(([fault, count]) => count > (known?.get(fault) ?? 0)).map(([fault]) => fault);
}

/** A document filled `byHand` may have text typed into a paragraph where the analysis saw no blank. */
function lostWording(document: FormDocument, form: Form, byHand: boolean): string[] {
  const all = ({ body, margins }: FormDocument): ReturnType<typeof paragraphsIn> => paragraphsIn([...body, ...margins]);
  const texts = all(document).map(({ text }) => squeeze(text));
  const [present, joined] = [tally(texts), texts.join("")];
  const fixed = all(form.document).filter(
    ({ id, text, conditional }) => !form.editable.has(id) && !conditional && /[\p{L}\p{N}]/u.test(text),
  );
  const wanted = tally(fixed.map(({ text }) => squeeze(text)));
  const isKept = (key: string): boolean => {
    const count = wanted.get(key) ?? 0;
    if ((present.get(key) ?? 0) >= count || joined.split(key).length > count) return true;
    return (
      byHand && texts.some((text) => text.length < key.length * 3 + 40 && isSubsequence(key.replaceAll("_", ""), text))
    );
  };
  // The dummy gates tell a person to replace a dummy, so its line is no fixed wording for them.
  return fixed
    .map(({ text }) => text)
    .filter((text) => !isKept(squeeze(text)) && !(byHand && findDummies(text).length > 0));
}

/** Leaves out the answers and figures that break the file, found by halving. The user's own are never left out. */
function leaveOutCulprits(form: Form): Fix {
  return (plan, tools) => {
    const isSound = (candidate: Plan): boolean => {
      const document = openDocument(tools.render(candidate));
      return newFaults(document, form).length + lostWording(document, form, false).length === 0;
    };
    const only = (from: Plan, kept: Set<unknown>): Plan => ({
      ...from,
      answers: from.answers.filter((answer) => kept.has(answer) || !mayChange(from, tools, answer.field)),
      figures: from.figures.filter((figure) => kept.has(figure)),
    });
    if (!isSound(only(plan, new Set()))) return plan;
    let next = plan;
    while (!isSound(next)) {
      const items = [...next.answers, ...next.figures];
      let [sound, broken] = [0, items.length];
      while (broken - sound > 1) {
        const middle = (sound + broken) >> 1;
        if (isSound(only(next, new Set(items.slice(0, middle))))) sound = middle;
        else broken = middle;
      }
      const culprit = items[sound];
      if (!culprit) break;
      const text = "image" in culprit ? culprit.caption : contentText(culprit);
      next =
        "image" in culprit
          ? { ...next, figures: next.figures.filter((figure) => figure !== culprit) }
          : withAnswer(next, culprit.field, undefined, [text]);
      next = withWarning(
        next,
        `${quoted(text)} was left out of ${culprit.field}, since writing it would damage the form. Put it in by hand.`,
        `${culprit.field}에 ${quoted(text)}을(를) 쓰면 양식이 손상되어 뺐습니다. 문서에 직접 넣어 주세요.`,
      );
    }
    return next;
  };
}

export const soundness: Gate = {
  id: "QG11",
  measure({ document, template, plan }) {
    const faults = examples(newFaults(document, template));
    const fix = template && leaveOutCulprits(template);
    if (faults && !template) {
      return fail(
        `The file has structural faults: ${faults}. Give --template to leave out those that came with the form.`,
        `파일 구조에 결함이 있습니다: ${faults}. 양식에 원래 있던 결함을 빼고 보려면 --template을 지정해 주세요.`,
      );
    }
    if (faults)
      return fail(`The file has structural faults: ${faults}.`, `파일 구조에 결함이 있습니다: ${faults}.`, fix);
    if (!template) {
      return pass(
        "The file has no structural fault. Give --template to check the form's wording too.",
        "파일 구조에 결함이 없습니다. 양식 문구까지 확인하려면 --template을 지정해 주세요.",
      );
    }
    const lost = examples(lostWording(document, template, !plan).map(quoted));
    if (lost)
      return fail(
        `The form's fixed wording was changed or removed: ${lost}.`,
        `양식의 고정 문구가 바뀌거나 빠졌습니다: ${lost}.`,
        fix,
      );
    return pass("The file is sound, and the form's wording is intact.", "파일 구조와 양식 문구가 온전합니다.");
  },
};
