import type { Points } from "../../formats/units.js";

/** A document in a notation that both the DOCX and the HWPX writer take. */
export type Node = Text | Grid;

export interface Look {
  size?: Points;
  bold?: boolean;
  italic?: boolean;
  color?: string;
  align?: "left" | "center" | "right";
  indent?: Points;
  before?: Points;
  after?: Points;
  newPage?: boolean;
  keep?: boolean;
}

export interface Text extends Look {
  kind: "text";
  text: string;
}

export interface Box {
  nodes: Node[];
  across?: number;
  down?: number;
  fill?: string;
  height?: Points;
}

export interface Grid {
  kind: "grid";
  /** Shares of the width. */
  columns: number[];
  rows: Box[][];
  border: "solid" | "dashed";
}

export interface Layout {
  title: string;
  language: "ko-KR" | "en-US";
  font: string;
  nodes: Node[];
}

export const PAGE = { width: 595.3, height: 841.9, margin: 56.7 } as const;
export const TEXT_WIDTH: Points = PAGE.width - 2 * PAGE.margin;
export const BODY_SIZE: Points = 11;
export const ROW_HEIGHT: Points = 23;
export const PADDING = { side: 5, top: 2.5 } as const;
export const BORDER_COLORS: Record<Grid["border"], string> = { solid: "9AA5B4", dashed: "0000FF" };

export function text(content: string, look: Look = {}): Text {
  return { kind: "text", text: content, ...look };
}

/** A cell with one paragraph for each line. */
export function box(content: string, look: Look = {}, shape: Omit<Box, "nodes"> = {}): Box {
  return { nodes: content.split("\n").map((line) => text(line, { size: 10, ...look })), ...shape };
}

export function grid(columns: number[], rows: Box[][], border: Grid["border"] = "solid"): Grid {
  return { kind: "grid", columns, rows, border };
}

export interface PlacedBox extends Box {
  row: number;
  column: number;
  width: Points;
}

export function columnWidths({ columns }: Grid, width: Points): Points[] {
  const total = columns.reduce((sum, share) => sum + share, 0);
  return columns.map((share) => Math.floor((width * share) / total));
}

/** For each row, the cell that covers each column. */
export function place(table: Grid, width: Points): PlacedBox[][] {
  const widths = columnWidths(table, width);
  const covered: PlacedBox[][] = table.rows.map(() => []);
  for (const [row, boxes] of table.rows.entries()) {
    let column = 0;
    for (const one of boxes) {
      while (covered[row]?.[column]) column++;
      const spanned = widths.slice(column, column + (one.across ?? 1));
      const placed = { ...one, row, column, width: spanned.reduce((sum, part) => sum + part, 0) };
      for (const line of covered.slice(row, row + (one.down ?? 1))) {
        for (const step of spanned.keys()) line[column + step] = placed;
      }
    }
  }
  return covered;
}
