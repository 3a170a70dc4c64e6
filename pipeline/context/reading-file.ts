import type { Analysis } from "../../agents/analyzer/analysis.js";
import { withCopies } from "../../formats/copies.js";
import { viewDocument } from "../../formats/open.js";
import { DokkitError, reasonOf } from "../../support/errors.js";
import { analysisSchema } from "../../workspace/analysis-schema.js";
import { hashOf, toJson } from "../../workspace/files.js";
import { faultIn } from "../../workspace/validate.js";
import { readInput } from "./inputs.js";

/** Why an analysis that comes from outside cannot be used for a form. */
export async function faultInAnalysis(value: unknown, template: Uint8Array): Promise<string | undefined> {
  const fault = faultIn(analysisSchema, value);
  if (fault) return fault;
  const analysis = value as Analysis;
  const ids = analysis.fields.map((field) => field.id);
  const twice = ids.find((id, index) => ids.indexOf(id) !== index);
  if (twice !== undefined) return `two fields have the id ${twice}`;
  const document = viewDocument(withCopies(template, analysis.copies));
  if (analysis.format !== document.format) return `/format must be ${document.format}`;
  const unknown = (await import("../../agents/analyzer/addresses.js")).unknownIds(document, analysis);
  return unknown.length > 0 ? `the form has no ${unknown.join(", ")}` : undefined;
}

/** How a form was read, without any answer. `form` is the digest of the blank file, to which its addresses belong. */
export function readingFile(form: string, analysis: Analysis): Uint8Array {
  return Buffer.from(toJson({ dokkit: "reading", form, analysis }));
}

/** The analysis in a saved reading of the form at `path`, which is `template` once converted. */
export async function loadReading(file: string, path: string, template: Uint8Array): Promise<Analysis> {
  const refuse = (en: string, ko: string): DokkitError =>
    new DokkitError("usage", {
      en: `${file} ${en} Fill the form with a model, and save its reading with \`dokkit export reading\`.`,
      ko: `${file}: ${ko} 모델로 양식을 작성한 뒤 \`dokkit export reading\`으로 저장해 주세요.`,
    });
  const bytes = readInput(file);
  let saved: { form?: unknown; analysis?: unknown };
  try {
    saved = { ...JSON.parse(new TextDecoder().decode(bytes)) };
  } catch (error) {
    throw refuse(`is no saved reading (${reasonOf(error)}).`, "저장된 양식 분석 파일이 아닙니다.");
  }
  if (saved.form !== hashOf(readInput(path)))
    throw refuse(`is no reading of ${path}, or of this version of it.`, `${path} 양식을 분석한 파일이 아닙니다.`);
  const fault = await faultInAnalysis(saved.analysis, template);
  if (fault) throw refuse(`is damaged: ${fault}.`, `손상된 파일입니다(${fault}).`);
  return saved.analysis as Analysis;
}
