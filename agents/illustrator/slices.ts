import type { Language } from "../../support/message.js";
import { quantityOf, spellLike } from "./quantity.js";
import type { SpecOf } from "./spec.js";
import { wordsOf } from "./words.js";

const MOST_SLICES = 8;

export interface Slice {
  label: string;
  amount: number;
  value: string;
  /** The source's values that it adds up. */
  parts: string[];
}

function sliceOf(label: string, parts: string[]): Slice {
  const amount = parts.reduce((sum, part) => sum + (quantityOf(part)?.amount ?? 0), 0);
  return { label, amount, parts, value: parts.length > 1 ? spellLike(amount, parts) : (parts[0] ?? "") };
}

/** From the largest down. The smallest are joined where there would be too many to tell apart. */
export function slicesOf(spec: SpecOf<"pie">, language: Language): Slice[] {
  const parts = spec.parts.filter((part) => quantityOf(part.value)?.amount);
  const slices = [...new Set(parts.map((part) => part.label))]
    .map((label) =>
      sliceOf(
        label,
        parts.filter((part) => part.label === label).map((part) => part.value),
      ),
    )
    .sort((one, other) => other.amount - one.amount);
  if (slices.length <= MOST_SLICES) return slices;
  const { others } = wordsOf(language);
  const kept = slices.filter((slice) => slice.label !== others).slice(0, MOST_SLICES - 1);
  return [
    ...kept,
    sliceOf(
      others,
      slices.filter((slice) => !kept.includes(slice)).flatMap((slice) => slice.parts),
    ),
  ];
}

export function sumOf(slices: Slice[]): number {
  return slices.reduce((sum, slice) => sum + slice.amount, 0);
}

/** The sums that a ring prints, written out for its evidence. */
export function workingsOf(spec: SpecOf<"pie">, language: Language): string[] {
  const slices = slicesOf(spec, language);
  const total = sliceOf(
    wordsOf(language).total,
    slices.map((slice) => slice.value),
  );
  return [...slices, total]
    .filter(({ parts }) => parts.length > 1)
    .map(({ label, parts, value }) => `${label}: ${parts.join(" + ")} = ${value}`);
}
