import { parseAmount, rounded } from "../../../support/numbers.js";
import { squeeze } from "../../../support/text.js";
import { words } from "../words.js";
import { isData } from "./cells.js";

/** A row that says it is a total and holds only figures, or a last one without any words that sums a column. */
export function isTotalRow(rows: string[][], index: number): boolean {
  const row = rows[index] ?? [];
  const worded = row.filter((cell) => /\p{L}/u.test(cell) && !isData(cell));
  if (worded.some((cell) => words.total.test(squeeze(cell)))) return worded.length <= 2;
  const sums = (cell: string, column: number): boolean =>
    parseAmount(cell) ===
    rounded(rows.slice(0, index).reduce((sum, above) => sum + (parseAmount(above[column] ?? "") ?? 0), 0));
  return index > 1 && index === rows.length - 1 && worded.length === 0 && !row[0] && row.some(sums);
}
