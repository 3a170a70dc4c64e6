import { dummyVerdict } from "./dummies.js";
import type { Gate } from "./gate.js";

export const imagePlaceholders: Gate = {
  id: "QG5",
  measure: (subject) => dummyVerdict(subject, ["image"], { en: "picture placeholders", ko: "그림 자리 표시" }),
};
