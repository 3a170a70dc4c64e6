import type { Language } from "../../../support/message.js";
import { tidy } from "../../../support/text.js";
import type { Evidence } from "../../evidence/answers.js";
import { blockText, type Source, type SourceBlock } from "../../ingestor/source.js";
import type { DrawnSpec } from "../spec.js";
import { patterns } from "../words.js";

/** What stands under one heading of a source. */
export interface Passage {
  source: string;
  /** The nearest heading, or else the file's name. */
  heading: string;
  blocks: SourceBlock[];
}

/** A table, or a run of `label: value` lines read as one, with an empty header. */
export interface Grid {
  passage: Passage;
  blocks: SourceBlock[];
  header: string[];
  rows: string[][];
  /** A unit that is stated once for the whole table. */
  unit: string;
}

export interface Sentence {
  passage: Passage;
  block: SourceBlock;
  text: string;
}

/** A figure that the sources support. Whether the document has a place for it is decided later. */
export interface Candidate {
  spec: DrawnSpec;
  /** From 0 to 1: how much more it shows than its text does. */
  worth: number;
  heading: string;
  /** The source text that it is drawn from. */
  basis: string;
  tabular: boolean;
  evidence: Evidence[];
}

export interface Context {
  language: Language;
  /** The names that the answers give to the product. */
  product: string;
  /** What the sources call the head of the company; empty if they name none. */
  head: string;
}

function cleanHeading(text: string): string {
  const bare = text.replace(/^(\d+[.)]?([-.]\d+)*\.?\s+|[□■○◦▶<[]\s*)|[>\]:]$/g, "");
  return tidy(bare.replace(/\([^)]*:[^)]*\)/, ""));
}

export function passagesOf(source: Source): Passage[] {
  const stem = source.name.replace(/^.*\/|\.\w+$/g, "").replace(/[_-]+/g, " ");
  const passages: Passage[] = [{ source: source.name, heading: cleanHeading(stem), blocks: [] }];
  for (const block of source.blocks) {
    if (block.kind === "heading") passages.push({ source: source.name, heading: cleanHeading(block.text), blocks: [] });
    passages.at(-1)?.blocks.push(block);
  }
  return passages;
}

export function gridsOf(passage: Passage): Grid[] {
  const grids: Grid[] = [];
  let run: Grid | undefined;
  let unit = "";
  for (const block of passage.blocks) {
    if (block.kind === "table") {
      grids.push({
        passage,
        blocks: [block],
        header: block.header.map(tidy),
        rows: block.rows.map((row) => row.map(tidy)),
        unit,
      });
      [run, unit] = [undefined, ""];
      continue;
    }
    unit = patterns.captionUnit.exec(block.text)?.[1]?.trim() ?? "";
    const [, label, value] = (block.kind !== "heading" && /^([^:]{1,40}):\s+(.+)$/.exec(block.text)) || [];
    if (label && value && !unit) {
      if (!run) {
        run = { passage, blocks: [], header: ["", ""], rows: [], unit };
        grids.push(run);
      }
      run.blocks.push(block);
      run.rows.push([tidy(label), tidy(value)]);
    } else run = undefined;
  }
  return grids.filter((grid) => grid.rows.length > 0);
}

export function sentencesOf(passage: Passage): Sentence[] {
  return passage.blocks.flatMap((block) => {
    if (block.kind === "table" || block.kind === "heading") return [];
    return block.text.split(/(?<=\D[.!?])\s+/).map((text) => ({ passage, block, text: tidy(text) }));
  });
}

export function columnOf(rows: string[][], index: number): string[] {
  return rows.map((row) => row[index] ?? "");
}

export function isTotal(row: string[]): boolean {
  return row.some((cell) => cell.length <= 16 && patterns.total.test(cell));
}

export function fromGrid(grid: Grid, spec: DrawnSpec, worth: number): Candidate {
  const { source, heading } = grid.passage;
  const evidence = grid.blocks.map((block) => ({ source, place: block.place, quote: blockText(block) }));
  return { spec, worth, heading, basis: grid.rows.flat().join(" "), tabular: grid.header.some(Boolean), evidence };
}

/** The figure will follow the last of the sentences. */
export function fromSentences(sentences: Sentence[], spec: DrawnSpec, worth: number): Candidate {
  const evidence = sentences.map(({ passage, block, text }) => ({
    source: passage.source,
    place: block.place,
    quote: text,
  }));
  const heading = sentences.at(-1)?.passage.heading ?? "";
  return { spec, worth, heading, basis: sentences.map((one) => one.text).join(" "), tabular: false, evidence };
}
