import { among, count, flag, listOf, number, record, text, union } from "./shapes.js";
import type { Schema } from "./validate.js";

const texts = listOf(text);
const span = { start: count, end: count };

const stretch = record({ paragraph: text, ...span });
const rows = { first: count, last: count };

const slot = union({
  cell: record({ cell: text, blank: text }),
  span: record({ paragraph: text, blank: text, ...span }, { fit: record({ before: text, after: text }) }),
  control: record({ control: text, blank: text }),
  digits: record({ cells: texts }),
});

const column = record(
  { label: text, column: count, role: among("number", "amount", "text"), sample: text },
  { unit: text, preset: flag },
);

const field = union(
  {
    value: record({ slots: listOf(slot) }, { unit: text }),
    choice: record(
      { options: listOf(record({ text }, { box: slot, words: stretch })), multiple: flag, slots: listOf(slot) },
      { mark: text },
    ),
    section: record({
      place: union({ cell: record({ cell: text }), flow: record({ after: text }), control: record({ control: text }) }),
      like: text,
      outline: listOf(record({ like: text, bullet: text })),
      stubs: texts,
      summary: flag,
      width: number,
    }),
    list: record(
      {
        table: text,
        columns: listOf(column),
        first: count,
        last: count,
        totals: listOf(record({ column: count, cell: text, blank: text })),
      },
      { maxRows: count },
    ),
    image: record(
      { cell: text, purpose: among("figure", "portrait", "seal", "logo", "document"), width: number, height: number },
      { captionCell: text },
    ),
  },
  record(
    { id: text, label: text, aliases: texts, context: texts, guide: text, form: count },
    { reserved: among("signature", "consent", "office") },
  ),
);

const removal = union(
  {
    guide: record({ blocks: texts }),
    span: record({ paragraph: text, ...span }, { room: { ...count, maximum: 200 } }),
    pages: record({ blocks: texts }),
    rows: record({ table: text, blocks: texts, ...rows }),
    picture: record({ paragraph: text, blocks: texts }, { index: count }),
  },
  record({ text }),
);

const rule = union(
  {
    pages: record({ max: number, approximate: flag }, { scope: text, from: text, to: text }),
    length: record({ max: number, unit: among("characters", "words"), field: text }),
    mask: record({ what: listOf(among("name", "birth", "gender", "school", "employer", "contact")) }),
    amount: record({ max: number, approximate: flag, label: text }, { field: text }),
    upload: record({ bytes: number }),
  },
  record({ quote: text }),
);

const shape = record(
  { at: text },
  {
    ...Object.fromEntries(
      ["width", "height", "indent", "hang", "above", "below", "spacing"].map((key) => [key, number]),
    ),
    merged: texts,
    under: flag,
    valign: among("top", "center", "bottom"),
    shade: { type: "string", pattern: "^[0-9A-F]{6}$" },
  },
);

/** `analysis.json`, which the user may correct. */
export const analysisSchema: Schema = record(
  {
    format: among("docx", "hwpx"),
    language: among("ko", "en"),
    title: text,
    page: record({ width: number, height: number }),
    forms: texts,
    fields: listOf(field),
    removals: listOf(removal),
    doubts: listOf(record({ block: text, text })),
    rules: listOf(rule),
    contents: listOf(record({ paragraph: text, title: text, ...span })),
  },
  {
    read: flag,
    skipped: listOf(record({ blocks: texts, why: text }, { task: record({ label: text }, { field: text }) })),
    marks: listOf(stretch),
    shapes: listOf(shape),
    breaks: texts,
    joins: texts,
    together: listOf(texts),
    kept: texts,
    type: record({}, { font: text, size: { type: "number" } }),
    copies: listOf(record({ from: text, to: text, times: { ...count, maximum: 50 } }, { rows: record(rows) })),
  },
);
