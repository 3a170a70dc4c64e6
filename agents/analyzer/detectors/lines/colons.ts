import type { Paragraph } from "../../../../formats/model.js";
import { textOf } from "../../../../formats/walk.js";
import { matchesOf } from "../../../../support/knowledge.js";
import { gridFor } from "../../grid.js";
import { isSentence, unitAtStart } from "../../labels.js";
import { isKnownLabel } from "../../lexicon.js";
import { nameBlank } from "../../naming.js";
import type { Survey } from "../../survey.js";
import { BLANKS } from "../../vocabulary.js";
import { type Finder, LONGEST_LABEL } from "./finder.js";

const FIELDS_THROUGHOUT = 15;

/** A colon followed by room: the end of the line, a seal, a closing bracket, or a wide gap before the next label. */
export const colons: Finder = (survey, paragraph) =>
  matchesOf(/([:：](?:\s*\p{Sc}(?=\s*$))?)([ \t\u3000\u00a0]*)/gu, paragraph.text).flatMap(
    ({ 1: lead = "", 2: gap = "", index }) => {
      const span = { start: index + lead.length, end: index + lead.length + gap.length };
      const rest = paragraph.text.slice(span.end);
      const atEnd = /^(?:\n|$)/.test(rest);
      const roomy = gap.length >= 3 || gap.includes("\t");
      const closed =
        rest.search(BLANKS.seal) === 0 ||
        (roomy && unitAtStart(rest) !== undefined) ||
        (gap !== "" && /^[)\]]/.test(rest));
      const isRuled = gap.includes("\t") && survey.spansOf(paragraph).length > 0;
      const beforeLabel = roomy && /^[([]?[^:：\d]{1,24}[:：]/.test(rest);
      const { label } = nameBlank(survey, paragraph, span);
      if (
        !(atEnd || closed || beforeLabel) ||
        label.length > LONGEST_LABEL ||
        (atEnd && (standsInLabel(survey, paragraph) || (!isRuled && introduces(survey, paragraph, label))))
      )
        return [];
      return paragraph.controls.some(({ start }) => start >= span.start && start <= span.end) ? [] : [span];
    },
  );

/** A line that ends in a colon may only lead into the list, table or cell that follows it. */
function introduces(survey: Survey, paragraph: Paragraph, label: string): boolean {
  const { siblings, cell } = survey.placeOf(paragraph);
  // A form that gives its blanks native fields means nothing by a line without one.
  if (paragraph.headingLevel || label.split(" ").length > 9 || (!cell && survey.controlCount >= FIELDS_THROUGHOUT))
    return true;
  const later = siblings.slice(siblings.indexOf(paragraph) + 1);
  const next = later.find((block) => block.kind !== "paragraph" || block.text.trim() || block.controls.length > 0);
  if (next?.kind !== "paragraph") return next !== undefined && !isKnownLabel(label);
  if (next.controls[0]?.start === 0 || survey.guides.has(next) || /^\s*[{[<_☐]/.test(next.text)) return true;
  if (next.controls[0]?.kind === "checkbox" && !next.text.slice(0, next.controls[0].start).trim()) return true;
  // It stands in a run of such lines, whose last one is followed by other text like any last line.
  const [previous] = survey.before(paragraph).filter((block) => textOf([block]).trim());
  if (previous?.kind === "paragraph" && /[:：]\s*$/.test(previous.text) && survey.spansOf(previous).length > 0)
    return next.marker !== undefined && next.marker !== paragraph.marker;
  const continues =
    next.marker !== undefined || /^\s*[-•(]/.test(next.text) || isSentence(next.text) || !/[가-힣]/.test(label);
  return continues && !isKnownLabel(label) && !/[:：]/.test(next.text);
}

/** The paragraph is part of the label of the cell beside it. */
export function standsInLabel(survey: Survey, paragraph: Paragraph): boolean {
  const { cell, table } = survey.placeOf(paragraph);
  if (!cell || !table) return false;
  const grid = gridFor(table, survey);
  const below = grid.below(cell);
  if (below && !survey.isFree(below) && grid.labelOf(below)?.label === grid.labelIn(cell)) return true;
  const next = grid.right(cell);
  const answerBeside =
    next !== undefined && next.width > 30 && !/[:：]/.test(grid.text(next)) && cell.blocks.length <= 3;
  return (
    next !== undefined &&
    (cell.shaded ||
      (answerBeside &&
        (grid.isOpen(next) ||
          (/[:：]$/.test(grid.text(cell)) && cell.blocks.length === 1 && !BLANKS.seal.test(grid.text(next))))))
  );
}
