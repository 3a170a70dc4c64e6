import { hexColor } from "../../../formats/colors.js";
import type { Block } from "../../../formats/model.js";
import { isBlank, textOf } from "../../../formats/walk.js";
import { tidy } from "../../../support/text.js";
import type { Field, Removal } from "../analysis.js";
import { type Edit, lookOf, Refusal, required } from "./edit.js";
import { clash, type Footprint, holds, NOWHERE, removalPrint } from "./footprint.js";
import { addressesIn, isCell, type Node, namesRows, nodesAt, paragraphsAt, rowsAt, stretchIn } from "./locate.js";
import { unshape } from "./shape.js";
import type { Sheet } from "./sheet.js";

const PICTURE = /^(.+)\.img(\d*)$/;

/** The blocks or cells that an address means, where `rows` means all of their cells. */
export function partAt(at: string, sheet: Sheet): Node[] {
  return namesRows(at) ? rowsAt(at, sheet).inside : nodesAt(at, sheet);
}

export function fieldsIn(nodes: Node[], fields: Field[], sheet: Sheet): Field[] {
  const wholes = nodes.map(({ id }) => id);
  return fields.filter((field) => {
    const print = sheet.printOf(field);
    return holds(wholes, print, sheet.addresses) || print.anchors.some((id) => wholes.includes(id));
  });
}

function removePicture(address: string, sheet: Sheet): void {
  const [, at = "", number] = PICTURE.exec(address) ?? [];
  const index = number ? Number(number) - 1 : undefined;
  const paragraph = paragraphsAt(at, sheet).find(({ pictures, hasObjects }) =>
    index === undefined ? hasObjects : pictures[index],
  );
  if (!paragraph) throw new Refusal(`there is no picture ${address}.`, `${address} 그림이 없습니다.`);
  sheet.remove({
    kind: "picture",
    paragraph: paragraph.id,
    index,
    blocks: [],
    text: paragraph.pictures[index ?? 0]?.alt ?? "",
  });
}

function removeBlocks(blocks: Block[], sheet: Sheet): void {
  const { body } = sheet.document;
  const [first, last] = [blocks[0] as Block, blocks.at(-1) as Block];
  const [before, after] = [body[body.indexOf(first) - 1], body[body.indexOf(last) + 1]];
  const opensPage = !before || before.breakAfter || first.breakBefore;
  const isPages = body.includes(first) && opensPage && (!after || after.breakBefore || last.breakAfter);
  if (body.every((block) => blocks.includes(block)))
    throw new Refusal("that is the whole form.", "양식 전체는 지울 수 없습니다.");
  const ids = blocks.map(({ id }) => id);
  sheet.remove({ kind: isPages ? "pages" : "guide", blocks: ids, text: tidy(textOf(blocks)) });
  // A line that holds nothing but a picture is named for that picture. One with words may only anchor it.
  for (const block of isPages ? [] : blocks) {
    if (block.kind === "paragraph" && block.hasObjects && !block.text.trim())
      sheet.remove({ kind: "picture", paragraph: block.id, blocks: [], text: "" });
  }
}

export function remove(edit: Edit, sheet: Sheet): void {
  const at = required(edit, "at");
  if (namesRows(at)) {
    for (const address of addressesIn(at).slice(1)) {
      const { table, first, last, inside } = rowsAt(address, sheet);
      const text = tidy(textOf(inside.flatMap(({ blocks }) => blocks)));
      sheet.remove({ kind: "rows", table: table.id, first, last, blocks: inside.map(({ id }) => id), text });
    }
  } else if (edit.find !== undefined || edit.span) {
    const { paragraph, scope } = stretchIn(paragraphsAt(at, sheet), edit);
    sheet.remove({
      kind: "span",
      paragraph: paragraph.id,
      ...scope,
      text: paragraph.text.slice(scope.start, scope.end),
    });
  } else {
    for (const address of addressesIn(at)) {
      if (PICTURE.test(address)) removePicture(address, sheet);
      else
        removeBlocks(
          nodesAt(address, sheet).flatMap((node) => (isCell(node) ? node.blocks : [node])),
          sheet,
        );
    }
  }
}

/** Puts a part back as the blank form has it. With `find` or `span`, the rest of the line keeps its answers. */
export function restore(edit: Edit, sheet: Sheet): void {
  if (edit.find !== undefined || edit.span) {
    const { paragraph, scope } = stretchIn(paragraphsAt(required(edit, "at"), sheet), edit);
    const stretch: Footprint = { ...NOWHERE, stretches: [{ ...scope, paragraph: paragraph.id }] };
    sheet.vacate(stretch);
    sheet.spare(stretch);
    return;
  }
  const nodes = partAt(required(edit, "at").replace(/\.img\d*/g, ""), sheet);
  const wholes = nodes.map(({ id }) => id);
  const print: Footprint = { ...NOWHERE, wholes };
  const { addresses } = sheet;
  const isHere = (id: string): boolean => clash({ ...NOWHERE, wholes: [id] }, print, addresses);
  const before = sheet.analysis;
  sheet.spare(print);
  // A section keeps its text when only the lines that it stood over come back.
  for (const field of sheet.analysis.fields) {
    if (field.kind === "section" && field.stubs.some(isHere) && !field.stubs.every(isHere))
      sheet.swap(field, { ...field, stubs: field.stubs.filter((id) => !isHere(id)) });
    // A value that stands in several places keeps the others.
    const rest = field.kind === "value" && field.slots.length > 1 ? sheet.without(field, print) : undefined;
    if (rest && clash(sheet.printOf(field), print, addresses)) sheet.swap(field, rest);
  }
  const over = sheet.analysis.fields.filter((field) =>
    clash({ ...sheet.printOf(field), anchors: [] }, print, addresses),
  );
  const under = fieldsIn(nodes, sheet.analysis.fields, sheet).filter(
    (field) => field.by && before.removals.length === sheet.analysis.removals.length,
  );
  sheet.drop([...over, ...under].filter((field) => !field.reserved || field.by));
  unshape(wholes, sheet);
  const { removals, marks, breaks, joins, skipped } = sheet.analysis;
  sheet.update({
    removals: removals.flatMap((removal): Removal[] => {
      if (removal.kind === "picture") return isHere(removal.paragraph) ? [] : [removal];
      if (removal.kind !== "guide") return holds(wholes, removalPrint(removal), addresses) ? [] : [removal];
      const blocks = removal.blocks.filter((id) => !isHere(id));
      return blocks.length === removal.blocks.length ? [removal] : blocks.length > 0 ? [{ ...removal, blocks }] : [];
    }),
    marks: marks?.filter(({ paragraph }) => !isHere(paragraph)),
    contents: sheet.analysis.contents.map((entry) => (isHere(entry.paragraph) ? { ...entry, page: undefined } : entry)),
    breaks: breaks?.filter((id) => !addresses.lineage(id).some((one) => wholes.includes(one))),
    joins: joins?.filter((id) => !wholes.includes(id)),
    together: sheet.analysis.together?.filter((group) => !group.some((id) => wholes.includes(id))),
    skipped: skipped?.filter(({ blocks }) => !blocks.some(isHere)),
  });
  const blanks = nodes.filter((node) => !isCell(node) && isBlank(node)).map(({ id }) => id);
  // A range is restored for its wording. Only blank lines that are named for themselves are meant to stay.
  if (blanks.length === nodes.length) sheet.update({ kept: [...new Set([...(sheet.analysis.kept ?? []), ...blanks])] });
}

export function mark(edit: Edit, sheet: Sheet): void {
  const { how, size, align, bold } = edit;
  const color = hexColor(edit.color);
  if (how === "delete" || !(how || size || align || color || bold !== undefined))
    throw new Refusal(
      "it needs `how` (bold, underline, highlight or strike), `size`, `color` or `align`.",
      "`how`, `size`, `color`, `align` 가운데 하나가 필요합니다.",
    );
  // A mark brings back what the draft removes, but not what an edit did.
  const gone = sheet.analysis.removals.flatMap((one) => (one.by && "blocks" in one ? one.blocks : []));
  const paragraphs = paragraphsAt(required(edit, "at"), sheet).filter(
    ({ id }) => !sheet.addresses.lineage(id).some((around) => gone.includes(around)),
  );
  if (paragraphs.length === 0) throw new Refusal("that part is removed.", "그 부분은 지워지는 부분입니다.");
  const stretches =
    edit.find !== undefined || edit.span
      ? [stretchIn(paragraphs, edit)]
      : paragraphs.map((paragraph) => ({ paragraph, scope: { start: 0, end: paragraph.text.length } }));
  const marks = stretches.map(({ paragraph, scope }) => ({
    paragraph: paragraph.id,
    ...scope,
    bold,
    ...(how && { [how]: true }),
    color,
    size,
    align,
  }));
  const print = { ...NOWHERE, stretches: marks };
  const replacing = sheet.analysis.fields.filter((field) => holds(sheet.printOf(field).wholes, print, sheet.addresses));
  const [answered] = replacing.filter(({ by }) => by !== undefined);
  if (answered && how && how !== "bold") {
    throw new Refusal(
      `«${answered.id}» replaces that text, and an answer can only be made bold.`,
      `그 글은 «${answered.id}» 항목으로 바뀌며, 답에는 굵은 글씨만 지정할 수 있습니다.`,
    );
  }
  for (const field of replacing)
    sheet.swap(field, { ...field, look: lookOf({ ...edit, bold: how === "bold" || bold }, field.look) });
  sheet.spare({ ...NOWHERE, wholes: marks.map(({ paragraph }) => paragraph) });
  sheet.update({ marks: [...(sheet.analysis.marks ?? []), ...marks] });
}

/** The top-level block that a node opens, or the first cell of the row that it opens in a top-level table. */
function pageStartAt(id: string, { addresses, document }: Sheet): string {
  const top = addresses.top(id) as Block;
  const cell = addresses.cells.get(addresses.lineage(id).at(-2) ?? "");
  const opens = addresses.paragraphsOf((cell ?? top).id)[0] === addresses.paragraphsOf(id)[0];
  if (!opens || !document.body.includes(top)) {
    const inside = (cell ?? top).id;
    throw new Refusal(`a page cannot start inside ${inside}.`, `${inside} 안에서는 쪽을 나눌 수 없습니다.`);
  }
  return top.kind === "table" && cell?.row ? (top.rows[cell.row]?.[0] ?? cell).id : top.id;
}

/** `break` has blocks or rows start a page, and `join` has them follow on from the text before. */
export function pageBreak(edit: Edit, sheet: Sheet): void {
  const ids = addressesIn(required(edit, "at").replace(/^\s*rows?\s/, "")).map((address) =>
    pageStartAt((nodesAt(address, sheet) as [Node])[0].id, sheet),
  );
  const unbroken = ids.find((id) => sheet.addresses.cells.has(id) && !sheet.analysis.breaks?.includes(id));
  if (edit.do === "join" && unbroken)
    throw new Refusal(`no page break stands at ${unbroken}.`, `${unbroken}에는 쪽 나눔이 없습니다.`);
  const others = (known: string[] = []): string[] => known.filter((id) => !ids.includes(id));
  const [breaks, joins] = [others(sheet.analysis.breaks), others(sheet.analysis.joins)];
  if (edit.do === "break") sheet.spare({ ...NOWHERE, wholes: ids });
  sheet.update(
    edit.do === "break"
      ? { breaks: [...breaks, ...ids], joins }
      : { breaks, joins: [...joins, ...ids.filter((id) => !sheet.addresses.cells.has(id))] },
  );
}

/** Each address or range is kept on one page, as far as a page holds it. */
export function keep(edit: Edit, sheet: Sheet): void {
  const groups = addressesIn(required(edit, "at")).map((address) => [
    ...new Set(nodesAt(address, sheet).map(({ id }) => (sheet.addresses.top(id) as Block).id)),
  ]);
  const lone = groups.find(([first = "", ...others]) => others.length === 0 && !sheet.addresses.table(first));
  if (lone)
    throw new Refusal(
      `give ${lone[0]} with what follows it, as a range.`,
      `${lone[0]}과(와) 그 뒤의 내용을 범위로 지정해 주세요.`,
    );
  sheet.update({ together: [...(sheet.analysis.together ?? []), ...groups] });
}

/** The part does not apply: it stays as printed, and raises no questions. */
export function skip(edit: Edit, sheet: Sheet): void {
  const nodes = partAt(required(edit, "at"), sheet);
  sheet.drop(
    fieldsIn(nodes, sheet.analysis.fields, sheet).filter(
      (field) => !sheet.isNew(field) && !sheet.editor.own.has(field.id),
    ),
  );
  sheet.update({
    skipped: [...(sheet.analysis.skipped ?? []), { blocks: nodes.map(({ id }) => id), why: edit.why ?? "" }],
  });
}
