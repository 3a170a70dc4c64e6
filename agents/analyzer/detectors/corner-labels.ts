import type { Cell, Paragraph } from "../../../formats/model.js";
import { paragraphsIn } from "../../../formats/walk.js";
import { emsOf, tidy } from "../../../support/text.js";
import type { Slot } from "../analysis.js";
import { type Grid, gridFor } from "../grid.js";
import { cleanLabel } from "../labels.js";
import { isKnownLabel } from "../lexicon.js";
import type { Survey } from "../survey.js";
import { BLANKS } from "../vocabulary.js";

/** The label's one line. Empty brackets or a seal may stand under it. */
function lineOf(cell: Cell): Paragraph | undefined {
  const [line, ...others] = paragraphsIn(cell.blocks).filter(
    ({ text }) => !/^\s*(?:\(\s*\))?\s*$/.test(text.replace(BLANKS.seal, "")),
  );
  return others.length === 0 && line?.align !== "center" && line?.align !== "right" ? line : undefined;
}

/** The cell beside or under it holds the label's answer or waits for it, or it is itself an answer. */
function namesAnother(survey: Survey, grid: Grid, cell: Cell): boolean {
  const [right, below] = [grid.right(cell), grid.below(cell)];
  const taken = (other: Cell | undefined): boolean =>
    other !== undefined && !survey.isUntouched(other) && !grid.labelIn(other);
  const isNamedBeside = below !== undefined && grid.labelIn(grid.left(below)) !== "" && !grid.labelOf(below)?.above;
  const answered = grid.labelIn(right) !== "" && !isKnownLabel(grid.labelIn(right).replace(/\(\s*\)/, ""));
  const isAnswer = /[:：]$/.test(grid.text(grid.left(cell)));
  return isAnswer || taken(right) || (taken(below) && !isNamedBeside) || answered;
}

/** Under several such labels, a few words alone in a wide cell beside the group's name are one too. */
function continuesCorners(grid: Grid, cell: Cell, found: Cell[]): boolean {
  const [side] = grid.across(cell.row);
  const isGrouped = side !== undefined && side !== cell && side.row < cell.row && grid.labelIn(side) !== "";
  const label = grid.labelIn(cell);
  return (
    found.length >= 3 && isGrouped && grid.left(cell) === side && !grid.right(cell) && /^[가-힣 ]{2,12}$/.test(label)
  );
}

/** Statutory forms print the label in the corner of the cell that takes its value. */
export function detectCornerLabels(survey: Survey): void {
  for (const table of survey.tables) {
    const grid = gridFor(table, survey);
    const found: Cell[] = [];
    for (const cell of table.rows.flat().filter((one) => !one.shaded && survey.isFree(one))) {
      const line = lineOf(cell);
      const isFree = line && survey.isFree(line) && survey.spansOf(line).length === 0;
      const label = isFree && grid.labelIn(cell) ? cleanLabel(line.text) : "";
      if (
        !line ||
        !(isKnownLabel(label) || continuesCorners(grid, cell, found)) ||
        /[:：]/.test(label) ||
        namesAnother(survey, grid, cell)
      )
        continue;
      const room = cell.width - emsOf(tidy(line.text)) * (line.runs[0]?.style.size ?? 10);
      if (!(room > 60 || cell.width > 150 || (cell.width > 100 && cell.height > 22))) continue;
      const span = { start: line.text.trimEnd().length, end: line.text.length };
      const slot: Slot = { kind: "span", paragraph: line.id, ...span, blank: room > 150 ? "" : "\n" };
      const sides = grid.across(cell.row).filter((other) => other.column < cell.column && other.rowSpan > cell.rowSpan);
      const context = [
        ...sides.map((other) => grid.labelIn(other)).reverse(),
        grid.band(cell.row),
        ...survey.headingsOver(table),
      ];
      found.push(cell);
      survey.add({ kind: "value", label, context: context.filter(Boolean), slots: [slot] }, line);
    }
  }
}
