import type { Block, Cell, FormDocument, Paragraph, Picture, Table } from "./model.js";

export function childrenOf(block: Block): Block[] {
  switch (block.kind) {
    case "paragraph":
      return [];
    case "table":
      return block.rows.flat().flatMap((cell) => cell.blocks);
    case "box":
      return block.frames.flatMap((frame) => frame.blocks);
  }
}

/** The blocks and all blocks inside them, in reading order. */
export function blocksIn(blocks: Block[]): Block[] {
  return blocks.flatMap((block) => [block, ...blocksIn(childrenOf(block))]);
}

export function paragraphsIn(blocks: Block[]): Paragraph[] {
  return blocksIn(blocks).filter((block) => block.kind === "paragraph");
}

export function tablesIn(blocks: Block[]): Table[] {
  return blocksIn(blocks).filter((block) => block.kind === "table");
}

/** One line for each paragraph. */
export function textOf(blocks: Block[]): string {
  return paragraphsIn(blocks)
    .map((paragraph) => paragraph.text)
    .join("\n");
}

export function picturesOf(document: FormDocument): Picture[] {
  return paragraphsIn(document.body).flatMap((paragraph) => paragraph.pictures);
}

/** For each row, the cell that covers each column. A merged cell appears wherever it reaches. */
export function gridOf(rows: Cell[][]): (Cell | undefined)[][] {
  const grid: (Cell | undefined)[][] = rows.map(() => []);
  for (const cell of rows.flat()) {
    for (const line of grid.slice(cell.row, cell.row + cell.rowSpan)) {
      for (let column = cell.column; column < cell.column + cell.columnSpan; column++) line[column] = cell;
    }
  }
  return grid;
}

/** The distinct cells that cover a row of the grid, from left to right. */
export function cellsAcross(line: (Cell | undefined)[] | undefined): Cell[] {
  return [...new Set(line)].filter((cell) => cell !== undefined);
}

/** An empty line. */
export function isBlank(block: Block): boolean {
  return block.kind === "paragraph" && !block.text.trim() && !block.hasObjects;
}
