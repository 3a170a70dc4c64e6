import type { Paragraph, Span } from "../../../formats/model.js";
import type { Field, Slot } from "../analysis.js";
import { nameBlank } from "../naming.js";
import type { Piece } from "./compare.js";
import { NOWHERE } from "./footprint.js";
import type { Given, Sheet } from "./sheet.js";

export interface Value {
  label: string;
  text: string;
  /** The signs and spaces between it and the value before, where several share one blank. */
  joint: string;
}

/** Words added beside a named value become a part of it, so that they are traced with it and go when it does. */
export function valuesOf(pieces: Piece[]): Value[] {
  const values: Value[] = [];
  let loose = "";
  for (const { text, lead, named } of pieces) {
    if (!named) {
      loose += lead + text;
      continue;
    }
    const last = values.at(-1);
    const joint = last ? (/[\s/|·,~∼–-]*$/.exec(loose + lead)?.[0] ?? "") : "";
    const words = (loose + lead).slice(0, (loose + lead).length - joint.length);
    if (last && !last.text.startsWith("?")) last.text += words;
    values.push({ label: named.label, text: last || text.startsWith("?") ? text : (words + text).trimStart(), joint });
    loose = "";
  }
  const last = values.at(-1);
  if (!last) return loose ? [{ label: "", text: loose.trim(), joint: "" }] : [];
  if (!last.text.startsWith("?")) last.text += loose;
  return values.filter(({ text }) => text);
}

export function givenOf(text: string): Given {
  return text.startsWith("?") ? { question: text.slice(1).trim() } : { text };
}

/** One label with one value is one field, wherever it stands, so that `set` changes it everywhere. */
export function addValue(value: Value, slot: Slot, label: string, sheet: Sheet): void {
  const given = givenOf(value.text);
  const field = sheet.add({ kind: "value", label, slots: [slot] }, given);
  const isSame = (other: Field): boolean =>
    sheet.isNew(other)
      ? sheet.said.some((said) => said.field === other.id && said.text === given.text)
      : other.by === field.by && given.text !== undefined && sheet.editor.held.get(other.id) === given.text;
  const twin = sheet.analysis.fields.find(
    (other) => other !== field && other.label === value.label && !other.was && !field.was && isSame(other),
  );
  if (twin?.kind !== "value" || (slot.kind === "span" && slot.fit?.order)) return;
  sheet.update({ fields: sheet.analysis.fields.filter((other) => other !== field) });
  sheet.said = sheet.said.filter((said) => said.field !== field.id);
  const isAlike = JSON.stringify(twin.look) === JSON.stringify(field.look);
  sheet.swap(twin, { ...twin, slots: [...twin.slots, isAlike ? slot : { ...slot, look: field.look ?? {} }] });
}

export function labelAt(value: Value, paragraph: Paragraph, span: Span, sheet: Sheet): string {
  const known = (): string | undefined =>
    sheet.known({ ...NOWHERE, stretches: [{ ...span, paragraph: paragraph.id }] })[0]?.label;
  return value.label || sheet.edit.label || known() || nameBlank(sheet.survey, paragraph, span).label;
}
