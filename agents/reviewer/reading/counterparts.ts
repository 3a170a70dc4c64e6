import { diffArrays } from "diff";
import type { Block, Cell } from "../../../formats/model.js";
import { withTablesCut } from "../../../formats/table-parts.js";
import { childrenOf, textOf } from "../../../formats/walk.js";
import { squeeze } from "../../../support/text.js";
import { shingles } from "./text.js";

export type Node = Block | Cell;

/** For each block and cell of a finished document, the blank form's that it once was. Added ones have no entry. */
export type Counterparts = Map<Node, Node>;

interface Item<T> {
  value: T;
  /** Only items of one shape can pair up. */
  shape: string;
  text: string;
}

/** Two stretches that would take more comparisons than this have nothing to do with each other. */
const MOST_COMPARISONS = 250_000;
/** What a pair scores with no wording in common. Less than any shared wording, so it only fills the gaps. */
const BY_POSITION = 0.05;
const LEAST_LIKENESS = 0.34;

/** Pairs in order, such that most of the form's wording is found again. */
function closest<T>(before: Item<T>[], after: Item<T>[]): [T, T][] {
  if (before.length === 0 || after.length === 0 || before.length * after.length > MOST_COMPARISONS) return [];
  const pairsOf = ({ text }: Item<T>): Set<string> => new Set(shingles(` ${text} `, 2));
  const found = after.map(pairsOf);
  const scores = [new Float64Array(after.length + 1)];
  for (const item of before) {
    const [wanted, above] = [[...pairsOf(item)], scores.at(-1) as Float64Array];
    const row = new Float64Array(after.length + 1);
    after.forEach((other, at) => {
      const likeness = item.text ? wanted.filter((pair) => found[at]?.has(pair)).length / wanted.length : 0;
      const score = likeness >= LEAST_LIKENESS ? likeness : BY_POSITION * (item.text === other.text ? 1.1 : 1);
      const paired = item.shape === other.shape ? (above[at] ?? 0) + score : 0;
      row[at + 1] = Math.max(paired, row[at] ?? 0, above[at + 1] ?? 0);
    });
    scores.push(row);
  }
  const pairs: [T, T][] = [];
  for (let [left, right] = [before.length, after.length]; left > 0 && right > 0; ) {
    const score = scores[left]?.[right];
    if (score === scores[left]?.[right - 1]) right--;
    else if (score === scores[left - 1]?.[right]) left--;
    else pairs.push([(before[--left] as Item<T>).value, (after[--right] as Item<T>).value]);
  }
  return pairs;
}

/** Unchanged wording pairs up first, and what lies between by likeness. */
function pairUp<T>(before: Item<T>[], after: Item<T>[]): [T, T][] {
  const worded = (items: Item<T>[]): (Item<T> & { index: number })[] =>
    items
      .map(({ value, shape, text }, index) => ({ value, shape, text, index }))
      .filter(({ text }) => /\p{L}/u.test(text));
  const [old, now] = [worded(before), worded(after)];
  const anchors: [number, number][] = [];
  let [left, right] = [0, 0];
  const keys = (items: Item<T>[]): string[] => items.map(({ shape, text }) => shape + text);
  for (const { added, removed, count } of diffArrays(keys(old), keys(now))) {
    for (let step = 0; step < count && !added && !removed; step++)
      anchors.push([old[left + step]?.index ?? 0, now[right + step]?.index ?? 0]);
    if (!added) left += count;
    if (!removed) right += count;
  }
  [left, right] = [0, 0];
  return [...anchors, [before.length, after.length] as const].flatMap(([a, b]): [T, T][] => {
    const between = closest(before.slice(left, a), after.slice(right, b));
    [left, right] = [a + 1, b + 1];
    const [was, is] = [before[a], after[b]];
    return was && is ? [...between, [was.value, is.value]] : between;
  });
}

function blockItem(block: Block): Item<Block> {
  return { value: block, shape: block.kind, text: squeeze(textOf([block])) };
}

/** Most cells hold one paragraph, which pairs up whatever it says. */
function pairBlocks(form: Block[], finished: Block[]): [Block, Block][] {
  const [[was], [is]] = [form, finished];
  if (was && is && form.length + finished.length === 2) return was.kind === is.kind ? [[was, is]] : [];
  return pairUp(form.map(blockItem), finished.map(blockItem));
}

function rowItem(cells: Cell[]): Item<Cell[]> {
  return { value: cells, shape: "", text: squeeze(textOf(cells.flatMap(({ blocks }) => blocks))) };
}

/** Ids cannot pair two documents, since they shift as text is added. Wording and structure can. */
export function counterpartsOf(form: Block[], finished: Block[], found: Counterparts = new Map()): Counterparts {
  for (const [was, is] of pairBlocks(form, finished)) {
    found.set(is, was);
    if (was.kind === "box") counterpartsOf(childrenOf(was), childrenOf(is), found);
    if (was.kind !== "table" || is.kind !== "table") continue;
    const rows =
      was.rows.length === is.rows.length
        ? was.rows.map((row, index) => [row, is.rows[index] ?? []] as const)
        : pairUp(was.rows.map(rowItem), is.rows.map(rowItem));
    for (const [oldRow, row] of rows) {
      for (const cell of row) {
        const old = oldRow.find(({ column }) => column === cell.column);
        if (old) counterpartsOf(old.blocks, cell.blocks, found.set(cell, old));
      }
    }
  }
  return found;
}

/** The same for a whole form. Each part of a table that `breaks` cut has that table as its counterpart. */
export function counterpartsInForm(form: Block[], finished: Block[], breaks: string[] | undefined): Counterparts {
  const found = counterpartsOf(withTablesCut(form, breaks), finished);
  for (const block of finished.filter(({ kind }) => kind === "table")) {
    const whole = form.find(({ id }) => id === found.get(block)?.id);
    if (whole) found.set(block, whole);
  }
  return found;
}
