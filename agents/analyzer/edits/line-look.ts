import type { Paragraph } from "../../../formats/model.js";
import { letters } from "../../../support/text.js";
import type { Change } from "./compare.js";
import { lookOf } from "./edit.js";
import type { Sheet } from "./sheet.js";

const LONGEST_UNIT = 8;

/** `size` is for a line's values, unless it has none. */
export function restyle(paragraph: Paragraph, changes: Change[], sheet: Sheet): void {
  const hasValues = changes.some(({ pieces }) => pieces.length > 0);
  const { align } = sheet.edit;
  const { size, bold, color } = (hasValues ? undefined : lookOf(sheet.edit)) ?? {};
  const mark = { paragraph: paragraph.id, start: 0, end: paragraph.text.length, align, size, bold, color };
  if (align || size || color || bold !== undefined) sheet.update({ marks: [...(sheet.analysis.marks ?? []), mark] });
}

/** A bracket or unit that is kept from a coloured sample would show the sample's colour beside a black value. */
export function blacken(paragraph: Paragraph, changes: Change[], sheet: Sheet): void {
  const { palette } = sheet.survey;
  const filled = changes.filter(
    ({ gone, pieces }) => pieces.length > 0 && gone.end > gone.start && palette.tints(paragraph, gone),
  );
  const kept = changes.reduceRight(
    (text, { gone }) => text.slice(0, gone.start) + text.slice(gone.end),
    paragraph.text,
  );
  if (filled.length === 0 || sheet.edit.color || !palette.tints(paragraph) || letters(kept).length > LONGEST_UNIT)
    return;
  const mark = { paragraph: paragraph.id, start: 0, end: paragraph.text.length, black: true };
  sheet.update({ marks: [...(sheet.analysis.marks ?? []), mark] });
}
