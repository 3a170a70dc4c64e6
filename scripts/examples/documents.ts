import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
import { utils, write } from "@e965/xlsx";
import PDFDocument from "pdfkit";
import type { SourceBlock } from "../../agents/ingestor/source.js";
import { emsOf } from "../../support/text.js";
import { box, grid, type Layout, type Node, PAGE, text } from "./layout.js";

type TableBlock = SourceBlock & { kind: "table" };

const HEADING_SIZES = [18, 14, 12];
const HEADER_FILL = "EEEEEE";
/** A fixed date makes equal content give equal bytes. */
const MADE = new Date(Date.UTC(2026, 11, 1));

function headingSize(level: number): number {
  return HEADING_SIZES[level - 1] ?? 11;
}

function shares({ header, rows }: TableBlock): number[] {
  return header.map((_, column) => 2 + Math.max(...[header, ...rows].map((row) => emsOf(row[column] ?? ""))));
}

/** An item as it is typed, with its bullet or its number. */
function typed(item: SourceBlock & { kind: "item" }, blocks: SourceBlock[]): string {
  const before = blocks.slice(0, blocks.indexOf(item));
  const number = before.length - before.findLastIndex((block) => block.kind !== "item");
  return `${item.ordered ? `${number}.` : "•"} ${item.text}`;
}

function nodesOf(block: SourceBlock, blocks: SourceBlock[]): Node[] {
  switch (block.kind) {
    case "heading":
      return [text(block.text, { size: headingSize(block.level), bold: true, before: 10, after: 4, keep: true })];
    case "paragraph":
      return [text(block.text, { size: 10.5, after: 6 })];
    case "item":
      return [text(typed(block, blocks), { size: 10.5, indent: 10, after: 2 })];
    case "table": {
      const header = block.header.map((name) => box(name, { bold: true, align: "center" }, { fill: HEADER_FILL }));
      return [grid(shares(block), [header, ...block.rows.map((row) => row.map((cell) => box(cell)))]), text("")];
    }
  }
}

/** Notes as someone would type them into a word processor. */
export function layoutOf(blocks: SourceBlock[]): Layout {
  const title = blocks.find((block) => block.kind === "heading")?.text ?? "";
  return { title, language: "ko-KR", font: "맑은 고딕", nodes: blocks.flatMap((block) => nodesOf(block, blocks)) };
}

export function writePdf(blocks: SourceBlock[]): Promise<Uint8Array> {
  const font = (weight: string): string =>
    createRequire(import.meta.url).resolve(`@expo-google-fonts/nanum-gothic/${weight}/NanumGothic_${weight}.ttf`);
  const [regular, bold] = [font("400Regular"), font("700Bold")];
  const pdf = new PDFDocument({ size: "A4", margin: PAGE.margin, info: { CreationDate: MADE } });
  for (const block of blocks) {
    pdf
      .font(block.kind === "heading" ? bold : regular)
      .fontSize(block.kind === "heading" ? headingSize(block.level) : 10.5);
    if (block.kind === "table") {
      const parts = shares(block);
      const unit = (PAGE.width - 2 * PAGE.margin) / parts.reduce((sum, part) => sum + part, 0);
      const header = block.header.map((name) => ({ text: name, backgroundColor: `#${HEADER_FILL}` }));
      const style = { border: 0.5, padding: 5 };
      pdf
        .fontSize(9.5)
        .table({ columnStyles: parts.map((part) => part * unit), defaultStyle: style, data: [header, ...block.rows] });
    } else pdf.text(block.kind === "item" ? typed(block, blocks) : block.text, { lineGap: 5 });
    pdf.moveDown(block.kind === "table" ? 1.5 : 0.7);
  }
  pdf.end();
  return buffer(pdf);
}

/** One sheet for each table, named by the heading above it. Amounts are stored as numbers. */
export function writeXlsx(blocks: SourceBlock[]): Uint8Array {
  const book = utils.book_new();
  const cell = (value: string): string | object =>
    /^\d{1,3}(,\d{3})*$/.test(value) ? { t: "n", v: Number(value.replaceAll(",", "")), z: "#,##0" } : value;
  for (const [index, block] of blocks.entries()) {
    const above = blocks[index - 1];
    if (block.kind !== "table") continue;
    const sheet = utils.aoa_to_sheet([block.header, ...block.rows.map((row) => row.map(cell))]);
    sheet["!cols"] = shares(block).map((ems) => ({ wch: 2 * ems }));
    utils.book_append_sheet(book, sheet, above?.kind === "heading" ? above.text : undefined);
  }
  return write(book, { type: "buffer", bookType: "xlsx", compression: true }) as Uint8Array;
}
