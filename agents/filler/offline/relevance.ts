import type { Field } from "../../analyzer/analysis.js";
import { LIGHT, termsOf } from "../../analyzer/lexicon.js";
import { blockText } from "../../ingestor/source.js";
import type { Passage } from "./material.js";
import { introducesApplicant } from "./party-words.js";

type Vector = Map<string, number>;

const INTRODUCTION = "about us";
const TEXT_READ = 2500;

function cosine(a: Vector, b: Vector): number {
  let sum = 0;
  for (const [term, weight] of a.size < b.size ? a : b) sum += weight * ((a.size < b.size ? b : a).get(term) ?? 0);
  return sum;
}

/** Scores how well a passage answers a field. A term counts for more, the fewer of the form's fields use it. */
export class Relevance {
  private readonly spread = new Map<string, number>();
  private readonly fieldVectors = new Map<Field, Record<"label" | "all", Vector>>();
  private readonly passageVectors = new Map<Passage, Record<"heading" | "parents" | "body", Vector>>();

  /** The words of the form's title are on every page of its sources too, so they say nothing. */
  constructor(
    private readonly fields: Field[],
    title: string,
  ) {
    for (const term of termsOf(title)) if (!term.startsWith("#")) this.spread.set(term, fields.length * 3);
    for (const field of fields) {
      for (const term of new Set(termsOf(`${field.label}\n${field.guide}`)))
        this.spread.set(term, (this.spread.get(term) ?? 0) + 1);
    }
    for (const field of fields) {
      const all = `${field.label}\n${field.label}\n${field.aliases.join("\n")}\n${field.guide}\n${field.context[0] ?? ""}`;
      this.fieldVectors.set(field, { label: this.vector(field.label), all: this.vector(all) });
    }
  }

  private vector(text: string): Vector {
    const counts: Vector = new Map();
    for (const term of termsOf(text)) if (!/^\d/.test(term)) counts.set(term, (counts.get(term) ?? 0) + 1);
    for (const [term, count] of counts) {
      const rarity = Math.log(1 + this.fields.length / (this.spread.get(term) ?? 1.5));
      counts.set(term, Math.sqrt(count) * rarity * (LIGHT.has(term) ? 0.5 : term.startsWith("#") ? 1.3 : 1));
    }
    const length = Math.hypot(...counts.values());
    return new Map([...counts].map(([term, weight]) => [term, weight / length]));
  }

  private vectorsOf(passage: Passage): Record<"heading" | "parents" | "body", Vector> {
    const vectors = this.passageVectors.get(passage) ?? {
      heading: this.vector(
        introducesApplicant(passage.heading) ? INTRODUCTION : passage.heading || (passage.parents[0] ?? ""),
      ),
      parents: this.vector(passage.parents[0] ?? ""),
      body: this.vector(passage.blocks.map(blockText).join("\n").slice(0, TEXT_READ)),
    };
    this.passageVectors.set(passage, vectors);
    return vectors;
  }

  /** The share of the heading that the field's label and guide mention. */
  headingCover(passage: Passage, field: Field): number {
    const all = this.fieldVectors.get(field)?.all;
    return [...this.vectorsOf(passage).heading].reduce(
      (sum, [term, weight]) => sum + (all?.has(term) ? weight ** 2 : 0),
      0,
    );
  }

  /** The passage's heading, or the one over it, shares a word with the field. */
  isTitledFor(passage: Passage, field: Field): boolean {
    const { heading, parents } = this.vectorsOf(passage);
    const all = this.fieldVectors.get(field)?.all ?? new Map();
    return cosine(heading, all) > 0 || (passage.parents.length > 1 && cosine(parents, all) > 0);
  }

  score(passage: Passage, field: Field): number {
    const { heading, parents, body } = this.vectorsOf(passage);
    const { label = new Map(), all = new Map() } = this.fieldVectors.get(field) ?? {};
    return (
      0.7 * cosine(heading, label) +
      0.6 * cosine(heading, all) +
      0.3 * this.headingCover(passage, field) +
      0.45 * cosine(parents, all) +
      (passage.parents.length > 1 && cosine(parents, label) > 0.6 ? 0.8 * cosine(parents, label) : 0) +
      1.1 * cosine(body, all)
    );
  }
}
