import type { Paragraph } from "../../../../formats/model.js";
import { matchesOf } from "../../../../support/knowledge.js";
import { type Sheet, textIn } from "../../reading/sheet.js";
import { words } from "../../reading/words.js";
import type { Gap } from "./gap.js";

/** A longer line behind `□` is a point of an outline, and no option. */
const LONGEST_OPTION = 45;

function boxesIn(sheet: Sheet, paragraph: Paragraph): number {
  const text = (sheet.origin(paragraph)?.text ?? "").trim();
  const count = matchesOf(words.emptyBox, text).length;
  // Boxes in a row with no words stand for the letters of a name.
  if (text.length > LONGEST_OPTION * (count + 3) || /□□/.test(text)) return 0;
  const isBullet =
    count === 1 &&
    /^[□❏]\s*\S/.test(text) &&
    (!sheet.cellOf(paragraph) ||
      text.length > LONGEST_OPTION ||
      text.endsWith(":") ||
      paragraph.runs.some(({ style }) => style.bold));
  return isBullet ? 0 : count;
}

const opensWithBox = ({ text }: Paragraph): boolean => !/\p{L}/u.test(text.split(words.anyBox)[0] ?? "");

/** Options go on in the next line, the next cell, or the next row where each row holds one or they share a label. */
function continues(sheet: Sheet, group: Paragraph[], next: Paragraph): boolean {
  const last = group.at(-1) as Paragraph;
  const [from, to] = [sheet.cellOf(last), sheet.cellOf(next)];
  const isSingle = boxesIn(sheet, next) === 1;
  if (!opensWithBox(next) && !isSingle) return false;
  if (from?.cell === to?.cell) {
    const above = sheet.beside(next, -1).block;
    return (
      from !== undefined ||
      above === last ||
      (above && sheet.beside(above, -1).block === last && isSingle && !/[:?]\s*$/.test(textIn(above))) === true
    );
  }
  if (!from || !to || from.table !== to.table) return false;
  const ownLabel = to.table.rows[to.cell.row]?.some(
    (cell) => cell.column < to.cell.column && /\p{L}/u.test(textIn(cell)) && !words.anyBox.test(textIn(cell)),
  );
  const inRow = matchesOf(words.anyBox, to.table.rows[to.cell.row]?.map(textIn).join("") ?? "").length;
  return from.cell.row === to.cell.row ? isSingle : inRow === 1 || !ownLabel;
}

/** Groups of two boxes or more with none ticked. A box by itself may rightly stay empty. */
export function findUntickedGroups(sheet: Sheet): Gap[] {
  const groups: Paragraph[][] = [];
  for (const paragraph of sheet.paragraphs.filter((one) => boxesIn(sheet, one) > 0)) {
    const open = groups.at(-1);
    if (open && continues(sheet, open, paragraph)) open.push(paragraph);
    else groups.push([paragraph]);
  }
  return groups.flatMap((group): Gap[] => {
    const [first] = group as [Paragraph];
    const count = group.reduce((sum, one) => sum + boxesIn(sheet, one), 0);
    const left = group.reduce((sum, { text }) => sum + matchesOf(words.emptyBox, text).length, 0);
    if (count < 2 || left < count || group.some(({ text }) => words.tickedBox.test(text))) return [];
    const held = sheet.cellOf(first);
    const lead = held
      ? held.table.rows[held.cell.row]?.findLast((cell) => cell.column < held.cell.column && textIn(cell).trim())
      : sheet.beside(first, -1).block;
    if (held && words.tickedBox.test(textIn(lead))) return [];
    const question = opensWithBox(first) ? textIn(lead).slice(-60) : "";
    return [{ kind: "boxes", nodes: group, label: `${question} ${group.map(({ text }) => text).join(" ")}` }];
  });
}
