import { viewDocument } from "../../formats/open.js";
import { textOf } from "../../formats/walk.js";
import type { Analysis, Field } from "../analyzer/analysis.js";
import { bare, pattern } from "./vocabulary.js";

const EXAMPLE = pattern("example");
const LIMIT = pattern("limit");
/** A cell with fewer letters is a value, and in a blank form that is a sample. */
const LEAST_LETTERS = 4;

function labelsOf(field: Field): string[] {
  const own = field.kind === "choice" ? field.options.map((option) => option.text) : [];
  const columns = field.kind === "list" ? field.columns.map((column) => column.label) : [];
  return [field.label, ...field.aliases, ...field.context, ...own, ...columns];
}

export function labelsIn(analysis: Analysis | undefined): string[] {
  return analysis ? [...new Set([analysis.title, ...analysis.fields.flatMap(labelsOf)])] : [];
}

function samplesOf(field: Field): string[] {
  if (field.kind === "list") return field.columns.map((column) => column.sample);
  return field.kind === "value" ? field.slots.map((slot) => ("blank" in slot ? slot.blank : "")) : [];
}

/** The form's wording whose numbers an answer may repeat: no sample, and of a guide only the limits that it sets. */
export function statedByForm(analysis: Analysis | undefined, formText: string): string[] {
  const { fields = [], removals = [] } = analysis ?? {};
  const samples = fields.flatMap(samplesOf).filter((sample) => /[1-9]/.test(sample));
  const guides = [...fields.map(({ guide }) => guide), ...removals.map(({ text }) => text)].map(bare).join("\n");
  const lines = formText.split("\n").filter((line) => {
    if (!/\d/.test(line) || EXAMPLE.test(line) || samples.some((sample) => line.includes(sample))) return false;
    return (line.match(/\p{L}/gu)?.length ?? 0) >= LEAST_LETTERS && (LIMIT.test(line) || !guides.includes(bare(line)));
  });
  return [...new Set(lines)];
}

/** All that a blank form prints. */
export function formTextOf(template: Uint8Array): string {
  return textOf(viewDocument(template).body);
}
