import { words } from "../words.js";
import type { Run } from "./runs.js";

/** Joins a line to the text that ends with the line `above`. */
export type Unwrap = (text: string, above: Run, line: Run) => string;

/** Where lines break anywhere, about one break in three falls on a space. */
const SPACED_SHARE = { least: 0.1, most: 0.6 };
const ENOUGH_BREAKS = 15;

function bare(word: string): string {
  return word.replace(/^\P{L}+|\P{L}+$/gu, "");
}

function wordsAt(above: Run, line: Run): [head: string, rest: string] {
  return [above.text.split(" ").at(-1) ?? "", line.text.split(" ")[0] ?? ""];
}

/**
 * Some programs break Korean lines between words, and others anywhere. The spaces drawn at line ends tell which.
 * Where none is drawn, the document's own words and the endings of Korean words do. Lines on slides are mostly typed.
 */
export function createUnwrap(lines: Run[], slides: boolean): Unwrap {
  const known = new Set(lines.flatMap(({ text }) => text.split(" ").slice(1, -1)).map(bare));
  const starts = new Set([...known].flatMap((word) => [word.slice(0, 2), word.slice(0, 3), word.slice(0, 4)]));
  const plainlySplit = (head: string, rest: string): boolean =>
    words.wordRest.test(rest) || known.has(bare(head + rest));
  const breaks = lines.slice(1).flatMap((line, at) => {
    const above = lines[at] as Run;
    return above.text.length > 25 && !words.sentenceEnd.test(above.text) ? [{ above, line }] : [];
  });
  const spaced = breaks.filter(({ above }) => above.spaceAfter).length / breaks.length;
  const split = breaks.filter(({ above, line }) => plainlySplit(...wordsAt(above, line))).length / breaks.length;
  const keepsWords = slides || spaced > SPACED_SHARE.most || (breaks.length >= ENOUGH_BREAKS && split < 0.05);

  function splitsWord(above: Run, line: Run): boolean {
    const [head, rest] = wordsAt(above, line);
    if (above.spaceAfter) return false;
    if (slides && /^[가-힣]{2}$/.test(head.slice(-1) + rest.charAt(0))) return plainlySplit(head, rest);
    if (/[\p{L}\d]-$|:\/\/\S*\/$/u.test(head) || /^[.,)]/.test(rest)) return true;
    if (!/[가-힣]/.test(head.slice(-1) + rest.charAt(0)) || /[.,:;!?]$/.test(head)) return false;
    // Even then, a word that is wider than its cell is cut, and so is one between its digits and its unit.
    if (keepsWords && head !== above.text) return /\d$/.test(head) || words.wordRest.test(rest) || /^\(/.test(rest);
    if (
      plainlySplit(head, rest) ||
      (spaced > SPACED_SHARE.least && !(head.length > 1 && known.has(head) && known.has(bare(rest))))
    )
      return true;
    if (!/[가-힣]/.test(rest.charAt(0))) return false;
    if (/\d$/.test(head) || (head.length < 4 && starts.has(head + rest.charAt(0)))) return true;
    if (known.has(head) || known.has(bare(rest)) || starts.has(rest.slice(0, 2))) return false;
    return head.length === 1 || !words.wordEnd.test(head);
  }

  const lower = new Set([...known].map((word) => word.toLowerCase()));
  const halves = (above: Run, line: Run): string[] => wordsAt(above, line).map((word) => bare(word).toLowerCase());
  const hyphenates = breaks.some(
    ({ above, line }) => above.text.endsWith("-") && lower.has(halves(above, line).join("")),
  );

  /** Whether the hyphen that ends a line came with the break, as in `sim-ple`, and is not the word's, as in `low-cost`. */
  function isBreakHyphen(above: Run, line: Run): boolean {
    const [head = "", rest = ""] = halves(above, line);
    if (!/(^|[\s(“"])\p{L}*\p{Ll}[-\u2010]$/u.test(above.text) || !/^\p{Ll}[^\s@/\d]*(\s|$)/u.test(line.text))
      return false;
    if (lower.has(`${head}-${rest}`)) return false;
    if (lower.has(head + rest) || words.wordEnding.test(rest)) return true;
    if (words.compoundStart.test(head)) return false;
    return hyphenates ? !(lower.has(head) && lower.has(rest)) : !lower.has(head) && !lower.has(rest) && head.length < 4;
  }

  return (text, above, line) => {
    if (text.endsWith("\u00ad") || isBreakHyphen(above, line)) return text.slice(0, -1) + line.text;
    return splitsWord(above, line) ? text + line.text : `${text} ${line.text}`;
  };
}
