import type { Rule } from "../../../analyzer/analysis.js";
import type { Subject } from "../../reading/subject.js";
import { fail, pass, type Verdict } from "../gate.js";

export function uploadVerdict({ bytes, printed }: Subject, rule: Extract<Rule, { kind: "upload" }>): Verdict {
  const size = Math.max(bytes.length, printed?.pdf.length ?? 0);
  const [shown, limit] = [size, rule.bytes].map((length) => `${Number((length / 2 ** 20).toFixed(1))} MB`);
  if (size <= rule.bytes) return pass(`The file is under ${limit}.`, `파일이 ${limit} 이하입니다.`);
  return fail(
    `The file has ${shown}; the form allows ${limit}. Use smaller pictures.`,
    `파일이 ${shown}로 제한(${limit})을 넘습니다. 더 작은 그림을 써 주세요.`,
  );
}
