import { isBlack } from "../../../formats/colors.js";
import { type Leftover, leftoversOf } from "../reading/leftovers.js";
import { dummyVerdict } from "./dummies.js";
import { type Gate, notApplicable } from "./gate.js";

const LEAST_SENTENCE = 40;

/** Circles in a black sentence, which is how a finished document hides a name. */
function mayBeMask({ text, line: { paragraph } }: Leftover): boolean {
  const isPlain = paragraph.runs.every(({ style }) => isBlack(style.color) && !style.italic);
  return text.includes("○") && isPlain && paragraph.text.trim().length >= LEAST_SENTENCE;
}

export const nameDummies: Gate = {
  id: "QG4",
  measure(subject) {
    const verdict = dummyVerdict(subject, ["name"], { en: "name dummies", ko: "이름 예시 값" });
    const left = leftoversOf(subject).filter(({ kind }) => kind === "name");
    if (subject.template || !left.some(({ text }) => text.includes("○"))) return verdict;
    const en = "Only the blank form tells an ordered ○○ mask from a dummy: give it with --template.";
    const ko = "○○ 표시가 양식이 요구한 마스킹인지는 빈 양식이 있어야 압니다. --template으로 지정해 주세요.";
    if (left.every(mayBeMask)) return notApplicable(en, ko);
    return { ...verdict, detail: { en: `${verdict.detail.en} ${en}`, ko: `${verdict.detail.ko} ${ko}` } };
  },
};
