import type { Analysis, Field, ListField, SectionField, ValueField } from "../../agents/analyzer/analysis.js";
import type { Answer, Content } from "../../agents/evidence/answers.js";
import type { Source } from "../../agents/ingestor/source.js";
import type { ReplyCache } from "../../agents/models/usage.js";

/** A source from lines of text and tables. */
export function sourceOf(name: string, ...blocks: (string | string[][])[]): Source {
  return {
    name,
    hash: name,
    pictures: [],
    notes: [],
    blocks: blocks.map((block, index) => {
      const place = `line ${index + 1}`;
      if (typeof block !== "string") return { kind: "table", place, header: block[0] ?? [], rows: block.slice(1) };
      return block.startsWith("# ")
        ? { kind: "heading", place, level: 1, text: block.slice(2) }
        : { kind: "paragraph", place, text: block };
    }),
  };
}

const base = (id: string) => ({ id, label: id, aliases: [], context: [], guide: "", form: 0 });

export function valueField(id: string, more: Partial<ValueField> = {}): ValueField {
  return { ...base(id), kind: "value", slots: [], ...more };
}

export function sectionField(id: string, more: Partial<SectionField> = {}): SectionField {
  const place = { kind: "flow", after: "p1" } as const;
  return {
    ...base(id),
    kind: "section",
    place,
    like: "p1",
    outline: [],
    stubs: [],
    summary: false,
    width: 450,
    ...more,
  };
}

export function listField(id: string, labels: string[], more: Partial<ListField> = {}): ListField {
  const columns = labels.map((label, column) => ({ label, column, role: "text" as const, sample: "" }));
  return { ...base(id), kind: "list", table: "t1", columns, first: 1, last: 1, totals: [], ...more };
}

export function analysisOf(fields: Field[], more: Partial<Analysis> = {}): Analysis {
  const page = { width: 450, height: 700 };
  const empty = { removals: [], doubts: [], rules: [], contents: [] };
  return { format: "docx", language: "ko", title: "계획서", page, forms: ["계획서"], fields, ...empty, ...more };
}

export function answerOf(field: string, content: Content, more: Partial<Answer> = {}): Answer {
  return { field, author: "test", confidence: "high", evidence: [], ...more, ...content };
}

export function memoryCache(): ReplyCache & { stored: Map<string, Uint8Array> } {
  const stored = new Map<string, Uint8Array>();
  return { stored, get: async (key) => stored.get(key), set: async (key, value) => void stored.set(key, value) };
}

/** The notes of an invented company. */
export const NOTES: Source[] = [
  sourceOf(
    "notes.md",
    "# 회사",
    "회사명: 지어낸수산",
    "대표자: 문견양 (010-0000-7342, moon@example.org)",
    "2024년 3월 5일에 설립했고, 방수 등급은 IP68이다.",
    "# 시장",
    "국내 양식 장비 시장은 4,200억 원이며 해마다 8.5% 자란다. 양식장 37곳을 찾아가 어민 52명을 만났다.",
    "센서 한 대의 요금은 월 12만 원이고, 시험은 여섯 달 동안 했다. 2027년 상반기에 양산한다.",
  ),
  sourceOf("budget.csv", [
    ["단계", "비목", "금액(원)"],
    ["1단계", "재료비", "7,300,000"],
    ["1단계", "여비", "450,000"],
    ["2단계", "인건비", "16,800,000"],
  ]),
  sourceOf("sales.csv", [
    ["연도", "매출(백만 원)"],
    ["2027", "84"],
    ["2028", "1,260"],
  ]),
  sourceOf(
    "letter.txt",
    "Dr. Imara Quellby of Tidewater College will follow fifteen farms from 14 June 2026 for $86,000.",
  ),
];
