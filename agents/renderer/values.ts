import { isBlack } from "../../formats/colors.js";
import type { Cell, Paragraph, Span } from "../../formats/model.js";
import { paragraphsIn } from "../../formats/walk.js";
import { emsOf } from "../../support/text.js";
import type { Field, Slot, ValueField } from "../analyzer/analysis.js";
import { findDummies } from "../analyzer/dummies.js";
import { isBlankWording, WORDS } from "../analyzer/edits/words.js";
import { unitAtStart } from "../analyzer/labels.js";
import { BLANKS, GUIDES } from "../analyzer/vocabulary.js";
import type { Canvas } from "./canvas.js";
import { asTyped, type CellLook, sizeToFit } from "./cells.js";
import { withoutDummies } from "./dummies.js";
import { clearShown, writeShown } from "./shown-lines.js";
import { inUnit, spell, withoutEcho } from "./spell.js";
import { mainStyle, modelOf } from "./styles.js";

type SlotOf<Kind> = Slot & { kind: Kind };

function around(paragraph: Paragraph, span: Span): [string, string] {
  return [paragraph.text.slice(0, span.start), paragraph.text.slice(span.end)];
}

/** A value takes up the room that was left for it, so that a seal or the next label stays where it was. */
function fillGap(value: string, gap: string, after: string): string {
  if (gap.includes("\n")) return `\n${value}`;
  if (!after.trim()) return ` ${value}`;
  if (gap.includes("\t")) return ` ${value}\t`;
  const spare = Math.round(gap.length - 1 - emsOf(value) * 2);
  return ` ${value}${" ".repeat(/^[)\]]/.test(after) ? 1 : Math.max(2, spare))}`;
}

function writeSpan(canvas: Canvas, slot: SlotOf<"span">, value: string): string {
  const paragraph = canvas.addresses.paragraph(slot.paragraph) as Paragraph;
  const [before, after] = around(paragraph, slot);
  const unit = unitAtStart(after);
  if (!slot.blank.trim() && !before && !after) {
    canvas.replace(paragraph, slot, value, "plain");
    return value;
  }
  if (
    /^ +$/.test(slot.blank) &&
    /^[가-힣]{1,3}(?:\s{3}|\s*$|\s*[(),])/.test(after) &&
    (!/[:：]$/.test(before) || unit)
  ) {
    const text = (unit && inUnit(value, unit)) ?? withoutEcho(value, before, after, true);
    canvas.replace(paragraph, slot, `${before ? "  " : ""}${text}`, "plain");
    return text;
  }
  if (!slot.blank.trim()) {
    const gap = !slot.blank && !/[:：)]$/.test(before) && !after ? "  " : "";
    const text = gap + fillGap(value, slot.blank, after);
    canvas.replace(paragraph, slot, text, "plain");
    canvas.lengthen(paragraph, Math.round(emsOf(text) * 2) - slot.blank.length);
    return value;
  }
  const text = withoutEcho(value, before, after);
  const lead = (/^_/.test(slot.blank) ? /\S$/ : /:$/).test(before) && !/\p{Sc}$/u.test(before) ? " " : "";
  canvas.replace(paragraph, slot, lead + text, "answer");
  return text;
}

/** No cell between the boxes prints a dash or a dot of its own. */
function areUnparted({ addresses }: Canvas, { cells: [first = "", ...others] }: SlotOf<"digits">): boolean {
  const all = addresses.table(addresses.lineage(first)[1] ?? "")?.rows.flat() ?? [];
  const at = all.findIndex(({ id }) => id === first);
  return others.every((id, index) => all[at + index + 1]?.id === id);
}

function writeDigits(canvas: Canvas, field: Field, slot: SlotOf<"digits">, value: string, isExact: boolean): void {
  const bare = [...value.replace(/[\s,./:–－원-]/g, "")];
  const spare = slot.cells.length - [...value].length;
  const isAsWritten = spare === 0 || (spare > 0 && isExact && !/,|원$/.test(value) && areUnparted(canvas, slot));
  const characters = isAsWritten ? [...value] : bare;
  if (characters.length > slot.cells.length) {
    canvas.warnings.push({
      en: `"${field.label}" has ${slot.cells.length} boxes, too few for "${value}", and was left blank. Check the value.`,
      ko: `"${field.label}" 칸은 ${slot.cells.length}개여서 "${value}"을(를) 쓸 수 없어 비워 두었습니다. 값을 확인해 주세요.`,
    });
    return;
  }
  const cells = /,|원$/.test(value) ? slot.cells.slice(-characters.length) : slot.cells;
  characters.forEach((character, index) => {
    const cell = canvas.addresses.cells.get(cells[index] ?? "");
    if (cell) canvas.fillCell(cell, character, { ...field.look, align: "center", indent: 0 });
  });
}

/** A value in place of large bold words, such as a title or an addressee, stands out as they did. */
function displayLook(canvas: Canvas, cell: Cell, value: string): CellLook | undefined {
  const like = modelOf(cell);
  const style = like && /[\p{L}○]/u.test(like.text) ? mainStyle(like) : undefined;
  const usual = canvas.styles.of("value", cell.id)?.size ?? 0;
  const standsOut = style?.bold && isBlack(style.color) && !style.italic && style.size > usual;
  return standsOut ? { bold: true, size: sizeToFit([value], style.size, cell) } : undefined;
}

/** Writes a value into a slot, spelled as the slot asks, and records what now stands there. */
export function writeSlot(
  canvas: Canvas,
  field: Field,
  slot: Slot,
  given: string,
  unit?: string,
  isExact = false,
): void {
  if (slot.kind === "digits") {
    writeDigits(canvas, field, slot, given, isExact);
    return;
  }
  const value = isExact ? given : spell(given, slot.blank, unit);
  if (slot.kind === "span") {
    const text = slot.fit ? writeShown(canvas, field, slot, slot.fit, value, isExact) : writeSpan(canvas, slot, value);
    canvas.note(field, slot.paragraph, text);
  } else if (slot.kind === "cell") {
    const cell = canvas.addresses.cells.get(slot.cell);
    if (!cell) return;
    const shown = field.by ? displayLook(canvas, cell, value) : undefined;
    const { look } = field;
    canvas.fillCell(cell, value, { ...look, bold: look?.bold ?? shown?.bold, size: look?.size ?? shown?.size });
    canvas.note(field, slot.cell, asTyped(value, modelOf(cell)));
    canvas.grow(slot.cell, Math.ceil((emsOf(value) * 11) / cell.width) * 15 - cell.height);
  } else {
    const found = canvas.addresses.controls.get(slot.control);
    if (!found) return;
    if (found.control.kind === "checkbox") {
      canvas.setControl(slot.control, WORDS.tick.test(value));
      return;
    }
    const [before, after] = around(found.paragraph, found.control);
    const [, label] = isExact ? [] : (/^\(\s*([^:()]+:)[^()]*\)$/.exec(slot.blank) ?? []);
    const text = isExact ? value : withoutEcho(found.control.dateFormat ? given : value, before, after);
    const lead = found.control.kind === "text" ? (slot.lead ?? (/[:?]$/.test(before) ? " " : "")) : "";
    canvas.setControl(slot.control, label ? `( ${label} ${text} )` : lead + text, field.look);
    if (found.control.kind !== "dropdown")
      canvas.note(field, slot.control, canvas.document.shownIn(found.control, text));
  }
}

export function writeValue(canvas: Canvas, field: ValueField, text: string, isExact = false): void {
  const [, currency, amount = ""] = /^([A-Z]{0,2}\p{Sc})\s?(\d.*)$/u.exec(text) ?? [];
  const isInLabel = currency && [field.label, field.context[0]].some((name) => name?.includes(`(${currency})`));
  const value = isInLabel && !isExact ? amount : text;
  for (const slot of field.slots)
    writeSlot(canvas, { ...field, look: slot.look ?? field.look }, slot, value, field.unit, isExact);
}

function clearSlot(canvas: Canvas, field: Field, slot: Slot): void {
  if (field.by && slot.kind === "span") clearShown(canvas, slot);
  else if (slot.kind === "cell") {
    const cell = canvas.addresses.cells.get(slot.cell);
    const runs = paragraphsIn(cell?.blocks ?? []).flatMap(({ text, runs }) =>
      runs.filter((run) => text.slice(run.start, run.end).trim()),
    );
    const tinted = runs.length > 0 && runs.every(({ style }) => style.italic || !isBlack(style.color));
    if (cell && (field.by ? tinted || !isBlankWording(slot.blank) : field.guide || tinted)) canvas.fillCell(cell, "");
    else if (cell && findDummies(slot.blank).length > 0) canvas.fillCell(cell, withoutDummies(slot.blank));
  } else if (slot.kind === "span") {
    const paragraph = canvas.addresses.paragraph(slot.paragraph) as Paragraph;
    const [before, after] = around(paragraph, slot);
    if (/^ +$/.test(slot.blank) && after.trim()) canvas.offerGap(paragraph, slot);
    // A named gap in the middle of a sentence stays: without it the sentence would read as finished, and wrong.
    const named = /^[[<{«$]/.test(slot.blank) && /\p{L}{2}/u.test(slot.blank);
    const inSentence = /\p{L}/u.test(after) || /\p{L}\s*$/u.test(before);
    if (/^[A-Z_]{3,}$/.test(slot.blank.replace(/^_+$/, "")) && findDummies(slot.blank).length === 0)
      canvas.replace(paragraph, slot, "", "form");
    else if (named && (!inSentence || BLANKS.tag.test(slot.blank))) canvas.replace(paragraph, slot, "", "form");
    else if (!named && findDummies(slot.blank).length > 0)
      canvas.replace(paragraph, slot, withoutDummies(slot.blank), "answer");
  } else if (slot.kind === "control") {
    const found = canvas.addresses.controls.get(slot.control);
    if (!found || found.control.kind === "dropdown") return;
    const { control, paragraph } = found;
    const shown = paragraph.text.slice(control.start, control.end).trim();
    const [before, after] = around(paragraph, control);
    const inSentence = /\p{L}\s*$/u.test(before) && /^\s*\p{L}/u.test(after) && !/[가-힣]/.test(paragraph.text);
    // An emptied control would show its prompt again, so it gets a space.
    if (shown && (!inSentence || GUIDES.genericPrompt.test(shown)))
      canvas.setControl(control.id, control.key?.startsWith("merge:") ? "" : " ");
  }
}

/** An unanswered field loses its guide, sample and dummies, and keeps what a person needs to fill it in by hand. */
export function clearSlots(canvas: Canvas, field: Field, slots: Slot[]): void {
  for (const slot of slots) clearSlot(canvas, field, slot);
}
