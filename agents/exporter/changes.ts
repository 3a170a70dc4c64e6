import type { Message } from "../../support/message.js";
import { shorten, tidy } from "../../support/text.js";
import type { Analysis } from "../analyzer/analysis.js";
import { type Answer, type Content, contentText } from "../evidence/answers.js";

/** What a revision puts into the form. */
export interface Filling {
  answers: Answer[];
  figures: { field: string; id: string }[];
}

/** How one field differs between two revisions. A side with no answer is undefined. */
export interface Change {
  field: string;
  label: string;
  before: Content | undefined;
  after: Content | undefined;
  figuresAdded: number;
  figuresRemoved: number;
}

const VALUE_LENGTH = 40;

function textOf(content: Content | undefined): string {
  return content ? contentText(content) : "";
}

/** The fields whose text or figures differ, in the form's order. New evidence for the same text is no change. */
export function changesBetween(analysis: Analysis, before: Filling, after: Filling): Change[] {
  const [earlier, later] = [before, after].map(({ answers }) => new Map(answers.map((one) => [one.field, one])));
  return analysis.fields.flatMap(({ id, label }) => {
    const onlyIn = (one: Filling, other: Filling): number =>
      one.figures.filter(
        (figure) => figure.field === id && !other.figures.some((same) => same.field === id && same.id === figure.id),
      ).length;
    const change = {
      field: id,
      label: tidy(label) || id,
      before: earlier?.get(id),
      after: later?.get(id),
      figuresAdded: onlyIn(after, before),
      figuresRemoved: onlyIn(before, after),
    };
    const differs = textOf(change.before) !== textOf(change.after) || change.figuresAdded + change.figuresRemoved > 0;
    return differs ? [change] : [];
  });
}

/** Characters with spaces, less the marks of Markdown. */
function lengthOf(content: Content | undefined): string {
  const text = textOf(content).replace(/^[\s|:-]+$|^\s*(#+|-) |\*\*|\|/gm, " ");
  return [...tidy(text)].length.toLocaleString("en");
}

function rowsOf(content: Content | undefined): string[] {
  return content?.kind === "list" ? content.rows.map((row) => JSON.stringify(row)) : [];
}

/** It never ends inside a number: the start of a private one would not be known as such, and be shown to a host. */
function brief(value: string): string {
  return value.length > VALUE_LENGTH ? shorten(value, VALUE_LENGTH).replace(/\d[\d .-]*…$/, "…") : value;
}

function describeText({ before, after }: Change): Message[] {
  if (textOf(before) === textOf(after)) return [];
  const kind = (after ?? before)?.kind;
  if (kind === "section") {
    const lengths = `${lengthOf(before)} → ${lengthOf(after)}`;
    return [{ en: `${lengths} characters`, ko: `${lengths}자` }];
  }
  if (kind === "list") {
    const [old, now] = [rowsOf(before), rowsOf(after)];
    const changed = now.filter((row, index) => row !== old[index]).length;
    return old.length === now.length
      ? [{ en: `${changed} ${changed === 1 ? "row" : "rows"} changed`, ko: `${changed}행 수정` }]
      : [{ en: `${old.length} → ${now.length} rows`, ko: `${old.length} → ${now.length}행` }];
  }
  const [old, now] = [before, after].map((side) =>
    brief(side?.kind === "choice" ? side.selected.join(", ") : tidy(textOf(side))),
  );
  return [{ en: `${old || "(blank)"} → ${now || "(blank)"}`, ko: `${old || "(빈칸)"} → ${now || "(빈칸)"}` }];
}

function describeFigures(count: number, en: string, ko: string): Message[] {
  return count > 0 ? [{ en: `${count} ${count === 1 ? "figure" : "figures"} ${en}`, ko: `그림 ${count}개 ${ko}` }] : [];
}

/** One line, such as `Market: 450 → 920 characters, 2 figures added`. */
export function describeChange(change: Change): Message {
  const parts = [
    ...describeText(change),
    ...describeFigures(change.figuresAdded, "added", "추가"),
    ...describeFigures(change.figuresRemoved, "removed", "삭제"),
  ];
  const line = (language: keyof Message): string =>
    `${change.label}: ${parts.map((part) => part[language]).join(", ")}`;
  return { en: line("en"), ko: line("ko") };
}
