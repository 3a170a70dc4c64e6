import type { Cell, Table } from "../../formats/model.js";
import type { Points } from "../../formats/units.js";
import { cellsAcross, gridOf, textOf } from "../../formats/walk.js";
import { parseAmount, withCommas, wonPerUnit } from "../../support/numbers.js";
import { emsOf } from "../../support/text.js";
import type { ListColumn, ListField } from "../analyzer/analysis.js";
import { BLANKS } from "../analyzer/vocabulary.js";
import type { Canvas } from "./canvas.js";
import { asTyped, type CellLook, clearanceIn, sizeIn, sizeToFit } from "./cells.js";
import { withOptionsTicked } from "./choices.js";
import { withoutDummies } from "./dummies.js";
import { spell } from "./spell.js";
import { type AnswerType, COMPACT_LEADING, modelOf } from "./styles.js";

/** With no entries, a list keeps this many empty rows at most, to be filled in by hand. */
const ROWS_LEFT_EMPTY = 3;
const BULLET = /^[•▪◦·-]\s?/;
const CELL_PADDING: Points = 7;
const LEAST_AMOUNT_SIZE: Points = 7.5;

function cellText(column: ListColumn, value: string, number: number): string {
  if (column.role === "number" && BLANKS.countedRow.test(column.sample))
    return column.sample.replace(/\d$/, String(number));
  if (column.role === "number")
    return (
      value || column.sample.replace(/^(?:1|\{.*\})?(?![①\d])|^.*/, String(number)).replace(/(?<=\d)[^\d.)].*/, "")
    );
  const text = value && spell(value, column.sample, column.unit);
  const bullet = BULLET.exec(column.sample)?.[0] ?? "";
  if (column.role === "amount" && /^\d{4,}$/.test(text)) return withCommas(Number(text));
  return text && bullet && column.sample.length > 2 && !text.startsWith(bullet.trim())
    ? `${bullet.trim()} ${text}`
    : text;
}

/** The sum in the way that the entries are written. Nothing, if one of them is not an amount. */
function sumOf(texts: string[], blank: string): string {
  const filled = texts.filter((text) => text && text !== "-");
  const amounts = filled.map(parseAmount);
  if (amounts.length === 0 || amounts.includes(undefined)) return "";
  const sum = amounts.reduce<number>((total, amount) => total + (amount ?? 0), 0);
  const units = new Set(filled.map((text) => text.replace(/\(.*\)/, "").replace(/^.*\d\s*/, "")));
  const signs = new Set(filled.flatMap((text) => /^\p{Sc}\s?/u.exec(text) ?? []));
  const [sign = ""] = signs;
  const inWon = [...units].every((one) => wonPerUnit(one) !== undefined || /^[십백천만억]*$/.test(one));
  const scaled = [...units].every((one) => /^(?:thousand|[mb]illion)?$/.test(one));
  // Hours and days, or dollars and euros, have no sum.
  if (new Set([...signs].map((one) => one.trim())).size > 1 || (units.size > 1 && !inWon && !scaled)) return "";
  const [unit = ""] = units.size === 1 ? units : [scaled ? "" : "원"];
  const figure = withCommas(sum / (wonPerUnit(unit) ?? 1));
  const cents = filled.every((text) => /\.\d\d$/.test(text))
    ? figure.replace(/(?:\.(\d*))?$/, (_, digits = "") => `.${digits.padEnd(2, "0")}`)
    : figure;
  const total = `${sign}${cents}${/^(?:thousand|[mb]illion)/.test(unit) ? "" : unit}`;
  return spell(total, blank.replace(/^100(?=%)/, ""));
}

/** One look for a whole column, after its first sample. Amounts line up on the right and shrink rather than wrap. */
function columnLook(column: ListColumn, cells: Cell[], texts: string[], usual: AnswerType): CellLook {
  const model = cells.find((cell) => textOf(cell.blocks).trim()) ?? cells[0];
  const like = modelOf(model);
  if (!model || !like) return {};
  const size = sizeToFit(texts, Math.min(usual.size, sizeIn(model, like, usual)), model);
  const widest = Math.max(1, ...texts.map(emsOf));
  const spacing = {
    model,
    font: usual.font,
    indent: 0,
    spaceBefore: usual.compact ? 0 : 1.5,
    spaceAfter: usual.compact ? 0 : 1.5,
    size,
    leading: usual.compact ? COMPACT_LEADING : /[가-힣]/.test(column.label) ? 1.3 : undefined,
  };
  if (column.role === "amount") {
    const fitting = Math.floor((2 * (model.width - CELL_PADDING)) / (widest * 1.08)) / 2;
    return {
      ...spacing,
      align: like.align === "center" ? "center" : "right",
      size: Math.max(LEAST_AMOUNT_SIZE, Math.min(size, fitting)),
    };
  }
  const listed = BULLET.test(column.sample) || widest * size > model.width * 1.6;
  const centred = like.align === "center" || (!listed && /[가-힣]/.test(column.label)) || column.role === "number";
  return centred ? { ...spacing, align: "center" } : { ...spacing, align: "left", indent: clearanceIn(model) };
}

/** The template rows to copy. The first and last keep their place, since their borders often differ from the rest. */
function patternsFor(table: Table, field: ListField, count: number): number[] {
  const grid = gridOf(table.rows);
  const rows = Array.from({ length: field.last - field.first + 1 }, (_, index) => field.first + index);
  const whole = rows.filter(
    (row) => new Set(field.columns.map(({ column }) => grid[row]?.[column])).size === field.columns.length,
  );
  const [first = field.first, ...later] = whole;
  if (field.columns.some(({ preset }) => preset) || (field.keepsRows && count === rows.length))
    return Array.from({ length: count }, (_, index) => whole[index] ?? whole.at(-1) ?? first);
  const unmerged = (row: number): boolean => field.columns.every(({ column }) => grid[row]?.[column]?.rowSpan === 1);
  const middle = later.slice(0, -1).find(unmerged) ?? later[0] ?? first;
  return Array.from({ length: count }, (_, index) =>
    index === 0 ? first : index === count - 1 ? (later.at(-1) ?? first) : middle,
  );
}

function entriesOf(canvas: Canvas, field: ListField, given: string[][]): string[][] {
  const rows = given.filter((row) => row.some((value) => value.trim()));
  if (!field.maxRows || rows.length <= field.maxRows) return rows;
  canvas.warnings.push({
    en: `"${field.label}" takes ${field.maxRows} rows at most. The last ${rows.length - field.maxRows} were left out; reorder the source to change which.`,
    ko: `"${field.label}"에는 최대 ${field.maxRows}행만 쓸 수 있어 뒤의 ${rows.length - field.maxRows}행을 뺐습니다. 바꾸려면 자료의 순서를 고쳐 주세요.`,
  });
  return rows.slice(0, field.maxRows);
}

/** The row under the subtotals of several lists in one table. */
export function writeGrandTotals(canvas: Canvas, lists: { field: ListField; rows: string[][] }[]): void {
  for (const { field } of lists) {
    const sameTable = lists.filter((list) => list.field.table === field.table);
    for (const { column, cell, blank } of field.grandTotals ?? []) {
      const texts = sameTable.flatMap((list) => {
        const at = list.field.columns.findIndex((candidate) => candidate.column === column);
        const own = list.field.columns[at];
        return own ? list.rows.slice(0, list.field.maxRows).map((row) => cellText(own, row[at]?.trim() ?? "", 0)) : [];
      });
      const [sum, target] = [sumOf(texts, blank), canvas.addresses.cells.get(cell)];
      if (target) canvas.fillCell(target, sum || withoutDummies(blank), { bold: true, align: "right" });
      canvas.note(field, field.table, sum);
    }
  }
}

/** Gives the list one row for each entry. A list of empty ruled lines keeps its length, since that is the form's layout. */
export function writeList(canvas: Canvas, field: ListField, given: string[][]): void {
  const table = canvas.addresses.table(field.table);
  if (!table) return;
  const entries = entriesOf(canvas, field, given);
  const grid = gridOf(table.rows);
  const original = grid.slice(field.first, field.last + 1);
  const inColumns = (cell: Cell): boolean => field.columns.some(({ column }) => column === cell.column);
  const shown = original
    .flatMap(cellsAcross)
    .filter((cell) => field.columns.some(({ column, preset }) => column === cell.column && !preset))
    .map((cell) => textOf(cell.blocks).trim())
    .filter((text) => !BLANKS.countedRow.test(text));
  const ruled =
    field.keepsRows ??
    (shown.every((text) => /^\d{0,2}$|^[□☐]/.test(text) || text.length === 1 || BLANKS.amountInWords.test(text)) &&
      !shown.some((text) => BLANKS.ellipsis.test(text)));
  if (ruled && entries.length === 0) return;
  const count =
    ruled || field.columns.some(({ preset }) => preset)
      ? Math.max(entries.length, original.length)
      : entries.length || Math.min(original.length, ROWS_LEFT_EMPTY);
  const texts = entries.map((row, index) =>
    field.columns.map((column, at) => cellText(column, row[at]?.trim() ?? "", index + 1)),
  );

  const totals = field.totals.map((total) => {
    const at = field.columns.findIndex(({ column }) => column === total.column);
    return {
      ...total,
      at,
      sum: sumOf(
        texts.map((row) => row[at] ?? ""),
        total.blank,
      ),
    };
  });
  const looks = field.columns.map((column, at) => {
    const written = [
      ...texts.map((row) => row[at] ?? ""),
      ...totals.filter((total) => total.at === at).map(({ sum }) => sum),
    ];
    return columnLook(
      column,
      original.flatMap((row) => row[column.column] ?? []),
      written,
      canvas.styles.inForm("list", field.form, table.id),
    );
  });
  for (const { cell, blank, at, sum } of totals) {
    const target = canvas.addresses.cells.get(cell);
    if (target && sum) canvas.fillCell(target, sum, { ...looks[at], bold: true });
    else if (target) canvas.fillCell(target, BLANKS.ellipsis.test(blank) ? "" : withoutDummies(blank));
    canvas.note(field, table.id, sum);
  }

  const labelColumns = cellsAcross(original[0])
    .filter((cell) => !inColumns(cell))
    .map(({ column }) => column);
  const plan = { first: field.first, last: field.last, patterns: patternsFor(table, field, count), labelColumns };
  canvas.document.rebuildRows(table, plan).forEach((cells, index) => {
    let lines = 1;
    field.columns.forEach((column, at) => {
      const cell = cells.find((candidate) => candidate.column === column.column);
      const text = texts[index]?.[at];
      if (!cell || (text === undefined && ruled && !(column.role === "number" && column.sample))) return;
      if (column.preset && (index < original.length || !text)) return;
      const printed = textOf(cell.blocks).trim();
      const options = field.by && text ? undefined : withOptionsTicked(printed, text ?? "");
      if (options === printed) return;
      const number = ruled && column.sample ? cellText(column, "", index + 1) : "";
      canvas.fillCell(cell, options ?? text ?? number, options ? {} : { ...looks[at], ...field.look });
      if (!options) canvas.note(field, table.id, asTyped(text ?? "", modelOf(looks[at]?.model ?? cell)));
      lines = Math.max(lines, Math.ceil((emsOf(text ?? "") * 11) / cell.width));
    });
    canvas.grow(table.id, index < original.length ? (lines - 1) * 14 : lines * 14 + 8);
  });
}
