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

/** Large forms are walked thousands of times, and `flatMap` is some ten times slower than a loop. */
function gather<B extends Block>(blocks: Block[], kind: B["kind"] | undefined, found: B[]): B[] {
  for (const block of blocks) {
    if (kind === undefined || block.kind === kind) found.push(block as B);
    if (block.kind === "box") for (const frame of block.frames) gather(frame.blocks, kind, found);
    if (block.kind === "table") for (const row of block.rows) for (const cell of row) gather(cell.blocks, kind, found);
  }
  return found;
}

/** The blocks and all blocks inside them, in reading order. */
export function blocksIn(blocks: Block[]): Block[] {
  return gather<Block>(blocks, undefined, []);
}

export function paragraphsIn(blocks: Block[]): Paragraph[] {
  return gather<Paragraph>(blocks, "paragraph", []);
}

export function tablesIn(blocks: Block[]): Table[] {
  return gather<Table>(blocks, "table", []);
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
