import type { Source, SourceBlock, SourceNote } from "./source.js";

function tableRow(cells: string[]): string {
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
}

function blockToMarkdown(block: SourceBlock): string {
  switch (block.kind) {
    case "heading":
      return `${"#".repeat(Math.min(block.level, 6))} ${block.text}`;
    case "paragraph":
      return block.text;
    case "item":
      return `${"  ".repeat(block.depth)}${block.ordered ? "1." : "-"} ${block.text.replaceAll("\n", `\n${"  ".repeat(block.depth + 1)}`)}`;
    case "table":
      return [block.header, block.header.map(() => "---"), ...block.rows].map(tableRow).join("\n");
  }
}

function noteToMarkdown({ author, text, anchor, replies }: SourceNote): string {
  const thread = replies.map((reply) => `\n> - ${reply.author}: ${reply.text}`).join("");
  return `> Comment by ${author || "an unnamed author"} on "${anchor}" (no part of the text): ${text}${thread}`;
}

/** A source as people and models read it. Comments follow the text, marked as such. */
export function sourceToMarkdown({ blocks, pictures, notes }: Source): string {
  const text = blocks.map((block, index) => {
    const inList = block.kind === "item" && blocks[index + 1]?.kind === "item";
    return blockToMarkdown(block) + (inList ? "\n" : "\n\n");
  });
  const extras = [...pictures.map(({ caption, name }) => `![${caption}](<${name}>)`), ...notes.map(noteToMarkdown)];
  return `${(text.join("") + extras.join("\n\n")).trimEnd()}\n`;
}
