import type { NewText } from "../../formats/model.js";

/** The Markdown subset that a section may use. Text keeps its `**bold**` marks. */
export type SectionBlock =
  | { kind: "heading" | "paragraph"; text: string }
  | { kind: "item"; depth: number; text: string }
  | { kind: "table"; rows: string[][] };

const HEADING = /^#{1,6}\s+(.*)$/;
const ITEM = /^(\s*)[-*•◦○ㅇ·▪]\s+(.*)$/;
const TABLE_ROW = /^\s*\|.*\|\s*$/;
const TABLE_RULE = /^[\s|:]*-{2,}[\s|:-]*$/;

function cellsOf(line: string): string[] {
  const cells = line
    .trim()
    .slice(1, -1)
    .split(/(?<!\\)\|/);
  return cells.map((cell) => cell.trim().replaceAll("\\|", "|"));
}

/**
 * Each line is one block. A full Markdown parser would read `<`, `_`, `~` and `1.` in a company's own wording as
 * markup, so everything but the marks above is plain text.
 */
export function parseSection(markdown: string): SectionBlock[] {
  const blocks: SectionBlock[] = [];
  let table: string[][] | undefined;
  for (const line of markdown.split(/\r?\n/)) {
    if (TABLE_ROW.test(line)) {
      if (!table) {
        table = [];
        blocks.push({ kind: "table", rows: table });
      }
      if (!TABLE_RULE.test(line)) table.push(cellsOf(line));
      continue;
    }
    table = undefined;
    const [, title] = HEADING.exec(line) ?? [];
    const [, indent = "", item] = ITEM.exec(line) ?? [];
    if (title) blocks.push({ kind: "heading", text: title.trim() });
    else if (item) blocks.push({ kind: "item", depth: +(indent.replace("\t", "  ").length >= 2), text: item.trim() });
    else if (line.trim() && !TABLE_RULE.test(line)) blocks.push({ kind: "paragraph", text: line.trim() });
  }
  return blocks.filter((block) => block.kind !== "table" || block.rows.length > 0);
}

function blockMarkdown(block: SectionBlock): string {
  switch (block.kind) {
    case "heading":
      return `### ${block.text}`;
    case "paragraph":
      return block.text;
    case "item":
      return `${"  ".repeat(block.depth)}- ${block.text}`;
    case "table": {
      const line = (cells: string[]): string =>
        `| ${cells.map((cell) => cell.replace(/\s+/g, " ").replaceAll("|", "\\|")).join(" | ")} |`;
      const [header = [], ...rows] = block.rows;
      return [header, header.map(() => "---"), ...rows].map(line).join("\n");
    }
  }
}

export function toMarkdown(blocks: SectionBlock[]): string {
  const gap = (index: number): string =>
    blocks[index]?.kind === "item" && blocks[index - 1]?.kind === "item" ? "\n" : "\n\n";
  return blocks.map((block, index) => (index > 0 ? gap(index) : "") + blockMarkdown(block)).join("");
}

export function textsOf(text: string): NewText[] {
  const parts = text.split(/(?<!\*)\*\*(?=[^\s*])(.*?[^\s*])\*\*(?!\*)/);
  return parts.map((part, index) => ({ text: part, bold: index % 2 === 1 })).filter((part) => part.text);
}

export function plainText(text: string): string {
  return textsOf(text)
    .map((part) => part.text)
    .join("");
}
