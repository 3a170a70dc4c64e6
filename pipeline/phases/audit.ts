import type { Analysis } from "../../agents/analyzer/analysis.js";
import type { Refused } from "../../agents/analyzer/edits/edit.js";
import type { Answer } from "../../agents/evidence/answers.js";
import type { Rendered } from "../../agents/renderer/input.js";
import { viewDocument } from "../../formats/open.js";
import { paragraphsIn, textOf } from "../../formats/walk.js";
import type { Message } from "../../support/message.js";
import { shorten, squeeze } from "../../support/text.js";

/** The answers whose text the renderer wrote and the saved file does not hold. */
export function unwritten(analysis: Analysis, answers: Answer[], { bytes, written }: Rendered): Refused[] {
  const { body, margins } = viewDocument(bytes);
  const blocks = [...body, ...margins];
  const held = paragraphsIn(blocks).flatMap(({ controls }) => controls.flatMap(({ held }) => held ?? []));
  const saved = squeeze(textOf(blocks) + held.join(""));
  return answers.flatMap(({ field }) => {
    const lost = written.find((one) => one.field === field && !saved.includes(squeeze(one.text)));
    if (!lost) return [];
    const [label, text] = [analysis.fields.find(({ id }) => id === field)?.label, shorten(lost.text, 60)];
    const reason = {
      en: `"${text}" did not reach the file, since the place of "${label}" is removed or taken. Write it at another place.`,
      ko: `"${label}" 자리가 지워졌거나 다른 내용이 차지해 "${text}"이(가) 파일에 들어가지 않았습니다. 다른 자리에 써 주세요.`,
    };
    return [{ edit: `field ${field}`, reason }];
  });
}

export function refusalWarning({ edit, reason }: Refused): Message {
  return { en: `Not in the document (${edit}): ${reason.en}`, ko: `문서에 넣지 못했습니다(${edit}): ${reason.ko}` };
}
