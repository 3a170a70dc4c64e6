import type { ChoiceField, Field, ListField } from "../../agents/analyzer/analysis.js";
import { type Answer, type Content, USER } from "../../agents/evidence/answers.js";
import { DokkitError } from "../../support/errors.js";
import { squeeze } from "../../support/text.js";
import { titleOf } from "./questions.js";

function refuse(field: Field, en: string, ko: string): DokkitError {
  return new DokkitError("usage", { en: `"${titleOf(field)}" ${en}`, ko: `"${titleOf(field)}": ${ko}` });
}

function optionNamed(field: ChoiceField, name: string): string | undefined {
  const key = squeeze(name).toLowerCase();
  const texts = field.options.map(({ text }) => text);
  const partly = texts.filter((text) => squeeze(text).toLowerCase().includes(key));
  const exact = partly.find((text) => squeeze(text).length === key.length);
  if (exact !== undefined) return exact;
  if (/^\d+$/.test(key)) return texts[Number(key) - 1];
  return partly.length === 1 ? partly[0] : undefined;
}

function choose(field: ChoiceField, text: string): string[] {
  if (text === "") return [];
  const whole = optionNamed(field, text);
  const names = text.split(/[,;\n]/).filter((name) => name.trim() !== "");
  const chosen = whole === undefined ? names.map((name) => optionNamed(field, name)) : [whole];
  if (chosen.every((option) => option !== undefined) && (field.multiple || chosen.length === 1))
    return [...new Set(chosen)];
  const options = numberedOptions(field).join("  ");
  throw field.multiple
    ? refuse(
        field,
        `takes any of these, by number or text, with commas: ${options}`,
        `다음 가운데 번호나 글자로 골라 쉼표로 이어 주세요: ${options}`,
      )
    : refuse(
        field,
        `takes one of these, by number or text: ${options}`,
        `다음 가운데 하나를 번호나 글자로 골라 주세요: ${options}`,
      );
}

export function numberedOptions(field: ChoiceField): string[] {
  return field.options.map(({ text }, index) => `(${index + 1}) ${text}`);
}

/** Row numbers are the renderer's, so the user does not type them. */
export function typedColumns(field: ListField): string[] {
  return field.columns.filter(({ role }) => role !== "number").map(({ label }) => label.replace(/\s+/g, " "));
}

function rowsOf(field: ListField, text: string): string[][] {
  const labels = typedColumns(field);
  const lines = text.split("\n").filter((line) => !/^[\s|:-]*$/.test(line));
  const rows = lines
    .map((line) =>
      line
        .replace(/^\s*\|(.*)\|\s*$/, "$1")
        .split(/[|\t]/)
        .map((cell) => cell.trim()),
    )
    .filter((cells) => squeeze(cells.join()) !== squeeze(labels.join()));
  if (rows.some((cells) => cells.length > labels.length)) {
    const shape = labels.join(" | ");
    throw refuse(field, `takes one row to a line, as: ${shape}`, `한 줄에 한 행씩 다음 순서로 적어 주세요: ${shape}`);
  }
  return withRowNumbers(field, rows);
}

/** From the typed columns to all of the field's. */
function withRowNumbers(field: ListField, rows: string[][]): string[][] {
  if (field.maxRows !== undefined && rows.length > field.maxRows) {
    throw refuse(
      field,
      `has room for ${field.maxRows} rows. Leave some out.`,
      `${field.maxRows}행까지만 들어갑니다. 행을 줄여 주세요.`,
    );
  }
  return rows.map((cells) => field.columns.map(({ role }) => (role === "number" ? "" : (cells.shift() ?? ""))));
}

function contentOf(field: Field, text: string): Content {
  switch (field.kind) {
    case "value":
      return { kind: "value", text };
    case "choice":
      return { kind: "choice", selected: choose(field, text) };
    case "list":
      return { kind: "list", rows: rowsOf(field, text) };
    case "section":
      return { kind: "section", markdown: text };
    case "image":
      throw refuse(
        field,
        "takes a picture. Put it in the source folder, named after that label, and run `dokkit improve`.",
        "그림이 들어가는 곳입니다. 이 항목 이름으로 저장해 자료 폴더에 넣고 `dokkit improve`를 실행해 주세요.",
      );
  }
}

const cleaned = (text: string): string => text.normalize("NFC").replace(/\r\n?/g, "\n").trim();

/** Options and cells that come apart already may hold the commas and bars that would part them in text. */
function contentOfRows(field: Field, given: string[][]): Content {
  const rows = given.map((row) => row.map(cleaned)).filter((row) => row.some(Boolean));
  if (field.kind === "list" && rows.every((row) => row.length <= typedColumns(field).length))
    return { kind: "list", rows: withRowNumbers(field, rows) };
  if (field.kind === "choice" && (field.multiple || rows.length === 1))
    return { kind: "choice", selected: rows.flat().flatMap((name) => choose(field, name)) };
  return contentOf(field, rows.map((row) => row.join(" | ")).join("\n"));
}

/** What the user typed, as the answer to a field: text, or a row for each entry or option. Nothing keeps it blank. */
export function userAnswer(field: Field, typed: string | string[][]): Answer {
  const content = typeof typed === "string" ? contentOf(field, cleaned(typed)) : contentOfRows(field, typed);
  return { ...content, field: field.id, author: USER, confidence: "high", evidence: [] };
}
