import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import sharp from "sharp";
import type { Analysis, Rule } from "../../../agents/analyzer/analysis.js";
import { analyze } from "../../../agents/analyzer/analyze.js";
import type { Answer } from "../../../agents/evidence/answers.js";
import type { WriteRequest, Writer } from "../../../agents/filler/writer.js";
import type { Figure } from "../../../agents/illustrator/plan.js";
import { type ReviewInput, review } from "../../../agents/reviewer/review.js";
import type { Format } from "../../../formats/model.js";
import { openDocument } from "../../../formats/open.js";
import { textOf } from "../../../formats/walk.js";
import { buildForm, type FormBlock } from "../../helpers/forms.js";
import { answerOf, sourceOf } from "../../helpers/writing.js";

export const SECTIONS = ["배경", "방법", "효과"];
const section = (title: string, index: number): FormBlock[] => [
  `**${index + 1}. ${title}**`,
  `⟦※ ${title} 내용을 자세히 기재⟧`,
  "◦ ",
  "  - ",
  "",
];
export const FACTS: FormBlock = [
  ["#기업명", ""],
  ["#설립일", ""],
];
export const PLAN: FormBlock[] = ["**지원 계획서**", FACTS, ...SECTIONS.flatMap(section)];

/** Sentences without digits that share no run of four letters, save by chance. */
export function sentences(count: number, seed = 1): string[] {
  let state = seed * 7919;
  const syllable = (): string => {
    state = (state * 48271) % 2147483647;
    return String.fromCharCode(0xac00 + (state % 399) * 28);
  };
  const word = (): string => syllable() + syllable() + syllable() + syllable();
  return Array.from({ length: count }, () => `${Array.from({ length: 9 }, word).join(" ")} 한다.`);
}

export const items = (lines: string[]): string => lines.map((line) => `- ${line}`).join("\n");

export function formOf(blocks: FormBlock[] = PLAN, rules: Rule[] = [], format: Format = "docx") {
  const template = buildForm(format, blocks);
  const found = analyze(openDocument(template));
  const analysis: Analysis = { ...found, rules: [...found.rules, ...rules] };
  const field = (label: string) => {
    const match = analysis.fields.find((one) => one.label.includes(label));
    if (!match) throw new Error(`no field ${label} among ${analysis.fields.map((one) => one.label)}`);
    return match;
  };
  const answer = (label: string, content: string | string[][], more: Partial<Answer> = {}): Answer => {
    const { id, kind } = field(label);
    if (typeof content !== "string") return answerOf(id, { kind: "list", rows: content }, more);
    return answerOf(id, kind === "section" ? { kind, markdown: content } : { kind: "value", text: content }, more);
  };
  /** Unless other sources are given, they hold just what the answers say. */
  const run = async (answers: Answer[], more: Partial<ReviewInput> & { figures?: Figure[] } = {}) => {
    const said = answers.flatMap((one) =>
      one.kind === "list"
        ? one.rows.flat()
        : one.kind === "value"
          ? [one.text]
          : one.kind === "section"
            ? one.markdown.split("\n")
            : [],
    );
    const { value, warnings } = await review({
      template,
      analysis,
      sources: [sourceOf("notes.md", ...said)],
      draft: { answers, figures: more.figures ?? [] },
      ...more,
    });
    const gate = (id: string) => value.gates.find((one) => one.id === id);
    return {
      ...value,
      warnings,
      text: textOf(openDocument(value.rendered.bytes).body),
      status: (id: string) => gate(id)?.status,
      detail: (id: string) => gate(id)?.detail.en,
    };
  };
  return { template, analysis, field, answer, run };
}

export function writerOf(reply: (request: WriteRequest) => Answer[]): Writer & { requests: WriteRequest[] } {
  const requests: WriteRequest[] = [];
  const write = async (request: WriteRequest) => {
    requests.push(request);
    return { answers: reply(request), questions: [], figures: [], warnings: [] };
  };
  return { name: "test", requests, write };
}

/** A printer that lays the document's text out as `paginate` says, and counts its prints. */
export function printerOf(paginate: (text: string) => string[] = (text) => [text]) {
  const print = async (bytes: Uint8Array) => {
    print.count++;
    return { value: { pdf: new Uint8Array(), pages: paginate(textOf(openDocument(bytes).body)) }, warnings: [] };
  };
  print.count = 0;
  return print;
}

/** A picture of 400 by 200 pixels that claims the given height. */
export async function figureOf(id: string, field: string, height = 200, background = "#468"): Promise<Figure> {
  const bytes = await sharp({ create: { width: 400, height: 200, channels: 3, background } })
    .png()
    .toBuffer();
  return {
    id,
    field,
    origin: "source",
    evidence: [],
    after: "",
    caption: id,
    alt: id,
    image: { bytes, type: "png", width: 400, height },
  };
}

/** A package with one part edited. */
export function planted(bytes: Uint8Array, part: string, edit: (xml: string) => string): Uint8Array {
  const files = unzipSync(bytes);
  return zipSync({ ...files, [part]: strToU8(edit(strFromU8(files[part] as Uint8Array))) }, { level: 0 });
}
