import type { Block, Cell, Paragraph, Table } from "../../../formats/model.js";
import { openDocument, toEditable } from "../../../formats/open.js";
import { gridOf, paragraphsIn, textOf } from "../../../formats/walk.js";
import { couldBeTitle } from "../lines.js";
import { withPicturedText } from "../pictured.js";
import type { Part, Reading, SourceFile } from "../reader.js";
import type { GridCell } from "../tables/cells.js";
import { readGrid } from "../tables/grid.js";
import { readComments } from "./comments.js";

/** The text without what is struck through and the prompts of fields that nobody filled, and with what buttons say. */
function typedText({ text, runs, controls }: Paragraph): string {
  const characters = text.split("");
  for (const { start, end, style } of runs) if (style.struck) characters.fill("", start, end);
  for (const { start, end, kind, prompting, caption, held } of controls) {
    if (prompting && kind !== "checkbox") characters.fill(" ", start, end);
    const at = Math.max(0, end - 1);
    const shown = caption ?? (prompting ? undefined : held);
    if (shown) characters[at] = `${characters[at] ?? ""} ${shown} `;
  }
  return characters.join("");
}

function lookOf(paragraph: Paragraph): { size: number; bold: boolean } {
  const styles = paragraph.runs
    .filter(({ start, end }) => paragraph.text.slice(start, end).trim())
    .map((run) => run.style);
  if (styles.length === 0) return paragraph.style;
  return { size: Math.min(...styles.map((style) => style.size)), bold: styles.every((style) => style.bold) };
}

function picturesOf(paragraph: Paragraph, place: string): Part[] {
  return paragraph.pictures.flatMap(({ bytes, alt }) =>
    bytes ? [{ kind: "picture", place, alt, content: bytes }] : [],
  );
}

/** Word processors store no page numbers, so paragraphs and tables are cited by their count. */
class Walk {
  private paragraphs = 0;
  private tables = 0;
  private gap = true;

  blocks(blocks: Block[]): Part[] {
    return blocks.flatMap((block) => {
      if (block.kind === "paragraph") return this.paragraph(block);
      return block.kind === "table" ? this.table(block) : this.blocks(block.frames.flatMap((frame) => frame.blocks));
    });
  }

  private paragraph(paragraph: Paragraph): Part[] {
    const text = paragraph.inContents ? "" : typedText(paragraph);
    const { gap } = this;
    this.gap = !text.trim();
    const place = `paragraph ${this.gap ? this.paragraphs + 1 : ++this.paragraphs}`;
    const pictures = picturesOf(paragraph, place);
    if (this.gap) return pictures;
    if (paragraph.headingLevel && couldBeTitle(text.trim().replace(/\.$/, ""), 70)) {
      return [{ kind: "heading", place, level: paragraph.headingLevel, text }, ...pictures];
    }
    const { size, bold } = lookOf(paragraph);
    const marker = paragraph.marker && (paragraph.marker === "1." ? "1. " : `${bulletFor(paragraph.marker)} `);
    const lines = text.split("\n").map((line, index): Part => {
      const start = index === 0 ? (marker ?? "") : "";
      return {
        kind: "line",
        place,
        text: start + line,
        indent: line.search(/\S/),
        gap: gap && index === 0,
        size,
        bold,
      };
    });
    return [...lines, ...pictures];
  }

  private table(table: Table): Part[] {
    const cells = table.rows.flat().filter((cell) => !cell.deleted);
    const used = cells.filter((cell) => textOf(cell.blocks).trim());
    // A frame around text, a numbered title bar, or a layout that holds other tables.
    const isLayout =
      table.rows.every((row) => row.length < 2) ||
      (table.rows.length === 1 && used.length < 2) ||
      cells.some((cell) => cell.blocks.some((block) => block.kind === "table" && block.rows.length > 1));
    if (isLayout) return this.blocks(cells.flatMap((cell) => cell.blocks));
    const place = `table ${++this.tables}`;
    const [number, title] = used.map((cell) => textOf(cell.blocks).trim());
    if (table.rows.length === 1 && used.length === 2 && /^([\dⅠ-Ⅹ]{1,2}|[IVX]+)\.?$/.test(number ?? "")) {
      return [{ kind: "heading", place, level: 1, text: `${number} ${title}` }];
    }
    const converted = new Map<Cell | undefined, GridCell>(cells.map((cell) => [cell, gridCell(cell)]));
    const rows = gridOf(table.rows).map((line) => ({ place, cells: Array.from(line, (cell) => converted.get(cell)) }));
    return [...readGrid(rows), ...paragraphsIn([table]).flatMap((paragraph) => picturesOf(paragraph, place))];
  }
}

/** List levels differ by their bullets, so a bullet is kept where it is a known one. */
function bulletFor(marker: string): string {
  return /^[-–o•◦▪‣○●\uf000-\uf8ff]$/.test(marker) ? marker : "•";
}

function gridCell(cell: Cell): GridCell {
  const paragraphs = paragraphsIn(cell.blocks).filter((paragraph) => paragraph.text.trim());
  const label = paragraphs.length > 0 && (cell.shaded || paragraphs.every((paragraph) => lookOf(paragraph).bold));
  return { text: paragraphs.map(typedText).join("\n"), label };
}

/** DOCX and HWPX, and HWP by way of HWPX. The model already leaves out tracked deletions. */
export async function readDocument(file: SourceFile): Promise<Reading> {
  const bytes = await toEditable(file.bytes);
  const document = openDocument(bytes);
  const margins = [...new Set(paragraphsIn(document.margins).map(typedText))].filter((text) => /\p{L}{2}/u.test(text));
  const reading: Reading = {
    parts: [
      // First, so that they fall under no heading.
      ...margins.map((text): Part => ({ kind: "paragraph", place: "header, footer or note", text })),
      ...new Walk().blocks(document.body),
    ],
    notes: document.format === "docx" ? readComments(bytes) : [],
  };
  return withPicturedText(reading, file, () => "document");
}
