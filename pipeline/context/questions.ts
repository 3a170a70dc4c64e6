import type { Analysis, Field, Reservation } from "../../agents/analyzer/analysis.js";
import { type Answer, type Question, USER } from "../../agents/evidence/answers.js";
import type { Message } from "../../support/message.js";
import { shorten, squeeze, tidy } from "../../support/text.js";

export interface OpenQuestion extends Question {
  label: string;
}

export interface ReservedField {
  field: string;
  label: string;
  reason: Exclude<Reservation, "office">;
}

export interface Filled {
  answered: number;
  /** The fields that ask for an answer: not the reserved ones, nor those of forms that nobody began. */
  fields: number;
  figures: number;
}

interface Content {
  answers: Answer[];
  questions: Question[];
  figures: { field: string }[];
}

/** A field's label with the heading that tells it from its namesakes. */
export function titleOf(field: Field): string {
  const label = shorten(tidy(field.label), 80);
  const above = field.context.find((text) => squeeze(text) !== "" && squeeze(text) !== squeeze(field.label));
  return above && field.kind !== "section" ? `${shorten(tidy(above), 40)} › ${label}` : label;
}

function answeredIn(analysis: Analysis, { answers, figures }: Content): Set<string> {
  // An edit that places a figure under a paragraph makes a section which asks for no text.
  const takesOnlyFigure = ({ kind, by, guide }: Field): boolean =>
    kind === "image" || (kind === "section" && Boolean(by) && !guide);
  const cells = new Set(analysis.fields.filter(takesOnlyFigure).map(({ id }) => id));
  return new Set([...answers, ...figures.filter(({ field }) => cells.has(field))].map(({ field }) => field));
}

/** A file may hold a dozen forms, of which an applicant needs two. Those that got no answer are left alone. */
function fieldsInUse(analysis: Analysis, answered: Set<string>): Field[] {
  const begun = new Set(analysis.fields.filter(({ id }) => answered.has(id)).map(({ form }) => form));
  return analysis.fields.filter(({ form }) => begun.size === 0 || begun.has(form));
}

function ask(field: Field): Message {
  const title = titleOf(field);
  switch (field.kind) {
    case "value": {
      const unit = field.unit ? ` (${field.unit})` : "";
      return { en: `What goes in "${title}"${unit}?`, ko: `"${title}"${unit} 칸에 무엇을 적을까요?` };
    }
    case "choice":
      return { en: `Which applies for "${title}"?`, ko: `"${title}"에서 어느 것에 해당하나요?` };
    case "list":
      return { en: `Which entries belong in the table "${title}"?`, ko: `"${title}" 표에 어떤 항목을 넣을까요?` };
    case "section":
      return { en: `What should "${title}" say?`, ko: `"${title}"에 어떤 내용을 쓸까요?` };
    case "image":
      return {
        en: `Which picture belongs in "${title}"? Put it in the source folder, named after that label.`,
        ko: `"${title}"에 어떤 그림을 넣을까요? 이 항목 이름으로 저장해 자료 폴더에 넣어 주세요.`,
      };
  }
}

/** One question for each field that lacks an answer or that the writer doubts: the panel's by rank, then in the form's order. */
export function openQuestions(analysis: Analysis, content: Content): OpenQuestion[] {
  const answered = answeredIn(analysis, content);
  const inUse = new Set(fieldsInUse(analysis, answered));
  const settled = new Set(content.answers.filter(({ author }) => author === USER).map(({ field }) => field));
  const open = analysis.fields.flatMap((field): OpenQuestion[] => {
    if (field.reserved || settled.has(field.id)) return [];
    const own = content.questions.filter((question) => question.field === field.id).map(({ text }) => text);
    if (own.length === 0 && (answered.has(field.id) || !inUse.has(field))) return [];
    const rank = content.questions.find((question) => question.field === field.id && question.rank)?.rank;
    const joined = { en: own.map(({ en }) => en).join(" "), ko: own.map(({ ko }) => ko).join(" ") };
    return [
      { field: field.id, label: titleOf(field), text: own.length > 0 ? joined : ask(field), ...(rank && { rank }) },
    ];
  });
  return open.sort((one, other) => (one.rank ?? Number.MAX_SAFE_INTEGER) - (other.rank ?? Number.MAX_SAFE_INTEGER));
}

/** Cells for office use are nobody's task, and are not listed. */
export function reservedFields(analysis: Analysis, content: Content): ReservedField[] {
  const answered = answeredIn(analysis, content);
  const found = fieldsInUse(analysis, answered).map((field) => ({
    field: field.id,
    label: titleOf(field),
    reason: field.reserved,
  }));
  // What an edit reserved is listed under its label, also in a form that has no answer or a place that holds a name.
  const stated = (analysis.skipped ?? []).flatMap(({ blocks, reserved, task }) =>
    task ? [{ field: task.field ?? blocks.join(" "), label: task.label, reason: reserved }] : [],
  );
  const all = new Map([...found, ...stated].map((one) => [one.field, one]));
  return [...all.values()].flatMap(({ reason, ...one }) =>
    reason && reason !== "office" && !answered.has(one.field) ? [{ ...one, reason }] : [],
  );
}

export function filledOf(analysis: Analysis, content: Content): Filled {
  const answered = answeredIn(analysis, content);
  const fields = fieldsInUse(analysis, answered).filter(({ id, reserved }) => !reserved || answered.has(id));
  return {
    answered: fields.filter(({ id }) => answered.has(id)).length,
    fields: fields.length,
    figures: content.figures.length,
  };
}
