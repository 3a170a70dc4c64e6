import { byText } from "../../../support/memo.js";
import { shorten, tidy } from "../../../support/text.js";

const EXAMPLES = 3;

/** Letters and digits only. Printing changes spaces, bullets, ligatures and sometimes case. */
export const letters = byText((text) =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, ""),
);

/** A stop after a digit belongs to a date or a number, and bold text is never cut in two. */
export function sentencesOf(text: string): string[] {
  const sentences: string[] = [];
  for (const part of text.split(/(?<=(?:[가-힣)%]|\b[a-z]{3,}|[A-Za-z]{5})[.!?])\s+(?![a-z])/)) {
    const isOpen = (sentences.at(-1)?.split("**").length ?? 1) % 2 === 0;
    sentences.push(isOpen ? `${sentences.pop()} ${part}` : part);
  }
  return sentences;
}

/** Characters with spaces. A sentence counts once however often it stands, so repeating it gains nothing. */
export function distinctLength(texts: string[]): number {
  const sentences = texts.flatMap((text) => text.split("\n")).flatMap((line) => sentencesOf(tidy(line)));
  const distinct = new Map(sentences.map((sentence) => [letters(sentence), sentence.length]));
  distinct.delete("");
  return [...distinct.values()].reduce((sum, length) => sum + length, 0);
}

/** Every run of `size` characters, one for each start. */
export function shingles(text: string, size: number): string[] {
  return Array.from({ length: Math.max(0, text.length - size + 1) }, (_, at) => text.slice(at, at + size));
}

export function tally(items: Iterable<string>): Map<string, number> {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

export function occurrences(text: string, part: string): number {
  return text.split(part).length - 1;
}

export function quoted(text: string): string {
  return `“${shorten(tidy(text), 40)}”`;
}

/** The first few items, and how many more there are. */
export function examples(items: string[]): string {
  const distinct = [...new Set(items)];
  const more = distinct.length - EXAMPLES;
  return distinct.slice(0, EXAMPLES).join(", ") + (more > 0 ? ` (+${more})` : "");
}

export function spelled(number: number): string {
  return number.toLocaleString("en-US");
}
