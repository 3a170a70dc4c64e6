import type { Field } from "../../analyzer/analysis.js";
import { type Answer, contentText } from "../../evidence/answers.js";

const PROBE_LENGTH = 16;
/** A shorter value, such as `3`, occurs on any page. */
const TELLING_LENGTH = 3;

/** The renderer respells dates and amounts, and pages break lines anywhere, so only letters and digits count. */
function bare(text: string): string {
  return text.replace(/[^\p{L}\p{N}]+/gu, "");
}

/**
 * The index of the page on which each field most likely starts: the first one, from the field before it on, that
 * shows its answer and its label; failing that its answer, or its label.
 */
export function locate(fields: Field[], answers: Map<string, Answer>, pageTexts: string[]): Map<string, number> {
  const pages = pageTexts.map(bare);
  const places = new Map<string, number>();
  let current = 0;
  for (const { id, label } of fields) {
    const answer = answers.get(id);
    const opening = bare(answer ? (contentText(answer).split("\n").find(bare) ?? "") : "").slice(0, PROBE_LENGTH);
    const name = bare(label).slice(0, PROBE_LENGTH);
    const hasAnswer = (page: string): boolean => opening.length >= TELLING_LENGTH && page.includes(opening);
    const hasLabel = (page: string): boolean => name !== "" && page.includes(name);
    const ahead = (...tests: ((page: string) => boolean)[]): number =>
      pages.findIndex((page, index) => index >= current && tests.every((test) => test(page)));
    const tries = [ahead(hasAnswer, hasLabel), ahead(hasAnswer), pages.findLastIndex(hasAnswer), ahead(hasLabel)];
    current = tries.find((index) => index >= 0) ?? current;
    places.set(id, current);
  }
  return places;
}
