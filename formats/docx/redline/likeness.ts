/** Letters and digits alone, without leading zeros: `2026-03-05` and `2026. 3. 5.` come out the same. */
export function bare(text: string): string {
  return text.replace(/(?<![\d,])0+(?=\d)|[^\p{L}\p{N}]/gu, "").toLowerCase();
}

/** Pairs of neighbouring letters. They compare Korean well, where endings change a word. */
export function pairsOf(text: string): Set<string> {
  const letters = bare(text);
  const count = letters.length === 1 ? 1 : letters.length - 1;
  return new Set(Array.from({ length: count }, (_, index) => letters.slice(index, index + 2)));
}

/** From 0 to 1: how much of the shorter text is in the longer, and a little for being of one length. */
export function likeness(a: Set<string>, b: Set<string>): number {
  const [small, large] = a.size < b.size ? [a, b] : [b, a];
  let shared = 0;
  for (const pair of small) if (large.has(pair)) shared++;
  return shared === 0 ? 0 : (0.7 * shared) / small.size + (0.3 * shared) / large.size;
}
