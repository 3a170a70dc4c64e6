import type { Language } from "../../../support/message.js";
import { shorten, tidy } from "../../../support/text.js";
import type { Analysis, Field, ListColumn, ListField } from "../../analyzer/analysis.js";
import { type Answer, contentText } from "../../evidence/answers.js";
import { quoted } from "../../models/task.js";
import type { Desk } from "./desk.js";

export const LANGUAGE_NAMES: Record<Language, string> = { ko: "Korean", en: "English" };
const LEAST_LENGTH = 400;
const LONGEST_LISTING = 6000;
const ROOM_FOR_SECTIONS = 24_000;

/** Row numbers are the renderer's, so a model never sees their column. */
export function writtenColumns(field: ListField): ListColumn[] {
  return field.columns.filter((column) => column.role !== "number");
}

export function limitOf(analysis: Analysis, field: Field): { max: number; unit: "characters" | "words" } | undefined {
  return analysis.rules.filter((rule) => rule.kind === "length").find((rule) => rule.field === field.id);
}

/** A budget far above what the sources hold would invite padding. A revision gets the length that was asked for. */
function lengthFor({ id }: Field, { budgets, feedback, library }: Desk): number | undefined {
  const most = feedback[id] ? Number.POSITIVE_INFINITY : Math.max(LEAST_LENGTH, Math.round(library.length / 2));
  return budgets[id] && Math.min(budgets[id], most);
}

function shapeOf(field: Field, desk: Desk): object {
  switch (field.kind) {
    case "value": {
      const blank = field.slots.map((slot) => ("blank" in slot ? tidy(slot.blank) : "")).find(Boolean);
      return { blank: blank && blank !== tidy(field.guide) ? shorten(blank, 120) : undefined, unit: field.unit };
    }
    case "choice":
      return { options: field.options.map((option) => option.text), multiple: field.multiple };
    case "list": {
      const columns = writtenColumns(field);
      const sample = columns.some((column) => column.sample) ? columns.map((column) => column.sample) : undefined;
      return { columns: columns.map((column) => column.label), sample, maxRows: field.maxRows };
    }
    case "section":
      return { length: lengthFor(field, desk) };
    case "image":
      return {};
  }
}

function currentOf(answer: Answer, field: Field): string {
  if (answer.kind !== "list" || field.kind !== "list") return contentText(answer);
  const rows = answer.rows.map((row) => row.filter((_, at) => field.columns[at]?.role !== "number"));
  return rows.map((row) => JSON.stringify(row)).join("\n");
}

/** A field as one line of JSON, with nothing that is empty. */
export function describeField(field: Field, desk: Desk): string {
  const limit = limitOf(desk.analysis, field);
  const change = desk.feedback[field.id];
  const description = {
    field: field.id,
    kind: field.kind === "list" ? "table" : field.kind,
    label: field.label,
    also: field.aliases.join(", "),
    under: field.context
      .filter((heading) => heading !== desk.analysis.title)
      .slice(0, 3)
      .join(" < "),
    part: desk.analysis.forms.length > 1 ? desk.analysis.forms[field.form] : undefined,
    guide: field.guide,
    ...shapeOf(field, desk),
    limit: limit && `${limit.max} ${limit.unit}`,
    change,
  };
  const line = JSON.stringify(description, (key, value: unknown) =>
    value === "" && Number.isNaN(Number(key)) ? undefined : value,
  );
  const current = change ? desk.answers.find((answer) => answer.field === field.id) : undefined;
  return current ? `${line}\nIts current answer:\n${currentOf(current, field)}\n` : line;
}

/** The form's title and language, and those of its rules that bear on what is written. */
function describeForm({ analysis: { title, language, rules }, language: spoken }: Desk): string {
  const lines = rules.flatMap((rule) => {
    if (rule.kind === "amount")
      return [`Cap on an amount (report a breach; never alter a figure): ${tidy(rule.quote)}`];
    if (rule.kind !== "mask") return [];
    const what = rule.what.join(", ");
    return [
      `Blind review: in prose and figures, call people by their role and leave out their ${what}. A field that asks for one outright still gets it, and Dokkit masks it.`,
    ];
  });
  const asking =
    spoken === language ? [] : [`Put questions to the applicant, and conflicts, in ${LANGUAGE_NAMES[spoken]}.`];
  return [`Title: ${title}`, `Language: ${LANGUAGE_NAMES[language]}`, ...asking, ...new Set(lines)].join("\n");
}

/** Lines under a heading, cut off where they would crowd out the sources. */
export function listing(heading: string, lines: string[]): string {
  return lines.length > 0 ? `${heading}\n${shorten(lines.map((line) => `- ${line}`).join("\n"), LONGEST_LISTING)}` : "";
}

function describeSettled({ analysis, answers, facts }: Desk, except: Field[]): string {
  const byField = new Map(answers.map((answer) => [answer.field, answer]));
  const lines = analysis.fields.flatMap((field) => {
    const answer = byField.get(field.id);
    if (!answer || answer.kind === "section" || except.includes(field)) return [];
    const name = [field.label, field.context[0] && `(${shorten(field.context[0], 30)})`].filter(Boolean).join(" ");
    const text = answer.kind === "list" ? `a table of ${answer.rows.length} rows` : tidy(contentText(answer));
    return [`${name}: ${shorten(text, 200)}`];
  });
  return listing("Settled elsewhere in the form. Agree with it:", [...facts, ...lines]);
}

/** The sections written so far, each cut to an equal share where all of them would not fit. */
export function describeFinished({ analysis, answers }: Desk, except: string[] = []): string {
  const finished = analysis.fields.flatMap((field) => {
    const answer = except.includes(field.id) ? undefined : answers.find((one) => one.field === field.id);
    return field.kind === "section" && !field.summary && answer ? [{ field, text: contentText(answer) }] : [];
  });
  const fits = finished.reduce((sum, { text }) => sum + text.length, 0) <= ROOM_FOR_SECTIONS;
  const share = fits ? ROOM_FOR_SECTIONS : Math.floor(ROOM_FOR_SECTIONS / finished.length);
  return finished
    .map(({ field, text }) => `## ${field.label} (field ${field.id})\n${shorten(text, share)}`)
    .join("\n\n");
}

/** What a task knows of the document beyond its own fields. */
export function describeContext(desk: Desk, own: Field[], more: string): string {
  return quoted("form", [describeForm(desk), desk.call, describeSettled(desk, own), more].filter(Boolean).join("\n\n"));
}

/** What to search the sources for: the field, and each point of its guide. */
export function queriesFor(field: Field, desk: Desk): string[] {
  const columns = field.kind === "list" ? field.columns.map((column) => column.label) : [];
  const name = [field.label, ...field.aliases, field.context[0] ?? "", ...columns].join(" ");
  const points = field.kind === "section" ? field.guide.split(/\n|(?<=[.?])\s/) : [];
  return [name, ...points, desk.feedback[field.id] ?? ""].filter((query) => query.trim());
}
