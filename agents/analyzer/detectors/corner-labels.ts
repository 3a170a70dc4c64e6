import type { Cell, Paragraph } from "../../../formats/model.js";
import { paragraphsIn } from "../../../formats/walk.js";
import { emsOf, tidy } from "../../../support/text.js";
import type { Slot } from "../analysis.js";
import { UNIT_ALONE } from "../cell-roles.js";
import { type Grid, gridFor } from "../grid.js";
import { cleanLabel } from "../labels.js";
import { isKnownLabel } from "../lexicon.js";
import type { Survey } from "../survey.js";
import { BLANKS } from "../vocabulary.js";

const LEAST_HEIGHT = 24;

/** The label's one line. Brackets, a seal or a unit may stand under it. */
function lineOf(cell: Cell): Paragraph | undefined {
  const isTrim = ({ text }: Paragraph, index: number): boolean =>
    !text.replace(BLANKS.seal, "").trim() ||
    (index > 0 && (/^\s*\((?:[^()]*:)?\s*\)\s*$/.test(text) || UNIT_ALONE.test(text)));
  const [line, ...others] = paragraphsIn(cell.blocks).filter((one, index) => !isTrim(one, index));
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

/** Under such labels, a tall row with nothing but a few words in each cell beside its group's name holds more of them. */
function continuesCorners(grid: Grid, cell: Cell, found: Cell[]): boolean {
  const [side, ...cells] = grid.across(cell.row);
  const isFewWords = (one: Cell): boolean => !one.shaded && /^[가-힣 ]{2,12}$/.test(lineOf(one)?.text.trim() ?? "");
  const isGrouped = side !== undefined && side.rowSpan > 1 && grid.labelIn(side) !== "";
  return (
    found.length >= 2 && isGrouped && cells.includes(cell) && cell.height >= LEAST_HEIGHT && cells.every(isFewWords)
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
      const label =
        isFree && grid.role(cell) === "label" && (grid.labelIn(cell) || cell.blocks.length > 1)
          ? cleanLabel(line.text)
          : "";
      const isLabel = (isKnownLabel(label) && !namesAnother(survey, grid, cell)) || continuesCorners(grid, cell, found);
      if (!line || !label || !isLabel || /[:：]/.test(label)) continue;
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
