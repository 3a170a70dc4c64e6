import type { Cell, Paragraph, Span } from "../../../formats/model.js";
import { paragraphsIn, textOf } from "../../../formats/walk.js";
import { letters, tidy } from "../../../support/text.js";
import type { Slot } from "../analysis.js";
import { BULLET, boxesIn, drawnBox, type Tick, tick } from "./choice.js";
import { type Change, compare, respaced } from "./compare.js";
import { type Edit, Refusal, required } from "./edit.js";
import { NOWHERE } from "./footprint.js";
import { exactFit, fitOf } from "./gaps.js";
import { blacken, restyle } from "./line-look.js";
import { addValue, labelAt, type Value, valuesOf } from "./line-values.js";
import { isCell, nodeAt, stretchIn } from "./locate.js";
import type { Sheet } from "./sheet.js";
import { WORDS } from "./words.js";

function tickOf(paragraph: Paragraph, { gone, room }: Change, [value, ...more]: Value[]): Tick | undefined {
  if (!value || more.length > 0) return undefined;
  const asks = value.text.startsWith("?");
  const clears = value.text.length === 1 && WORDS.box.test(value.text) && !WORDS.ticked.test(value.text);
  if (!asks && !clears && !WORDS.tick.test(value.text)) return undefined;
  const isGap = gone.start === gone.end;
  const [drawn] = isGap && room.start === 0 && !asks && !clears ? drawnBox(paragraph, BULLET) : [];
  const box =
    drawn ??
    [...boxesIn(paragraph), ...(asks ? [] : boxesIn(paragraph, WORDS.ring))].find(({ start, end }) =>
      isGap ? start < room.start && room.end < end : start <= gone.start && gone.end <= end,
    );
  // Brackets may as well wait for a number, so only a single sign makes a question a choice.
  if (!box || (asks && box.end - box.start > 1)) return undefined;
  const sign = asks || clears ? "" : value.text.replace(/[\s[\]［］〔〕【】()（）]/g, "");
  return { box, label: value.label, sign, question: asks ? value.text.slice(1).trim() : undefined };
}

function deleteSpan(paragraph: Paragraph, span: Span, sheet: Sheet, room?: number): void {
  const text = paragraph.text.slice(span.start, span.end);
  if (text.trim()) sheet.remove({ kind: "span", paragraph: paragraph.id, ...span, text, room });
}

function setGap(
  paragraph: Paragraph,
  { start, end, breaks }: Span & { breaks?: boolean },
  spaces: number,
  sheet: Sheet,
): void {
  const text = paragraph.text.slice(start, end);
  sheet.remove({ kind: "span", paragraph: paragraph.id, start, end, text, room: spaces, breaks: breaks || undefined });
}

/** The native control that a change fills, if it replaces all of that control's text. */
function controlAt(paragraph: Paragraph, { gone, room }: Change): Paragraph["controls"][number] | undefined {
  return paragraph.controls.find(({ start, end, kind }) => {
    const shown = paragraph.text.slice(start, end);
    if (!shown.trim()) return kind !== "checkbox" && room.start <= start && end <= room.end;
    return gone.start <= start + shown.length - shown.trimStart().length && start + shown.trimEnd().length <= gone.end;
  });
}

/** The spaces that the shown line has before a control's value, as far as the form lacks them. */
function leadBefore(
  { start }: Span,
  { text }: Paragraph,
  { pieces, room }: Change,
  { edit }: Sheet,
): string | undefined {
  const shown = /^ +$/.exec(pieces[0]?.lead ?? "")?.[0] ?? "";
  const missing = shown
    .slice(0, edit.exact ? undefined : 1)
    .slice(/ *$/.exec(text.slice(room.start, start))?.[0].length);
  return room.start > 0 && missing ? missing : undefined;
}

function writeChange(paragraph: Paragraph, change: Change, values: Value[], sheet: Sheet): void {
  const { gone, room } = change;
  const [first] = values;
  if (!first && sheet.edit.exact) {
    setGap(paragraph, room, change.trail.length, sheet);
    return;
  }
  if (
    !first &&
    /^ {2,200}$/.test(change.trail) &&
    change.trail.length > room.end - gone.end + gone.start - room.start
  ) {
    // Spaces in place of a dummy are room to write in by hand.
    deleteSpan(paragraph, gone, sheet, change.trail.length);
    return;
  }
  if (!first) {
    const spaced = room.start < gone.start && (gone.end < room.end || room.end === paragraph.text.length);
    deleteSpan(
      paragraph,
      { start: gone.start - +(spaced && paragraph.text[gone.start - 1] === " "), end: gone.end },
      sheet,
    );
    return;
  }
  const control = controlAt(paragraph, change);
  if (control) {
    const text = values.map((value) => value.joint + value.text).join("");
    const option = control.options.find((one) => letters(one) === letters(text));
    if (control.kind === "dropdown" && !option && !text.startsWith("?"))
      throw new Refusal(
        `${control.id} takes one of ${JSON.stringify(control.options)}.`,
        `${control.id}에는 다음 가운데 하나만 쓸 수 있습니다: ${control.options.join(", ")}`,
      );
    const slot: Slot = {
      kind: "control",
      control: control.id,
      blank: paragraph.text.slice(control.start, control.end),
      lead: leadBefore(control, paragraph, change, sheet),
    };
    addValue({ ...first, text: option ?? text }, slot, labelAt(first, paragraph, control, sheet), sheet);
    deleteSpan(paragraph, { start: gone.start, end: Math.max(gone.start, control.start) }, sheet);
    deleteSpan(paragraph, { start: Math.min(gone.end, control.end), end: gone.end }, sheet);
    return;
  }
  const { span, fit } = sheet.edit.exact ? exactFit(paragraph, change) : fitOf(paragraph, change);
  values.forEach((value, index) => {
    const own = index === 0 ? span : { start: span.end, end: span.end };
    const [before, after] = [index === 0 ? fit.before : value.joint, index === values.length - 1 ? fit.after : ""];
    const spare = values.length === 1 || (index === 0 && fit.spare === "before") ? fit.spare : undefined;
    const blank = paragraph.text.slice(own.start, own.end);
    const slot: Slot = {
      kind: "span",
      paragraph: paragraph.id,
      ...own,
      blank,
      fit: { before, after, spare, order: index || undefined, exact: fit.exact },
    };
    addValue(value, slot, labelAt(value, paragraph, span, sheet), sheet);
  });
}

/** A whole line is shown as it should read, so what earlier replies and the draft did to it ends. */
function startAfresh(paragraph: Paragraph, sheet: Sheet): void {
  const isHere = (slot: Slot): boolean =>
    slot.kind === "span"
      ? slot.paragraph === paragraph.id
      : slot.kind === "control" && paragraph.controls.some(({ id }) => id === slot.control);
  for (const field of sheet.analysis.fields) {
    if (field.kind !== "value" || !field.by || field.reserved || sheet.isNew(field) || !field.slots.some(isHere))
      continue;
    if (sheet.editor.own.has(field.id) && !sheet.editor.isUser) continue;
    const slots = field.slots.filter((slot) => !isHere(slot));
    if (slots.length > 0) sheet.swap(field, { ...field, slots });
    else sheet.drop([field]);
  }
  const removals = sheet.analysis.removals.filter(
    (one) => one.kind !== "span" || one.paragraph !== paragraph.id || sheet.isNew(one),
  );
  sheet.update({ removals });
}

/** A page number in a table of contents is a fact about the document, which no source could give. */
function setsPage({ id }: Paragraph, { gone }: Change, [value, ...more]: Value[], sheet: Sheet): boolean {
  const { contents } = sheet.analysis;
  const entry = contents.find((one) => one.paragraph === id && one.start === gone.start && one.end === gone.end);
  if (!entry || !value || more.length > 0 || !/^(?:\d{1,3}|[ivx]+)$/.test(value.text)) return false;
  sheet.update({ contents: contents.map((one) => (one === entry ? { ...one, page: value.text } : one)) });
  return true;
}

function writeLine(paragraph: Paragraph, scope: Span | undefined, text: string, sheet: Sheet): void {
  const part = scope ?? { start: 0, end: paragraph.text.length };
  const changes = compare(paragraph.text, part, text);
  if (!scope) startAfresh(paragraph, sheet);
  if (text.trim()) sheet.spare({ ...NOWHERE, wholes: [paragraph.id] });
  const ticks: Tick[] = [];
  for (const change of changes) {
    const values = valuesOf(change.pieces);
    if (setsPage(paragraph, change, values, sheet)) continue;
    const ticked = tickOf(paragraph, change, values);
    // A box that is only cleared is a plain change, unless it is cleared in favour of another.
    const isCleared = ticked?.sign === "" && ticked.question === undefined;
    if (ticked && (!isCleared || changes.some((other) => tickOf(paragraph, other, valuesOf(other.pieces))?.sign)))
      ticks.push(ticked);
    else writeChange(paragraph, change, values, sheet);
  }
  const gaps = sheet.edit.exact || text.includes("\n") ? respaced(paragraph.text, part, text) : [];
  for (const gap of gaps.filter(({ breaks }) => breaks || sheet.edit.exact)) setGap(paragraph, gap, gap.spaces, sheet);
  tick(ticks, sheet);
  restyle(paragraph, changes, sheet);
  blacken(paragraph, changes, sheet);
}

/** The value that takes a whole cell, if the shown text keeps nothing of what the cell holds. */
function soleValue(cell: Cell, text: string): Value | undefined {
  const paragraphs = paragraphsIn(cell.blocks);
  if (paragraphs.some(({ controls, hasObjects }) => controls.length > 0 || hasObjects)) return undefined;
  const printed = textOf(cell.blocks);
  const [change, ...others] = compare(printed, { start: 0, end: printed.length }, text);
  const [value, ...more] = valuesOf(change?.pieces ?? []);
  const isWhole = change?.room.start === 0 && change.room.end === printed.length && others.length + more.length === 0;
  const isBox = paragraphs.some((paragraph) => boxesIn(paragraph).length > 0) && WORDS.tick.test(value?.text ?? "");
  return isWhole && !isBox ? value : undefined;
}

/** Line breaks inside a value do not end the line. */
function linesOf(text: string): string[] {
  return text.split(/\n(?![^{}]*\})/);
}

/** Shows a paragraph, a cell or a control as it should read. */
export function line(edit: Edit, sheet: Sheet): void {
  const [at, text] = [required(edit, "at").trim(), required(edit, "text")];
  const node = nodeAt(at, sheet);
  const paragraphs = sheet.addresses.paragraphsOf(node.id);
  const control = sheet.addresses.controls.get(at)?.control;
  if (control || edit.find !== undefined || edit.span) {
    const { paragraph, scope } = stretchIn(paragraphs, control ? { span: [control.start, control.end] } : edit);
    writeLine(paragraph, scope, text, sheet);
    return;
  }
  const around = isCell(node) ? node : sheet.survey.placeOf(node).cell;
  const cell = around === node || around?.blocks.length === 1 ? around : undefined;
  const value = cell && soleValue(cell, text);
  if (cell && value && paragraphs[0]) {
    const slot: Slot = { kind: "cell", cell: cell.id, blank: tidy(textOf(cell.blocks)) };
    addValue(value, slot, labelAt(value, paragraphs[0], { start: 0, end: 0 }, sheet), sheet);
    return;
  }
  const worded = paragraphs.filter((paragraph) => paragraph.text.trim());
  const lines = paragraphs.length === 1 ? [text] : text.trim() ? linesOf(text) : paragraphs.map(() => "");
  const targets =
    [paragraphs, worded].find(({ length }) => length === lines.length) ??
    (worded.length === 0 ? paragraphs.slice(0, 1) : undefined);
  if (!targets?.length) {
    const ids = paragraphs.map(({ id }) => id).join(", ");
    throw new Refusal(
      `${at} holds the paragraphs ${ids}. Give each changed one a line of its own.`,
      `${at}에는 문단이 여럿(${ids}) 있습니다. 바꿀 문단마다 따로 적어 주세요.`,
    );
  }
  for (const [index, paragraph] of targets.entries())
    writeLine(paragraph, undefined, targets.length === 1 ? text : (lines[index] ?? ""), sheet);
}
