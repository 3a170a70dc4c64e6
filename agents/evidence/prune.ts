import { isTableRule } from "./trace.js";

const MARKER = /^\s*(?:[-*+]\s+|\d+\.\s+)?/;
const SENTENCE_END = /(?<=[.!?])(?<!\b(?:Dr|Mr|Mrs|Ms|Prof|Inc|Ltd|No|vs|\d{1,4})\.)\s+/;

function isHeading(line: string | undefined): boolean {
  return /^\s*#/.test(line ?? "");
}

function withoutSentences(line: string, claims: string[]): string {
  if (line.includes("|") || isHeading(line)) return "";
  const marker = MARKER.exec(line)?.[0] ?? "";
  const sentences = line.slice(marker.length).split(SENTENCE_END);
  const holds = (sentence: string, claim: string): boolean => sentence.replaceAll("**", "").includes(claim);
  const kept = sentences.filter((sentence) => !claims.some((claim) => holds(sentence, claim)));
  const found = claims.every((claim) => sentences.some((sentence) => holds(sentence, claim)));
  const text = kept.join(" ");
  if (!found || !text) return "";
  return marker + (text.split("**").length % 2 === 0 ? text.replaceAll("**", "") : text);
}

/** Drops each sentence, item or table row that holds a claim, and any heading or table that this leaves empty. */
export function prune(lines: string[], claims: string[][]): string {
  const kept: string[] = [];
  let inLostTable = false;
  for (const [index, line] of lines.entries()) {
    const own = claims[index] ?? [];
    inLostTable = line.includes("|") && (inLostTable || (own.length > 0 && isTableRule(lines[index + 1] ?? "")));
    const rest = own.length > 0 ? withoutSentences(line, own) : line;
    if (!inLostTable && (rest || !line)) kept.push(rest);
  }
  const isEmptyRule = (at: number): boolean => isTableRule(kept[at] ?? "") && !kept[at + 1]?.includes("|");
  const body = kept.filter((_, index) => !isEmptyRule(index) && !isEmptyRule(index + 1));
  const hasText = (all: string[], index: number): boolean => {
    const next = all.slice(index + 1).find((line) => line.trim());
    return next !== undefined && !isHeading(next);
  };
  const alone = new Set(lines.filter((_, index) => !hasText(lines, index)));
  const text = body.filter((line, index) => !isHeading(line) || alone.has(line) || hasText(body, index)).join("\n");
  return text.replace(/\n{3,}/g, "\n\n").trim();
}
