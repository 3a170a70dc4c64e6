import type { Analysis, Field, ImageField, SectionField } from "../analyzer/analysis.js";
import type { Answer } from "../evidence/answers.js";
import { parseSection, plainText } from "../renderer/markdown.js";
import { type Terms, termsOf } from "./terms.js";
import { patterns } from "./words.js";

/** A paragraph or table of an answer, which a figure may follow. */
export interface Spot {
  kind: "heading" | "text" | "table";
  /** The paragraph's text, or the table's cells. */
  texts: string[];
  terms: Terms;
  /** The terms of the sub-heading that it stands under. */
  topic: Terms;
}

/** A section that can hold a figure. */
export interface Host {
  field: SectionField;
  spots: Spot[];
  length: number;
  /** It takes figures that nobody asked for. */
  open: boolean;
}

const LEAST_PLAN_PAGES = 5;
const LEAST_PLAN_SECTIONS = 3;

export function wordingOf(field: Field): string {
  return [field.label, ...field.aliases, field.guide].join(" ");
}

function spotsOf(markdown: string): Spot[] {
  let topic: Terms = new Set();
  return parseSection(markdown).map((block) => {
    const texts = (block.kind === "table" ? block.rows.flat() : [block.text]).map(plainText);
    const terms = termsOf(texts.join(" "));
    if (block.kind === "heading") topic = terms;
    return { kind: block.kind === "heading" || block.kind === "table" ? block.kind : "text", texts, terms, topic };
  });
}

/** A plan or report that argues at length, as against a short form or a list of questions. */
export function isPlan(analysis: Analysis): boolean {
  const sections = narrativeOf(analysis);
  const limits = analysis.rules.flatMap((rule) => (rule.kind === "pages" && !rule.scope ? [rule.max] : []));
  if (sections.length < LEAST_PLAN_SECTIONS) return false;
  if (limits.length > 0 && Math.max(...limits) >= LEAST_PLAN_PAGES) return true;
  const outlined = sections.filter((section) => section.outline.length > 0);
  return (
    limits.length === 0 &&
    (outlined.length >= LEAST_PLAN_SECTIONS || patterns.planTitle.test([analysis.title, ...analysis.forms].join(" ")))
  );
}

function narrativeOf({ fields }: Analysis): SectionField[] {
  return fields
    .filter((field) => field.kind === "section")
    .filter((field) => !field.summary && !field.reserved && field.place.kind !== "control");
}

/** Any section takes the figure that a writer asks for, even one with no text. */
export function hostsOf(analysis: Analysis, answers: Answer[]): Host[] {
  const [narrative, plan] = [narrativeOf(analysis), isPlan(analysis)];
  return analysis.fields.flatMap((field) => {
    if (field.kind !== "section" || field.reserved) return [];
    const answer = answers.find((one) => one.field === field.id);
    const markdown = answer?.kind === "section" ? answer.markdown : "";
    const capped = analysis.rules.some((rule) => rule.kind === "length" && rule.field === field.id);
    const wanted = (plan && !capped) || patterns.asksForFigure.test(wordingOf(field));
    const open = wanted && markdown !== "" && narrative.includes(field);
    return [{ field, spots: spotsOf(markdown), length: markdown.length, open }];
  });
}

export function imageCellsOf(analysis: Analysis): ImageField[] {
  return analysis.fields.filter((field) => field.kind === "image").filter((field) => field.reserved !== "office");
}

/** A cell takes a figure that nobody asked for only where its wording names that sort of figure, and no photograph. */
export function cellTakes(cell: ImageField, kind: string): boolean {
  const wording = wordingOf(cell);
  if (cell.purpose !== "figure" || patterns.asksForPhoto.test(wording)) return false;
  if (kind === "organisation") return patterns.asksForTeam.test(wording);
  if (kind === "process" || kind === "diagram") return patterns.asksForFlow.test(wording);
  return ["bar", "line", "pie", "gantt", "market"].includes(kind) && patterns.asksForChart.test(wording);
}
