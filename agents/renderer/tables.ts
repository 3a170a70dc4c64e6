import { inkOn, isFill } from "../../formats/colors.js";
import type { FormDocument, NewBlock, Paragraph } from "../../formats/model.js";
import type { Points } from "../../formats/units.js";
import { tablesIn } from "../../formats/walk.js";
import { emsOf } from "../../support/text.js";
import { plainText, textsOf } from "./markdown.js";
import { type AnswerType, commonest } from "./styles.js";

const TABLE_SIZE: Points = 10;
const HEADER_FILL = "E7E7E7";
/** A table taller than this share of a page may run over. A lower one moves to the next page whole. */
const SHARE_KEPT_WHOLE = 0.4;
const FIGURE = /^[-+△(]?\p{Sc}?[\d,.]+\s?[%\p{L}]{0,4}\)?$/u;

export interface TablePlace {
  like: Paragraph;
  type: AnswerType;
  width: Points;
  indent: Points;
}

/** The fill that most of the form's own header rows have. */
function headerFillOf({ body }: FormDocument): string {
  const fills = tablesIn(body).flatMap(({ rows: [header = [], ...rest] }): [string, number][] => {
    const fill = header[0]?.fill ?? "";
    const isHeader = header.length > 1 && rest.length > 0 && header.every((cell) => cell.fill === fill);
    return isHeader && isFill(fill) ? [[fill, 1]] : [];
  });
  return commonest(fills) ?? HEADER_FILL;
}

/** A table of a section's own, with columns as wide as their texts need. */
export function newTable(
  document: FormDocument,
  rows: string[][],
  { like, type, width, indent }: TablePlace,
): NewBlock {
  const columns = Math.max(...rows.map((row) => row.length));
  const textsIn = (column: number): string[] => rows.map((row) => plainText(row[column] ?? ""));
  const needs = Array.from(
    { length: columns },
    (_, column) => (Math.max(2, ...textsIn(column).map(emsOf)) + 2) ** 0.75,
  );
  const widths = needs.map((need) => ((width - indent - 6) * need) / needs.reduce((sum, one) => sum + one));
  const size = Math.min(TABLE_SIZE, type.size);
  const linesOf = (row: string[]): number =>
    Math.max(1, ...row.map((text, at) => Math.ceil((emsOf(text) * size) / (widths[at] ?? 1))));
  const height = rows.reduce((sum, row) => sum + linesOf(row) * size * 1.3 + 6, 0);
  const splits = height > document.page.height * SHARE_KEPT_WHOLE;
  const fill = headerFillOf(document);
  const isWordy = rows.slice(1).some((row) => row.some((text) => emsOf(plainText(text)) > 16));
  const cell = (text: string, row: number, column: number): NewBlock[] => {
    const entries = textsIn(column).slice(1);
    const figures = column > 0 && entries.every((entry) => FIGURE.test(entry));
    const align = row === 0 ? "center" : figures ? "right" : isWordy ? "left" : "center";
    const look = {
      align,
      indent: 0,
      plain: true,
      size,
      font: type.font,
      leading: 1.3,
      spaceBefore: 0,
      spaceAfter: 0,
      keepWithNext: row < (splits ? 1 : rows.length - 1),
    } as const;
    return [
      {
        kind: "paragraph",
        like,
        look,
        texts: row === 0 ? [{ text: plainText(text), bold: true, color: inkOn(fill) }] : textsOf(text),
      },
    ];
  };
  const cells = rows.map((row, index) => widths.map((_, column) => cell(row[column] ?? "", index, column)));
  return { kind: "table", like, widths, rows: cells, splits, fill, indent };
}
