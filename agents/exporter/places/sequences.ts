import { diffArrays } from "diff";

/** Indexes of two items that belong together. */
export type Pair = [number, number];

/** The pairs of a longest common subsequence. */
export function commonPairs(left: string[], right: string[]): Pair[] {
  const pairs: Pair[] = [];
  let [a, b] = [0, 0];
  for (const { added, removed, count } of diffArrays(left, right)) {
    for (let step = 0; step < count && !added && !removed; step++) pairs.push([a + step, b + step]);
    if (!added) a += count;
    if (!removed) b += count;
  }
  return pairs;
}

/** The pairs, in order, with the highest sum of scores between two corners. A score of 0 is no pair. */
function bestPairs([a, b]: Pair, [endA, endB]: Pair, score: (a: number, b: number) => number): Pair[] {
  const [rows, columns] = [endA - a, endB - b];
  const sums = new Float64Array((rows + 1) * (columns + 1));
  const sum = (row: number, column: number): number => sums[row * (columns + 1) + column] ?? 0;
  const paired = (row: number, column: number): number => {
    const own = score(a + row, b + column);
    return own > 0 ? own + sum(row + 1, column + 1) : -1;
  };
  for (let row = rows - 1; row >= 0; row--) {
    for (let column = columns - 1; column >= 0; column--)
      sums[row * (columns + 1) + column] = Math.max(paired(row, column), sum(row + 1, column), sum(row, column + 1));
  }
  const pairs: Pair[] = [];
  for (let [row, column] = [0, 0]; row < rows && column < columns; ) {
    if (sum(row, column) === paired(row, column)) pairs.push([a + row++, b + column++]);
    else if (sum(row, column) === sum(row + 1, column)) row++;
    else column++;
  }
  return pairs;
}

/** Pairs two lists in order. A key that each list has once settles its pair, and the rest goes by score. */
export function pairUp(left: string[], right: string[], score: (a: number, b: number) => number): Pair[] {
  const single = (keys: string[]): Map<string, number> => {
    const indexes = new Map<string, number>();
    for (const [index, key] of keys.entries()) indexes.set(key, indexes.has(key) || !key ? -1 : index);
    return new Map([...indexes].filter(([, index]) => index >= 0));
  };
  const [inLeft, inRight] = [single(left), single(right)];
  const shared = [...inLeft.keys()].filter((key) => inRight.has(key));
  const anchors = commonPairs(
    shared,
    [...inRight.keys()].filter((key) => inLeft.has(key)),
  ).map(([index]): Pair => [inLeft.get(shared[index] ?? "") ?? 0, inRight.get(shared[index] ?? "") ?? 0]);
  let from: Pair = [0, 0];
  return [...anchors, [left.length, right.length] as Pair].flatMap((anchor, index) => {
    const between = bestPairs(from, anchor, score);
    from = [anchor[0] + 1, anchor[1] + 1];
    return index < anchors.length ? [...between, anchor] : between;
  });
}

/** Tells how alike a text is to others, from 0 to 1, by the pairs of letters that they share. */
export function likenessTo(text: string): (other: string) => number {
  const pairs = new Set(Array.from({ length: text.length }, (_, index) => text.slice(index, index + 2)));
  return (other) => {
    let shared = 0;
    for (let index = 0; index < other.length; index++) if (pairs.has(other.slice(index, index + 2))) shared++;
    return Math.min(shared, text.length) / Math.max(1, text.length, other.length);
  };
}

/** Carries a stretch of a text over to an edited version of it. What was put in at its edges belongs to it. */
export function carrySpan(from: string, to: string, start: number, end: number): { start: number; end: number } {
  const solid = (text: string): number[] => [...text.matchAll(/\S/g)].map(({ index }) => index);
  const [kept, shown] = [solid(from), solid(to)];
  const pairs = commonPairs(
    kept.map((index) => from.charAt(index)),
    shown.map((index) => to.charAt(index)),
  ).map(([a, b]): Pair => [kept[a] ?? 0, shown[b] ?? 0]);
  return {
    start: (pairs.findLast(([index]) => index < start)?.[1] ?? -1) + 1,
    end: pairs.find(([index]) => index >= end)?.[1] ?? to.length,
  };
}
