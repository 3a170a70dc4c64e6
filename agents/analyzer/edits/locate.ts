import type { Block, Cell, Paragraph, RowRange, Span, Table } from "../../../formats/model.js";
import { cellsAcross, gridOf } from "../../../formats/walk.js";
import { tableAround } from "../shapes.js";
import { occurrences } from "./compare.js";
import { type Edit, Refusal } from "./edit.js";
import type { Sheet } from "./sheet.js";

export type Node = Block | Cell;

export interface Rows extends RowRange {
  table: Table;
  /** The cells that lie wholly in the rows, and those that reach out of them. */
  inside: Cell[];
  outside: Cell[];
}

export function isCell(node: Node): node is Cell {
  return !("kind" in node);
}

export function nodeAt(id: string, { addresses }: Sheet): Node {
  const node = addresses.blocks.get(id) ?? addresses.cells.get(id) ?? addresses.controls.get(id)?.paragraph;
  if (!node) throw new Refusal(`the form has no ${id || "such address"}.`, `양식에 ${id} 주소가 없습니다.`);
  return node;
}

/** The ends of a range may lie at different depths. Each then stands for the block or cell that holds it. */
function range(from: Node, to: Node, sheet: Sheet): Node[] {
  const { addresses, survey } = sheet;
  for (const first of addresses.lineage(from.id).map((id) => nodeAt(id, sheet))) {
    const siblings: Node[] = isCell(first) ? tableAround(first, addresses).rows.flat() : survey.placeOf(first).siblings;
    const last = siblings.findIndex(({ id }) => addresses.lineage(to.id).includes(id));
    if (last >= siblings.indexOf(first)) return siblings.slice(siblings.indexOf(first), last + 1);
    if (last >= 0) break;
  }
  throw new Refusal(`${to.id} does not follow ${from.id}.`, `${to.id}은(는) ${from.id} 뒤에 있지 않습니다.`);
}

export function addressesIn(at: string): string[] {
  return at
    .replace(/\s*[-–~]\s*/g, "-")
    .split(/[\s,]+/)
    .filter(Boolean);
}

export function namesRows(at: string): boolean {
  return /^\s*rows?\s/.test(at);
}

export function nodesAt(at: string, sheet: Sheet): Node[] {
  const nodes = addressesIn(at.replace(/^\s*rows?\s/, "")).flatMap((address) => {
    const [from = "", to = from] = address.split("-");
    return range(nodeAt(from, sheet), nodeAt(to, sheet), sheet);
  });
  return nodes.length > 0 ? [...new Set(nodes)] : [nodeAt("", sheet)];
}

export function paragraphsAt(at: string, sheet: Sheet): Paragraph[] {
  return nodesAt(at, sheet).flatMap(({ id }) => sheet.addresses.paragraphsOf(id));
}

export function cellsAt(at: string, sheet: Sheet): Cell[] {
  return nodesAt(at, sheet).map((node) => {
    const cell = isCell(node) ? node : sheet.survey.placeOf(node).cell;
    if (!cell) throw new Refusal(`${node.id} is no cell.`, `${node.id}은(는) 표의 칸이 아닙니다.`);
    return cell;
  });
}

/** The rows from the one in which the first cell starts to the one in which the last starts. */
export function rowsAt(at: string, sheet: Sheet): Rows {
  const cells = cellsAt(at, sheet);
  const table = tableAround(cells[0] as Cell, sheet.addresses);
  if (cells.some((cell) => tableAround(cell, sheet.addresses) !== table))
    throw new Refusal("the cells are not in one table.", "한 표에 있는 칸이 아닙니다.");
  const [first, last] = [Math.min(...cells.map(({ row }) => row)), Math.max(...cells.map(({ row }) => row))];
  const all = [
    ...new Set(
      gridOf(table.rows)
        .slice(first, last + 1)
        .flatMap(cellsAcross),
    ),
  ];
  const inside = all.filter(({ row, rowSpan }) => row >= first && row + rowSpan - 1 <= last);
  return { table, first, last, inside, outside: all.filter((cell) => !inside.includes(cell)) };
}

/** A cell that is merged over only some of the rows, and reaches out of them. */
export function cutCell({ first, last, outside }: Rows): Cell | undefined {
  return outside.find(({ row, rowSpan }) => row > first || row + rowSpan - 1 < last);
}

/** Rows can be repeated beside a label that covers them all, but not beside one that covers only some. */
export function requireRepeatable(rows: Rows): void {
  const cut = cutCell(rows);
  if (!cut) return;
  throw new Refusal(
    `${cut.id} is merged over only some of these rows. Take all of its rows, or write cell by cell.`,
    `${cut.id} 칸이 이 행들의 일부에만 걸쳐 있습니다. 그 칸의 행을 모두 지정하거나 칸마다 따로 써 주세요.`,
  );
}

/** The one stretch that `find` or `span` means among some paragraphs. */
export function stretchIn(paragraphs: Paragraph[], { find, span }: Edit): { paragraph: Paragraph; scope: Span } {
  const [first] = paragraphs;
  if (span && first && span[0] >= 0 && span[0] <= span[1] && span[1] <= first.text.length)
    return { paragraph: first, scope: { start: span[0], end: span[1] } };
  const found = paragraphs.flatMap((paragraph) =>
    occurrences(paragraph.text, find ?? "").map((scope) => ({ paragraph, scope })),
  );
  if (found[0] && found.length === 1) return found[0];
  throw found.length > 1
    ? new Refusal(
        `"${find}" stands there ${found.length} times. Add the words beside it.`,
        `"${find}"이(가) ${found.length}번 나옵니다. 옆의 낱말도 함께 적어 주세요.`,
      )
    : new Refusal(
        `"${find ?? span}" is not there in the blank form.`,
        `빈 양식의 그 자리에 "${find ?? span}"이(가) 없습니다.`,
      );
}
