import type { Message } from "../../../support/message.js";
import type { Analysis } from "../../analyzer/analysis.js";
import { contentText } from "../../evidence/answers.js";
import { OFFLINE } from "../../filler/writer.js";
import { examples, quoted } from "../reading/text.js";
import { answerTo, type Draft, type Plan } from "./plan.js";

/** Says what the fixes did to the answers and figures that came in, so that none changes in silence. */
export function account(draft: Draft, plan: Plan, { fields }: Analysis): Message[] {
  const labels = (ids: string[]): string =>
    examples(ids.map((id) => quoted(fields.find((one) => one.id === id)?.label ?? id)));
  const messages: Message[] = [];
  const cuts = plan.dropped.filter(({ text }) => plan.cuts.includes(text));
  if (cuts.length > 0) {
    const list = labels(cuts.map(({ field }) => field));
    messages.push({
      en: `To meet the form's limit, ${cuts.length} sentences, table rows or figures were cut from ${list}. The report lists them; read what is left.`,
      ko: `양식의 분량 제한에 맞추려고 ${list}에서 문장·표의 행·그림 ${cuts.length}개를 뺐습니다. 뺀 내용은 보고서에 있으니 남은 글을 읽어 봐 주세요.`,
    });
  }
  const changed = draft.answers.filter((old) => {
    const now = answerTo(plan, old.field);
    return old.author !== OFFLINE && (!now || contentText(now) !== contentText(old));
  });
  const lost = plan.dropped.filter((one) => !cuts.includes(one));
  for (const { field } of changed) {
    const gone = examples(lost.filter((one) => one.field === field).map(({ text }) => quoted(text)));
    const name = labels([field]);
    messages.push(
      gone
        ? {
            en: `A gate took ${gone} out of ${name}, or corrected it. The report lists it.`,
            ko: `검사에서 ${name}의 ${gone}을(를) 빼거나 고쳤습니다. 보고서에 적어 두었습니다.`,
          }
        : {
            en: `${name} was changed to pass a gate. Read it once.`,
            ko: `검사를 통과하도록 ${name}의 내용을 바꿨습니다. 한 번 읽어 봐 주세요.`,
          },
    );
  }
  const figures = draft.figures.filter(
    ({ id, caption }) => !plan.figures.some((one) => one.id === id) && !plan.cuts.includes(caption),
  );
  if (figures.length === 0) return messages;
  const list = examples(figures.map(({ caption }) => quoted(caption)));
  return [...messages, { en: `A gate took out figures: ${list}.`, ko: `검사에서 그림을 뺐습니다: ${list}.` }];
}
