import { matchesOf } from "../../../support/knowledge.js";
import { numbersIn } from "../../../support/numbers.js";
import { quantityOf } from "../quantity.js";
import type { Entry } from "../spec.js";
import { patterns, titleOf } from "../words.js";
import { nameAndUnit } from "./measures.js";
import { type Candidate, type Context, fromGrid, fromSentences, type Grid, type Sentence } from "./passages.js";

type Level = Entry & { value: string };

/** The largest sum of money in a text: the result, where the text shows its working. */
function sizeIn(text: string): string | undefined {
  const sums = numbersIn(text).flatMap(({ value, start, end }) => {
    const before = patterns.moneyBefore.exec(text.slice(0, start))?.[0] ?? "";
    const after = patterns.moneyAfter.exec(text.slice(end))?.[0] ?? "";
    return before || after ? [{ value, text: before + text.slice(start, end) + after }] : [];
  });
  return sums.sort((one, other) => other.value - one.value)[0]?.text;
}

/** Each level must be named once, and be smaller than the one that holds it. */
function nested(levels: Level[]): Level[] | undefined {
  const rankOf = (level: Level): number =>
    ["TAM", "SAM", "SOM"].indexOf(patterns.marketLevel.exec(level.label)?.[0].toUpperCase() ?? "");
  const sorted = levels.toSorted((one, other) => rankOf(one) - rankOf(other));
  const amounts = sorted.map((level) => quantityOf(level.value)?.amount ?? Number.NaN);
  const shrinking = amounts.every((amount, index) => amount < (amounts[index - 1] ?? Number.POSITIVE_INFINITY));
  return sorted.length >= 2 && new Set(sorted.map(rankOf)).size === sorted.length && shrinking ? sorted : undefined;
}

export function marketTables(grid: Grid, { language }: Context): Candidate[] | undefined {
  const rows = grid.rows.filter((row) => row.some((cell) => patterns.marketLevel.test(cell)));
  if (rows.length < 2) return undefined;
  const levels = rows.flatMap((row) => {
    const label = row.find((cell) => patterns.marketLevel.test(cell)) ?? "";
    const cells = row.map((cell, index) =>
      /^[\d,.]+$/.test(cell) ? cell + (nameAndUnit(grid.header[index] ?? "").unit || grid.unit) : cell,
    );
    const value = sizeIn(cells.join(" | "));
    const detail = cells.find(
      (cell) => cell && cell !== label && cell.length <= 60 && !cell.includes(value ?? "") && !quantityOf(cell),
    );
    return value ? [{ label, value, detail: detail ?? "" }] : [];
  });
  const items = nested(levels);
  return items ? [fromGrid(grid, { kind: "market", title: titleOf(language, "market"), items }, 0.95)] : [];
}

export function marketSentences(sentences: Sentence[], { language }: Context): Candidate[] {
  const stating = sentences.filter(({ text }) => patterns.marketLevel.test(text) && sizeIn(text));
  const levels = stating.flatMap(({ text }) => {
    const names = matchesOf(patterns.marketLevel, text);
    return names.flatMap((name, index) => {
      const value = sizeIn(names.length === 1 ? text : text.slice(name.index, names[index + 1]?.index));
      const label = matchesOf(patterns.marketName, text).find(([one]) => one.includes(name[0]))?.[0] ?? name[0];
      return value ? [{ label, value, detail: "" }] : [];
    });
  });
  const items = nested(levels);
  return items ? [fromSentences(stating, { kind: "market", title: titleOf(language, "market"), items }, 0.9)] : [];
}
