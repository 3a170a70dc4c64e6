import type { Paragraph } from "../../../../formats/model.js";
import { tidy } from "../../../../support/text.js";
import { RESERVED } from "../../../analyzer/vocabulary.js";
import { sizeOf } from "../../../renderer/styles.js";
import { type Sheet, textIn } from "../../reading/sheet.js";
import { words } from "../../reading/words.js";

const LONGEST_HEADING = 90;
/** In points. Type that is so much larger than what follows heads it. */
const LARGER = 2;

/** The signs that a short line heads the paragraph that prints next. */
const SIGNS: ((line: Paragraph, next: Paragraph, sheet: Sheet) => boolean)[] = [
  ({ headingLevel }) => headingLevel !== undefined,
  ({ runs, text, align }) =>
    align !== "right" && runs.every(({ start, end, style }) => style.bold || !text.slice(start, end).trim()),
  ({ text }) => words.chapter.test(tidy(text)),
  (line, next, sheet) => line.align !== "right" && !sheet.isWritten(line) && sizeOf(line) >= sizeOf(next) + LARGER,
  (line, next, sheet) => words.numbered.test(line.text) && !sheet.isWritten(line) && isAnswer(sheet, next),
];

/** All of it was written, so it has no label of its own. */
function isAnswer(sheet: Sheet, paragraph: Paragraph): boolean {
  return sheet.isWritten(paragraph) && !/\p{L}/u.test(sheet.origin(paragraph)?.text ?? "");
}

function isHeading(sheet: Sheet, line: Paragraph, next: Paragraph): boolean {
  const text = tidy(line.text);
  const held = sheet.cellOf(line);
  const row = held?.table.rows[held.cell.row] ?? [];
  const isAlone = row.every((cell) => tidy(textIn(cell)).length <= 3 || tidy(textIn(cell)) === text);
  const hasRoomBeside = held && row.length > 1 && held.table.rows.length > 1;
  if (!isAlone || hasRoomBeside || text.length > LONGEST_HEADING) return false;
  if (words.endsAPassage.test(text) || RESERVED.signature.test(text)) return false;
  return SIGNS.some((sign) => sign(line, next, sheet));
}

/** Whether a page's last line is a heading or a header row, while all that it heads prints on the next page. */
export function isStranded(sheet: Sheet, line: Paragraph, next: Paragraph): boolean {
  const held = sheet.cellOf(line);
  const under = held?.table.rows[held.cell.row + held.cell.rowSpan];
  if (!held || !under || sheet.lineage(next).includes(held.cell)) return isHeading(sheet, line, next);
  // Empty rows have no text to be found by, and may well stand on this page.
  if (!under.some((cell) => sheet.lineage(next).includes(cell))) return false;
  const row = held.table.rows[held.cell.row] ?? [];
  const isHeaderRow = row.every((cell) => cell.shaded && !sheet.isWritten(cell)) && under.some(({ shaded }) => !shaded);
  return isHeaderRow || isHeading(sheet, line, next);
}
