import sharp from "sharp";
import type { Analysis, Field } from "../../../agents/analyzer/analysis.js";
import type { Answer, Content } from "../../../agents/evidence/answers.js";
import type { Paragraph } from "../../../formats/model.js";
import { openDocument } from "../../../formats/open.js";

export function analysisOf(labels: Record<string, string>, more: Partial<Analysis> = {}): Analysis {
  const fields = Object.entries(labels).map(
    ([id, label]): Field => ({ kind: "value", id, label, aliases: [], context: [], guide: "", form: 0, slots: [] }),
  );
  const page = { width: 450, height: 700 };
  const empty = { forms: [], removals: [], doubts: [], rules: [], contents: [] };
  return { format: "hwpx", language: "ko", title: "지원 신청서", page, fields, ...empty, ...more };
}

export function answer(field: string, content: string | Content, more: Partial<Answer> = {}): Answer {
  const body = typeof content === "string" ? { kind: "value", text: content } : content;
  return { field, author: "offline", confidence: "high", evidence: [], ...body, ...more } as Answer;
}

/** The form with a picture of one colour after its first paragraph. */
export async function withPicture(form: Uint8Array, background: string, width = 60): Promise<Uint8Array> {
  const bytes = await sharp({ create: { width, height: 30, channels: 3, background } })
    .png()
    .toBuffer();
  const document = openDocument(form);
  const like = document.body[0] as Paragraph;
  const image = { bytes, type: "png", width, height: 30 } as const;
  document.insert(like, "after", [{ kind: "picture", like, look: {}, image, width: 300, height: 150, alt: "" }]);
  return document.save();
}
