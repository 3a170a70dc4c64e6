import type { Analysis, Field } from "../../../agents/analyzer/analysis.js";
import { coverage, labelLikeness, termSet } from "../../../agents/filler/offline/similarity.js";
import { DokkitError } from "../../../support/errors.js";
import { squeeze } from "../../../support/text.js";
import { titleOf } from "../../context/questions.js";

const SHOWN = 12;
/** A label must be at least this like a name to be taken for it. */
const LEAST_LIKENESS = 0.6;
const LEAST_ABOUT = 0.2;

const keyOf = (text: string): string => squeeze(text).normalize("NFC").toLowerCase();

function best(fields: Field[], score: (field: Field) => number, least: number): Field[] {
  const scores = fields.map(score);
  const top = scores.reduce((most, one) => Math.max(most, one), least);
  return fields.filter((_, index) => (scores[index] ?? 0) >= top - 1e-9);
}

function spelledAs(fields: Field[], name: string): Field[] {
  const byId = fields.filter(({ id }) => id === name.normalize("NFC"));
  if (byId.length > 0) return byId;
  return fields.filter((field) =>
    [field.label, titleOf(field), ...field.aliases].some((text) => keyOf(text) === keyOf(name)),
  );
}

/** The fields that a name fits best, counting synonyms: "phone number" finds `연락처`. An id has no say here. */
export function fieldsNamed(fields: Field[], name: string): Field[] {
  const likeness = (field: Field): number => {
    const labels = [
      field.label,
      ...field.aliases,
      ...field.context.slice(0, 1).map((above) => `${above} ${field.label}`),
    ];
    return Math.max(...labels.map((label) => (keyOf(label) === keyOf(name) ? 2 : labelLikeness(name, label))));
  };
  return best(fields, likeness, LEAST_LIKENESS);
}

/** The fields whose label, headings or guide speak most of a subject. A summary is meant only where it is named. */
export function fieldsAbout(fields: Field[], subject: string): Field[] {
  const spelled = spelledAs(fields, subject);
  if (spelled.length > 0) return spelled;
  const terms = termSet(subject);
  const score = (field: Field): number => {
    const own = keyOf(field.label).includes(keyOf(subject))
      ? 1
      : coverage(terms, termSet(field.label, ...field.aliases));
    const around = 0.8 * coverage(terms, termSet(...field.context)) + 0.6 * coverage(terms, termSet(field.guide));
    return field.kind === "section" && field.summary ? own * 0.9 : own + around;
  };
  return best(fields, score, LEAST_ABOUT);
}

function listOf(fields: Field[]): string {
  const lines = fields.slice(0, SHOWN).map((field) => `\n  ${field.id}  (${titleOf(field)})`);
  return lines.join("") + (fields.length > SHOWN ? "\n  …" : "");
}

export function ambiguous(name: string, fields: Field[]): DokkitError {
  return new DokkitError("usage", {
    en: `"${name}" fits several fields. Name one by its id, with \`dokkit set <id> <value>\`:${listOf(fields)}`,
    ko: `"${name}"에 맞는 항목이 여럿입니다. \`dokkit set <id> <값>\`처럼 id로 지정해 주세요:${listOf(fields)}`,
  });
}

export function noSuchField(name: string, fields: Field[]): DokkitError {
  const near = fields.toSorted((a, b) => labelLikeness(name, b.label) - labelLikeness(name, a.label));
  return new DokkitError("usage", {
    en: `No field fits "${name}". Use one of the form's own labels; \`dokkit analyze <template>\` lists them all.${listOf(near)}`,
    ko: `"${name}"에 맞는 항목이 없습니다. 양식에 적힌 항목 이름을 써 주세요. 전체 목록은 \`dokkit analyze <양식>\`으로 볼 수 있습니다.${listOf(near)}`,
  });
}

/** The one field that `set` means. A signature or a consent is set only by its exact id or label. */
export function fieldNamed({ fields }: Analysis, name: string): Field {
  const spelled = spelledAs(fields, name);
  const open = fields.filter(({ reserved }) => !reserved);
  const containing = open.filter(({ label }) => name.trim() !== "" && keyOf(label).includes(keyOf(name)));
  const found = [spelled, fieldsNamed(open, name), containing].find((some) => some.length > 0) ?? [];
  if (found.length > 1) throw ambiguous(name, found);
  if (!found[0]) throw noSuchField(name, fields);
  return found[0];
}
