import type { Cell } from "../../../formats/model.js";
import type { Addresses } from "../addresses.js";
import type { Analysis } from "../analysis.js";
import { areaOf, cellsTouching, idsOf, listOver, mergedWith, shapedColumns, tableAround } from "../shapes.js";
import { Refusal } from "./edit.js";

function requireMerge(cells: Cell[], analysis: Analysis, addresses: Addresses): void {
  const [first] = cells;
  if (!first) return;
  const list = cells.map((cell) => listOver(cell, analysis, addresses)).find(Boolean);
  if (list)
    throw new Refusal(
      `the merged cell ${first.id} cannot be in the rows of the list «${list.id}». Write those cells as \`lines\`, or \`restore\` them.`,
      `합친 칸 ${first.id}은(는) «${list.id}» 목록의 행에 둘 수 없습니다. 그 칸들을 \`lines\`로 쓰거나 \`restore\`로 되돌려 주세요.`,
    );
  if (cellsTouching(tableAround(first, addresses), areaOf(cells)).length !== cells.length)
    throw new Refusal(
      `it cuts through the merged cell ${first.id}. Undo that merge first.`,
      `합친 칸 ${first.id}을(를) 가로지릅니다. 먼저 합친 것을 되돌려 주세요.`,
    );
}

function requireRowBreak(cell: Cell, analysis: Analysis, addresses: Addresses): void {
  const table = tableAround(cell, addresses);
  const across = table.rows
    .flat()
    .map((one) => mergedWith(one, analysis.shapes ?? [], addresses))
    .find((cells) => areaOf(cells).top < cell.row && cell.row < areaOf(cells).bottom)?.[0];
  if (across)
    throw new Refusal(
      `a page cannot start at ${cell.id}, since ${across.id} is merged across that row. Start it at ${across.id}, or under it.`,
      `${across.id} 칸이 걸쳐 있어 ${cell.id}에서는 쪽을 나눌 수 없습니다. ${across.id}이나 그 아래 행에서 나눠 주세요.`,
    );
  const list = listOver(cell, analysis, addresses);
  if (list && list.first < cell.row)
    throw new Refusal(
      `a page cannot start at ${cell.id}, inside the list «${list.id}». Start it at the list's first row, or \`join\` ${cell.id}.`,
      `«${list.id}» 목록 안의 ${cell.id}에서는 쪽을 나눌 수 없습니다. 목록의 첫 행에서 나누거나 ${cell.id}을(를) \`join\`해 주세요.`,
    );
  const removal = analysis.removals.find(
    (one) => "blocks" in one && (one.blocks.includes(cell.id) || one.blocks.includes(table.id)),
  );
  if (removal)
    throw new Refusal(
      `a page cannot start at ${cell.id} if that row is removed. \`join\` or \`restore\` it.`,
      `지워지는 행인 ${cell.id}에서는 쪽을 나눌 수 없습니다. \`join\`이나 \`restore\`를 써 주세요.`,
    );
}

/** Merges, widths and page starts at rows have to hold after every edit, whichever of two came first. */
export function requireSoundTables(analysis: Analysis, addresses: Addresses): void {
  const { shapes = [], breaks = [] } = analysis;
  const cellsOf = (ids: string[]): Cell[] => ids.flatMap((id) => addresses.cells.get(id) ?? []);
  for (const shape of shapes) if (shape.merged) requireMerge(cellsOf(idsOf(shape)), analysis, addresses);
  for (const cell of cellsOf(breaks)) requireRowBreak(cell, analysis, addresses);
  const sized = cellsOf(shapes.flatMap(({ at, width }) => (width === undefined ? [] : [at])));
  for (const table of new Set(sized.map((cell) => tableAround(cell, addresses)))) {
    if (!shapedColumns(table, shapes, addresses))
      throw new Refusal(
        `the widths that were set in ${table.id} would no longer fit. Undo them first.`,
        `${table.id} 표에 지정한 너비가 맞지 않게 됩니다. 먼저 너비를 되돌려 주세요.`,
      );
  }
}
