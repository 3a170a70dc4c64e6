import { enrichment, lengthOf } from "../fixes/enrich.js";
import { examples, quoted } from "../reading/text.js";
import { fail, type Gate, notApplicable, pass } from "./gate.js";
import { narrativeSections, noRoom, notALongPlan } from "./long-plan.js";

export const sectionLength: Gate = {
  id: "QG2",
  measure(subject) {
    const exemption = notALongPlan(subject);
    if (exemption) return exemption;
    if (!subject.template) {
      return notApplicable(
        "Sections are measured against the blank form. Give it with --template.",
        "항목별 분량은 빈 양식과 비교해 잽니다. --template으로 지정해 주세요.",
      );
    }
    const least = subject.thresholds.sectionCharacters;
    const sections = narrativeSections(subject);
    const thin = sections.filter((section) => lengthOf(subject, section) < least);
    if (thin.length === 0) {
      return pass(
        `All ${sections.length} sections have ${least} characters or more.`,
        `서술 항목 ${sections.length}개가 모두 ${least}자 이상입니다.`,
      );
    }
    const list = examples(thin.map((section) => `${quoted(section.label)} ${lengthOf(subject, section)}`));
    const { advice, fix } = enrichment(subject, thin, least);
    return (
      noRoom(subject) ??
      fail(`Under ${least} characters: ${list}. ${advice.en}`, `${least}자 미만인 항목: ${list}. ${advice.ko}`, fix)
    );
  },
};
