import type { Message } from "../../support/message.js";
import { shorten } from "../../support/text.js";
import type { Refusal } from "./draw/draw.js";
import type { Planning } from "./figure.js";

export const REFUSALS: Record<Refusal | "place", Message> = {
  place: {
    en: "Its field is unanswered, is a summary, or asks for a photograph. Ask for it in a narrative section.",
    ko: "그 칸은 답이 없거나 요약란이거나 사진을 넣는 칸입니다. 서술 항목에 넣도록 요청해 주세요.",
  },
  letters: {
    en: "The bundled font lacks some of its letters, such as Hanja. Reword it, or add it to the sources as a picture.",
    ko: "내장 글꼴에 없는 글자(한자 등)가 있습니다. 표현을 바꾸거나 그림 파일로 자료 폴더에 넣어 주세요.",
  },
  data: {
    en: "Its values do not make this kind of figure. Check their count, units, dates and sum.",
    ko: "값이 이 종류의 그림에 맞지 않습니다. 값의 개수, 단위, 날짜, 합계를 확인해 주세요.",
  },
  room: {
    en: "Its text does not fit at a legible size. Use fewer or shorter labels.",
    ko: "글자가 읽을 수 있는 크기로 들어가지 않습니다. 항목을 줄이거나 짧게 써 주세요.",
  },
};

export function untracedIn(text: string, { untraced }: Planning): Message | undefined {
  const claims = shorten(untraced(text).join(", "), 80);
  if (!claims) return undefined;
  return {
    en: `The sources do not hold ${claims}. Add that to the sources if it is true.`,
    ko: `자료에 없는 내용이 있습니다: ${claims}. 사실이라면 자료에 추가해 주세요.`,
  };
}

export function leftOut(title: string, reason: Message): Message {
  return {
    en: `The figure "${title}" was left out. ${reason.en}`,
    ko: `그림 "${title}"은(는) 넣지 않았습니다. ${reason.ko}`,
  };
}
