import type { SourceBlock } from "../source.js";

export function textsOf(block: SourceBlock): string[] {
  return block.kind === "table" ? [...block.header, ...block.rows.flat()] : [block.text];
}

/** The block with each of its texts changed. `column` is given for a table's cells. */
export function mapTexts(block: SourceBlock, change: (text: string, column?: number) => string): SourceBlock {
  if (block.kind !== "table") return { ...block, text: change(block.text) };
  const changed = (row: string[]): string[] => row.map((text, column) => change(text, column));
  return { ...block, header: changed(block.header), rows: block.rows.map(changed) };
}
