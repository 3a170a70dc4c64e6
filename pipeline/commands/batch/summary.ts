import type { Language } from "../../../support/message.js";
import type { Entry } from "./record.js";

/** A spreadsheet runs a cell that starts with `=`, `+`, `-` or `@`, and turns `007` or `3-1` into a number or a date. */
const NOT_TEXT = /^\s*[=+\-@＝＋－＠]|^[\t\r]|^\s*\d[\d\s.,:/%eE+-]*$/;

function cell(value: string | number): string {
  if (typeof value === "number") return `${value}`;
  return `"${(NOT_TEXT.test(value) ? `'${value}` : value).replaceAll('"', '""')}"`;
}

/** The byte order mark makes Excel read Hangul. */
export function summaryCsv(entries: Entry[], language: Language): string {
  const header = ["name", "status", "document", "pdf", "answered", "questions", "failedGates", "warnings", "error"];
  const rows = entries.map((entry) => [
    entry.name,
    entry.status,
    entry.document ?? "",
    entry.pdf ?? "",
    entry.answered,
    entry.questions.join("; "),
    entry.failedGates.join(" "),
    entry.warnings.map((warning) => warning[language]).join(" "),
    entry.error?.[language] ?? "",
  ]);
  return `\uFEFF${[header, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("")}`;
}
