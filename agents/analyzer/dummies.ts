import type { Span } from "../../formats/model.js";
import { matchesOf, readPatterns } from "../../support/knowledge.js";

/** `unknown` is a row of X, which says nothing about what belongs there. */
export type DummyKind = "date" | "name" | "number" | "image" | "unknown";

export interface Dummy extends Span {
  kind: DummyKind;
}

const PATTERNS = Object.entries(readPatterns<DummyKind>("dummies", "gu")) as [DummyKind, RegExp][];

export function overlaps(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

/** The stand-ins that a form prints where a real value belongs, from left to right. */
export function findDummies(text: string): Dummy[] {
  const found: Dummy[] = [];
  for (const [kind, pattern] of PATTERNS) {
    for (const match of matchesOf(pattern, text)) {
      const dummy = { kind, start: match.index, end: match.index + match[0].length };
      if (!found.some((other) => overlaps(other, dummy))) found.push(dummy);
    }
  }
  return found.sort((a, b) => a.start - b.start);
}
