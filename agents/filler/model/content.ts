import type { ChoiceField, Field, ListField } from "../../analyzer/analysis.js";
import type { Content } from "../../evidence/answers.js";
import { bare, pattern } from "../../evidence/vocabulary.js";
import type { Checked } from "../../models/task.js";
import { writtenColumns } from "./describe.js";

/** The part of a reply that says what goes into a field. */
export interface Payload {
  text?: string;
  selected?: string[];
  rows?: string[][];
}

/** `omitted` is what was given and is no part of the content. */
type Result = Checked<Content | undefined> & { omitted?: string[] };

const TOTAL = pattern("total");
const IMAGE_LINK = /!\[[^\]]*\]\([^)]*\)/g;
const NOTHING: Result = { value: undefined, problems: [] };

function refused(problem: string): Result {
  return { value: undefined, problems: [problem] };
}

function choiceOf(field: ChoiceField, wanted: string[]): Result {
  const options = field.options.map((option) => option.text);
  const find = (text: string): string | undefined =>
    options.find((option) => option === text) ?? options.find((option) => bare(option) === bare(text));
  const selected = [...new Set(wanted.map(find))];
  if (selected.length === 0) return NOTHING;
  if (!selected.every((option) => option !== undefined)) return refused(`choose from ${JSON.stringify(options)}.`);
  if (selected.length > 1 && !field.multiple) return refused("choose one option only.");
  return { value: { kind: "choice", selected }, problems: [] };
}

function listOf(field: ListField, given: string[][]): Result {
  const columns = writtenColumns(field);
  const entries = given.filter((row) => row.some((cell) => cell.trim()) && !TOTAL.test(row.find(Boolean) ?? ""));
  if (entries.length === 0) return NOTHING;
  if (entries.some((row) => row.length !== columns.length)) {
    return refused(`each row needs ${columns.length} cells: ${columns.map((column) => column.label).join(" | ")}.`);
  }
  const rows = entries.map((row) => field.columns.map((column) => row[columns.indexOf(column)]?.trim() ?? ""));
  const tooMany = field.maxRows !== undefined && rows.length > field.maxRows;
  const problems = tooMany ? [`the form allows ${field.maxRows} rows at most.`] : [];
  // Where the form has a total row, the renderer's sum stands in it.
  const totals = field.totals.length > 0 ? [] : given.filter((row) => row.some(Boolean) && !entries.includes(row));
  return { value: { kind: "list", rows }, problems, omitted: totals.map((row) => row.join(" ")) };
}

/** Models repeat the heading, type the form's bullets themselves, and link pictures that do not exist. */
function tidyMarkdown(markdown: string, label: string): string {
  const lines = markdown.replace(IMAGE_LINK, "").trim().split(/\r?\n/);
  const body = lines[0]?.startsWith("#") && bare(lines[0]) === bare(label) ? lines.slice(1) : lines;
  return body
    .map((line) => line.replace(/^(\s*)(?:- )?[◦○•ㅇ□] /, "$1- "))
    .join("\n")
    .trim();
}

/** Fits a reply's payload to its field's kind. */
export function contentOf(field: Field, { text = "", selected = [], rows = [] }: Payload): Result {
  const said = text.trim();
  switch (field.kind) {
    case "choice":
      return choiceOf(field, selected.length === 0 && said ? [said] : selected);
    case "list":
      return rows.length === 0 && said ? refused("a table takes `rows`.") : listOf(field, rows);
    case "value":
    case "section": {
      if (!said) return rows.length + selected.length > 0 ? refused("this field takes `text`.") : NOTHING;
      if (field.kind === "value") return { value: { kind: "value", text: said }, problems: [] };
      const markdown = tidyMarkdown(said, field.label);
      return markdown
        ? { value: { kind: "section", markdown }, problems: [], omitted: said.match(IMAGE_LINK) ?? [] }
        : NOTHING;
    }
    case "image":
      return NOTHING;
  }
}
