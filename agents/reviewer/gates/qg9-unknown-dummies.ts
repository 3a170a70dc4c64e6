import { dummyVerdict } from "./dummies.js";
import type { Gate } from "./gate.js";

export const unknownDummies: Gate = {
  id: "QG9",
  measure: (subject) =>
    dummyVerdict(subject, ["unknown"], { en: "XXXXX dummies or unanswered prompts", ko: "XXXXX 표시나 입력 안내" }),
};
