import type { Span } from "../../../formats/model.js";
import { Refusal } from "./edit.js";
import { legible } from "./words.js";

/** A value that a line names as `{label=value}`. */
export interface Named {
  label: string;
  value: string;
}

interface Token extends Span {
  /** What it is compared by. A named value has none, and matches nothing. */
  key?: string;
  text: string;
  /** The white space before it. */
  lead: string;
  named?: Named;
}

export type Piece = Pick<Token, "text" | "lead" | "named">;

/** A place where the shown line differs from the form's. */
export interface Change {
  /** The form's text that goes. It is empty where something is only added. */
  gone: Span;
  /** The same with the white space around it. */
  room: Span;
  pieces: Piece[];
  /** The white space that the shown line has after the pieces. */
  trail: string;
}

const RULED = /^(?:[_＿]+|[.…·‥-]{3,}|…+)$/;
const TOKEN = /[_＿]+|[.…·‥-]{3,}|[A-Za-zÀ-ɏ]+|\d+|[^\s\u200b-\u200d\ufeff]/gu;
const VALUE = /\{([^{}=\n]*)=((?:\\[{}]|[^{}])*)\}/g;
const ALIKE: [RegExp, string][] = [
  [/[‘’‛`´]/g, "'"],
  [/[“”]/g, '"'],
  [/[–—‐‑]/g, "-"],
  [/[ㆍ・･∙․‧⋅]/g, "·"],
  [/[∼〜]/g, "~"],
  [/☐/g, "□"],
];
const OPEN_BLANK = "________";
const MOST_PAIRS = 16_000_000;

function keyOf(text: string): string {
  if (RULED.test(text)) return "_";
  return ALIKE.reduce((key, [signs, sign]) => key.replace(signs, sign), legible(text)).normalize("NFKC");
}

function tokensOf(text: string, from: number, to: number, into: Token[] = []): Token[] {
  for (const { 0: word, index } of text.slice(from, to).matchAll(TOKEN)) {
    const start = from + index;
    const lead = text.slice(into.at(-1)?.end ?? from, start);
    into.push({ text: word, key: keyOf(word), start, end: start + word.length, lead });
  }
  return into;
}

/** Braces that the form itself prints name no value. */
function shownTokens(shown: string, printed: string): Token[] {
  const tokens: Token[] = [];
  let from = 0;
  for (const { 0: whole, 1: label = "", 2: value = "", index } of shown.matchAll(VALUE)) {
    if (printed.includes(whole)) continue;
    tokensOf(shown, from, index, tokens);
    const named = { label: label.trim(), value: value.replace(/\\([{}])/g, "$1").trim() };
    from = index + whole.length;
    tokens.push({
      text: named.value,
      named,
      start: index,
      end: from,
      // A break that opens the value is meant to stand before it.
      lead: /^\s*[\n\t]/.exec(value)?.[0].replaceAll(" ", "") ?? shown.slice(tokens.at(-1)?.end ?? 0, index),
    });
  }
  return tokensOf(shown, from, shown.length, tokens);
}

/** A cell of a list is no field of its own, so a name for its whole value is left off. */
export function unnamed(text: string): string {
  const [only, ...others] = text.matchAll(VALUE);
  return only?.[0] === text.trim() && others.length === 0 ? (only[2] ?? "").trim() : text;
}

/** In prose, `{label=?}` leaves a ruled line to write on, and asks for it. Other braces are its own text, as in code. */
export function withOpenBlanks(prose: string): { text: string; question?: string } {
  const questions: string[] = [];
  const text = prose.replace(VALUE, (whole, label: string, value: string) => {
    if (!value.startsWith("?")) return whole;
    questions.push(value.slice(1).trim() || `${label.trim()}: ?`);
    return OPEN_BLANK;
  });
  return { text, question: questions.join(" ") || undefined };
}

/** The pairs of equal tokens that keep the most wording, in the fewest separate changes. */
function pairsOf(old: Token[], shown: Token[]): [number, number][] {
  const width = shown.length + 1;
  if (old.length * width > MOST_PAIRS)
    throw new Refusal(
      "the line is too long. Give the part with `find`.",
      "줄이 너무 깁니다. `find`로 일부만 지정해 주세요.",
    );
  // The best score from each pair of positions on: just after a match, and inside a change.
  const [matched, changing] = [new Int32Array((old.length + 1) * width), new Int32Array((old.length + 1) * width)];
  const matching = (i: number, j: number): number =>
    old[i] && old[i].key === shown[j]?.key ? 3 + (matched[(i + 1) * width + j + 1] as number) : -1e6;
  const dropping = (i: number, j: number): number =>
    i < old.length ? (changing[(i + 1) * width + j] as number) : -1e6;
  const adding = (i: number, j: number): number => (j < shown.length ? (changing[i * width + j + 1] as number) : -1e6);
  for (let i = old.length; i >= 0; i--) {
    for (let j = shown.length - +(i === old.length); j >= 0; j--) {
      const [match, change] = [matching(i, j), Math.max(dropping(i, j), adding(i, j))];
      matched[i * width + j] = Math.max(match, change - 2);
      changing[i * width + j] = Math.max(match, change);
    }
  }
  const pairs: [number, number][] = [];
  for (let [i, j, scores] = [0, 0, matched]; i < old.length && j < shown.length; ) {
    const isMatch = matching(i, j) === scores[i * width + j];
    scores = isMatch ? matched : changing;
    if (isMatch) pairs.push([i++, j++]);
    else if (adding(i, j) >= dropping(i, j)) j++;
    else i++;
  }
  return pairs;
}

/** Drops the pairs that are only chance: a syllable inside a new word, and the ruled line that a value is written on. */
function truePairs(pairs: [number, number][], old: Token[], shown: Token[]): [number, number][] {
  const kept = new Map(pairs.map(([i, j]) => [j, i]));
  const taken = new Set(kept.values());
  const isWord = (j: number): boolean => !shown[j]?.named && /^[\p{L}\d]/u.test(shown[j]?.text ?? "");
  for (const step of [1, -1]) {
    for (const [i, j] of step > 0 ? pairs : pairs.toReversed()) {
      const beside = j - step;
      if (!shown[beside] || kept.has(beside)) continue;
      const touches = shown[Math.max(j, beside)]?.lead === "";
      const replaces = old[i - step] !== undefined && !taken.has(i - step);
      const isOwnLine = old[i]?.key === "_" && shown[beside]?.named && !replaces;
      if (
        isOwnLine ||
        (touches && replaces && isWord(j) && isWord(beside) && old[Math.max(i, i - step)]?.lead === "")
      ) {
        kept.delete(j);
        taken.delete(i);
      }
    }
  }
  return pairs.filter(([, j]) => kept.has(j));
}

function aligned(
  printed: string,
  scope: Span,
  line: string,
): { old: Token[]; shown: Token[]; pairs: [number, number][] } {
  const old = tokensOf(printed, scope.start, scope.end);
  const shown = shownTokens(line.replace(/[⟦⟧]/g, ""), printed);
  return { old, shown, pairs: truePairs(pairsOf(old, shown), old, shown) };
}

/** How `shown` differs from the part `scope` of a form's line. White space alone is no difference. */
export function compare(printed: string, scope: Span, line: string): Change[] {
  const { old, shown, pairs } = aligned(printed, scope, line);
  const changes: Change[] = [];
  let [left, right] = [0, 0];
  for (const [i, j] of [...pairs, [old.length, shown.length] as const]) {
    const [gone, added] = [old.slice(left, i), shown.slice(right, j)];
    const pieces = added.filter(({ key }) => key !== "_" || !added.some(({ named }) => named));
    const room = { start: old[left - 1]?.end ?? scope.start, end: old[i]?.start ?? scope.end };
    // A private sign has no shape that a model could copy.
    if (pieces.length > 0 || gone.some(({ key = "" }) => !/^\p{Co}$/u.test(key))) {
      const span = { start: gone[0]?.start ?? room.start, end: gone.at(-1)?.end ?? room.start };
      changes.push({ gone: span, room, pieces, trail: shown[j]?.lead ?? line.slice(line.trimEnd().length) });
    }
    [left, right] = [i + 1, j + 1];
  }
  return changes;
}

/** The gaps between a line's kept words to which `line` gives a line break or another number of spaces. */
export function respaced(printed: string, scope: Span, line: string): (Span & { spaces: number; breaks: boolean })[] {
  const { old, shown, pairs } = aligned(printed, scope, line);
  return pairs.flatMap(([i, j], at) => {
    const [lastOld, lastShown] = pairs[at - 1] ?? [-1, -1];
    const [{ lead: was, start }, { lead }] = [old[i] as Token, shown[j] as Token];
    const isGap = lastOld === i - 1 && lastShown === j - 1 && !lead.includes("\t");
    const breaks = lead.includes("\n");
    if (breaks && was.includes("\n")) return [];
    return isGap && was !== lead
      ? [{ start: start - was.length, end: start, spaces: lead.length - lead.lastIndexOf("\n") - 1, breaks }]
      : [];
  });
}

/** Every place in a line that reads as `words`, whatever its spacing. */
export function occurrences(printed: string, words: string): Span[] {
  const old = tokensOf(printed, 0, printed.length);
  const wanted = tokensOf(words, 0, words.length).filter(({ text }) => !/[⟦⟧]/.test(text));
  return old.flatMap(({ start }, at) => {
    const fits = wanted.length > 0 && wanted.every(({ key }, step) => old[at + step]?.key === key);
    return fits ? [{ start, end: old[at + wanted.length - 1]?.end ?? start }] : [];
  });
}
