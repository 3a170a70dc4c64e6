import type { Span } from "../../../formats/model.js";
import { type Area, enclosing, type Footprint, type Letter } from "./footprints.js";
import { commonPairs } from "./sequences.js";

/** A stretch of a paragraph's text, where it is printed. */
export type Word = Area & Span;

/** In shares of the page's width: an empty place is marked at least this wide, so that it can be hit. */
const LEAST_WIDTH = 0.02;
/** An empty place at the end of a line is marked this wide. */
const OPEN_WIDTH = 0.16;

function sameLine(one: Area, other: Area): boolean {
  const middle = (other.top + other.bottom) / 2;
  return one.page === other.page && middle > one.top && middle < one.bottom;
}

/** Joins neighbours that `together` accepts. */
function joined(words: Word[], together: (last: Word, next: Word) => boolean): Word[] {
  const groups: Word[] = [];
  for (const word of words) {
    const last = groups.at(-1);
    if (last && sameLine(last, word) && together(last, word))
      Object.assign(last, enclosing([last, word])[0], { end: word.end });
    else groups.push({ ...word });
  }
  return groups;
}

/** Ties a paragraph's text to its printed letters, which may also hold a bullet, or lack what is hidden. */
export class PrintedText {
  private readonly letters: Word[];

  constructor(
    text: string,
    private readonly footprint: Footprint,
  ) {
    const solid = [...text.matchAll(/\S/gu)];
    this.letters = commonPairs(
      solid.map(([character]) => character),
      footprint.letters.map(({ character }) => character),
    ).map(([a, b]) => {
      const { character, ...area } = footprint.letters[b] as Letter;
      const start = solid[a]?.index ?? 0;
      return { ...area, start, end: start + character.length };
    });
  }

  words(): Word[] {
    return joined(this.letters, (last, next) => last.end === next.start);
  }

  /** One area for each line that the stretch reaches. A stretch without letters is the gap between its neighbours. */
  areasOf({ start, end }: Span): Area[] {
    const own = this.letters.filter((letter) => letter.start >= start && letter.end <= end);
    if (own.length > 0) return joined(own, () => true);
    const before = this.letters.findLast((letter) => letter.end <= start);
    const after = this.letters.find((letter) => letter.start >= end);
    const line = before ?? after;
    const whole = this.footprint.areas.find(({ page }) => page === line?.page);
    if (!line || !whole) return this.footprint.areas;
    const left = before?.right ?? Math.max(whole.left, line.left - OPEN_WIDTH);
    const right = after && sameLine(line, after) ? after.left : Math.min(whole.right, left + OPEN_WIDTH);
    const lacking = Math.max(0, LEAST_WIDTH - (right - left)) / 2;
    return [{ ...line, left: left - lacking, right: right + lacking }];
  }
}
