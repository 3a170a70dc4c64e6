import type { Block, Paragraph, Span, Table } from "../../formats/model.js";
import { paragraphsIn, textOf } from "../../formats/walk.js";
import { gridFor } from "./grid.js";
import { headingOf } from "./headings.js";
import { cleanLabel, isSentence } from "./labels.js";
import type { Survey } from "./survey.js";
import { BLANKS, GUIDES } from "./vocabulary.js";

const CURRENCY_AT_END = new RegExp(`(?:${BLANKS.currency.source})\\s*$`, "u");

export interface Naming {
  label: string;
  context: string[];
  /** A sentence between the label and its blank. */
  remark?: string;
}

function cellCount({ rows }: Table): number {
  return rows.reduce((count, row) => count + row.length, 0);
}

/** A heading names the answer under it, where no more than a remark stands between them. */
function headingAsLabel(survey: Survey, block: Block): Naming | undefined {
  const [last, earlier] = survey.before(block).filter((one) => textOf([one]).trim() && !survey.guides.covers(one));
  const isRemark =
    last?.kind === "paragraph" &&
    isSentence(last.text) &&
    !/[?:]/.test(last.text) &&
    !last.marker &&
    last.controls.length === 0;
  const heading =
    last && (headingOf(last, survey.guides) ?? (isRemark && earlier ? headingOf(earlier, survey.guides) : undefined));
  if (!heading) return undefined;
  const [, ...context] = survey.headingsOver(block, 4);
  return { label: cleanLabel(heading.text), context, remark: isRemark ? last.text.trim() : undefined };
}

/** What names the place where a paragraph stands: its cell's label, or the question before its box. */
export function surroundings(survey: Survey, paragraph: Paragraph): Naming {
  const { cell, table } = survey.placeOf(paragraph);
  const headings = survey.headingsOver(paragraph);
  if (!cell || !table) return { label: "", context: headings };
  const grid = gridFor(table, survey);
  if (cellCount(table) === 1) {
    const outer = table.rows[0]?.[0] && survey.placeOf(table).cell;
    const host = outer && paragraphsIn(outer.blocks).find((one) => survey.placeOf(one).cell === outer);
    if (host) return surroundings(survey, host);
    return (
      headingAsLabel(survey, table) ?? { label: cleanLabel(survey.wordingBefore(table)?.text ?? ""), context: headings }
    );
  }
  const named = grid.labelOf(cell);
  const after = grid
    .across(cell.row)
    .filter((other) => other.column > cell.column)
    .map((other) => grid.labelIn(other));
  const row = named?.above && cell.column === 0 ? after.filter(Boolean).slice(0, 1) : [];
  return {
    label: named?.label ?? "",
    context: [...row, ...(named?.context ?? [grid.band(cell.row), ...headings])].filter(Boolean),
  };
}

/** The words that lead up to a span, back to the previous blank or the start of the line. */
export function wordsBefore(survey: Survey, paragraph: Paragraph, span: Span): string {
  const others = [...survey.spansOf(paragraph), ...paragraph.controls].filter(
    (other) => other.end <= span.start && other.start < span.start,
  );
  const text = paragraph.text
    .slice(Math.max(0, ...others.map((other) => other.end)), span.start)
    .replace(CURRENCY_AT_END, "")
    .trimEnd();
  return (text.split(/\n|(?<=[^\s가-힣]|[가-힣]{2})(?:\s{3,}|\t)(?=\S{2})/).at(-1) ?? "").trim();
}

/** The first line of a table's cell, where a field has the next line to itself. */
function labelOver(survey: Survey, paragraph: Paragraph): string {
  const { table, siblings } = survey.placeOf(paragraph);
  const [first, second] = siblings;
  const isLabel = first?.kind === "paragraph" && first.controls.length === 0 && !survey.guides.has(first);
  return table && cellCount(table) > 1 && isLabel && second === paragraph && /\p{L}/u.test(first.text)
    ? cleanLabel(first.text)
    : "";
}

/** Names a blank by the words before it. Where there are none, the cell's label or the line before names it. */
export function nameBlank(survey: Survey, paragraph: Paragraph, span: Span): Naming {
  const around = surroundings(survey, paragraph);
  const words = wordsBefore(survey, paragraph, span);
  const own = cleanLabel(words.replace(/^.*[:：](?=.*\p{L})/u, "").replace(/^[^(]*\(([^)]*)$/, "$1"));
  if (/\p{L}/u.test(own)) {
    const outer = /^(.*)[:：].*\p{L}/u.exec(words)?.[1] ?? "";
    return { label: own, context: [cleanLabel(outer), around.label, ...around.context].filter(Boolean) };
  }
  const inCell = paragraph.controls[0]?.start === 0 ? labelOver(survey, paragraph) : "";
  if (inCell) return { label: inCell, context: [around.label, ...around.context].filter(Boolean) };
  if (around.label) return around;
  const earlier = paragraph.text.slice(0, span.start).trim() ? undefined : survey.wordingBefore(paragraph);
  if (earlier?.controls.length === 0 && GUIDES.request.test(cleanLabel(earlier.text)))
    return { label: cleanLabel(earlier.text), context: around.context };
  const remark =
    earlier &&
    /^\s*(?:note\b|※|\(|-)|\.\s*$/i.test(earlier.text) &&
    !earlier.text.includes("?") &&
    !/^\d/.test(earlier.text);
  const asks = earlier && /[:：?]/.test(earlier.text) && earlier.controls.length === 0 && !remark;
  if (asks) return { label: cleanLabel(earlier.text), context: around.context };
  const isField = earlier && paragraph.controls.length === 1 && GUIDES.genericPrompt.test(paragraph.text);
  return (isField ? headingAsLabel(survey, paragraph) : undefined) ?? { label: "", context: around.context };
}
