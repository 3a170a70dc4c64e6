import type { Field, Rule } from "../../../analyzer/analysis.js";
import { columnSum, valueAmount } from "../../reading/amounts.js";
import type { Subject } from "../../reading/subject.js";
import { letters, quoted, spelled } from "../../reading/text.js";
import { fail, notApplicable, pass, type Verdict } from "../gate.js";

type AmountRule = Extract<Rule, { kind: "amount" }>;

const TOLERANCE = 1.1;

function cappedIn(subject: Subject, rule: AmountRule, field: Field): number | undefined {
  const capped = letters(rule.label);
  const isCapped = (label: string): boolean =>
    capped !== "" &&
    letters(label).length > 1 &&
    (letters(label).includes(capped) ||
      (field.id === rule.field && capped.includes(letters(label.replace(/\(.*/, "")))));
  if (field.kind === "value")
    return field.id === rule.field || isCapped(field.label) ? valueAmount(subject, field) : undefined;
  if (field.kind !== "list") return undefined;
  const amounts = field.columns.filter(({ role }) => role === "amount");
  const column =
    amounts.find(({ label }) => isCapped(label)) ??
    (field.id === rule.field && amounts.length === 1 ? amounts[0] : undefined);
  return column && columnSum(subject, field, column);
}

/** A cap is only reported: which item to cut from a budget is the applicant's decision. */
export function amountVerdict(subject: Subject, rule: AmountRule): Verdict {
  const fields = subject.template ? subject.analysis.fields : [];
  const own = fields.filter(({ id }) => id === rule.field).flatMap((field) => cappedIn(subject, rule, field) ?? []);
  // Where several caps share a label, each covers only its own table.
  const isShared = subject.analysis.rules.filter(({ kind }) => kind === "amount").length > 1;
  const amounts =
    own.length > 0 || (rule.field && isShared) ? own : fields.flatMap((field) => cappedIn(subject, rule, field) ?? []);
  const [label, max] = [quoted(rule.label || rule.quote), spelled(rule.max)];
  if (amounts.length === 0)
    return notApplicable(
      `${label}: no amount was found to hold against the cap of ${max}.`,
      `${label}: 한도(${max})와 견줄 금액을 찾지 못했습니다.`,
    );
  const amount = Math.max(...amounts);
  if (amount <= rule.max * (rule.approximate ? TOLERANCE : 1)) {
    return pass(`${label}: ${spelled(amount)} against a cap of ${max}.`, `${label}: ${spelled(amount)}(한도 ${max}).`);
  }
  return fail(
    `${label}: ${spelled(amount)} is over the cap of ${max}. Lower the budget.`,
    `${label}: ${spelled(amount)}(으)로 한도 ${max}을(를) 넘습니다. 예산을 줄여 주세요.`,
  );
}
