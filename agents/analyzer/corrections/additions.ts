import type { Block, Cell, Paragraph } from "../../../formats/model.js";
import { cellsAcross, gridOf, paragraphsIn, textOf } from "../../../formats/walk.js";
import { squeeze, tidy } from "../../../support/text.js";
import type { Addresses } from "../addresses.js";
import type { ChoiceOption, ListColumn, Slot } from "../analysis.js";
import { findDummies } from "../dummies.js";
import { unitOf } from "../labels.js";
import type { Draft, Survey } from "../survey.js";
import { BLANKS } from "../vocabulary.js";
import type { Addition } from "./corrections.js";

/** A correction that the document does not bear out. Its message goes back to the model. */
export class Refusal extends Error {}

export interface Sheet {
  survey: Survey;
  addresses: Addresses;
}

const CELL_MARGINS = 12;
const BOX = /[□☐]|\[\s*\]|\(\s+\)/g;
const PLACEHOLDER = /^\s*(?:\[[^\]]*\]|<[^>]*>|\{.*\}|«.*»)\s*$/;

function isBlank(text: string): boolean {
  const rest = findDummies(text).reduceRight((left, { start, end }) => left.slice(0, start) + left.slice(end), text);
  return PLACEHOLDER.test(text) || !/[\p{L}\d]/u.test(rest);
}

function isFixed(paragraph: Paragraph, survey: Survey, span = { start: 0, end: paragraph.text.length }): boolean {
  const isSample = survey.guides.has(paragraph) || survey.palette.tints(paragraph, span);
  return !isBlank(paragraph.text.slice(span.start, span.end)) && !isSample;
}

/** An answer replaces all that a cell holds, so a model may not point one at the form's own wording. */
function requireOpen(cell: Cell, { survey }: Sheet, rowNumbers = false): void {
  const fixed = paragraphsIn(cell.blocks).find(
    (one) => one.hasObjects || (isFixed(one, survey) && !(rowNumbers && /^\s*\d{1,2}\.?\s*$/.test(one.text))),
  );
  if (fixed)
    throw new Refusal(`${cell.id} holds the form's own wording. To write beside it, give the paragraph ${fixed.id}.`);
}

function paragraphAt(id: string, { addresses }: Sheet): Paragraph {
  const paragraph = addresses.paragraph(id);
  if (!paragraph) throw new Refusal(`${id} is no cell or paragraph of the form.`);
  return paragraph;
}

function slotAt({ at, blank = "" }: Addition, sheet: Sheet): Slot {
  const cell = sheet.addresses.cells.get(at);
  if (cell) {
    requireOpen(cell, sheet);
    return { kind: "cell", cell: at, blank: tidy(textOf(cell.blocks)) };
  }
  const paragraph = paragraphAt(at, sheet);
  const start = blank ? paragraph.text.indexOf(blank) : paragraph.text.length;
  if (start < 0) throw new Refusal(`${at} does not hold "${blank}".`);
  const span = { start, end: start + blank.length };
  if (blank && isFixed(paragraph, sheet.survey, span)) throw new Refusal(`"${blank}" is the form's own wording.`);
  return { kind: "span", paragraph: at, blank, ...span };
}

function sectionAt({ at, label }: Addition, sheet: Sheet): Draft {
  const common = { kind: "section" as const, label, outline: [], stubs: [], summary: false };
  const cell = sheet.addresses.cells.get(at);
  if (cell) {
    requireOpen(cell, sheet);
    const like = paragraphsIn(cell.blocks)[0]?.id ?? at;
    return { ...common, place: { kind: "cell", cell: at }, like, width: cell.width - CELL_MARGINS };
  }
  const paragraph = paragraphAt(at, sheet);
  const { siblings, cell: around } = sheet.survey.placeOf(paragraph);
  const next = siblings[siblings.indexOf(paragraph) + 1];
  const like = next?.kind === "paragraph" && !next.text.trim() ? next : paragraph;
  const width = around ? around.width - CELL_MARGINS : sheet.survey.document.page.width;
  return { ...common, place: { kind: "flow", after: at }, like: like.id, width };
}

function optionsAt({ at, options = [] }: Addition, { addresses }: Sheet): ChoiceOption[] {
  if (options.length === 0) throw new Refusal("a choice needs its options.");
  const boxes = addresses.paragraphsOf(at).flatMap(({ id, text }) =>
    [...text.matchAll(BOX)].map(({ 0: blank, index }) => ({
      slot: { kind: "span" as const, paragraph: id, blank, start: index, end: index + blank.length },
      before: squeeze(text.slice(0, index)),
      after: squeeze(text.slice(index + blank.length)),
    })),
  );
  const leads = options.every((text) => boxes.some(({ after }) => after.startsWith(squeeze(text))));
  return options.map((text) => {
    const box = boxes.find(({ before, after }) =>
      leads ? after.startsWith(squeeze(text)) : before.endsWith(squeeze(text)),
    );
    if (!box) throw new Refusal(`${at} has no box beside "${text}".`);
    return { text, box: box.slot };
  });
}

function listAt({ at, label, firstRow: first = 0, lastRow: last = first }: Addition, sheet: Sheet): Draft {
  const grid = gridOf(sheet.addresses.table(at)?.rows ?? []);
  if (first < 1 || last < first || last >= grid.length)
    throw new Refusal(`${at} is no table with rows ${first} to ${last} under a header.`);
  for (const cell of grid.slice(first, last + 1).flatMap(cellsAcross)) {
    if (cell.row < first || cell.row + cell.rowSpan > last + 1)
      throw new Refusal(`${cell.id} reaches outside these rows.`);
    requireOpen(cell, sheet, true);
  }
  const columns = cellsAcross(grid[first]).map(({ column, blocks }): ListColumn => {
    const [header, sample] = [tidy(textOf(grid[first - 1]?.[column]?.blocks ?? [])), tidy(textOf(blocks))];
    const role = BLANKS.rowNumber.test(squeeze(header)) || /^1\.?$/.test(sample) ? "number" : "text";
    const unit = unitOf(header);
    return unit ? { label: header, column, role: "amount", unit, sample } : { label: header, column, role, sample };
  });
  return { kind: "list", label, table: at, columns, first, last, totals: [] };
}

function shapeOf(addition: Addition, sheet: Sheet): Draft {
  const { label, multiple = false } = addition;
  switch (addition.kind) {
    case "value":
      return { kind: "value", label, slots: [slotAt(addition, sheet)], unit: unitOf(label) };
    case "section":
      return sectionAt(addition, sheet);
    case "choice":
      return { kind: "choice", label, options: optionsAt(addition, sheet), multiple, slots: [] };
    case "list":
      return listAt(addition, sheet);
  }
}

/** Builds the field that an addition describes from the document itself, or throws a `Refusal`. */
export function draftOf(addition: Addition, sheet: Sheet): { draft: Draft; at: Block } {
  const shape = shapeOf(addition, sheet);
  const [at] = sheet.addresses.paragraphsOf(addition.at);
  if (!at || !addition.label.trim()) throw new Refusal("it needs a label and a place.");
  const context = [addition.under ?? "", ...sheet.survey.headingsOver(at)].filter(Boolean);
  return { draft: { ...shape, context, guide: addition.guide ?? "" }, at };
}
