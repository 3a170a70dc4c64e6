import { apply, areaOf, boundsOf, type Matrix, overlap, type Rectangle } from "./geometry.js";

/** A character on a page whose y axis points down. */
export interface PlacedCharacter {
  character: string;
  /** From a one-em square on the baseline to the page. */
  matrix: Matrix;
  /** In ems. */
  width: number;
  /** The part of the page in which it shows. */
  clip: Rectangle;
  spaceAfter?: boolean;
}

/** Where a letter's ink is, in ems from the baseline. */
const INK = { top: -0.75, bottom: 0.05 };
const LEGIBLE_SHARE = 0.6;
/** In ems: a wider gap between two letters separates words. */
const WORD_GAP = 0.6;

/** How much of a character is inside its clip, from 0 to 1. */
export function shareShown({ matrix, width, clip }: PlacedCharacter): number {
  const ink = boundsOf(matrix, { left: 0, right: width || 1, ...INK });
  return areaOf(overlap(ink, clip)) / areaOf(ink);
}

function gapBetween(last: PlacedCharacter | undefined, next: PlacedCharacter): string {
  if (!last) return "";
  const [, , c, d, x, y] = next.matrix;
  const size = Math.hypot(c, d);
  const [end, baseline] = apply(last.matrix, last.width, 0);
  if (Math.abs(y - baseline) > size / 2) return "\n";
  return last.spaceAfter || Math.abs(x - end) > size * WORD_GAP ? " " : "";
}

/** The characters that can be read, as lines of text in painting order. */
export function visibleText(characters: PlacedCharacter[]): string {
  const legible = characters.filter((one) => shareShown(one) >= LEGIBLE_SHARE);
  const text = legible.map((one, index) => gapBetween(legible[index - 1], one) + one.character);
  return text
    .join("")
    .replace(/ +/g, " ")
    .replace(/ ?\n ?/g, "\n")
    .trim();
}
