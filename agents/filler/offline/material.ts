import { parseDate } from "../../../support/dates.js";
import { wonPerUnit } from "../../../support/numbers.js";
import { unitOf } from "../../analyzer/labels.js";
import type { Evidence } from "../../evidence/answers.js";
import { tickedIn } from "../../ingestor/meaning/ticks.js";
import { isBareFigure, withNotedUnits } from "../../ingestor/meaning/units.js";
import type { Source, SourceBlock } from "../../ingestor/source.js";
import { isBareName, termSet, wordingsOf } from "./similarity.js";
import { COPYING } from "./vocabulary.js";

/** A labelled value from the sources: a `key: value` line, or a table cell under its header. */
export interface Fact {
  key: string;
  value: string;
  /** The headings over it, nearest first. For a table cell, its row's name comes first. */
  context: string[];
  /** Facts of one group describe one person or thing. */
  group: object;
  /** It comes from a table with many rows, so only its row or its table's title can tie it to a field. */
  inTable: boolean;
  /** It is put together from others, and answers only a label with this concept (a roll of names: `#member`) or last digit. */
  onlyFor?: string;
  evidence: Evidence;
}

/** A heading with the blocks directly under it. */
export interface Passage {
  source: string;
  heading: string;
  /** Nearest first. The file's name comes last. */
  parents: string[];
  blocks: SourceBlock[];
}

export type SourceTable = SourceBlock & { kind: "table" };

const MOST_COUNTED = 9;
const MOST_ROWS_READ_AS_FACTS = 40;

export function keyAndValue(block: SourceBlock): [string, string] | undefined {
  const match = block.kind === "item" || block.kind === "paragraph" ? COPYING.fact.exec(block.text) : null;
  const [key, value] = [match?.[1] ?? match?.[3], match?.[2] ?? match?.[4]];
  return key && value && key.split(" ").length <= 7 && !/\. [^.:]{2,20}: /.test(value)
    ? [key.trim(), value.trim()]
    : undefined;
}

/** The date and subject of a mail are its own, and say nothing of what a form asks. */
function withoutLetterheads(blocks: SourceBlock[]): SourceBlock[] {
  const lines = blocks.map((block) => keyAndValue(block) ?? ["", ""]);
  const heads = new Set<number>();
  lines.forEach(([key = "", value = ""], at) => {
    if (!COPYING.sender.test(key) || /^\d/.test(value) || parseDate(value)) return;
    const isHead = (index: number): boolean => COPYING.letterhead.test(lines[index]?.[0] ?? "");
    for (let index = at; isHead(index); index++) heads.add(index);
    for (let index = at - 1; isHead(index); index--) heads.add(index);
  });
  return blocks.filter((_, index) => !heads.has(index));
}

export function passagesOf(source: Source): Passage[] {
  const file = source.name.replace(/^.*\/|\.\w+$/g, "").replace(/[_-]+/g, " ");
  const passages: Passage[] = [{ source: source.name, heading: "", parents: [file], blocks: [] }];
  let open: { level: number; text: string }[] = [];
  for (const block of withoutLetterheads(withNotedUnits(source.blocks))) {
    if (block.kind !== "heading") {
      passages.at(-1)?.blocks.push(block);
      continue;
    }
    open = open.filter(({ level }) => level < block.level);
    passages.push({
      source: source.name,
      heading: block.text,
      parents: [...open.map(({ text }) => text).reverse(), file],
      blocks: [],
    });
    open.push(block);
  }
  return passages.filter(({ blocks }) => blocks.length > 0);
}

function tableFacts(table: SourceTable, source: string, context: string[]): Fact[] {
  if (table.rows.length > MOST_ROWS_READ_AS_FACTS) return [];
  const cite = (quote: string): Evidence => ({ source, place: table.place, quote });
  // Where the first column only groups the rows, the second names them.
  const isGrouped = new Set(table.rows.map(([first]) => first)).size < table.rows.length && table.header.length > 3;
  const naming = +(
    isGrouped && table.rows.every(([, second = ""]) => second.length <= 20 && !/^[\d,.]+$/.test(second))
  );
  const cells = table.rows.flatMap((row) =>
    row.flatMap((value, column): Fact[] => {
      const other = column <= naming ? (row.length === 2 ? 1 : -1) : row[naming] ? naming : 0;
      const name = /^\d+$/.test(row[other] ?? "") ? `${table.header[other]} ${row[other]}` : (row[other] ?? "");
      const unit = /^[\d,.]+$/.test(value) ? (unitOf(table.header[column] ?? "") ?? unitOf(name) ?? "") : "";
      const base = { key: table.header[column] ?? "", value: value + unit, group: row, evidence: cite(value) };
      if (!value) return [];
      // A table with one row is a record, as a spreadsheet of applicants gives it.
      return [
        table.rows.length > 1
          ? { ...base, context: [name, ...context], inTable: true }
          : { ...base, context, inTable: false },
      ];
    }),
  );
  const column = table.header.findIndex((header) => isBareName(wordingsOf(header)[0]?.terms));
  const names = table.rows.map((row) => row[column] ?? "").filter(Boolean);
  const title = context.slice(0, 1).find((heading) => termSet(heading).has("#member"));
  const roll = {
    key: `${title} ${table.header[column]}`,
    value: names.join(", "),
    context,
    group: table,
    inTable: false,
  };
  // Two columns of names and amounts are labelled lines, whatever their header says.
  const isPairs =
    table.header.length === 2 &&
    table.rows.length > 1 &&
    table.rows.every(([, value = ""]) => /^\p{Sc}?[\d,.]+[^%]*$/u.test(value));
  const pairs = cells
    .filter(({ key }) => isPairs && key === table.header[1])
    .map((cell) => ({ ...cell, key: cell.context[0] ?? "", context, group: table, inTable: false }));
  if (pairs.length > 0) return [...cells, ...pairs];
  return title && names.length > 1
    ? [{ ...roll, evidence: cite(names[0] ?? ""), onlyFor: "#member" }, ...cells]
    : cells;
}

/** Of the options that an earlier form printed, only the ticked ones are its answer. */
function withOnlyTicked(fact: Fact): Fact[] {
  const ticked = tickedIn(fact.value);
  if (!ticked) return [fact];
  return ticked.length > 0 ? [{ ...fact, value: ticked.join(", ") || "yes" }] : [];
}

/** `listed` are the tables that went into a list of the form. */
export function factsOf(passage: Passage, listed: Set<unknown>): Fact[] {
  return statedFacts(passage, listed).flatMap(withOnlyTicked);
}

function statedFacts(passage: Passage, listed: Set<unknown>): Fact[] {
  const { source, heading, parents } = passage;
  const context = [heading, ...parents].filter(Boolean);
  const items = passage.blocks.filter((block) => block.kind === "item" && block.depth === 0 && !keyAndValue(block));
  return passage.blocks.flatMap((block): Fact[] => {
    if (block.kind === "table") return listed.has(block) ? [] : tableFacts(block, source, context);
    const [key, value] = keyAndValue(block) ?? [];
    const evidence = { source, place: block.place, quote: block.text };
    // The second item under `Objectives` answers `Objective 2`.
    const count = heading && items.length <= MOST_COUNTED ? String(items.indexOf(block) + 1) : "0";
    if (count !== "0")
      return [
        {
          key: `${heading} ${count}`,
          value: block.text,
          context,
          group: block,
          inTable: false,
          onlyFor: count,
          evidence,
        },
      ];
    if (!key || !value) return [];
    const unit = (isBareFigure(value) && unitOf(key)) || "";
    const fact = { key, value: wonPerUnit(unit) ? value + unit : value, context, group: passage, inTable: false };
    // A note's unit may have been put into the label, and a quote must stand in the source.
    return [{ ...fact, evidence: isBareFigure(value) && key.endsWith(")") ? { ...evidence, quote: value } : evidence }];
  });
}
