import { among, count, digest, fileName, flag, listOf, mapOf, number, record, text, union } from "./shapes.js";
import type { Schema } from "./validate.js";

const message = record({ ko: text, en: text });
const evidence = listOf(record({ source: text, place: text, quote: text }));

export const answerSchema: Schema = union(
  {
    value: record({ text }),
    choice: record({ selected: listOf(text) }),
    list: record({ rows: listOf(listOf(text)) }),
    section: record({ markdown: text }),
  },
  record({ field: text, author: text, confidence: among("high", "medium", "low"), evidence }),
);

export const answersSchema: Schema = listOf(answerSchema);

export const questionSchema: Schema = record({ field: text, text: message }, { rank: count });

const amountsAt = listOf(record({ field: text }, { column: text, rows: text }));
const call = record(
  {
    files: listOf(text),
    key: digest,
    criteria: listOf(record({ name: text, asks: text }, { weight: number })),
    limits: listOf(
      record({ label: text, amounts: amountsAt, quote: text }, { of: amountsAt, min: number, max: number }),
    ),
    eligibility: listOf(text),
    attachments: listOf(text),
  },
  { deadline: text },
);
const opinion = record({
  scores: listOf(
    record({ criterion: text, score: number, evidence: text, gap: text, fields: listOf(text) }, { weight: number }),
  ),
  mended: listOf(text),
  attachments: listOf(text),
});

const setup = record(
  {
    name: fileName,
    path: text,
    original: digest,
    template: digest,
    sources: text,
    analysis: digest,
    analyst: text,
    writer: text,
    images: flag,
  },
  { moreSources: listOf(text), model: text, call: text, panel: flag, maxImages: count, thresholds: mapOf(number) },
);

export const stateSchema: Schema = record({ version: count, phase: count }, { revision: count, setup });

const figure = record({
  id: text,
  field: text,
  after: text,
  caption: text,
  alt: text,
  origin: among("source", "drawn", "generated"),
  evidence,
  image: record({ object: digest, type: among("png", "jpeg"), width: number, height: number }),
});

export const revisionSchema: Schema = record(
  {
    number: count,
    action: among("fill", "improve", "set"),
    time: text,
    setup,
    sources: mapOf(digest),
    statements: listOf(text),
    answers: answersSchema,
    requests: listOf(record({ field: text, after: text, spec: record({ kind: text }) })),
    figures: listOf(figure),
    questions: listOf(questionSchema),
    gates: listOf(record({ id: text, status: among("pass", "fail", "not-applicable"), detail: message })),
    warnings: listOf(message),
    language: among("ko", "en"),
    files: mapOf(digest, fileName),
  },
  { parent: count, call, calls: listOf(text), opinion, instruction: text },
);

export const cachedSourceSchema: Schema = record({
  reader: text,
  warnings: listOf(message),
  name: text,
  hash: digest,
  blocks: listOf(record({ kind: text, place: text })),
  pictures: listOf(record({ name: text, object: digest })),
  notes: listOf(record({ text })),
});

export const batchRecordSchema: Schema = record({
  key: digest,
  files: mapOf(digest, fileName),
  entry: record({
    name: text,
    answered: count,
    questions: listOf(text),
    failedGates: listOf(text),
    warnings: listOf(message),
  }),
});
