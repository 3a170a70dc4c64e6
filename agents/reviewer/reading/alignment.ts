import { diffArrays } from "diff";
import type { FormDocument, Paragraph } from "../../../formats/model.js";
import { paragraphsIn } from "../../../formats/walk.js";
import { byIdentity } from "../../../support/memo.js";
import { squeeze } from "../../../support/text.js";
import { Addresses, editableIds, slotIds } from "../../analyzer/addresses.js";
import type { Analysis, Field } from "../../analyzer/analysis.js";

/** A blank form with what is known about it. */
export interface Form {
  bytes: Uint8Array;
  document: FormDocument;
  analysis: Analysis;
  /** The paragraphs that filling may change. The others are fixed wording. */
  editable: Set<string>;
}

/** A paragraph of the saved document, placed in the blank form. */
export interface Line {
  paragraph: Paragraph;
  /** The form's paragraph that stood here, where that can be told. */
  origin?: Paragraph;
  /** The blank form has this very text. */
  original: boolean;
  field?: Field;
  /** An index into the analysis's forms. */
  form: number;
}

export function formOf(bytes: Uint8Array, document: FormDocument, analysis: Analysis): Form {
  return { bytes, document, analysis, editable: editableIds(document, analysis) };
}

/** Where each field stands, as indexes into the form's paragraphs. A section in the flow stands between two. */
function placesOf({ document, analysis }: Form, paragraphs: Paragraph[]): { at: number; field: Field }[] {
  const addresses = new Addresses(document);
  const indexes = new Map(paragraphs.map((paragraph, index) => [paragraph, index]));
  const at = (ids: string[]): number[] =>
    ids.flatMap((id) => addresses.paragraphsOf(id)).flatMap((one) => indexes.get(one) ?? []);
  const places = (field: Field): number[] => {
    if (field.kind === "image") return at([field.cell, field.captionCell ?? ""]);
    if (field.kind === "value") return at(field.slots.flatMap(slotIds));
    if (field.kind === "choice")
      return at([...field.slots, ...field.options.flatMap(({ box }) => box ?? [])].flatMap(slotIds));
    if (field.kind === "list") {
      const rows = addresses.table(field.table)?.rows.slice(field.first, field.last + 1) ?? [];
      return at([...rows.flat().map(({ id }) => id), ...field.totals.map(({ cell }) => cell)]);
    }
    if (field.place.kind === "flow")
      return at([field.place.after])
        .slice(-1)
        .map((index) => index + 0.5);
    return at([field.place.kind === "cell" ? field.place.cell : field.place.control]);
  };
  return analysis.fields
    .flatMap((field) => places(field).map((index) => ({ at: index, field })))
    .sort((a, b) => a.at - b.at);
}

/** The index at which each form of the file starts: its title, or else its first field. */
function formStarts({ forms }: Analysis, paragraphs: Paragraph[], places: { at: number; field: Field }[]): number[] {
  let previous = 0;
  return forms.map((title, form) => {
    if (form === 0) return 0;
    const from = Math.max(previous, places.findLast(({ field }) => field.form < form)?.at ?? 0);
    const to = places.find(({ field }) => field.form >= form)?.at ?? paragraphs.length;
    const found = paragraphs.findIndex(
      ({ text }, index) =>
        index > from && index <= to && squeeze(text).length > 1 && squeeze(title).includes(squeeze(text)),
    );
    previous = found < 0 ? to : found;
    return previous;
  });
}

/** Which of the file's forms states a rule. */
export function formStating(form: Form, quote: string): number {
  const { before, starts } = landmarksOf(form);
  const at = before.findIndex(({ text }) => squeeze(text).includes(squeeze(quote)));
  return Math.max(
    0,
    starts.findLastIndex((start) => start <= at),
  );
}

/** Pairs of equal paragraphs, as indexes into the form and the result. Only fixed wording is trusted to pair up. */
function anchorsOf(form: Form, before: Paragraph[], after: Paragraph[]): [number, number][] {
  const keyed = (paragraphs: Paragraph[]): { key: string; index: number; id: string }[] =>
    paragraphs.map(({ text, id }, index) => ({ key: squeeze(text), index, id })).filter(({ key }) => key);
  const fixed = keyed(before).filter(({ id }) => !form.editable.has(id));
  const known = new Set(fixed.map(({ key }) => key));
  const found = keyed(after).filter(({ key }) => known.has(key));
  const pairs: [number, number][] = [];
  let [left, right] = [0, 0];
  for (const { added, removed, count } of diffArrays(
    fixed.map(({ key }) => key),
    found.map(({ key }) => key),
  )) {
    for (let step = 0; step < count && !added && !removed; step++)
      pairs.push([fixed[left + step]?.index ?? 0, found[right + step]?.index ?? 0]);
    if (!added) left += count;
    if (!removed) right += count;
  }
  return pairs;
}

/** Every draft is placed in the same blank form. */
const landmarksOf = byIdentity((form: Form) => {
  const before = paragraphsIn(form.document.body);
  const places = placesOf(form, before);
  const texts = new Set(before.map(({ text }) => squeeze(text)));
  return { before, places, texts, starts: formStarts(form.analysis, before, places) };
});

/** Places each paragraph of a filled document's body in its blank form. Ids cannot do it: they shift as text is added. */
export function align(form: Form, document: FormDocument): Line[] {
  const { before, places, texts, starts } = landmarksOf(form);
  const after = paragraphsIn(document.body);
  const lines: Line[] = [];
  const add = (paragraph: Paragraph, at: number, origin?: Paragraph, field?: Field): void => {
    const index =
      field?.form ??
      Math.max(
        0,
        starts.findLastIndex((start) => start <= at),
      );
    lines.push({ paragraph, origin, field, original: texts.has(squeeze(paragraph.text)), form: index });
  };
  let [left, right, passed] = [-1, -1, 0];
  for (const [nextLeft, nextRight] of [...anchorsOf(form, before, after), [before.length, after.length] as const]) {
    const from = passed;
    while ((places[passed]?.at ?? nextLeft) < nextLeft) passed++;
    const inside = places.slice(from, passed).filter(({ at }) => at > left);
    const growing =
      inside.find(({ field }) => field.kind === "section") ?? inside.find(({ field }) => field.kind === "list");
    const isOneToOne = nextLeft - left === nextRight - right && !inside.some(({ at }) => at % 1);
    const between = before.slice(left + 1, nextLeft);
    for (const [step, paragraph] of after.slice(right + 1, nextRight).entries()) {
      const at = left + 1 + step;
      if (isOneToOne) add(paragraph, at, before[at], inside.find((place) => place.at === at)?.field);
      else
        add(
          paragraph,
          left + 1,
          between.find(({ text }) => text === paragraph.text),
          (growing ?? inside[0])?.field,
        );
    }
    const anchor = after[nextRight];
    if (anchor) add(anchor, nextLeft, before[nextLeft]);
    [left, right] = [nextLeft, nextRight];
  }
  return lines;
}
