import type { Field, SectionField } from "../../analyzer/analysis.js";
import { GUIDES } from "../../analyzer/vocabulary.js";
import type { SourceBlock } from "../../ingestor/source.js";
import { keyAndValue, type Passage } from "./material.js";
import { isAboutAnother, isOnlyPersonal } from "./party-words.js";
import { Relevance } from "./relevance.js";
import { coverage, labelLikeness, termSet } from "./similarity.js";
import { COPYING } from "./vocabulary.js";

export interface Placed {
  passage: Passage;
  score: number;
}

/** A plan's broad sections take whatever is near their topic. A pointed question needs a passage that is about it. */
const LEAST_SCORE = { broad: 0.12, pointed: 0.42, value: 0.95, spare: 0.3 };
const NEARLY = 0.6;
const SIBLING_PULL = 0.25;

export function isBroad(field: Field): boolean {
  return field.kind === "section" && !field.summary && field.outline.length > 0 && field.outline[0]?.bullet !== "";
}

/** What is left of a passage as prose: no table or fact that a field has taken, and no contact details. */
export function proseOf(passage: Passage, taken: Set<SourceBlock | string>): Passage | undefined {
  const blocks = passage.blocks.filter((block) => {
    const [key] = keyAndValue(block) ?? [];
    if (block.kind === "table") return !taken.has(block);
    if (block.text.startsWith("※")) return false;
    const isContactLine =
      block.text.length < 100 &&
      /\d{3,4}[- ]\d{4}\b(?<!(?:19|20)\d\d-20\d\d)|\S@\S/.test(block.text) &&
      !COPYING.sentenceBreak.test(block.text);
    return !isContactLine && !(key && (taken.has(block.text) || isOnlyPersonal(termSet(key))));
  });
  const onlyFacts = blocks.every((block) => keyAndValue(block)) && blocks.length < passage.blocks.length;
  const isRemark =
    passage.parents.length === 1 &&
    blocks.every((block) => block.kind !== "table" && block.text.length < 40) &&
    blocks.length === 1;
  return onlyFacts || isRemark ? undefined : { ...passage, blocks };
}

function isNarrative({ heading, blocks }: Passage): boolean {
  return (
    heading !== "" &&
    !isAboutAnother(heading) &&
    blocks.some((block) => block.kind === "paragraph" && !keyAndValue(block))
  );
}

function sumsUp({ heading, parents }: Passage): boolean {
  return GUIDES.summary.test(heading) || (parents.length > 1 && GUIDES.summary.test(parents[0] ?? ""));
}

/** The section that says at length what a summary cell says in short. */
export function twinOf(summary: Field | undefined, fields: Field[]): Field | undefined {
  const terms = termSet(summary?.label ?? "");
  return fields.find((other) => isBroad(other) && coverage(terms, termSet(other.label, other.context[0] ?? "")) > 0.9);
}

/** Sends each passage to the one field that it answers best. */
export class Placement {
  readonly byField = new Map<Field, Placed[]>();
  readonly unplaced: Passage[] = [];
  readonly relevance: Relevance;

  constructor(fields: Field[], passages: Passage[], title: string) {
    this.relevance = new Relevance(fields, title);
    const summaries = fields.filter((field): field is SectionField => field.kind === "section" && field.summary);
    const full = fields.filter((field) => !summaries.includes(field as SectionField));
    const first = new Map(passages.map((passage) => [passage, this.best(passage, full, () => 0)]));
    const byParent = new Map<string, Passage[]>();
    const parentOf = (passage: Passage): string => `${passage.source}\n${passage.parents.join("\n")}`;
    for (const passage of passages)
      byParent.set(parentOf(passage), [...(byParent.get(parentOf(passage)) ?? []), passage]);
    for (const passage of passages) {
      // Passages under one heading tend to belong together.
      const siblings =
        passage.parents.length > 2 ? (byParent.get(parentOf(passage)) ?? []).filter((other) => other !== passage) : [];
      const pull = (field: Field): number =>
        isBroad(field)
          ? (SIBLING_PULL * siblings.filter((other) => first.get(other)?.field === field).length) /
            (siblings.length || 1)
          : 0;
      const asFull = this.best(passage, full, pull);
      const asSummary = this.best(passage, summaries, () => 0);
      const isOverview =
        asSummary !== undefined &&
        termSet(passage.heading).has("#overview") &&
        this.relevance.headingCover(passage, asSummary.field) > 0.85 &&
        (asSummary?.score ?? 0) > (asFull?.score ?? 0);
      const titled = (to: { field: Field } | undefined): number =>
        to ? labelLikeness(to.field.label, passage.heading) : 0;
      const isNamed = titled(asSummary) > 0.7 && titled(asSummary) > titled(asFull) && !twinOf(asSummary?.field, full);
      const target =
        summaries.length > 0 &&
        (sumsUp(passage) ||
          isNamed ||
          isOverview ||
          (!full.some(isBroad) && (asSummary?.score ?? 0) > (asFull?.score ?? 0)))
          ? asSummary
          : asFull;
      if (target)
        this.byField.set(target.field, [...(this.byField.get(target.field) ?? []), { passage, score: target.score }]);
      else this.unplaced.push(passage);
    }
    const sections = full.filter((field) => field.kind === "section");
    const leaves = sections.filter(({ label }) => !sections.some(({ context }) => context[0] === label));
    this.shareOut(leaves);
  }

  private move(passage: Passage, field: Field, score: number): void {
    for (const [other, placed] of this.byField)
      this.byField.set(
        other,
        placed.filter((one) => one.passage !== passage),
      );
    if (this.unplaced.includes(passage)) this.unplaced.splice(this.unplaced.indexOf(passage), 1);
    this.byField.set(field, [{ passage, score }]);
  }

  /** An empty section takes a passage that fits it nearly as well as a section with several, or that none took. */
  private shareOut(sections: Field[]): void {
    const crowded = (passage: Passage): Placed | undefined =>
      [...this.byField.values()]
        .filter(({ length }) => length > 1)
        .flat()
        .find((one) => one.passage === passage);
    const spare = [
      ...this.unplaced.filter(isNarrative),
      ...[...this.byField.values()].flat().map(({ passage }) => passage),
    ];
    const pairs = sections
      .filter((field) => !this.byField.has(field))
      .flatMap((field) => spare.map((passage) => ({ field, passage, score: this.relevance.score(passage, field) })))
      .sort((a, b) => b.score - a.score);
    for (const { field, passage, score } of pairs) {
      const least = this.unplaced.includes(passage)
        ? LEAST_SCORE.spare
        : Math.max(LEAST_SCORE.spare, NEARLY * (crowded(passage)?.score ?? Number.POSITIVE_INFINITY));
      if (score >= least && !this.byField.has(field)) this.move(passage, field, score);
    }
  }

  private best(
    passage: Passage,
    fields: Field[],
    pull: (field: Field) => number,
  ): { field: Field; score: number } | undefined {
    let best: { field: Field; score: number } | undefined;
    for (const field of fields) {
      const score = this.relevance.score(passage, field) + pull(field);
      const least = LEAST_SCORE[isBroad(field) ? "broad" : field.kind === "section" ? "pointed" : "value"];
      if (score >= least && score > (best?.score ?? 0)) best = { field, score };
    }
    return best;
  }
}
