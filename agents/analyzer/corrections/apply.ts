import type { FormDocument } from "../../../formats/model.js";
import { paragraphsIn } from "../../../formats/walk.js";
import type { Message } from "../../../support/message.js";
import { shorten, tidy } from "../../../support/text.js";
import { Addresses } from "../addresses.js";
import type { Analysis, Field } from "../analysis.js";
import { idFor } from "../field-id.js";
import { surroundings, wordsBefore } from "../naming.js";
import { spansOf } from "../places.js";
import { reservationOf } from "../reservations.js";
import { Survey } from "../survey.js";
import { GUIDES } from "../vocabulary.js";
import { draftOf, Refusal, type Sheet } from "./additions.js";
import type { Addition, Corrections } from "./corrections.js";

export interface Corrected {
  analysis: Analysis;
  /** Corrections that were refused, for the model. */
  problems: string[];
  /** Corrections that were made, for the user. */
  notes: Message[];
}

function ownField(analysis: Analysis, id: string): Field {
  const field = analysis.fields.find((one) => one.id === id);
  if (!field) throw new Refusal("there is no such field.");
  if (field.reserved) throw new Refusal("it is reserved for a person, and stays as it is.");
  return field;
}

function drop(analysis: Analysis, id: string): string {
  const field = ownField(analysis, id);
  analysis.fields = analysis.fields.filter((one) => one !== field);
  analysis.rules = analysis.rules.filter((rule) => !("field" in rule) || rule.field !== id);
  return `− ${field.label}`;
}

function relabel(analysis: Analysis, { field: id, label, under }: NonNullable<Corrections["relabel"]>[number]): string {
  const field = ownField(analysis, id);
  const before = field.label;
  if (!label.trim()) throw new Refusal("the label is empty.");
  field.label = tidy(label);
  if (before !== field.label) field.aliases.push(before);
  if (under) field.context.unshift(under);
  return `${before} → ${field.label}`;
}

function keep(analysis: Analysis, id: string): string {
  const removal = analysis.removals.find((one) => one.kind === "guide" && one.blocks.includes(id));
  if (removal?.kind !== "guide") throw new Refusal("it is not marked as a guide.");
  removal.blocks = removal.blocks.filter((block) => block !== id);
  if (removal.blocks.length === 0) analysis.removals = analysis.removals.filter((one) => one !== removal);
  return `+ "${shorten(tidy(removal.text), 30)}"`;
}

/** Only text that already looked like a guide can go, and never legal wording. */
function remove(analysis: Analysis, id: string): string {
  const doubt = analysis.doubts.find(({ block }) => block === id);
  if (!doubt || GUIDES.legal.test(doubt.text)) throw new Refusal("it may be fixed wording, and stays.");
  analysis.doubts = analysis.doubts.filter((one) => one !== doubt);
  analysis.removals.push({ kind: "guide", blocks: [id], text: doubt.text });
  return `− "${shorten(doubt.text, 30)}"`;
}

function add(analysis: Analysis, addition: Addition, sheet: Sheet): string {
  const { survey, addresses } = sheet;
  const { draft, at } = draftOf(addition, sheet);
  const field = {
    aliases: [],
    context: [],
    guide: "",
    ...draft,
    id: idFor(draft.label, new Set(analysis.fields.map(({ id }) => id))),
    form: 0,
  } as Field;
  const spans = spansOf(field, addresses);
  const clash = analysis.fields.find((other) =>
    spansOf(other, addresses).some((a) =>
      spans.some((b) => a.paragraph === b.paragraph && a.start <= b.end && b.start <= a.end),
    ),
  );
  if (clash) throw new Refusal(`that place belongs to ${clash.id}.`);
  const pages = analysis.removals.flatMap((removal) => (removal.kind === "pages" ? removal.blocks : []));
  if (pages.includes(addresses.top(addition.at)?.id ?? "")) throw new Refusal("that page is deleted from the form.");

  // The form's own words decide what is reserved, whatever the model calls the place.
  const [paragraph] = paragraphsIn([at]);
  const printed = paragraph
    ? [surroundings(survey, paragraph), { label: wordsBefore(survey, paragraph, spans[0] ?? { start: 0, end: 0 }) }]
    : [];
  const reserved = [{}, ...printed].map((naming) => reservationOf(survey, { ...draft, ...naming }, at)).find(Boolean);
  const orderOf = (one: Field): number => {
    const first = addresses.paragraph(spansOf(one, addresses)[0]?.paragraph ?? "");
    return first ? survey.placeOf(first).order : 0;
  };
  const index = analysis.fields.findLastIndex((other) => orderOf(other) <= orderOf(field)) + 1;
  analysis.fields.splice(index, 0, { ...field, form: analysis.fields[index - 1]?.form ?? 0, reserved });
  return `+ ${field.label}`;
}

/** Applies each correction that the document bears out. Drops come first, so that a place can get another field. */
export function applyCorrections(document: FormDocument, original: Analysis, all: Corrections[]): Corrected {
  const analysis = structuredClone(original);
  const problems: string[] = [];
  const made: string[] = [];
  const attempt = (name: string, change: () => string): void => {
    try {
      made.push(change());
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      problems.push(`${name}: ${error.message}`);
    }
  };
  let sheet: Sheet | undefined;
  for (const corrections of all) {
    for (const id of corrections.drop ?? []) attempt(`drop ${id}`, () => drop(analysis, id));
    for (const one of corrections.relabel ?? []) attempt(`relabel ${one.field}`, () => relabel(analysis, one));
    for (const id of corrections.keep ?? []) attempt(`keep ${id}`, () => keep(analysis, id));
    for (const id of corrections.remove ?? []) attempt(`remove ${id}`, () => remove(analysis, id));
    for (const one of corrections.add ?? []) {
      sheet ??= { survey: new Survey(document), addresses: new Addresses(document) };
      attempt(`add at ${one.at}`, () => add(analysis, one, sheet as Sheet));
    }
  }
  const list = made.join("; ");
  const note = {
    en: `The model corrected the analysis of the form: ${list}. To change that, edit analysis.json.`,
    ko: `모델이 양식 분석을 고쳤습니다: ${list}. 바꾸려면 analysis.json을 수정해 주세요.`,
  };
  return { analysis: JSON.parse(JSON.stringify(analysis)) as Analysis, problems, notes: list ? [note] : [] };
}
