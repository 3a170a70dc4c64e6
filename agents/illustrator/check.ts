import type { Message } from "../../support/message.js";
import { squeeze } from "../../support/text.js";
import type { Analysis, Field } from "../analyzer/analysis.js";
import { createGrounding, type Grounding } from "../evidence/ground.js";
import type { Source } from "../ingestor/source.js";
import { schemaProblems } from "../models/task.js";
import { plainText } from "../renderer/markdown.js";
import { createMask } from "../renderer/masking/mask.js";
import { tracedText } from "./describe.js";
import { catalogue, pictureNamed } from "./pictures/catalogue.js";
import { REFUSALS, refusalOf, untracedIn } from "./refusals.js";
import { roomIn } from "./room.js";
import { type FigureRequest, figureSpecSchema, mapSpecText } from "./spec.js";

/** Why a figure cannot go into a field whose text is `text`. With no reason, it will be drawn. */
export type FigureCheck = (request: FigureRequest, field: Field, text?: string) => Message[];

const VARIANTS = figureSpecSchema.anyOf as { properties: { kind: { enum: string[] } } }[];

function shapeFaults({ spec }: FigureRequest): Message[] {
  const variant = VARIANTS.find(({ properties }) => properties.kind.enum.includes(spec.kind));
  const faults = variant ? schemaProblems(variant, spec) : [`there is no kind "${spec.kind}".`];
  return faults.map((fault) => ({ en: fault, ko: `그림 명세가 형식에 맞지 않습니다(${fault})` }));
}

function anchorFaults({ after }: FigureRequest, field: Field, text: string): Message[] {
  const words = (marked: string): string => squeeze(plainText(marked).replace(/^\s*(?:#+|-) |\|/gm, ""));
  if (field.kind !== "section" || words(text).includes(words(after))) return [];
  return [
    {
      en: `"${after}" is not in the section ${field.id}. Copy \`after\` from its text, or leave it empty for the end.`,
      ko: `"${after}"이(가) ${field.id} 항목의 글에 없습니다. 글에 있는 말을 적거나 비워 두세요.`,
    },
  ];
}

function pictureFaults(name: string, sources: Source[]): Message[] {
  const usable = catalogue(sources).filter(({ role }) => role === "figure");
  if (pictureNamed(usable, name)) return [];
  const names = usable.map((picture) => picture.name).join(", ") || "-";
  return [
    {
      en: `There is no picture "${name}" that may be a figure. The sources have: ${names}.`,
      ko: `그림으로 쓸 수 있는 "${name}" 파일이 없습니다. 자료에 있는 그림: ${names}.`,
    },
  ];
}

/** The check lays each figure out at its field's size, so that its author hears of a refusal while they can mend it. */
export async function figureChecker(
  analysis: Analysis,
  sources: Source[],
  grounding: Pick<Grounding, "untraced"> = createGrounding(sources, analysis),
): Promise<FigureCheck> {
  const layOut = await (await import("./draw/draw.js")).loadLayOut();
  let mask: ((text: string) => string) | undefined;
  return (request, field, text = "") => {
    if (field.kind === "image" ? field.purpose !== "figure" : field.kind !== "section") return [REFUSALS.place];
    const misshapen = shapeFaults(request);
    if (misshapen.length > 0) return misshapen;
    const { spec, calculations } = request;
    const isDrawn = spec.kind !== "picture" && spec.kind !== "generated";
    const unknown = untracedIn(isDrawn ? tracedText(spec) : spec.title, grounding, calculations);
    const faults = [...anchorFaults(request, field, text), ...(unknown ? [unknown] : [])];
    if (!isDrawn) return spec.kind === "picture" ? [...faults, ...pictureFaults(spec.name, sources)] : faults;
    mask ??= createMask(analysis, sources);
    const room = roomIn(field, analysis, "requested");
    const laid = layOut(mapSpecText(spec, mask), room, analysis.language);
    return "refusal" in laid ? [...faults, refusalOf(laid, room)] : faults;
  };
}
