export type Terms = Set<string>;

/** Numbers, the stems of Latin words, and pairs of Hangul syllables, since Korean words change at their ends. */
export function termsOf(text: string): Terms {
  const terms: Terms = new Set();
  for (const word of text.toLowerCase().match(/[가-힣]+|[a-z]{3,}|\d[\d,.]*\d/g) ?? []) {
    if (word < "가") terms.add(word < "a" ? word.replaceAll(",", "") : word.replace(/s$/, "").slice(0, 6));
    else for (let index = 1; index < word.length; index++) terms.add(word.slice(index - 1, index + 1));
  }
  return terms;
}

/** How much of `part` is found in `whole`, from 0 to 1. */
export function shareIn(part: Terms, whole: Terms): number {
  let found = 0;
  for (const term of part) if (whole.has(term)) found++;
  return part.size > 0 ? found / part.size : 0;
}

/** The first of the best items, if it reaches `least`. */
export function best<T>(items: T[], score: (item: T) => number, least: number): T | undefined {
  const scores = items.map(score);
  const top = scores.reduce((most, one) => Math.max(most, one), least);
  return items[scores.indexOf(top)];
}
