import { claimsIn } from "./claims.js";
import { possibleDatesIn } from "./dates.js";
import type { Known } from "./known.js";
import type { Quantity } from "./quantities.js";
import type { Pool } from "./results.js";
import { momentsOf } from "./spans.js";
import { pattern } from "./vocabulary.js";

const SEPARATOR = pattern("listSeparator");
const CLOCK = pattern("clock", "giu");
const LONGEST_ITEM = 30;

/** The things that a line lists, where each is named in the sources. */
function listsIn(line: string, known: Known): string[][] {
  const isNamed = (item: string): boolean => (item.match(/\p{L}{2,}/gu) ?? []).some((word) => known.hasLetters(word));
  return line
    .split(/[():=|]|\.\s/)
    .map((stretch) =>
      stretch
        .split(SEPARATOR)
        .map((item) => item.trim())
        .filter(Boolean),
    )
    .filter((items) => items.length > 1 && items.every((item) => item.length <= LONGEST_ITEM && isNamed(item)));
}

/** What a text offers to work with. Only what is traced goes in. */
export function poolOf(text: string, known: Known, traced: (one: Quantity) => boolean): Pool {
  const lines = text.split("\n");
  const claims = lines.map((line) => claimsIn(line.replace(CLOCK, " ")));
  const moments = claims.flatMap(momentsOf);
  const born = possibleDatesIn(text).flatMap((one) => (one.year ? [{ ...one, text: `${one.year}-${one.part}` }] : []));
  const operands = claims
    .flatMap(({ quantities }) => quantities)
    .filter((one) => one.value > 0 && !moments.some(({ text }) => text === one.text) && traced(one));
  return {
    operands,
    moments: [...moments, ...born].filter((one) => known.dates.has(one)),
    lists: lines.flatMap((line) => listsIn(line, known)),
    text,
  };
}

/** A number that an earlier pool has is the same fact again, unless one text gives it twice. */
export function merged(pools: Pool[]): Pool {
  const all: Pool = { operands: [], moments: [], lists: [], text: pools.map(({ text }) => text).join("\n") };
  for (const { operands, moments, lists } of pools) {
    all.operands.push(...operands.filter((one) => !all.operands.some(({ value }) => value === one.value)));
    all.moments.push(
      ...moments.filter((one) => !all.moments.some(({ year, part }) => year === one.year && part === one.part)),
    );
    all.lists.push(...lists);
  }
  return all;
}

export function overlap(one: Pool, other: Pool): boolean {
  return one.operands.some(({ value }) => value > 1 && other.operands.some((operand) => operand.value === value));
}
