import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import type { Analysis, Field } from "../../agents/analyzer/analysis.js";
import { type Answer, USER } from "../../agents/evidence/answers.js";
import { DokkitError } from "../../support/errors.js";
import type { Language, Message, WithWarnings } from "../../support/message.js";
import { shorten, tidy } from "../../support/text.js";
import type { OpenQuestion, ReservedField } from "./questions.js";
import { numberedOptions, typedColumns, userAnswer } from "./user-answer.js";

const WORDS = {
  title: { en: "Questions", ko: "확인할 내용" },
  intro: {
    en: "The sources do not settle these. Type after **Answer:**, save the file, and run `dokkit improve`.\nSkip what you cannot answer, and leave the lines in `<!-- -->` as they are.",
    ko: "자료에서 확인하지 못한 내용입니다. **답:** 뒤에 적고 저장한 뒤 `dokkit improve`를 실행해 주세요.\n모르는 것은 비워 두고, `<!-- -->` 줄은 그대로 두세요.",
  },
  none: { en: "No question is open.", ko: "남은 질문이 없습니다." },
  answer: { en: "**Answer:**", ko: "**답:**" },
  guide: { en: "The form says:", ko: "양식의 안내:" },
  options: { en: "Choose by number or text:", ko: "번호나 글자로 골라 주세요:" },
  rows: { en: "One row to a line:", ko: "한 줄에 한 행씩:" },
  reserved: { en: "Left for you to sign or tick", ko: "직접 서명하거나 체크할 곳" },
  eligibility: { en: "The call needs a yes to each of these", ko: "신청 자격: 모두 '예'여야 합니다" },
  signature: { en: "sign", ko: "서명" },
  consent: { en: "consent: read it, and mark it yourself", ko: "동의 여부: 읽고 직접 표시" },
} satisfies Record<string, Message>;

const FIELD_MARK = /^<!-- (?:field: (.*)|end) -->[ \t]*$/m;
const ANSWER_MARK = /^\*\*(?:Answer|답):\*\*/m;

const formMark = (template: string): string => `<!-- form: ${template.slice(0, 12)} -->`;

export interface Typed {
  answers: Answer[];
  /** Replies about one point of a table or section that a writer has filled, by field id. */
  notes: Record<string, string>;
}

/** Text from a form or a source must stay text: no tag, link, picture or mark of this file may come of it. */
function literal(text: string): string {
  return tidy(text)
    .replace(/[\\`*[\]<~]|(?<![\p{L}\d])_|_(?![\p{L}\d])|&(?=#?\w+;)/gu, "\\$&")
    .replace(/^[#>+=|-]/, "\\$&")
    .replace(/^(\d+)([.)] )/, "$1\\$2");
}

/** A question about these fields concerns one point, so its reply must not replace all that they hold. */
function writtenAtLength(answers: Answer[]): Set<string> {
  const long = answers.filter(({ kind, author }) => (kind === "list" || kind === "section") && author !== USER);
  return new Set(long.map(({ field }) => field));
}

function hintsFor(field: Field, language: Language): string[] {
  const hints = field.guide ? [`> ${WORDS.guide[language]} ${literal(shorten(tidy(field.guide), 300))}`] : [];
  if (field.kind === "choice") hints.push(`${WORDS.options[language]} ${literal(numberedOptions(field).join(" "))}`);
  if (field.kind === "list") {
    hints.push(`${WORDS.rows[language]} \`${typedColumns(field).join(" | ").replaceAll("`", "'")}\``);
  }
  return hints;
}

/** `template` is the form's digest. It keeps one form's answers out of another that has fields of the same name. */
export function questionsFile(
  template: string,
  analysis: Analysis,
  answers: Answer[],
  questions: OpenQuestion[],
  reserved: ReservedField[],
  language: Language,
  eligibility: string[] = [],
): string {
  const written = writtenAtLength(answers);
  const fields = new Map(analysis.fields.map((field) => [field.id, field]));
  const parts = [
    `${formMark(template)}\n# ${WORDS.title[language]}`,
    (questions.length > 0 ? WORDS.intro : WORDS.none)[language],
  ];
  for (const [index, question] of questions.entries()) {
    const field = fields.get(question.field) as Field;
    parts.push(
      `<!-- field: ${field.id} -->\n## ${index + 1}. ${literal(question.label)}`,
      literal(question.text[language]),
      ...(written.has(field.id) ? [] : hintsFor(field, language)),
    );
    if (field.kind !== "image") parts.push(`${WORDS.answer[language]} `);
  }
  parts.push("<!-- end -->");
  if (eligibility.length > 0) {
    parts.push(`## ${WORDS.eligibility[language]}`, eligibility.map((one) => `- [ ] ${literal(one)}`).join("\n"));
  }
  if (reserved.length > 0) {
    parts.push(
      `## ${WORDS.reserved[language]}`,
      reserved.map(({ label, reason }) => `- ${literal(label)}: ${WORDS[reason][language]}`).join("\n"),
    );
  }
  return `${parts.join("\n\n")}\n`;
}

/** Notepad may save as UTF-16, or in the Korean code page. */
function decode(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  return (createRequire(import.meta.url)("iconv-lite") as typeof import("iconv-lite")).decode(
    Buffer.from(bytes),
    "cp949",
  );
}

function notTaken(id: string): Message {
  return {
    en: `questions.md: the answer for "${id}" was not taken, because its question's marks were changed or the field is gone. Give it with \`dokkit set\`.`,
    ko: `questions.md: 질문의 표시가 바뀌었거나 항목이 없어져 "${id}"의 답을 반영하지 못했습니다. \`dokkit set\`으로 입력해 주세요.`,
  };
}

/** The answers that the user typed into the file. Each one that cannot be taken gives a warning. */
export function readTypedAnswers(
  bytes: Uint8Array,
  template: string,
  analysis: Analysis,
  answers: Answer[],
): WithWarnings<Typed> | undefined {
  const [head = "", ...parts] = decode(bytes).replace(/\r\n?/g, "\n").split(FIELD_MARK);
  if (!head.includes(formMark(template))) return undefined;
  const written = writtenAtLength(answers);
  const result: WithWarnings<Typed> = { value: { answers: [], notes: {} }, warnings: [] };
  if (head.split(ANSWER_MARK).length > 1) result.warnings.push(notTaken("1"));
  for (let index = 0; index < parts.length; index += 2) {
    const id = parts[index];
    if (id === undefined) continue;
    const field = analysis.fields.find((one) => one.id === id);
    const [, typed, ...strays] = (parts[index + 1] ?? "").split(ANSWER_MARK);
    if (typed === undefined ? field?.kind === "image" : typed.trim() === "" && strays.length === 0) continue;
    try {
      if (!field || typed === undefined || strays.length > 0) result.warnings.push(notTaken(id));
      else if (written.has(id)) result.value.notes[id] = typed.trim();
      else result.value.answers.push(userAnswer(field, typed));
    } catch (error) {
      if (!(error instanceof DokkitError)) throw error;
      result.warnings.push({ en: `questions.md: ${error.text.en}`, ko: `questions.md: ${error.text.ko}` });
    }
  }
  return result;
}
