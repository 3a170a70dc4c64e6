import type { Rule } from "../../analyzer/analysis.js";
import type { Subject } from "../reading/subject.js";
import { combined, type Gate, notApplicable, type Verdict } from "./gate.js";
import { amountVerdict } from "./rules/amount.js";
import { budgetVerdict } from "./rules/budget.js";
import { deletionVerdicts } from "./rules/deletions.js";
import { lengthVerdict } from "./rules/length.js";
import { maskVerdict } from "./rules/masking.js";
import { pageVerdict } from "./rules/pages.js";
import { uploadVerdict } from "./rules/upload.js";

function verdictOn(subject: Subject, rule: Rule): Verdict {
  switch (rule.kind) {
    case "pages":
      return pageVerdict(subject, rule);
    case "length":
      return lengthVerdict(subject, rule);
    case "mask":
      return maskVerdict(subject);
    case "amount":
      return amountVerdict(subject, rule);
    case "budget":
      return budgetVerdict(subject, rule);
    case "upload":
      return uploadVerdict(subject, rule);
  }
}

export const formRules: Gate = {
  id: "QG13",
  readsPages: true,
  measure(subject) {
    const verdicts = [
      ...subject.analysis.rules.map((rule) => verdictOn(subject, rule)),
      ...(subject.plan ? [] : deletionVerdicts(subject)),
    ];
    if (verdicts.length > 0) return combined(verdicts);
    return subject.template
      ? notApplicable(
          "No limit or masking rule was found in the form.",
          "양식에서 분량·금액 제한이나 마스킹 규칙을 찾지 못했습니다.",
        )
      : notApplicable(
          "The document states no rule. Give --template to apply the blank form's.",
          "문서에 규칙이 적혀 있지 않습니다. 빈 양식의 규칙을 적용하려면 --template을 지정해 주세요.",
        );
  },
};
