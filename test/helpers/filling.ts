import { analyze } from "../../agents/analyzer/analyze.js";
import { offlineWriter } from "../../agents/filler/offline/writer.js";
import { readSource } from "../../agents/ingestor/read.js";
import { render } from "../../agents/renderer/render.js";
import { openDocument } from "../../formats/open.js";
import { Package } from "../../formats/package.js";
import { paragraphsIn, tablesIn, textOf } from "../../formats/walk.js";
import { buildForm } from "./forms.js";

export const analyzeForm = (format, blocks, parts?) => analyze(openDocument(buildForm(format, blocks, parts)));

/** A saved file, read back in the shapes that tests compare. */
export function readBack(bytes) {
  const document = openDocument(bytes);
  const part = document.format === "docx" ? "word/document.xml" : "Contents/section0.xml";
  return {
    bytes,
    document,
    lines: paragraphsIn(document.body)
      .map(({ text }) => text.trim())
      .filter(Boolean),
    tables: tablesIn(document.body).map(({ rows }) =>
      rows.map((row) => row.map(({ blocks }) => textOf(blocks).trim())),
    ),
    xml: (name = part) => Buffer.from(new Package(bytes).bytes(name)).toString(),
    faults: document.faults(),
  };
}

function contentFor(field, given) {
  if (field.kind === "list") return { kind: "list", rows: given };
  if (field.kind === "choice") return { kind: "choice", selected: [given].flat() };
  return field.kind === "section" ? { kind: "section", markdown: given } : { kind: "value", text: given };
}

/** Renders a form with answers given by field label. */
export function fillForm(format, blocks, byLabel, { parts = {}, pictures = [] } = {}) {
  const template = buildForm(format, blocks, parts);
  const analysis = analyze(openDocument(template));
  const answers = Object.entries(byLabel).map(([label, given]) => {
    const field = analysis.fields.find((candidate) => candidate.label === label);
    if (!field) throw new Error(`No "${label}" among: ${analysis.fields.map((one) => one.label).join(", ")}`);
    return { ...contentFor(field, given), field: field.id, author: "test", confidence: "high", evidence: [] };
  });
  const { value, warnings } = render({ template, analysis, answers, pictures });
  return { ...readBack(value.bytes), analysis, warnings };
}

/** Fills a form from source files with the offline writer. */
export async function copyInto(blocks, files, request = {}) {
  const template = buildForm("docx", blocks);
  const analysis = analyze(openDocument(template));
  const read = Object.entries(files).map(async ([name, text]) => (await readSource(name, Buffer.from(text))).value);
  const sources = await Promise.all(read);
  const result = await offlineWriter.write({ analysis, sources, fields: analysis.fields, answers: [], ...request });
  return { ...result, ...readBack(render({ template, analysis, answers: result.answers, pictures: [] }).value.bytes) };
}
