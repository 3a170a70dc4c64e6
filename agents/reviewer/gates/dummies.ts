import { isBlack } from "../../../formats/colors.js";
import type { Message } from "../../../support/message.js";
import { Addresses } from "../../analyzer/addresses.js";
import type { Removal } from "../../analyzer/analysis.js";
import { type DummyKind, findDummies } from "../../analyzer/dummies.js";
import {
  answerTo,
  type Fix,
  mayChange,
  type Plan,
  type Tools,
  withAnswer,
  withWarning,
  withWish,
} from "../fixes/plan.js";
import { prune } from "../fixes/prune.js";
import { isMask, type Leftover, leftoversOf } from "../reading/leftovers.js";
import { fieldOf, filledForms, type Subject } from "../reading/subject.js";
import { examples, letters, quoted } from "../reading/text.js";
import { words } from "../reading/words.js";
import { fail, pass, type Verdict } from "./gate.js";

function shown({ line, start, end }: Leftover): string {
  return quoted(line.paragraph.text.slice(Math.max(0, start - 10), end + 12));
}

export function holdsDummy(tools: Tools, text: string, kinds?: DummyKind[]): boolean {
  return findDummies(text).some((dummy) => (kinds?.includes(dummy.kind) ?? true) && !isMask(tools, text, dummy));
}

/** Takes the dummy out of a writer's answer, asks the writer for the real value, and else the user. */
function clearAnswer(plan: Plan, tools: Tools, leftover: Leftover): Plan {
  const old = answerTo(plan, leftover.answer ?? "");
  if (!old || !mayChange(plan, tools, old.field)) return plan;
  const { answer, lost } = prune(old, (text) => holdsDummy(tools, text, [leftover.kind]));
  if (lost.length === 0) return plan;
  const cleared = withAnswer(plan, old.field, answer, lost);
  if (leftover.kind === "image") return cleared;
  const label = fieldOf(tools, old.field)?.label ?? old.field;
  const text = {
    en: `What is the real value for ${shown(leftover)} in ${quoted(label)}?`,
    ko: `${quoted(label)}의 ${shown(leftover)}에 들어갈 실제 값은 무엇인가요?`,
  };
  const feedback = `"${leftover.text}" is a placeholder. Give the value from the sources, say that it does not apply if they say so, or leave it out.`;
  return withWish(
    { ...cleared, questions: [...cleared.questions, { field: old.field, text }] },
    leftover.kind,
    old.field,
    { feedback },
  );
}

/** A dummy of the form goes only where it stands alone. Inside a sentence, taking it out would hide the gap. */
function clearForm(plan: Plan, leftover: Leftover): Plan {
  const { origin, paragraph } = leftover.line;
  if (origin?.text !== paragraph.text) return plan;
  const rest = findDummies(origin.text).reduceRight(
    (text, { start, end }) => text.slice(0, start) + text.slice(end),
    origin.text,
  );
  const isRemoved = plan.removals.some((removal) => removal.kind === "span" && removal.paragraph === origin.id);
  if (letters(rest) || isRemoved) return plan;
  const removal: Removal = { kind: "span", paragraph: origin.id, start: 0, end: origin.text.length, text: origin.text };
  const cleared = { ...plan, removals: [...plan.removals, removal] };
  if (leftover.kind === "image") return cleared;
  return withWarning(
    cleared,
    `The placeholder ${quoted(origin.text)} belongs to no field and was blanked. Type its value into the document if one is due.`,
    `어느 항목에도 속하지 않는 예시 값 ${quoted(origin.text)}을(를) 비웠습니다. 값이 필요하면 문서에 직접 적어 주세요.`,
  );
}

/** The form's paragraphs that stay as printed, since they do not apply or are the office's to fill. */
export function leftAsPrinted({ template, analysis: { skipped = [] } }: Subject): Set<string> {
  if (!template || skipped.length === 0) return new Set();
  const addresses = new Addresses(template.document);
  const paragraphs = skipped
    .flatMap(({ blocks, reserved = "office" }) => (reserved === "office" ? blocks : []))
    .flatMap((id) => addresses.paragraphsOf(id));
  return new Set(paragraphs.map(({ id }) => id));
}

/** A black example among the form's notes, which no answer is to replace. */
function isPrintedExample({ line: { paragraph, original, field }, start }: Leftover): boolean {
  const isPlain = paragraph.runs.every(({ style }) => isBlack(style.color) && !style.italic);
  return original && !field && isPlain && words.forExample.test(paragraph.text.slice(0, start));
}

/** The verdict on one family of dummies. `name` says what they are. */
export function dummyVerdict(subject: Subject, kinds: DummyKind[], name: Message): Verdict {
  const forms = filledForms(subject);
  const spared = leftAsPrinted(subject);
  const all = leftoversOf(subject).filter((leftover) => {
    const { kind, line } = leftover;
    return (
      kinds.includes(kind) &&
      line.field?.reserved !== "office" &&
      !isPrintedExample(leftover) &&
      !(line.original && spared.has(line.origin?.id ?? ""))
    );
  });
  const left = all.filter(({ line }) => forms.has(line.form));
  const elsewhere = all.length - left.length;
  const note = {
    en: elsewhere > 0 ? ` ${elsewhere} in forms of this file that were not filled do not count.` : "",
    ko: elsewhere > 0 ? ` 이 파일에서 작성하지 않은 서식에 있는 ${elsewhere}개는 세지 않았습니다.` : "",
  };
  if (left.length === 0) return pass(`No ${name.en} are left.${note.en}`, `${name.ko}: 남은 것이 없습니다.${note.ko}`);
  const fix: Fix = (plan, tools) =>
    left.reduce((next, one) => (one.answer ? clearAnswer(next, tools, one) : clearForm(next, one)), plan);
  const list = examples(left.map(shown));
  return fail(
    `The document still has ${name.en} (${left.length}): ${list}. Replace or delete them.${note.en}`,
    `${name.ko} ${left.length}개가 남았습니다: ${list}. 실제 내용으로 바꾸거나 지워 주세요.${note.ko}`,
    fix,
  );
}
