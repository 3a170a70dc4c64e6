import type { Cell, Table } from "../../../../formats/model.js";
import { gridOf, isBlank, paragraphsIn } from "../../../../formats/walk.js";
import { emsOf, tidy } from "../../../../support/text.js";
import { BLANKS } from "../../../analyzer/vocabulary.js";
import { sizeOf } from "../../../renderer/styles.js";
import { type Sheet, textIn } from "../../reading/sheet.js";
import { words } from "../../reading/words.js";
import type { Gap } from "./gap.js";

/** In points. A smaller cell is a spacer. */
const LEAST = { width: 30, height: 11, type: 6 };
/** In points. A lower row of one cell only parts two tables. */
const ANSWER_ROW = 19;
/** In ems. */
const LONGEST_INNER_LABEL = 12;
const TITLE_SIZE = 14.5;
const UNIT_ALONE = new RegExp(`^[(\\[]?\\s*(?:${BLANKS.unit.source}|\\p{Sc})\\s*[)\\]]?$`, "u");

function awaitsAnswer(sheet: Sheet, cell: Cell): boolean {
  const isRoomy = cell.width >= LEAST.width && (cell.height === 0 || cell.height >= LEAST.height);
  const isLegible = paragraphsIn(cell.blocks).some((paragraph) => sizeOf(paragraph) >= LEAST.type) || cell.height > 0;
  const text = textIn(cell).trim();
  const isUnitAlone =
    cell.width > 2 * LEAST.width && UNIT_ALONE.test(text) && text === textIn(sheet.origin(cell)).trim();
  const isEmpty = cell.blocks.every(isBlank) || isUnitAlone;
  return isEmpty && isRoomy && isLegible && !cell.shaded && !cell.deleted;
}

/** Wording of the form that asks for something, and has no room of its own for the answer. */
function asks(sheet: Sheet, cell: Cell | undefined): cell is Cell {
  const text = tidy(textIn(cell && sheet.origin(cell)));
  if (!cell || !/\p{L}/u.test(text) || !textIn(cell).trim() || UNIT_ALONE.test(text)) return false;
  if (
    [words.anyBox, BLANKS.line, BLANKS.date, BLANKS.seal, words.partLabel, BLANKS.formMarker].some((one) =>
      one.test(text),
    )
  )
    return false;
  return paragraphsIn(cell.blocks).every((paragraph) => sizeOf(paragraph) < TITLE_SIZE || !paragraph.text.trim());
}

/** `Referee 1` over the rows that describe that referee. In a list, the next row would count on. */
function namesItsTable({ rows }: Table, label: Cell): boolean {
  const isCounted = (cell: Cell | undefined): boolean => BLANKS.countedRow.test(tidy(textIn(cell)));
  const next = rows[1]?.[0];
  return label.row === 0 && rows.length > 2 && isCounted(label) && !isCounted(next) && /\p{L}/u.test(textIn(next));
}

function gapsIn(sheet: Sheet, table: Table): Gap[] {
  const grid = gridOf(table.rows);
  const cells = table.rows.flat();
  return cells
    .filter((cell) => awaitsAnswer(sheet, cell))
    .flatMap((cell): Gap[] => {
      const gap = (label: string, kind: Gap["kind"] = "empty"): Gap[] => [{ kind, nodes: [cell], label }];
      if (!sheet.origin(cell)) return [];
      const row = table.rows[cell.row] ?? [];
      const [left, above] = [grid[cell.row]?.[cell.column - 1], grid[cell.row - 1]?.[cell.column]];
      if (cell.unruled && !left?.shaded && !above?.shaded && !/[:：]\s*$/.test(textIn(left))) return [];
      if (row.length === 1 && cell.height > 0 && cell.height < ANSWER_ROW) return [];
      if (cells.length === 1) return gap(textIn(sheet.beside(table, -1).block));
      const isBegun = row.some((other) => sheet.isWritten(other));
      if (asks(sheet, left) && left.row === cell.row) {
        if (namesItsTable(table, left)) return [];
        if (!sheet.isWritten(left) && !(isBegun && tidy(textIn(left)) !== tidy(textIn(sheet.origin(left))))) {
          const right = row.find((other) => other.column > cell.column && textIn(other).trim());
          // In a row of entries under column headers, an empty column is one that does not apply.
          return right && sheet.isWritten(right) && !asks(sheet, right) ? [] : gap(textIn(left));
        }
        const wasAddedTo = tidy(textIn(left)).startsWith(tidy(textIn(sheet.origin(left))));
        return wasAddedTo && row.length === 2 && cell.width >= left.width ? gap(textIn(left), "beside") : [];
      }
      const isHeader = asks(sheet, above) && !sheet.isWritten(above) && above.columnSpan === cell.columnSpan;
      // A single row under its headers is a set of values. In a list, an entry may leave a column empty.
      if (isHeader && isBegun && table.rows.length === 2) return gap(textIn(above));
      const isFirst = !left || !awaitsAnswer(sheet, left);
      const under = grid[cell.row + cell.rowSpan]?.[cell.column];
      return isHeader && isFirst && !isBegun && !(under && sheet.isWritten(under) && !asks(sheet, under))
        ? gap(textIn(above))
        : [];
    });
}

/** Statutory forms take a value inside its label's cell. Where others were written so, a roomy label by itself is a blank. */
function bareLabelsIn(sheet: Sheet, table: Table): Gap[] {
  const grid = gridOf(table.rows);
  const labelOf = (cell: Cell): string => tidy(textIn(sheet.origin(cell)));
  const hasRoom = (cell: Cell): boolean => {
    const [line, ...others] = paragraphsIn(sheet.origin(cell)?.blocks ?? []).filter((one) => !isBlank(one));
    if (!line || others.length > 0 || cell.shaded || line.align === "center" || line.align === "right") return false;
    const ems = emsOf(labelOf(cell));
    return (
      ems <= LONGEST_INNER_LABEL && cell.width > ems * sizeOf(line) + 2 * LEAST.width && !/[.:：]$/.test(labelOf(cell))
    );
  };
  const labels = table.rows.flat().filter((cell) => asks(sheet, cell) && hasRoom(cell));
  if (labels.filter((cell) => sheet.isWritten(cell) && tidy(textIn(cell)).startsWith(labelOf(cell))).length < 2)
    return [];
  return labels.flatMap((cell): Gap[] => {
    const right = grid[cell.row]?.[cell.column + cell.columnSpan];
    const isAnsweredBeside = right && !(asks(sheet, right) && labelOf(right).length > 1);
    return sheet.isWritten(cell) || isAnsweredBeside ? [] : [{ kind: "empty", nodes: [cell], label: labelOf(cell) }];
  });
}

/** Empty cells beside a label or under a header, and empty answer boxes. */
export function findEmptyCells(sheet: Sheet): Gap[] {
  return sheet.tables.flatMap((table) => [...gapsIn(sheet, table), ...bareLabelsIn(sheet, table)]);
}
