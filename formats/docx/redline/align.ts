import { diffArrays } from "diff";
import type { XmlElement } from "../../xml.js";
import { unwrapped } from "../properties.js";
import { likeness, pairsOf } from "./likeness.js";

/** A paragraph, table or row on both sides, or on one only. */
export interface Match {
  before?: XmlElement;
  after?: XmlElement;
}

interface Item {
  element: XmlElement;
  /** Only items of one shape can turn into each other by tracked changes. */
  shape: string;
  text: string;
}

/** Shorter texts, such as bullets, repeat too often to say where we are. */
const ANCHOR_LENGTH = 4;
const LEAST_LIKENESS = 0.4;
/** A filled table may share no more than its labels with the blank one. */
const LEAST_TABLE_LIKENESS = 0.1;
/** Enough to pair a placeholder with its value, too little to outweigh a real likeness. */
const TOKEN_SCORE = 0.05;
/** A longer stretch with no equal paragraph is shown as replaced. */
const MOST_COMPARISONS = 1_000_000;

function shapeOf(element: XmlElement): string {
  if (element.name === "w:tbl") return `table ${element.child("w:tblGrid")?.elements("w:gridCol").length}`;
  if (element.name === "w:p") return element.child("w:pPr", "w:sectPr") ? "section end" : "paragraph";
  return `row ${unwrapped(element, "w:tc").map((cell) => cell.child("w:tcPr", "w:gridSpan")?.get("w:val") ?? 1)}`;
}

function itemOf(element: XmlElement): Item {
  const text = element.all("w:t").map((node) => node.text());
  return { element, shape: shapeOf(element), text: text.join("") };
}

/** Pairs the items that are most alike, keeping their order. */
function alignAlike(old: Item[], now: Item[]): Match[] {
  const unpaired = (i: number, j: number): Match[] => [
    ...old.slice(i).map(({ element }) => ({ before: element })),
    ...now.slice(j).map(({ element }) => ({ after: element })),
  ];
  if (old.length * now.length > MOST_COMPARISONS) return unpaired(0, 0);
  const pairs = new Map([...old, ...now].map((item) => [item, pairsOf(item.text)]));
  const score = (a: Item, b: Item): number => {
    if (a.shape !== b.shape) return 0;
    const alike = likeness(pairs.get(a) as Set<string>, pairs.get(b) as Set<string>);
    if (a.element.name === "w:tr") return alike + TOKEN_SCORE;
    if (a.element.name === "w:tbl") return alike >= LEAST_TABLE_LIKENESS || a.text === b.text ? 1 + alike * 4 : 0;
    if (alike >= LEAST_LIKENESS) return alike;
    const bothOrNeitherBlank = !a.text.trim() === !b.text.trim();
    return bothOrNeitherBlank || (old.length === 1 && now.length === 1) ? TOKEN_SCORE : 0;
  };
  const width = now.length + 1;
  const totals = new Float64Array((old.length + 1) * width);
  const best = (i: number, j: number): number => totals[i * width + j] ?? 0;
  for (let i = old.length - 1; i >= 0; i--) {
    for (let j = now.length - 1; j >= 0; j--) {
      const paired = score(old[i] as Item, now[j] as Item) + best(i + 1, j + 1);
      totals[i * width + j] = Math.max(paired, best(i + 1, j), best(i, j + 1));
    }
  }
  const matches: Match[] = [];
  let [i, j] = [0, 0];
  for (let a = old[i], b = now[j]; a && b; a = old[i], b = now[j]) {
    const own = score(a, b);
    const paired = own > 0 && own + best(i + 1, j + 1) === best(i, j);
    const removed = !paired && best(i + 1, j) === best(i, j);
    matches.push(
      paired ? { before: a.element, after: b.element } : removed ? { before: a.element } : { after: b.element },
    );
    if (paired || removed) i++;
    if (!removed) j++;
  }
  return [...matches, ...unpaired(i, j)];
}

/** Lines up two lists of blocks or rows: first by equal text, then by likeness in between. */
export function align(before: XmlElement[], after: XmlElement[]): Match[] {
  const [old, now] = [before.map(itemOf), after.map(itemOf)];
  const comparator = (a: Item, b: Item): boolean =>
    a.text === b.text && a.shape === b.shape && a.text.trim().length >= ANCHOR_LENGTH;
  const matches: Match[] = [];
  let gap: [Item[], Item[]] = [[], []];
  let [i, j] = [0, 0];
  for (const { added, removed, count } of diffArrays(old, now, { comparator })) {
    const fromOld = added ? [] : old.slice(i, i + count);
    const fromNow = removed ? [] : now.slice(j, j + count);
    [i, j] = [i + fromOld.length, j + fromNow.length];
    if (added || removed) {
      gap = [gap[0].concat(fromOld), gap[1].concat(fromNow)];
      continue;
    }
    matches.push(...alignAlike(...gap));
    matches.push(...fromOld.map(({ element }, index) => ({ before: element, after: fromNow[index]?.element })));
    gap = [[], []];
  }
  return [...matches, ...alignAlike(...gap)];
}
