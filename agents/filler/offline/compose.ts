import type { SectionField } from "../../analyzer/analysis.js";
import { GUIDES } from "../../analyzer/vocabulary.js";
import type { Evidence } from "../../evidence/answers.js";
import { blockText, type SourceBlock } from "../../ingestor/source.js";
import { type SectionBlock, toMarkdown } from "../../renderer/markdown.js";
import type { Passage } from "./material.js";
import { isBroad, type Placed } from "./passages.js";
import { labelLikeness } from "./similarity.js";

export interface Composed {
  markdown: string;
  evidence: Evidence[];
}

const SUMMARY_LENGTH = 260;

function sectionBlock(block: SourceBlock): SectionBlock {
  if (block.kind === "table") return { kind: "table", rows: [block.header, ...block.rows] };
  const text = block.text.replace(/\s*\n\s*/g, " ");
  return block.kind === "item" ? { kind: "item", depth: Math.min(1, block.depth), text } : { kind: "paragraph", text };
}

function cite(source: string, block: SourceBlock): Evidence {
  return { source, place: block.place, quote: block.kind === "table" ? (block.rows[0]?.[0] ?? "") : block.text };
}

/** Drops the last paragraphs of the weakest passages until the text fits. The best passage keeps its lead. */
function within(placed: Placed[], budget: number): Passage[] {
  const ranked = placed.flatMap(({ passage, score }) =>
    unitsOf(passage.blocks).map((unit, index) => ({ unit, worth: score / (1 + index) ** 1.5 })),
  );
  const kept = new Set<SourceBlock>();
  let length = 0;
  for (const { unit } of ranked.sort((a, b) => b.worth - a.worth)) {
    const size = unit.map(blockText).join("").length;
    if (kept.size > 0 && length + size > budget) continue;
    for (const block of unit) kept.add(block);
    length += size;
  }
  return placed
    .map(({ passage }) => ({ ...passage, blocks: passage.blocks.filter((block) => kept.has(block)) }))
    .filter(({ blocks }) => blocks.length > 0);
}

/** A list, or a run of "first, second, third", stays or goes with the paragraph that announces it. */
function unitsOf(blocks: SourceBlock[]): SourceBlock[][] {
  const units: SourceBlock[][] = [];
  for (const block of blocks) {
    const continues = block.kind === "item" || (block.kind === "paragraph" && GUIDES.enumerates.test(block.text));
    if (continues && units.length > 0) units.at(-1)?.push(block);
    else units.push([block]);
  }
  return units;
}

/** Arranges passages word for word, under their own headings where there are several. */
export function compose(field: SectionField, placed: Placed[], budget: number): Composed {
  const passages = within(placed, budget);
  const echoes = passages.length === 1 && labelLikeness(field.label, passages[0]?.heading ?? "") > 0.7;
  const titled = (isBroad(field) && !echoes) || passages.length > 1;
  const blocks = passages.flatMap(({ heading, parents, blocks: own }): SectionBlock[] => {
    const title = heading || (own[0]?.kind === "table" ? (parents[0] ?? "") : "");
    return [...(titled && title ? [{ kind: "heading" as const, text: title }] : []), ...own.map(sectionBlock)];
  });
  const evidence = passages.flatMap(({ source, blocks: own }) => own.map((block) => cite(source, block)));
  return { markdown: toMarkdown(blocks), evidence };
}

export function sentencesOf(text: string): string[] {
  return text.split(/(?<=[.!?])\s+(?=[\p{Lu}가-힣\d“"])/u);
}

/** A summary made of the opening sentences of the best passages. */
export function composeLeads(placed: Placed[]): Composed {
  const evidence: Evidence[] = [];
  const best = placed.toSorted((a, b) => b.score - a.score).slice(0, 3);
  for (const { passage } of placed.filter((one) => best.includes(one))) {
    const lead = passage.blocks.find((block) => block.kind !== "table");
    let quote = "";
    for (const sentence of lead ? sentencesOf(blockText(lead)) : []) {
      if (quote && quote.length + sentence.length > SUMMARY_LENGTH / best.length) break;
      quote = `${quote} ${sentence}`.trim();
    }
    if (lead && quote) evidence.push({ source: passage.source, place: lead.place, quote });
  }
  return { markdown: evidence.map(({ quote }) => quote).join("\n\n"), evidence };
}
