import type { Analysis, Field } from "../../../../agents/analyzer/analysis.js";
import { type Answer, contentText } from "../../../../agents/evidence/answers.js";
import { readPatterns } from "../../../../support/knowledge.js";
import type { Revision } from "../../../../workspace/revisions.js";
import { isBlank } from "../../../context/job.js";
import { openQuestions, reservedFields, titleOf } from "../../../context/questions.js";
import { typedColumns } from "../../../context/user-answer.js";
import type { Item } from "../protocol.js";

const WORDS = readPatterns<"required" | "optional">("workbench");
const KINDS: Field["kind"][] = ["section", "value", "choice", "list", "image"];

function shapeOf(field: Field, answer: Answer | undefined): Pick<Item, "value" | "names" | "most" | "unit"> {
  if (field.kind === "choice") {
    const value = answer?.kind === "choice" ? answer.selected.map((option) => [option]) : [];
    return { value, names: field.options.map(({ text }) => text), most: field.multiple ? undefined : 1 };
  }
  if (field.kind === "list") {
    const rows = answer?.kind === "list" ? answer.rows : [];
    const value = rows.map((row) => row.filter((_, index) => field.columns[index]?.role !== "number"));
    return { value, names: typedColumns(field), most: field.maxRows };
  }
  return { value: answer ? contentText(answer) : "", names: [], unit: field.kind === "value" ? field.unit : undefined };
}

export function itemsOf(analysis: Analysis, revision: Revision): Item[] {
  const questions = new Map(openQuestions(analysis, revision).map(({ field, text }) => [field, text]));
  const reserved = new Set(reservedFields(analysis, revision).map(({ field }) => field));
  const answers = new Map(revision.answers.map((answer) => [answer.field, answer]));
  const limits = new Map(analysis.rules.flatMap((rule) => (rule.kind === "length" ? [[rule.field, rule]] : [])));
  return analysis.fields.map((field): Item => {
    const { id, kind, guide } = field;
    const answer = answers.get(id);
    // A question that only repeats the label is not worth showing beside it.
    const question = revision.questions.some((own) => own.field === id) ? questions.get(id) : undefined;
    const isFilled = (answer && !isBlank(answer)) || revision.figures.some((figure) => figure.field === id);
    const state = questions.has(id) ? "open" : reserved.has(id) ? "sign" : isFilled ? "answered" : "idle";
    const limit = limits.get(id);
    return { id, title: titleOf(field), kind, guide, state, question, answer, limit, ...shapeOf(field, answer) };
  });
}

/**
 * What the form calls required comes first, and what it calls optional last. Between them, a doubt about an answer
 * that is on the page outranks a blank, and a blank section a blank fact. Ties keep the form's order.
 */
export function byImportance(analysis: Analysis, items: Item[]): string[] {
  const open = new Map(items.filter(({ state }) => state === "open").map((item) => [item.id, item]));
  const rank = ({ id, kind, label, guide }: Field): number => {
    const says = (pattern: RegExp): boolean => pattern.test(label) || pattern.test(guide);
    const need = says(WORDS.required) ? 0 : says(WORDS.optional) ? 2 : 1;
    return need * (KINDS.length + 1) + (open.get(id)?.answer ? 0 : KINDS.indexOf(kind) + 1);
  };
  return analysis.fields
    .filter(({ id }) => open.has(id))
    .sort((a, b) => rank(a) - rank(b))
    .map(({ id }) => id);
}
