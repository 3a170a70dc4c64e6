import type { Message } from "../../../support/message.js";
import type { Analysis } from "../../analyzer/analysis.js";
import type { Answer } from "../../evidence/answers.js";

const LITTLE = 1 / 3;
const LEAST_MISSING = 3;

/** Says so where copying has filled little. Of several forms in a file, only those with an answer count. */
export function shortfallOf({ fields }: Analysis, answers: Answer[]): Message[] {
  const answered = new Set(answers.map(({ field }) => field));
  const forms = new Set(fields.filter(({ id }) => answered.has(id)).map(({ form }) => form));
  const asked = fields.filter(
    ({ kind, reserved, form }) => !reserved && kind !== "image" && (forms.size === 0 || forms.has(form)),
  );
  const [filled, all] = [asked.filter(({ id }) => answered.has(id)).length, asked.length];
  if (filled >= all * LITTLE || (filled > 0 && all - filled < LEAST_MISSING)) return [];
  return [
    {
      en: "These sources need a model: without one, only facts and passages labelled like the form's own questions are copied, and most of the form stayed blank. Set GEMINI_API_KEY (from https://aistudio.google.com/apikey) and run the command again, use --writer openai, or run `dokkit skill install` and ask Claude Code to fill the form.",
      ko: "이 자료에는 모델이 필요합니다. 모델 없이는 양식의 항목과 이름이 같은 값과 글만 옮기므로 양식이 대부분 비어 있습니다. GEMINI_API_KEY(https://aistudio.google.com/apikey 에서 발급)를 설정하고 다시 실행하거나, --writer openai를 쓰거나, `dokkit skill install`을 실행한 뒤 Claude Code에 양식 작성을 맡겨 주세요.",
    },
  ];
}
