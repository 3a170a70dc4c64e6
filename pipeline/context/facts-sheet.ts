import type { Analysis, Field } from "../../agents/analyzer/analysis.js";
import { type Answer, contentText, type Question, USER } from "../../agents/evidence/answers.js";
import type { Language, Message } from "../../support/message.js";
import { squeeze, tidy } from "../../support/text.js";
import { shownAnswers } from "./job.js";
import { typedColumns } from "./user-answer.js";

const PREFACE: Message = {
  en: "<!-- Facts saved by Dokkit. Keep them up to date, and put this file among the sources of your next form. -->",
  ko: "<!-- Dokkit이 저장한 정보입니다. 바뀐 내용을 고친 뒤 다음 양식의 자료 폴더에 넣어 쓰세요. -->",
};

/** What masking leaves of a name is no fact. */
const MASK = /○{2}/;

/** The user's own answers, and the facts that a writer was sure of and nobody asked about. Its prose is no fact. */
function isSettled(field: Field, answer: Answer, questions: Question[]): boolean {
  if (field.reserved || MASK.test(contentText(answer))) return false;
  if (answer.author === USER) return true;
  return answer.kind !== "section" && answer.confidence !== "low" && !questions.some((one) => one.field === field.id);
}

const escaped = (text: string): string => tidy(text).replace(/[\\`*_[\]<>|~&]/g, "\\$&");

/** Forms space short labels out, as in `기 업 명`. */
function labelOf(text: string): string {
  const label = tidy(text).replace(/\s*[:：]$/, "");
  return escaped(/^\S( \S)+$/.test(label) ? squeeze(label) : label);
}

function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  return [header.map(labelOf), header.map(() => "---"), ...rows.map((row) => row.map(escaped))].map(line).join("\n");
}

/** A line under the field's heading, or a part with a heading of its own. */
function entryOf(field: Field, answer: Answer): { heading: string; text: string } {
  if (answer.kind === "section") return { heading: labelOf(field.label), text: answer.markdown };
  if (answer.kind === "list" && field.kind === "list") {
    const rows = answer.rows.map((row) => row.filter((_, index) => field.columns[index]?.role !== "number"));
    return { heading: labelOf(field.label), text: table(typedColumns(field), rows) };
  }
  const value = answer.kind === "choice" ? answer.selected.join(", ") : contentText(answer);
  const unit = field.kind === "value" && /^[\d,.]+$/.test(value) ? (field.unit ?? "") : "";
  return { heading: labelOf(field.context[0] ?? ""), text: `- ${labelOf(field.label)}: ${escaped(value)}${unit}` };
}

/** The settled facts as Markdown that a person can keep, and that every writer can read as a source. */
export function factsSheet(
  analysis: Analysis,
  content: { answers: Answer[]; questions: Question[]; language: Language },
): { text: string; count: number } {
  const answers = new Map(shownAnswers(analysis, content.answers).map((answer) => [answer.field, answer]));
  // Facts that stand under no heading come first, so that they fall under no other's.
  const parts = new Map<string, Set<string>>([["", new Set()]]);
  for (const field of analysis.fields) {
    const answer = answers.get(field.id);
    if (!answer || !isSettled(field, answer, content.questions)) continue;
    const { heading, text } = entryOf(field, answer);
    parts.set(heading, (parts.get(heading) ?? new Set<string>()).add(text));
  }
  const blocks = [...parts].flatMap(([heading, texts]) => [
    heading && `## ${heading}`,
    [...texts]
      .map((text) => (/^- [^\n]*$/.test(text) ? text : `\n${text}\n`))
      .join("\n")
      .trim(),
  ]);
  const count = [...parts.values()].reduce((sum, texts) => sum + texts.size, 0);
  return { text: `${[PREFACE[content.language], ...blocks].filter(Boolean).join("\n\n")}\n`, count };
}
