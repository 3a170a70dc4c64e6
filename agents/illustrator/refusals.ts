import type { Message } from "../../support/message.js";
import { shorten } from "../../support/text.js";
import { CALCULATION } from "../evidence/ground.js";
import type { Refusal, Refused, Room } from "./draw/draw.js";
import type { Planning } from "./figure.js";

export const REFUSALS: Record<Refusal | "place" | "twice" | "service", Message> = {
  place: {
    en: "Its field takes no figure, or is a picture cell that holds one already. Ask for it in a section.",
    ko: "그림을 넣을 수 없는 칸이거나 이미 그림이 있는 칸입니다. 서술 항목에 넣도록 요청해 주세요.",
  },
  twice: {
    en: "The document shows the same in another figure.",
    ko: "같은 내용의 그림이 문서에 이미 있습니다.",
  },
  service: {
    en: "Only an image service can paint it, which needs GEMINI_API_KEY. Add a picture of your own instead.",
    ko: "이미지 생성 서비스가 있어야 그릴 수 있으며 GEMINI_API_KEY가 필요합니다. 대신 직접 찍은 사진을 자료에 넣어 주세요.",
  },
  letters: {
    en: "The bundled font lacks some of its letters, such as Hanja. Reword it, or add it to the sources as a picture.",
    ko: "내장 글꼴에 없는 글자(한자 등)가 있습니다. 표현을 바꾸거나 그림 파일로 자료 폴더에 넣어 주세요.",
  },
  data: {
    en: "Its values do not make this kind of figure. Check their count, units, dates and sum, and that a callout points into its sketch.",
    ko: "값이 이 종류의 그림에 맞지 않습니다. 값의 개수, 단위, 날짜, 합계를 확인해 주세요.",
  },
  icon: {
    en: "Lucide has no icon of that name. Take another, or none.",
    ko: "그런 이름의 Lucide 아이콘이 없습니다. 다른 이름을 쓰거나 아이콘을 빼 주세요.",
  },
  parts: {
    en: "Each part needs its own label and its own place, outside the frames of other groups, and a link must join two parts.",
    ko: "요소마다 이름과 자리가 달라야 하고, 다른 묶음의 테두리 밖에 있어야 하며, 화살표는 두 요소를 이어야 합니다.",
  },
  shapes: {
    en: "A sketch takes only g, rect, circle, ellipse, line, polyline, polygon and path, with geometry, fill and stroke. Its words go in callouts.",
    ko: "스케치에는 g, rect, circle, ellipse, line, polyline, polygon, path와 위치·색 속성만 쓸 수 있습니다. 글자는 callouts에 적어 주세요.",
  },
  room: {
    en: "Its text does not fit at a legible size. Use fewer or shorter labels.",
    ko: "글자가 읽을 수 있는 크기로 들어가지 않습니다. 항목을 줄이거나 짧게 써 주세요.",
  },
};

export function refusalOf({ refusal, culprits }: Refused, { width, height }: Room): Message {
  const detail = refusal === "room" ? `${width} × ${Math.round(height)} pt` : culprits.join(", ");
  const { en, ko } = REFUSALS[refusal];
  return detail ? { en: `${en} (${detail})`, ko: `${ko} (${detail})` } : { en, ko };
}

export function untracedIn(
  text: string,
  { untraced }: Pick<Planning, "untraced">,
  calculations: string[] = [],
): Message | undefined {
  const claims = shorten(
    untraced(
      text,
      calculations.map((quote) => ({ source: CALCULATION, place: "", quote })),
    ).join(", "),
    160,
  );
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
