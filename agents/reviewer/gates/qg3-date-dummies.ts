import { dummyVerdict } from "./dummies.js";
import type { Gate } from "./gate.js";

export const dateDummies: Gate = {
  id: "QG3",
  measure: (subject) =>
    dummyVerdict(subject, ["date", "number"], { en: "date or number dummies", ko: "날짜·숫자 예시 값" }),
};
