import { reasonOf } from "../../../support/errors.js";
import { decode, unfenced } from "../decode.js";
import { MAX_NESTING } from "../limits.js";
import { withBreaks } from "../lines.js";
import { tooDeep } from "../problems.js";
import type { Part, Reading, SourceFile } from "../reader.js";
import { parseText } from "./text.js";

type Json = string | null | Json[] | JsonObject;
type JsonObject = { [key: string]: Json };

const TOKENS =
  /("(?:[^"\\\n]|\\.)*")|\/\/.*|\/\*[\s\S]*?\*\/|,(?=\s*[\]}])|(NaN|-?Infinity)|(-?\d[\d.eE+-]*|true|false)/g;
const SHORT_ENTRY = 40;

function requireShallow(value: Json, level = 1): Json {
  if (level > MAX_NESTING) throw tooDeep();
  if (typeof value === "object" && value !== null)
    for (const inner of Object.values(value)) requireShallow(inner, level + 1);
  return value;
}

/** Numbers are quoted first, so that `1.50` and long ids keep their digits. Comments and trailing commas go. */
function parse(text: string): Json {
  const strict = text.replace(
    TOKENS,
    (_, string?: string, missing?: string, bare?: string) => string ?? (missing ? "null" : bare ? `"${bare}"` : ""),
  );
  try {
    return JSON.parse(strict) as Json;
  } catch (error) {
    const lines = strict.split("\n").filter((line) => line.trim());
    if (!lines.every((line) => /^\s*\{.*\}\s*$/.test(line))) throw error;
    return lines.map((line) => JSON.parse(line) as Json);
  }
}

function isObject(value: Json): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A value that fits on the line of its key. */
function isShort(value: Json): boolean {
  if (!Array.isArray(value)) return !isObject(value);
  return value.every((entry) => typeof entry === "string" && entry.length <= SHORT_ENTRY);
}

function shown(value: Json): string {
  if (Array.isArray(value)) return value.map(shown).join(", ");
  return isObject(value) ? [...flatten(value)].map(([key, text]) => `${key}: ${text}`).join("; ") : (value ?? "");
}

function flatten(object: JsonObject): Map<string, string> {
  return new Map(
    Object.entries(object).flatMap(([key, value]): [string, string][] =>
      isObject(value) ? [...flatten(value)].map(([inner, text]) => [`${key} ${inner}`, text]) : [[key, shown(value)]],
    ),
  );
}

function arrayParts(entries: Json[], place: string): Part[] {
  if (entries.length > 0 && entries.every(isObject)) {
    const records = entries.map(flatten);
    const header = [...new Set(records.flatMap((record) => [...record.keys()]))];
    return [
      { kind: "table", place, header, rows: records.map((record) => header.map((key) => record.get(key) ?? "")) },
    ];
  }
  if (entries.length > 1 && entries.every((entry) => Array.isArray(entry))) {
    const width = entries.reduce((most, entry) => Math.max(most, entry.length), 0);
    const [header = [], ...rows] = entries.map((entry) =>
      Array.from({ length: width }, (_, at) => shown(entry[at] ?? "")),
    );
    return [{ kind: "table", place, header, rows }];
  }
  return entries.map((entry, index) => ({ kind: "item", place: `${place}[${index}]`, depth: 0, text: shown(entry) }));
}

/** An object's own facts come before its nested objects, so that none falls under another's heading. */
function partsOf(value: Json, place: string, level: number): Part[] {
  if (Array.isArray(value)) return arrayParts(value, place);
  if (!isObject(value)) return [{ kind: "paragraph", place, text: shown(value) }];
  const entries = Object.entries(value);
  const facts = entries.filter(([, inner]) => isShort(inner) && shown(inner).trim());
  return [
    ...facts.map(
      ([key, inner]): Part => ({
        kind: "item",
        place: `${place}.${key}`,
        depth: 0,
        text: `${key}: ${withBreaks(shown(inner))}`,
      }),
    ),
    ...entries
      .filter(([, inner]) => !isShort(inner))
      .flatMap(([key, inner]): Part[] => [
        { kind: "heading", place: `${place}.${key}`, level, text: key },
        ...partsOf(inner, `${place}.${key}`, level + 1),
      ]),
  ];
}

export async function readJson(file: SourceFile): Promise<Reading> {
  const text = unfenced(await decode(file));
  try {
    return { parts: text.trim() ? partsOf(requireShallow(parse(text)), "$", 1) : [] };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    file.warn({
      en: `It is not valid JSON (${reasonOf(error)}), and was read as plain text. Mend it so that its facts are found.`,
      ko: `올바른 JSON이 아니어서(${reasonOf(error)}) 일반 텍스트로 읽었습니다. 값을 찾을 수 있도록 파일을 고쳐 주세요.`,
    });
    return { parts: parseText(text) };
  }
}
