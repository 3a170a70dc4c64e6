import { squeeze } from "../../../../support/text.js";
import type { Rule } from "../../../analyzer/analysis.js";
import { type Fix, mayChange, mayCut, withShorterWish } from "../../fixes/plan.js";
import { type Piece, shed, weakestFirst } from "../../fixes/shorten.js";
import { fieldOf, type Subject, textsOf } from "../../reading/subject.js";
import { quoted, spelled } from "../../reading/text.js";
import { words } from "../../reading/words.js";
import { fail, notApplicable, pass, type Verdict } from "../gate.js";

type LengthRule = Extract<Rule, { kind: "length" }>;

const TOLERANCE = 1.1;
/** A model counts poorly, so it is asked for a little less than the limit. */
const MARGIN = 0.92;

export function lengthVerdict(subject: Subject, rule: LengthRule): Verdict {
  const field = fieldOf(subject, rule.field);
  if (!subject.template || !field) {
    return notApplicable(
      "Length limits are measured against the blank form: give --template.",
      "글자 수 제한은 빈 양식과 비교해 잽니다. --template을 지정해 주세요.",
    );
  }
  const wording = `${field.label} ${field.guide} ${rule.quote}`;
  const measure = (text: string): number => {
    if (rule.unit === "words") return text.split(/\s+/).filter((word) => /[\p{L}\p{N}]/u.test(word)).length;
    return [...(words.withoutSpaces.test(wording) ? squeeze(text) : text)].length;
  };
  const length = measure(textsOf(subject, field.id).join(" "));
  if (length <= rule.max * (words.approximate.test(rule.quote) ? TOLERANCE : 1))
    return pass("Length limits hold.", "분량 제한을 지켰습니다.");
  const sizeOf = (piece: Piece): number =>
    piece.kind === "figure" ? 0 : measure(piece.kind === "text" ? piece.text : piece.rows.flat().join(" "));
  const fix: Fix = (plan, tools) => {
    if (!mayChange(plan, tools, field.id)) return plan;
    if (!mayCut(plan, tools, field.id)) {
      const reason = `The form allows ${rule.max} ${rule.unit}, and this has ${length}.`;
      return withShorterWish(plan, field.id, (rule.max / length) * MARGIN, reason);
    }
    const pieces = weakestFirst(plan, tools, field.kind === "section" ? [field] : []).filter(
      ({ kind }) => kind !== "figure",
    );
    return shed(plan, pieces, length - rule.max, sizeOf);
  };
  return fail(
    `${quoted(field.label)} has ${spelled(length)} ${rule.unit}; the form allows ${spelled(rule.max)}.`,
    `${quoted(field.label)}: ${spelled(length)}${rule.unit === "words" ? "단어" : "자"}로 제한(${spelled(rule.max)})을 넘습니다.`,
    fix,
  );
}
