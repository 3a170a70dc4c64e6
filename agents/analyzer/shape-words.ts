import type { Message } from "../../support/message.js";
import type { Analysis, Shape } from "./analysis.js";
import { CELL_KEYS, LINE_KEYS } from "./shapes.js";

const KOREAN = {
  width: "너비",
  height: "높이",
  valign: "세로 정렬",
  shade: "음영",
  indent: "들여쓰기",
  hang: "내어쓰기",
  above: "문단 위",
  below: "문단 아래",
  spacing: "줄 간격",
};

/** What a shape sets. The English is in the edit's own keys. */
export function shapeWords(shape: Shape): Message {
  const last = shape.merged?.at(-1);
  const parts = [
    ...(last ? [{ en: `merged up to ${last}`, ko: `${last}까지 합침` }] : []),
    ...[...CELL_KEYS, ...LINE_KEYS]
      .filter((key) => shape[key] !== undefined)
      .map((key) => ({ en: `${key} ${shape[key]}`, ko: `${KOREAN[key]} ${shape[key]}` })),
  ];
  const [en, ko] = [parts.map((part) => part.en).join(", "), parts.map((part) => part.ko).join(", ")];
  return shape.under ? { en: `the prose under it: ${en}`, ko: `그 아래의 글: ${ko}` } : { en, ko };
}

function grouped(shapes: Shape[], lead: Message): Message[] {
  const groups = new Map<string, Shape[]>();
  for (const shape of shapes) groups.set(shapeWords(shape).en, [...(groups.get(shapeWords(shape).en) ?? []), shape]);
  return [...groups.values()].map((group) => {
    const [at, { en, ko }] = [group.map((shape) => shape.at).join(" "), shapeWords(group[0] as Shape)];
    return { en: `${lead.en} ${at}: ${en}`, ko: `${lead.ko} ${at}: ${ko}` };
  });
}

/** The shapes that were made or undone since an earlier analysis, with a line for all the places that got the same. */
export function shapeChanges(
  { shapes: now = [] }: Analysis,
  { shapes: earlier = [] }: Partial<Analysis> = {},
): Message[] {
  const made = now.filter(
    (shape) => !earlier.some((old) => old.at === shape.at && shapeWords(old).en === shapeWords(shape).en),
  );
  const isReplaced = (old: Shape): boolean =>
    now.some((shape) => shape.at === old.at && Object.keys(old).some((key) => key !== "at" && key in shape));
  return [
    ...grouped(made, { en: "Layout of", ko: "배치 변경" }),
    ...grouped(
      earlier.filter((old) => !isReplaced(old)),
      { en: "Layout undone at", ko: "배치 되돌림" },
    ),
  ];
}
