import type { Cell } from "../../../formats/model.js";
import { textOf } from "../../../formats/walk.js";
import { tidy } from "../../../support/text.js";
import type { ImageField } from "../analysis.js";
import { type Grid, gridFor } from "../grid.js";
import { cleanLabel } from "../labels.js";
import type { Survey } from "../survey.js";
import { BLANKS, GUIDES } from "../vocabulary.js";

const LONGEST_PROMPT = 90;
const LEAST_SIDE = 50;

function purposeOf(text: string): ImageField["purpose"] {
  if (BLANKS.logo.test(text)) return "logo";
  if (BLANKS.portrait.test(text)) return "portrait";
  return BLANKS.scan.test(text) ? "document" : "figure";
}

function asksForPicture(grid: Grid, cell: Cell, text: string): boolean {
  if (cell.width < LEAST_SIDE || text.length > LONGEST_PROMPT || cell.shaded) return false;
  if (grid.role(cell) === "empty")
    return cell.height >= LEAST_SIDE && BLANKS.picture.test(grid.labelOf(cell)?.label ?? "");
  const isLabel = grid.role(cell) === "label" && (grid.isOpen(grid.right(cell)) || cell.height < LEAST_SIDE);
  return BLANKS.picture.test(text) && !isLabel && !GUIDES.deleteIt.test(text);
}

/** A cell that asks for a picture, with the caption cell under it. */
export function detectImages(survey: Survey): void {
  for (const table of survey.tables.filter((candidate) => candidate.rows.flat().length > 1)) {
    const grid = gridFor(table, survey);
    for (const cell of table.rows.flat().filter((candidate) => survey.isFree(candidate))) {
      const guide = tidy(textOf(cell.blocks));
      if (!survey.isFree(cell) || !asksForPicture(grid, cell, guide)) continue;
      const below = grid.below(cell);
      const caption =
        below && BLANKS.captionPrompt.test(grid.text(below)) && /^[<[(]/.test(grid.text(below)) ? below : undefined;
      const named = grid.labelOf(cell);
      const label = (BLANKS.portrait.test(guide) ? "" : named?.label) || cleanLabel(guide);
      survey.claim(cell, ...(caption ? [caption] : []));
      const size = { width: cell.width, height: Math.max(cell.height, LEAST_SIDE * 2) };
      const purpose = purposeOf(grid.role(cell) === "empty" ? label : guide);
      const where = { cell: cell.id, captionCell: caption?.id, ...size };
      survey.add({ kind: "image", label, context: named?.context, guide, purpose, ...where }, cell.blocks[0] ?? table);
    }
  }
}
