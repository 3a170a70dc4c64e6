import sharp from "sharp";
import { createGrounding } from "../../../agents/evidence/ground.js";
import { makeFigures } from "../../../agents/illustrator/plan.js";
import { readSource } from "../../../agents/ingestor/read.js";

const base = (id, label) => ({ id, label, aliases: [], context: [], guide: "", form: 0 });

export function section(id, label = id, more = {}) {
  const place = { kind: "flow", after: "p1" };
  return {
    ...base(id, label),
    kind: "section",
    place,
    like: "p1",
    outline: [{ like: "p1", bullet: "◦" }],
    stubs: [],
    summary: false,
    width: 450,
    ...more,
  };
}

export function cell(id, label, purpose = "figure", more = {}) {
  return { ...base(id, label), kind: "image", cell: "c1", purpose, width: 210, height: 120, ...more };
}

export const list = (id) => ({
  ...base(id, id),
  kind: "list",
  table: "t1",
  columns: [],
  first: 1,
  last: 1,
  totals: [],
});
export const value = (id, label) => ({ ...base(id, label), kind: "value", slots: [] });

/** Three outlined sections make a form a plan. */
export const PLAN = [section("problem", "문제 인식"), section("solution", "개발 계획"), section("growth", "성장 전략")];

export async function notes(markdown, name = "메모.md") {
  return (await readSource(name, Buffer.from(markdown))).value;
}

/** A picture with a red top half and a bottom half of the given colour. */
export function picture(width, height, color = "blue") {
  const top = { create: { width, height: height / 2, channels: 3, background: "red" } };
  return sharp({ create: { width, height, channels: 3, background: color } }).composite([
    { input: top, top: 0, left: 0 },
  ]);
}

export function pictureFile(name, bytes, more = {}) {
  return {
    name,
    hash: name,
    blocks: [],
    notes: [],
    pictures: [{ name, place: "picture", bytes, caption: "", nearby: "", ...more }],
  };
}

/** `said` maps a field to its Markdown, its rows or its value. */
export function plan({ fields = PLAN, said = {}, sources = [], rules = [], title = "신청서", ...more }) {
  const analysis = {
    format: "docx",
    language: "ko",
    title,
    page: { width: 450, height: 700 },
    forms: [title],
    fields,
    removals: [],
    doubts: [],
    rules,
    contents: [],
  };
  const answers = Object.entries(said).map(([field, content]) => {
    const { kind } = fields.find(({ id }) => id === field);
    const key = { section: "markdown", list: "rows", value: "text" }[kind];
    return { field, author: "offline", confidence: "high", evidence: [], kind, [key]: content };
  });
  const { untraced } = createGrounding(sources, analysis);
  return makeFigures({ analysis, sources, answers, requests: [], mask: (text) => text, untraced, ...more });
}
