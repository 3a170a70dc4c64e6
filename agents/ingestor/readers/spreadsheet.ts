import { type CellObject, read, SSF, utils, type WorkSheet } from "@e965/xlsx";
import { relatedParts } from "../../../formats/docx/parts.js";
import { Package } from "../../../formats/package.js";
import { reasonOf } from "../../../support/errors.js";
import { shorten } from "../../../support/text.js";
import { MAX_CELLS } from "../limits.js";
import { passwordProtected, tooLarge } from "../problems.js";
import type { Part, Reading, SourceFile } from "../reader.js";
import type { SourceNote } from "../source.js";
import type { GridCell, GridRow } from "../tables/cells.js";
import { readSheet } from "../tables/grid.js";
import { words } from "../words.js";
import { dropStruck, type Hidden, hiddenInOds } from "./sheet-marks.js";

/** Excel shows its default date formats in each reader's own order, so they are given in one that cannot be misread. */
const LOCAL_DATES: Record<string, string> = { "m/d/yy": "yyyy-mm-dd", "m/d/yy h:mm": "yyyy-mm-dd hh:mm" };

function shown(cell: CellObject, date1904: boolean): string {
  if (cell.t === "e" || cell.t === "z") return "";
  if (typeof cell.v !== "number") return cell.w ?? String(cell.v ?? "");
  const format = String(cell.z ?? "General");
  // The general format turns long numbers into 1.23E+11.
  if (format === "General") return String(Number(cell.v.toPrecision(15)));
  // Korean formats leave 년, 월, 일 and 원 unquoted, which the formatter refuses.
  const quoted = format.replace(/"[^"]*"|\[[^\]]*\]|\\.|([가-힣₩]+)/g, (all, word?: string) =>
    word ? `"${word}"` : all,
  );
  try {
    return SSF.format(LOCAL_DATES[format] ?? quoted, cell.v, { date1904 });
  } catch {
    return cell.w ?? String(cell.v);
  }
}

function cellsOf(sheet: WorkSheet): [address: string, cell: CellObject][] {
  return Object.entries(sheet).filter(([address]) => !address.startsWith("!"));
}

/** Goes by the cells that hold something. A sheet's stated range may reach a million rows for one stray format. */
function rowsOf(name: string, sheet: WorkSheet, hidden: Hidden, date1904: boolean): GridRow[] {
  const lines = new Map<number, (GridCell | undefined)[]>();
  let area = 0;
  const put = (row: number, column: number, cell: GridCell): void => {
    const line = lines.get(row) ?? [];
    area += Math.max(0, column + 1 - line.length);
    if (area > MAX_CELLS) throw tooLarge({ en: `${MAX_CELLS} cells to a sheet`, ko: `시트마다 ${MAX_CELLS}칸` });
    line[column] = cell;
    lines.set(row, line);
  };
  for (const [address, cell] of cellsOf(sheet)) {
    const { r, c } = utils.decode_cell(address);
    const text = shown(cell, date1904);
    if (text.trim()) put(r, c, { text });
  }
  for (const { s, e } of sheet["!merges"] ?? []) {
    const cell = lines.get(s.r)?.[s.c];
    for (let row = s.r; cell && row <= e.r && lines.has(row); row++) {
      for (let column = s.c; column <= e.c; column++) put(row, column, cell);
    }
  }
  return [...lines]
    .sort(([a], [b]) => a - b)
    .flatMap(([row, cells]) => {
      if (hidden.rows.has(row)) return [];
      const place = `${name}!${utils.encode_cell({ r: row, c: cells.findIndex(Boolean) })}`;
      const gap = lines.has(row - 1) || hidden.rows.has(row - 1) ? [] : [{ place, cells: [] }];
      return [...gap, { place, cells: Array.from(cells).filter((_, column) => !hidden.columns.has(column)) }];
    });
}

function hiddenIn(sheet: WorkSheet): Hidden {
  const indexes = (lines: { hidden?: boolean }[] = []): Set<number> =>
    new Set(lines.flatMap((line, at) => (line?.hidden ? [at] : [])));
  return { rows: indexes(sheet["!rows"]), columns: indexes(sheet["!cols"]) };
}

/** The hidden rows and columns that hold something, as a spreadsheet names them: `Budget!4:4`, `Budget!C:C`. */
function hiddenPlaces(name: string, sheet: WorkSheet, { rows, columns }: Hidden): string[] {
  if (rows.size + columns.size === 0) return [];
  const used = cellsOf(sheet).flatMap(([address, cell]) => (cell.t === "z" ? [] : [utils.decode_cell(address)]));
  const lines = used.flatMap(({ r, c }) => (columns.has(c) ? [utils.encode_col(c)] : rows.has(r) ? [`${r + 1}`] : []));
  return [...new Set(lines)].slice(0, 10).map((line) => `${name}!${line}:${line}`);
}

function notesOf(name: string, sheet: WorkSheet): SourceNote[] {
  return cellsOf(sheet).flatMap(([address, cell]) => {
    const [first, ...replies] = (cell.c ?? []).map(({ a, t }) => ({ author: a ?? "", text: t.trim() }));
    return first ? [{ ...first, anchor: `${name}!${address}`, replies }] : [];
  });
}

/** The pictures of an XLSX, by the index of their sheet. */
function picturesOf(bytes: Uint8Array): Uint8Array[][] {
  if (bytes[0] !== 0x50 || !Buffer.from(bytes).includes("xl/media/")) return [];
  const files = new Package(bytes);
  const sheets = relatedParts(files, "xl/workbook.xml", "worksheet").sort((a, b) =>
    a.localeCompare(b, "en", { numeric: true }),
  );
  return sheets.map((sheet) =>
    relatedParts(files, sheet, "drawing")
      .flatMap((drawing) => relatedParts(files, drawing, "image"))
      .flatMap((image) => files.bytes(image) ?? []),
  );
}

function open(bytes: Uint8Array, files: Package | undefined): ReturnType<typeof read> {
  if (files) dropStruck(files);
  try {
    // Packed again, since SheetJS would inflate an entry beyond the size that the file states for it.
    return read(files?.save() ?? bytes, {
      type: "array",
      cellNF: true,
      cellHTML: false,
      // Hidden rows and columns come only with the styles.
      cellStyles: true,
      sheetStubs: true,
    });
  } catch (error) {
    throw /password|encrypt/i.test(reasonOf(error)) ? passwordProtected() : error;
  }
}

/** XLSX, XLS and ODS. Cells are read as they are shown. */
export function readSpreadsheet(file: SourceFile): Reading {
  const files = file.bytes[0] === 0x50 ? new Package(file.bytes) : undefined;
  const book = open(file.bytes, files);
  const ods = hiddenInOds(files);
  const pictures = picturesOf(file.bytes);
  const reading: Required<Pick<Reading, "parts" | "notes">> = { parts: [], notes: [] };
  const leftOut: string[] = [];
  for (const [index, name] of book.SheetNames.entries()) {
    const sheet = book.Sheets[name];
    if (!sheet || book.Workbook?.Sheets?.[index]?.Hidden) {
      leftOut.push(name);
      continue;
    }
    const broken = cellsOf(sheet).filter(
      ([, cell]) => cell.t === "e" || (cell.f && (cell.t === "z" || cell.v === undefined)),
    );
    leftOut.push(...broken.slice(0, 10).map(([address]) => `${name}!${address}`));
    const hidden = ods[index] ?? hiddenIn(sheet);
    leftOut.push(...hiddenPlaces(name, sheet, hidden));
    const named = !words.defaultSheet.test(name);
    const parts: Part[] = [
      ...readSheet(rowsOf(name, sheet, hidden, book.Workbook?.WBProps?.date1904 === true), named || index > 0 ? 2 : 1),
      ...(pictures[index] ?? []).map((content): Part => ({ kind: "picture", place: name, alt: "", content })),
    ];
    const title: Part[] =
      parts.length > 0 && (named || index > 0) ? [{ kind: "heading", place: name, level: 1, text: name }] : [];
    reading.parts = reading.parts.concat(title, parts);
    reading.notes.push(...notesOf(name, sheet));
  }
  if (leftOut.length > 0) {
    const places = shorten(leftOut.join(", "), 80);
    file.warn({
      en: `Hidden sheets, rows and columns, errors and formulas with no saved result were left out (${places}). If they matter, show or mend them and save the file again.`,
      ko: `숨긴 시트·행·열, 오류 값, 결과가 저장되지 않은 수식은 뺐습니다(${places}). 필요하면 표시하거나 고친 뒤 다시 저장해 주세요.`,
    });
  }
  return reading;
}
