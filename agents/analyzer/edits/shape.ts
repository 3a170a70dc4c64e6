import { isWhite } from "../../../formats/colors.js";
import type { Cell, Table } from "../../../formats/model.js";
import { columnsOf, sum } from "../../../formats/shape.js";
import type { Points } from "../../../formats/units.js";
import { paragraphsIn } from "../../../formats/walk.js";
import type { Shape } from "../analysis.js";
import {
  areaOf,
  CELL_KEYS,
  cellsTouching,
  idsOf,
  LINE_KEYS,
  mergedWith,
  shapedColumns,
  spacingOf,
  tableAround,
  widthIn,
} from "../shapes.js";
import { type Edit, Refusal, required } from "./edit.js";
import { cellsAt, isCell, type Node, namesRows, nodeAt, nodesAt, rowsAt } from "./locate.js";
import type { Sheet } from "./sheet.js";

const KEYS = [...CELL_KEYS, ...LINE_KEYS];
const OTHER_KEYS = ["text", "find", "span", "how", "align", "size", "bold", "color"] as const;
const LEAST_LINE: Points = 12;
const WHITE = "FFFFFF";

/** All kinds share one record, so its schema lets these keys stand where they would do nothing. */
export function refuseStrayKeys(edit: Edit): void {
  const stray =
    edit.do === "shape" ? OTHER_KEYS.find((key) => edit[key]) : ([...KEYS, "merge"] as const).find((key) => edit[key]);
  if (!stray) return;
  throw edit.do === "shape"
    ? new Refusal(
        `\`shape\` takes no \`${stray}\`. Give it in a \`line\`, \`field\` or \`mark\` edit.`,
        `\`shape\`에는 \`${stray}\`을(를) 쓸 수 없습니다. \`line\`, \`field\`, \`mark\` 편집에 적어 주세요.`,
      )
    : new Refusal(
        `\`${stray}\` belongs in a \`shape\` edit of its own.`,
        `\`${stray}\`은(는) 별도의 \`shape\` 편집에 적어 주세요.`,
      );
}

export function isRemoved(id: string, { analysis, addresses }: Sheet): boolean {
  const around = addresses.lineage(id);
  return analysis.removals.some((removal) => "blocks" in removal && removal.blocks.some((one) => around.includes(one)));
}

/** The cells and paragraphs that an address means and that stay. A table stands for its cells, a box for its lines. */
function placesAt(at: string, sheet: Sheet): Node[] {
  const nodes = (namesRows(at) ? rowsAt(at, sheet).inside : nodesAt(at, sheet))
    .flatMap((node): Node[] =>
      isCell(node) ? [node] : node.kind === "table" ? node.rows.flat() : paragraphsIn([node]),
    )
    .filter(({ id }) => !isRemoved(id, sheet));
  if (nodes.length === 0) throw new Refusal("that part is removed.", "그 부분은 지워지는 부분입니다.");
  return nodes;
}

/** A shape takes the place of what earlier ones said of the same keys there. */
function put(shape: Shape, sheet: Sheet): void {
  const earlier = (sheet.analysis.shapes ?? []).flatMap((one) => {
    if (one.at !== shape.at || one.under !== shape.under) return [one];
    const rest = { ...one };
    for (const key of KEYS) if (shape[key] !== undefined) delete rest[key];
    return rest.merged || KEYS.some((key) => rest[key] !== undefined) ? [rest] : [];
  });
  sheet.update({ shapes: [...earlier, shape] });
}

/** Takes away the shapes that `isMeant` picks, and says whether there were any. */
function drop(isMeant: (shape: Shape) => boolean, sheet: Sheet): boolean {
  const { shapes = [] } = sheet.analysis;
  sheet.update({ shapes: shapes.filter((shape) => !isMeant(shape)) });
  return shapes.some(isMeant);
}

function unmerge(cells: Cell[], sheet: Sheet): boolean {
  return drop((shape) => shape.merged !== undefined && cells.some(({ id }) => idsOf(shape).includes(id)), sheet);
}

/** Any two opposite corners name a rectangle. `c5-c12` counts as its two ends, since ids run along whole rows. */
function merge(at: string, sheet: Sheet): Cell {
  const corners =
    namesRows(at) || /^\s*t[\d.]+\s*$/.test(at) ? placesAt(at, sheet) : nodesAt(at.replace(/[-–~]/g, " "), sheet);
  const named = corners.map(({ id }) => id).join(" ");
  const area = areaOf(cellsAt(named, sheet));
  const [first, ...others] = cellsTouching(rowsAt(named, sheet).table, area);
  if (!first || others.length === 0)
    throw new Refusal("a merge needs two cells or more.", "합치려면 칸이 둘 이상 필요합니다.");
  const jutting = [first, ...others].find((cell) => {
    const { top, left, bottom, right } = areaOf([cell]);
    return top < area.top || left < area.left || bottom > area.bottom || right > area.right;
  });
  if (jutting)
    throw new Refusal(
      `${jutting.id} reaches out of that rectangle. Name two opposite corners of one that holds whole cells.`,
      `${jutting.id} 칸이 그 사각형 밖으로 나갑니다. 칸이 온전히 들어가는 사각형의 마주 보는 두 모서리를 지정해 주세요.`,
    );
  const gone = [first, ...others].find(({ id }) => isRemoved(id, sheet));
  if (gone) throw new Refusal(`${gone.id} is removed.`, `${gone.id}은(는) 지워지는 칸입니다.`);
  unmerge([first, ...others], sheet);
  put({ at: first.id, merged: others.map(({ id }) => id) }, sheet);
  return first;
}

function requireColumns(table: Table, { analysis, addresses }: Sheet): void {
  const [blank, columns] = [columnsOf(table), shapedColumns(table, analysis.shapes ?? [], addresses)];
  const whole = Math.round(sum(blank));
  if (!columns)
    throw new Refusal(
      `${table.id} stays ${whole} points wide, and its other columns cannot make up that width.`,
      `${table.id} 표의 너비는 ${whole}pt로 유지되며, 다른 열로는 그 너비를 맞출 수 없습니다.`,
    );
  for (const cell of table.rows.flat()) {
    const held = cell.blocks.flatMap((block) =>
      block.kind === "table"
        ? [sum(columnsOf(block))]
        : block.kind === "paragraph"
          ? block.pictures.map(({ width }) => width)
          : [],
    );
    const width = widthIn(columns, areaOf([cell]));
    if (width < widthIn(blank, areaOf([cell])) - 1 && held.some((one) => one > width))
      throw new Refusal(
        `${cell.id} would be too narrow for the table or picture in it.`,
        `${cell.id} 칸이 그 안의 표나 그림보다 좁아집니다.`,
      );
  }
}

function colorOf(shade: string, cell: Cell): string {
  const color = shade === "none" ? WHITE : /^#?([0-9a-f]{6})$/i.exec(shade)?.[1]?.toUpperCase();
  if (!color)
    throw new Refusal('`shade` is "none" or six hex digits.', '`shade`는 "none" 또는 여섯 자리 16진수입니다.');
  const hidesText = paragraphsIn(cell.blocks).some(({ text, runs }) =>
    runs.some(({ start, end, style }) => text.slice(start, end).trim() && isWhite(style.color)),
  );
  if (isWhite(color) && cell.shaded && hidesText)
    throw new Refusal(
      `${cell.id} has white text, which would vanish.`,
      `${cell.id} 칸의 흰 글자가 보이지 않게 됩니다.`,
    );
  return color;
}

/** A size that is given for many cells is not meant for one that spans several of them. */
function spansOther(cell: Cell, cells: Cell[], from: "row" | "column", sheet: Sheet): boolean {
  const span = `${from}Span` as const;
  return cells.some(
    (other) =>
      other[span] < cell[span] &&
      other[from] >= cell[from] &&
      other[from] < cell[from] + cell[span] &&
      tableAround(other, sheet.addresses) === tableAround(cell, sheet.addresses),
  );
}

function shapeCells(named: Cell[], { width, height, valign, shade }: Edit, sheet: Sheet): void {
  const { addresses } = sheet;
  const cells = [
    ...new Set(named.flatMap((cell) => mergedWith(cell, sheet.analysis.shapes ?? [], addresses).slice(0, 1))),
  ];
  for (const cell of cells) {
    const own = {
      width: spansOther(cell, cells, "column", sheet) ? undefined : width,
      height: spansOther(cell, cells, "row", sheet) ? undefined : height,
      valign,
      shade: shade === undefined ? undefined : colorOf(shade, cell),
    };
    if (CELL_KEYS.some((key) => own[key] !== undefined)) put({ at: cell.id, ...own }, sheet);
  }
  if (height !== undefined && height > sheet.document.page.height)
    throw new Refusal(
      `a page has room for ${Math.floor(sheet.document.page.height)} points.`,
      `한 쪽의 높이는 ${Math.floor(sheet.document.page.height)}pt입니다.`,
    );
  if (width !== undefined)
    for (const table of new Set(cells.map((cell) => tableAround(cell, addresses)))) requireColumns(table, sheet);
}

function requireRoom(node: Node, { indent = 0, hang = 0 }: Edit, sheet: Sheet): void {
  if (indent + hang === 0) return;
  const { addresses, analysis, document } = sheet;
  const cell = isCell(node) ? node : sheet.survey.placeOf(node).cell;
  const shapes = analysis.shapes ?? [];
  const columns = cell && shapedColumns(tableAround(cell, addresses), shapes, addresses);
  const room = cell && columns ? widthIn(columns, areaOf(mergedWith(cell, shapes, addresses))) : document.page.width;
  if (indent + hang > room - LEAST_LINE)
    throw new Refusal(
      `${node.id} is ${Math.round(room)} points wide, too narrow for that indent.`,
      `${node.id}의 너비는 ${Math.round(room)}pt여서 그만큼 들여 쓸 수 없습니다.`,
    );
}

function shapeProse(after: string, edit: Edit, sheet: Sheet): void {
  const anchor = nodeAt(after.trim(), sheet);
  const spacing = spacingOf(edit);
  const isThere = sheet.analysis.fields.some(
    (field) => field.kind === "section" && field.place.kind === "flow" && field.place.after === anchor.id,
  );
  if (!isThere) throw new Refusal(`no prose stands after ${anchor.id}.`, `${anchor.id} 뒤에 쓴 글이 없습니다.`);
  if (edit.merge || CELL_KEYS.some((key) => edit[key] !== undefined))
    throw new Refusal("a cell's keys need `at`.", "칸에 대한 값에는 `at`이 필요합니다.");
  requireRoom(anchor, edit, sheet);
  if (spacing) put({ at: anchor.id, under: true, ...spacing }, sheet);
  else if (!drop(({ at, under }) => at === anchor.id && under === true, sheet)) throw nothingToUndo();
}

function nothingToUndo(): Refusal {
  const keys = ["merge", ...KEYS].map((key) => `\`${key}\``).join(", ");
  return new Refusal(
    `there is no shape to undo there. To make one, give one of ${keys}.`,
    `그 자리에는 되돌릴 모양이 없습니다. 모양을 바꾸려면 ${keys} 가운데 하나를 적어 주세요.`,
  );
}

/** Ends the shapes of some nodes and of all that they hold. */
export function unshape(ids: string[], sheet: Sheet): boolean {
  return drop(
    (shape) => idsOf(shape).some((id) => sheet.addresses.lineage(id).some((one) => ids.includes(one))),
    sheet,
  );
}

function shapePlaces(at: string, edit: Edit, sheet: Sheet): void {
  const nodes = edit.merge ? [merge(at, sheet)] : placesAt(at, sheet);
  const ids = nodes.map(({ id }) => id);
  const cells = (): Cell[] => cellsAt(ids.join(" "), sheet);
  if (!edit.merge && KEYS.every((key) => edit[key] === undefined)) {
    if (!(edit.merge === false ? unmerge(cells(), sheet) : unshape(ids, sheet))) throw nothingToUndo();
    return;
  }
  if (edit.merge === false) unmerge(nodes.filter(isCell), sheet);
  if (CELL_KEYS.some((key) => edit[key] !== undefined)) shapeCells(cells(), edit, sheet);
  const spacing = spacingOf(edit);
  for (const node of spacing ? nodes : []) {
    requireRoom(node, edit, sheet);
    put({ at: node.id, ...spacing }, sheet);
  }
}

/** Changes the geometry of cells or paragraphs, and no text. With no key, it undoes the shapes at its address. */
export function shape(edit: Edit, sheet: Sheet): void {
  if (edit.after) shapeProse(edit.after, edit, sheet);
  if (edit.at || !edit.after) shapePlaces(required(edit, "at"), edit, sheet);
}
