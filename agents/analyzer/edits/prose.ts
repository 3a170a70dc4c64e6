import type { Block, Cell, Paragraph } from "../../../formats/model.js";
import type { Points } from "../../../formats/units.js";
import { paragraphsIn } from "../../../formats/walk.js";
import type { OutlineLevel, SectionField } from "../analysis.js";
import { isSpacer, isStub, outlineFrom } from "../detectors/stubs.js";
import { withOpenBlanks } from "./compare.js";
import { type Edit, Refusal, required } from "./edit.js";
import { NOWHERE } from "./footprint.js";
import { cellsAt, isCell, nodesAt, paragraphsAt } from "./locate.js";
import type { Given, Sheet } from "./sheet.js";

type Placed = Pick<SectionField, "place" | "stubs" | "like" | "width"> & { given: Paragraph[] };

const LEAST_OUTLINED = 3;
const DEEPEST_LEVEL = 4;
const CELL_MARGINS: Points = 12;
/** A cell that states no height takes a picture of about this shape. */
const PICTURE_SHAPE = 0.62;

function inCell(cell: Cell): Placed {
  const given = paragraphsIn(cell.blocks);
  const like = given.find(({ text }) => text.trim()) ?? given[0];
  return {
    place: { kind: "cell", cell: cell.id },
    stubs: [],
    like: like?.id ?? cell.id,
    width: cell.width - CELL_MARGINS,
    given,
  };
}

function widthAt(block: Block, { survey, addresses, document }: Sheet): Points {
  const holder = addresses.blocks.get(addresses.lineage(block.id)[1] ?? "");
  const frame = holder?.kind === "box" ? holder.frames.find(({ blocks }) => blocks.includes(block)) : undefined;
  const width = frame?.width || survey.placeOf(block).cell?.width;
  return width ? width - CELL_MARGINS : document.page.width;
}

function inFlow(anchor: Block, stubs: Block[], sheet: Sheet): Placed {
  const { siblings } = sheet.survey.placeOf(anchor);
  const next = siblings[siblings.indexOf(anchor) + 1];
  const given = stubs.filter((block) => block.kind === "paragraph");
  const near = [
    ...given.filter(({ text }) => text.trim()),
    ...given,
    ...(next && isSpacer(next) ? paragraphsIn([next]) : []),
  ];
  const like = near[0] ?? (paragraphsIn([anchor]).at(-1) as Paragraph);
  return {
    place: { kind: "flow", after: anchor.id },
    stubs: stubs.map(({ id }) => id),
    like: like.id,
    width: widthAt(anchor, sheet),
    given,
  };
}

function placeOf(edit: Edit, sheet: Sheet): Placed {
  const nodes = nodesAt(edit.at ?? required(edit, "after"), sheet);
  const [first, last] = [nodes[0], nodes.at(-1)];
  const control = sheet.addresses.controls.get(edit.at?.trim() ?? "");
  if (control)
    return { ...inFlow(control.paragraph, [], sheet), place: { kind: "control", control: control.control.id } };
  if (!first || !last || (nodes.length > 1 && nodes.some(isCell)))
    throw new Refusal(
      "it takes one cell, or paragraphs that follow each other.",
      "칸 하나 또는 이어진 문단들을 지정해 주세요.",
    );
  if (edit.at === undefined) return inFlow(isCell(last) ? (last.blocks.at(-1) as Block) : last, [], sheet);
  if (isCell(first)) return inCell(first);
  const blocks = first.kind === "box" && first === last ? (first.frames[0]?.blocks ?? []) : (nodes as Block[]);
  const [start, end] = [blocks[0] as Block, blocks.at(-1) as Block];
  const [previous] = sheet.survey.before(start, 1);
  // The text goes under the block before, unless a page break parts the two.
  const anchor =
    previous &&
    !previous.breakAfter &&
    !start.breakBefore &&
    !sheet.analysis.fields.some((field) => sheet.isNew(field) && sheet.printOf(field).wholes.includes(previous.id))
      ? previous
      : start;
  return inFlow(anchor.breakAfter ? end : anchor, blocks, sheet);
}

function outlineOf(
  { bullets, like: model }: Edit,
  { like, given, place }: Placed,
  known: SectionField | undefined,
  sheet: Sheet,
): OutlineLevel[] {
  const [same] = model === undefined ? [] : paragraphsAt(model, sheet);
  if (same) return Array.from({ length: DEEPEST_LEVEL }, () => ({ like: same.id, bullet: "", same: true }));
  if (bullets) return bullets.slice(0, DEEPEST_LEVEL).map((bullet) => ({ like, bullet }));
  const own = known?.outline.length ? known.outline : outlineFrom(given.filter(isStub));
  // A plan's sections share one outline, also those that the form gave no stubs.
  const others = sheet.editor.draft
    .filter((field) => field.kind === "section")
    .filter((field) => field.outline.length > 1 && field.place.kind === place.kind);
  return own.length > 0 || others.length < LEAST_OUTLINED ? own : (others[0]?.outline ?? []);
}

function section(edit: Edit, sheet: Sheet, content: Given): SectionField {
  const placed = placeOf(edit, sheet);
  const { given: _, ...place } = placed;
  const shape = { kind: "section" as const, label: edit.label ?? "", outline: [], summary: false, ...place };
  const print = sheet.printOf({ ...shape, id: "", aliases: [], context: [], guide: "", form: 0 });
  const known = edit.do === "figure" ? undefined : sheet.known(print).find((field) => field.kind === "section");
  // Prose under the same block as an earlier reply's is that section, written again.
  if (known?.by && sheet.analysis.fields.includes(known) && known.label === (edit.label ?? known.label))
    sheet.drop([known]);
  const outline = outlineOf(edit, placed, known, sheet);
  // The words that the section replaces are what its writer has to answer, unless the draft found more.
  const replaced = placed.given.filter((one) => !isStub(one) && one.text.trim()).map(({ text }) => text.trim());
  const [first] = placed.given;
  const over = first
    ? [first, sheet.addresses.top(first.id) ?? first].map((block) => sheet.survey.guideBefore(block))
    : [];
  const own = [...new Set([...over, ...replaced])].filter(Boolean).join("\n");
  const guide = known?.guide && known.guide.length > own.length ? known.guide : own;
  const summary = edit.summary ?? known?.summary ?? false;
  return sheet.add({ ...shape, like: known?.like ?? place.like, outline, summary, guide }, content) as SectionField;
}

/** Prose in a cell or a text box, over some paragraphs, or under a block. */
export function prose(edit: Edit, sheet: Sheet): void {
  const { text, rule, max } = edit;
  const asks = text?.startsWith("?") || (edit.question !== undefined && !text);
  const field = section(
    edit,
    sheet,
    asks
      ? { question: text?.slice(1).trim() ?? "" }
      : text
        ? { ...withOpenBlanks(text), figure: edit.figure, after: edit.find }
        : {},
  );
  if (!max || (rule !== "words" && rule !== "characters")) return;
  const others = sheet.analysis.rules.filter((one) => one.kind !== "length" || one.field !== field.id);
  sheet.update({ rules: [...others, { kind: "length", max, unit: rule, field: field.id, quote: `${max} ${rule}` }] });
}

/** A figure in a cell, in place of some blocks, or under one. A cell with no figure given waits for the writer's. */
export function figure(edit: Edit, sheet: Sheet): void {
  const [node] = edit.at === undefined ? [] : nodesAt(edit.at, sheet);
  const label = edit.label ?? (edit.figure as { title?: string } | undefined)?.title ?? "";
  if (!node || !isCell(node)) {
    section({ ...edit, label }, sheet, { figure: required(edit, "figure") });
    return;
  }
  const known = sheet
    .known({ ...NOWHERE, wholes: [node.id] })
    .filter((field) => field.kind === "image")
    .find(({ cell }) => cell === node.id);
  const captionCell = edit.caption ? cellsAt(edit.caption, sheet)[0]?.id : known?.captionCell;
  const height = node.height > node.width / 4 ? node.height : node.width * PICTURE_SHAPE;
  const purpose = known?.purpose ?? "figure";
  if (purpose === "seal" && !sheet.editor.isUser)
    throw new Refusal("a seal stays with the person.", "도장은 본인이 직접 찍어야 합니다.");
  sheet.add(
    { kind: "image", label, cell: node.id, captionCell, purpose, width: node.width, height },
    { figure: edit.figure },
  );
}
