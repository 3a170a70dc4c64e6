import { wonPerUnit } from "../../../support/numbers.js";
import { squeeze } from "../../../support/text.js";
import type { ListColumn, ListField } from "../../analyzer/analysis.js";
import { findDummies } from "../../analyzer/dummies.js";
import { unitOf } from "../../analyzer/labels.js";
import { LIGHT, termsOf } from "../../analyzer/lexicon.js";
import { BLANKS } from "../../analyzer/vocabulary.js";
import { namesOtherThanMoney, rescaled } from "../../ingestor/meaning/units.js";
import { words } from "../../ingestor/words.js";
import { keyAndValue, type Passage, type SourceTable } from "./material.js";
import { standsUnderAnother } from "./party-words.js";
import { endOfPeriod, looksLikeDate, sidesOf } from "./shapes.js";
import { bestLikeness, coverage, isBareName, kindsOf, termSet, wordingsOf } from "./similarity.js";

export interface Mapped {
  field: ListField;
  passage: Passage;
  table: SourceTable;
  /** For each of the field's columns, the source columns that fill it. */
  columns: number[][];
  score: number;
}

const LEAST_COLUMN_SCORE = 0.38;
/** Two columns that each name a thing, such as `작품명` and `공연명`. */
const BOTH_NAMES = 0.45;
const ROWS_SAMPLED = 8;

function columnScore(column: ListColumn, header: string, values: string[], title: string): number {
  const byName = Math.max(
    bestLikeness(wordingsOf(column.label), wordingsOf(header), undefined, termSet(title)),
    0.6 * coverage(termSet(header), termSet(column.label)),
    0.55 * coverage(termSet(column.label.replace(/\(.*\)/, "")), termSet(header)),
    0.9 * bestLikeness(wordingsOf(/^[{<«[]|^\w+$/.test(column.sample) ? column.sample : ""), wordingsOf(header)),
  );
  // The form's own sample turns up among the values, as `재료비` or `완료` does.
  const sample = squeeze(column.sample.replace(/\(.*/, ""));
  if (/^\p{L}{2,}$/u.test(sample) && values.some((value) => squeeze(value.replace(/\(.*/, "")) === sample))
    return Math.max(byName, 0.8);
  const most = (test: (value: string) => boolean): boolean => values.filter(test).length > values.length / 2;
  const figures = most((value) => /^[^\p{L}\d]{0,2}\d[\d,.]*\s?[%가-힣]{0,4}$/u.test(value));
  const terms = termSet(column.label);
  const wantsDates =
    (findDummies(column.sample)[0]?.start === 0 && findDummies(column.sample)[0]?.kind === "date") ||
    terms.has("#date") ||
    terms.has("#period");
  if (column.role === "amount")
    return (figures && !most(looksLikeDate)) || (figures && byName > 0.6)
      ? Math.max(byName + 0.1, termSet(header).has("#amount") ? 0.45 : 0)
      : 0;
  if (wantsDates && (most(looksLikeDate) || termSet(header).has("#date"))) return byName + 0.4;
  if (most((value) => /^\d{1,3}(,\d{3})+$/.test(value)) && byName < 0.6) return 0;
  if (terms.has("#content") && termSet(header).has("#task")) return Math.max(byName, 0.5);
  const namesThing = (label: string): boolean =>
    termsOf(label.replace(/\(.*?\)/g, "")).at(-1) === "#name" && !isBareName(wordingsOf(label)[0]?.terms);
  return namesThing(column.label) && namesThing(header) ? Math.max(byName, BOTH_NAMES) : byName;
}

function mapColumns(field: ListField, table: SourceTable, passage: Passage): Mapped {
  const title = passage.heading || passage.parents.at(-1) || "";
  const valuesOf = (index: number): string[] =>
    table.rows
      .slice(0, ROWS_SAMPLED)
      .map((row) => row[index] ?? "")
      .filter(Boolean);
  const pairs = field.columns.flatMap((column, to) =>
    table.header.map((header, from) => ({
      to,
      from,
      score:
        column.role === "number" || BLANKS.seal.test(column.sample)
          ? 0
          : columnScore(column, header, valuesOf(from), title),
    })),
  );
  const columns: number[][] = field.columns.map(() => []);
  let total = 0;
  for (const { to, from, score } of pairs
    .sort((a, b) => b.score - a.score)
    .filter((pair) => pair.score >= LEAST_COLUMN_SCORE)) {
    if (columns.flat().includes(from) || columns[to]?.length) continue;
    columns[to]?.push(from);
    total += Math.min(1, score);
  }
  // A column such as `rate and amount` takes a second source column that nothing else wants.
  for (const { to, from, score } of pairs) {
    const joint = /\s(?:및|and|&)\s/.test(field.columns[to]?.label.replace(/\(.*?\)/g, "") ?? "");
    if (joint && score >= 0.45 && columns[to]?.length === 1 && !columns.flat().includes(from)) columns[to]?.push(from);
  }
  const wanted = field.columns.flatMap(({ role, preset }, index) => (role === "number" || preset ? [] : [index]));
  const topic = termSet(field.label, field.context[0] ?? "");
  const affinity = coverage(termSet(title), topic) + coverage(termSet(field.label), termSet(title, ...passage.parents));
  const fit = total / wanted.length;
  const mapped = { field, passage, table, columns, score: 0 };
  // Dates look alike in every table, so they alone tie no table to a list.
  const named = pairs.some(
    ({ to, from, score }) => score >= 0.5 && columns[to]?.includes(from) && !valuesOf(from).some(looksLikeDate),
  );
  if (!named && affinity < 0.6) return mapped;
  pairPeriods(mapped, valuesOf);
  if (fit >= 0.45 || affinity >= 0.6) fillLastAmount(mapped, valuesOf);
  if (fit >= 0.45 || affinity >= 0.6) fillLastText(mapped);
  const filled = wanted.filter((index) => columns[index]?.length).length;
  const enough =
    filled >= Math.min(2, wanted.length) &&
    (fit >= 0.55 ||
      total >= 0.85 * table.header.length ||
      filled >= 4 ||
      affinity >= 0.9 ||
      (fit >= 0.35 && (affinity > 0.3 || filled >= 3)));
  return { ...mapped, score: enough ? fit + 0.2 * (filled / table.header.length) + 0.3 * affinity : 0 };
}

function gapsOf({ field, columns }: Mapped, role: ListColumn["role"]): number[] {
  return field.columns.flatMap((column, to) =>
    column.role === role && !column.preset && columns[to]?.length === 0 ? [to] : [],
  );
}

/** Where one column of amounts is left on each side, they are each other's, unless the source's counts something else. */
function fillLastAmount(mapped: Mapped, valuesOf: (column: number) => string[]): void {
  const { table, columns } = mapped;
  const taken = [...columns.flat(), partitionOf(mapped)];
  const isFigures = (from: number): boolean =>
    !valuesOf(from).every(looksLikeDate) &&
    valuesOf(from).every((value) => /^\p{Sc}?[\d,.]+\s?[가-힣]{0,3}$/u.test(value));
  const gaps = gapsOf(mapped, "amount");
  const spare = table.header.flatMap((name, from) =>
    taken.includes(from) || !isFigures(from) || namesOtherThanMoney(name) ? [] : [from],
  );
  if (gaps.length === 1 && spare.length === 1) columns[gaps[0] ?? 0]?.push(spare[0] ?? 0);
}

/** A header such as `What changed` names no thing to match. It is the one column of text that is left, if both sides have one. */
function fillLastText(mapped: Mapped): void {
  const { field, table, columns } = mapped;
  const [gaps, spare] = [
    gapsOf(mapped, "text"),
    table.header.flatMap((_, from) => (columns.flat().includes(from) ? [] : [from])),
  ];
  const [to = 0, from = 0] = [gaps[0], spare[0]];
  const asksForProse = kindsOf(termSet(field.columns[to]?.label ?? "")).every((kind) => LIGHT.has(kind));
  if (gaps.length === 1 && spare.length === 1 && asksForProse && words.asksForProse.test(table.header[from] ?? ""))
    columns[to]?.push(from);
}

function sideOf(label: string): string | undefined {
  // `종료` names an end only as a label of its own, as it was under `기간`.
  const wordings = [termSet(label), ...wordingsOf(label.split(" ").at(-1) ?? "").map(({ terms }) => terms)];
  const sides = ["#start", "#expiry"].filter((side) => wordings.some((terms) => terms.has(side)));
  return sides.length === 1 ? sides[0] : undefined;
}

/** A column of periods takes a start and an end, and columns for a start and an end share a period. */
function pairPeriods({ field, table, columns }: Mapped, valuesOf: (column: number) => string[]): void {
  const [start = -1, end = -1] = ["#start", "#expiry"].map((side) =>
    table.header.findIndex((name, from) => sideOf(name) === side && valuesOf(from).some(looksLikeDate)),
  );
  const sided = field.columns.flatMap(({ label }, to) => (sideOf(label) ? [to] : []));
  const period = sided
    .flatMap((to) => columns[to] ?? [])
    .find((from) => valuesOf(from).some((value) => sidesOf(value).length === 2));
  for (const to of period === undefined ? [] : sided) if (columns[to]?.length === 0) columns[to]?.push(period ?? 0);
  if (start < 0 || end < 0 || sided.length > 0) return;
  const holders = columns.flatMap((sources, to) => (sources.includes(start) || sources.includes(end) ? [to] : []));
  const [to = -1] = holders;
  if (holders.length === 1 && termSet(field.columns[to]?.label ?? "").has("#period")) columns[to] = [start, end];
}

/** `key: value` lines under one heading are a list with one entry. */
function recordOf(passage: Passage): SourceTable[] {
  const pairs = passage.blocks.map(keyAndValue).filter((pair) => pair !== undefined);
  const place = passage.blocks[0]?.place ?? "";
  return pairs.length >= 3 && passage.heading
    ? [{ kind: "table", place, header: pairs.map(([key]) => key), rows: [pairs.map(([, value]) => value)] }]
    : [];
}

/** The source column, if any, that sorts rows into lists by a word of their titles, such as `1단계`. */
function partitionOf({ field, table, columns }: Mapped): number {
  const title = squeeze(field.label);
  return table.header.findIndex(
    (_, index) =>
      !columns.flat().includes(index) &&
      table.rows.some((row) => (row[index] ?? "").length > 1 && title.includes(squeeze(row[index] ?? ""))),
  );
}

export function rowsOf(mapped: Mapped): string[][] {
  const { field, table, columns } = mapped;
  const part = partitionOf(mapped);
  const rows = table.rows.filter(
    (row) =>
      !row.some((value) => BLANKS.total.test(squeeze(value))) &&
      (part < 0 || squeeze(field.label).includes(squeeze(row[part] || "\0"))),
  );
  const withUnit = (value: string, from: number, to: number): string => {
    const unit = unitOf(table.header[from] ?? "");
    const differs = unit && wonPerUnit(unit) && squeeze(unit) !== squeeze(field.columns[to]?.unit ?? "");
    if (differs && /^-?[\d,.]+$/.test(value)) return `${value}${unit}`;
    const label = field.columns[to]?.label ?? "";
    return endOfPeriod(termSet(label), value) ?? rescaled(value, table.header[from] ?? "", label);
  };
  const numbering = table.header.findIndex((header) => /#|\bno\b|\bid\b/i.test(header));
  return rows.map((row) =>
    columns.map((sources, to) => {
      if (field.columns[to]?.role === "number")
        return /\p{L}/u.test(row[numbering] ?? "") ? (row[numbering] ?? "") : "";
      const values = sources.map((from) => withUnit(row[from] ?? "", from, to));
      const isPeriod = values.length === 2 && sideOf(table.header[sources[0] ?? 0] ?? "") === "#start";
      return isPeriod && values[0] ? values.join(" ~ ").trim() : values.filter(Boolean).join(", ");
    }),
  );
}

/** Gives each list the source table whose columns and title fit it best. */
export function mapTables(fields: ListField[], passages: Passage[]): Mapped[] {
  const tables = passages.flatMap((passage) =>
    passage.blocks.flatMap((table) => (table.kind === "table" ? [{ table, passage }] : [])),
  );
  const records = passages.flatMap((passage) => recordOf(passage).map((table) => ({ table, passage })));
  const all = fields.flatMap((field) => {
    const titled = records.filter(({ passage }) => coverage(termSet(field.label), termSet(passage.heading)) > 0.9);
    return [...tables, ...titled].map(({ table, passage }) => mapColumns(field, table, passage));
  });
  const chosen: Mapped[] = [];
  for (const mapped of all.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)) {
    const taken = chosen.find(({ table }) => table === mapped.table);
    // One table may fill two lists that ask for the same thing, or that each take their own part of it.
    const shares =
      !taken ||
      partitionOf(mapped) >= 0 ||
      (taken.score - mapped.score < 0.15 &&
        coverage(termSet(mapped.field.label.replace(/\(.*\)/, "")), termSet(taken.field.label)) > 0.6 &&
        !standsUnderAnother(mapped.field) &&
        !differInAside(taken.field, mapped.field));
    if (shares && !chosen.some(({ field }) => field === mapped.field) && rowsOf(mapped).length > 0) chosen.push(mapped);
  }
  return chosen;
}

/** `Schedule (this year)` and `Schedule (long term)` ask for different rows. */
function differInAside(a: ListField, b: ListField): boolean {
  const bare = ({ label }: ListField): string => squeeze(label.replace(/\(.*\)|\d+/g, ""));
  return bare(a) === bare(b) && a.label !== b.label;
}
