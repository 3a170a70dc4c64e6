import type { Cell } from "../../../formats/model.js";
import { cellsAcross, gridOf, paragraphsIn, textOf } from "../../../formats/walk.js";
import { letters, tidy } from "../../../support/text.js";
import type { ListColumn } from "../analysis.js";
import { findDummies } from "../dummies.js";
import { BLANKS } from "../vocabulary.js";
import { unnamed } from "./compare.js";
import { type Edit, Refusal, required } from "./edit.js";
import { holds, NOWHERE } from "./footprint.js";
import { givenOf } from "./line-values.js";
import { cellsAt, cutCell, type Rows, requireRepeatable, rowsAt } from "./locate.js";
import type { Given, Sheet } from "./sheet.js";

const AMOUNT = /^[-△]?(?:[A-Z]{0,2}\p{Sc}\s?)?\d{1,3}(?:,\d{3})+(?:\.\d+)?\s?\p{L}{0,3}$/u;
/** More than the units and separators that a blank row prints. */
const RECORD = /\p{L}{4}|\d{3}/u;

function wording(cell: Cell | undefined): string {
  return tidy(textOf(cell?.blocks ?? []));
}

/** The cells of the first row that take a value. A label merged down beside all rows takes none, unless one is given. */
function columnCells({ table, first, last, inside }: Rows, width: number | undefined, named: Cell[]): Cell[] {
  const own = cellsAcross(gridOf(table.rows)[first]).filter((cell) => inside.includes(cell));
  const entries = own.filter((cell) => last === first || cell.rowSpan <= last - first || !wording(cell));
  const cells =
    width === undefined
      ? entries
      : [entries, own, own.filter((cell) => named.includes(cell))].find(({ length }) => length === width);
  if (cells?.length) return cells;
  const ids = entries.map(({ id }) => id).join(", ");
  throw new Refusal(
    `each row needs ${entries.length} values, for ${ids}.`,
    `행마다 값이 ${entries.length}개(${ids}) 필요합니다.`,
  );
}

function isSample(cell: Cell, { survey }: Sheet): boolean {
  return (
    BLANKS.ellipsis.test(wording(cell)) ||
    findDummies(wording(cell)).length > 0 ||
    paragraphsIn(cell.blocks).some((paragraph) => survey.palette.tints(paragraph))
  );
}

/** Rows that are only ruled lines belong to the form's layout. Samples do not. */
function areRuled({ first, inside }: Rows, cells: Cell[], sheet: Sheet): boolean {
  return cells.every(({ column }) => {
    const below = inside.filter((cell) => cell.column === column && cell.row > first);
    const shapes = new Set(below.map((cell) => letters(wording(cell)).replace(/^\d\d?$/, "")));
    return (
      !below.some((cell) => isSample(cell, sheet)) &&
      shapes.size <= 1 &&
      [...shapes].every(
        (shape) =>
          shape === "" || below.length > 1 || shape === letters(wording(cells.find((cell) => cell.column === column))),
      )
    );
  });
}

/** A cell that asks stays empty. A bare `?` asks by its row's first value. */
export function withoutQuestions(rows: string[][] | undefined): Pick<Given, "rows" | "question"> {
  const asks = (text: string): boolean => /^\s*\?/.test(text);
  const questions = (rows ?? []).flatMap((row) =>
    row.filter(asks).map((text) => text.trim().slice(1).trim() || `${row.find((one) => one && !asks(one)) ?? ""}: ?`),
  );
  return {
    rows: rows?.map((row) => row.map((text) => (asks(text) ? "" : text))),
    question: [...new Set(questions)].join(" ") || undefined,
  };
}

function headerOver({ table, first }: Rows, { column }: Cell): string {
  return (
    gridOf(table.rows)
      .slice(0, first)
      .map((row) => wording(row[column]))
      .findLast(Boolean) ?? ""
  );
}

function isWrittenNow(cell: Cell, sheet: Sheet): boolean {
  return sheet.analysis.fields.some(
    (field) => field.by && sheet.isNew(field) && holds([cell.id], sheet.printOf(field), sheet.addresses),
  );
}

/**
 * The cells for each entry, where no row has to be added and the rows cannot be rebuilt: they are merged unevenly, differ
 * from each other, or hold other answers beside these.
 */
function cellsInPlace(place: Rows, named: Cell[], entries: string[][], sheet: Sheet): Cell[][] | undefined {
  const { table, first, last, inside } = place;
  const grid = gridOf(table.rows).slice(first, last + 1);
  const columns = named.filter(({ row }) => row === first);
  const cells = entries.map(({ length }, at) => {
    const own = named.filter(({ row }) => row === first + at);
    const under = [...new Set(columns.flatMap(({ column }) => grid[at]?.[column] ?? []))];
    return [own, under].find((row) => row.length === length);
  });
  const fits = entries.length > 0 && cells.every((row) => row !== undefined);
  if (!fits) return undefined;
  const isShared = inside.some((cell) => !cells.flat().includes(cell) && isWrittenNow(cell, sheet));
  const isPart = inside.some((cell) => cell.row === first && !columns.includes(cell) && !wording(cell));
  const isUneven = cells.some((row) => row.length !== columns.length);
  return cutCell(place) || isShared || isPart || isUneven ? cells : undefined;
}

function writeInPlace(place: Rows, cells: Cell[][], entries: string[][], sheet: Sheet): void {
  const given = new Map<Cell, string>();
  cells.forEach((row, index) => {
    row.forEach((cell, at) => {
      const [text, earlier] = [entries[index]?.[at]?.trim() ?? "", given.get(cell)];
      // A merged cell comes once for each of its rows.
      if (!text || text === earlier) return;
      if (earlier !== undefined)
        throw new Refusal(
          `${cell.id} is merged over several rows, and cannot hold both "${earlier}" and "${text}".`,
          `${cell.id} 칸은 여러 행에 걸쳐 있어 "${earlier}"과(와) "${text}"을(를) 함께 쓸 수 없습니다.`,
        );
      given.set(cell, text);
      if (text === wording(cell) && !isSample(cell, sheet)) return;
      const label = [sheet.edit.label, index + 1, headerOver(place, cell)].filter(Boolean).join(" ");
      const slots = [{ kind: "cell" as const, cell: cell.id, blank: wording(cell) }];
      sheet.add({ kind: "value", label, slots }, givenOf(text));
    });
  });
  const columns = new Set(cells.flat().map(({ column }) => column));
  for (const cell of place.inside.filter((one) => columns.has(one.column) && !given.has(one) && isSample(one, sheet))) {
    const blocks = cell.blocks.map(({ id }) => id);
    const isTaken = sheet.known({ ...NOWHERE, wholes: blocks }).some(({ by }) => by) || isWrittenNow(cell, sheet);
    if (!isTaken) sheet.remove({ kind: "guide", blocks, text: wording(cell) });
  }
}

/** A list over any rows: one row for each entry. */
export function rows(edit: Edit, sheet: Sheet): void {
  const place = rowsAt(required(edit, "at"), sheet);
  const named = cellsAt(edit.at ?? "", sheet);
  const entries = (edit.rows ?? []).map((row) => row.map(unnamed));
  // Only a list can lose its unused rows.
  const inPlace = edit.trim ? undefined : cellsInPlace(place, named, entries, sheet);
  if (inPlace) {
    writeInPlace(place, inPlace, entries, sheet);
    return;
  }
  requireRepeatable(place);
  const { rows: given = [], question } = withoutQuestions(entries);
  const { table, first, last } = place;
  const cells = columnCells(place, given[0]?.length, named);
  if (given.some(({ length }) => length !== cells.length)) columnCells(place, -1, []);
  const columns = cells.map((cell, at): ListColumn => {
    const values = given.map((row) => row[at]?.trim() ?? "");
    const label = headerOver(place, cell);
    const isCounted = at === 0 && values.length > 0 && values.every((value, index) => value === `${index + 1}`);
    const role = isCounted
      ? "number"
      : values.some((value) => AMOUNT.test(value)) &&
          values.every((value) => /^[^\p{L}]*\p{L}{0,3}$|^[A-Z]{1,3}\W/u.test(value))
        ? "amount"
        : "text";
    return { label, column: cell.column, role, sample: isCounted && wording(cell) === "1" ? "1" : "" };
  });
  // Ruled lines with no entry are left as they are, so a sample in them would pass for the applicant's record.
  const showsSample = !given.flat().some(Boolean) && cells.some((cell) => RECORD.test(wording(cell)));
  const keepsRows = !showsSample && (edit.trim === undefined ? areRuled(place, cells, sheet) : !edit.trim);
  sheet.add(
    { kind: "list", label: edit.label ?? "", table: table.id, columns, first, last, totals: [], keepsRows },
    given.length > 0 ? { rows: given, question } : { question: "" },
  );
}

/** One value over a row of boxes, a character to each. Cells that print a dash or a dot are passed over. */
export function boxes(edit: Edit, sheet: Sheet): void {
  const cells = cellsAt(required(edit, "at"), sheet).filter((cell) => !/^[-–－―.,/:]$/.test(wording(cell)));
  const text = required(edit, "text").trim();
  const asks = text.startsWith("?");
  const count = [...text.replace(/[\s,./:–－-]/g, "")].length;
  if (!asks && count > cells.length)
    throw new Refusal(
      `${count} characters do not fit ${cells.length} boxes.`,
      `${cells.length}칸에 ${count}자를 쓸 수 없습니다.`,
    );
  sheet.add(
    { kind: "value", label: edit.label ?? "", slots: [{ kind: "digits", cells: cells.map(({ id }) => id) }] },
    givenOf(text),
  );
}
