import { letters, tidy } from "../../../../support/text.js";
import type { AmountAt, BudgetLimit } from "../../../analyzer/call.js";
import { amountIn, valueAmount } from "../../reading/amounts.js";
import type { Subject } from "../../reading/subject.js";
import { quoted, spelled } from "../../reading/text.js";
import { fail, notApplicable, pass, type Verdict } from "../gate.js";

/** Sums of decimal amounts are not exact. */
const EPSILON = 1e-9;

function amountsAt(subject: Subject, { field: id, column, rows = "" }: AmountAt): number[] {
  const field = subject.analysis.fields.find((one) => one.id === id);
  if (field?.kind === "value") return [valueAmount(subject, field) ?? []].flat();
  const answer = subject.plan?.answers.find((one) => one.field === id);
  if (field?.kind !== "list" || answer?.kind !== "list") return [];
  const at = field.columns.findIndex(({ label }) => tidy(label) === column);
  return answer.rows
    .filter((row) => letters(row.join(" ")).includes(letters(rows)))
    .flatMap((row) => amountIn(row[at] ?? "", field.columns[at]?.unit) ?? []);
}

function sumAt(subject: Subject, places: AmountAt[]): number | undefined {
  const amounts = places.flatMap((place) => amountsAt(subject, place));
  return amounts.length > 0 ? amounts.reduce((sum, amount) => sum + amount, 0) : undefined;
}

/** A cap or a share of the call's. It is only reported: which item to change is the applicant's decision. */
export function budgetVerdict(subject: Subject, { label, amounts, of = [], min, max, quote }: BudgetLimit): Verdict {
  const isShare = of.length > 0;
  const [part, whole] = [sumAt(subject, amounts), isShare ? sumAt(subject, of) : 1];
  const [name, rule] = [quoted(label), `"${tidy(quote)}"`];
  if (part === undefined || !whole) {
    return notApplicable(
      `${name}: no amount was found to hold against the call's ${rule}.`,
      `${name}: 공고문의 ${rule}와(과) 견줄 금액을 찾지 못했습니다.`,
    );
  }
  const value = isShare ? (part / whole) * 100 : part;
  const shown = isShare ? `${Number(value.toFixed(2))}%` : spelled(value);
  if (value >= (min ?? value) - EPSILON && value <= (max ?? value) + EPSILON) {
    return pass(`${name}: ${shown} meets the call's ${rule}.`, `${name}: ${shown}(공고문: ${rule}).`);
  }
  return fail(
    `${name}: ${shown} breaks the call's ${rule}. Change the budget in the sources.`,
    `${name}: ${shown}(으)로 공고문의 ${rule}에 어긋납니다. 자료의 예산을 고쳐 주세요.`,
  );
}
