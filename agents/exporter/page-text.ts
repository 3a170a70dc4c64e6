import { apply, areaOf, boundsOf, type Matrix, overlap, type Rectangle } from "./geometry.js";
import type { PageLayout, PrintedLine } from "./pages.js";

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
/** A letter that shows less of itself looks cut. */
const WHOLE_SHARE = 0.8;
/** In ems: a wider gap between two letters separates words. */
const WORD_GAP = 0.6;
/** In ems: a wider gap, or a step back, leads into another cell or column. */
const LINE_GAP = 3;
/** A line's box, in ems from the baseline. */
const LINE = { top: -0.85, bottom: 0.15 };

/** How much of a character is inside its clip, from 0 to 1. */
export function shareShown({ matrix, width, clip }: PlacedCharacter): number {
  const ink = boundsOf(matrix, { left: 0, right: width || 1, ...INK });
  return areaOf(overlap(ink, clip)) / areaOf(ink);
}

/** A letter's ink is narrower than its width, so it may lose more at its sides than at its head or foot. */
function looksCut(one: PlacedCharacter, share: number): boolean {
  if (share >= WHOLE_SHARE || share < LEGIBLE_SHARE) return share < LEGIBLE_SHARE;
  return shareShown({ ...one, clip: { ...one.clip, left: -Infinity, right: Infinity } }) < WHOLE_SHARE;
}

function gapBetween(last: PlacedCharacter | undefined, next: PlacedCharacter): string {
  if (!last) return "";
  const [, , c, d, x, y] = next.matrix;
  const size = Math.hypot(c, d);
  const [end, baseline] = apply(last.matrix, last.width, 0);
  if (Math.abs(y - baseline) > size / 2) return "\n";
  return last.spaceAfter || Math.abs(x - end) > size * WORD_GAP ? " " : "";
}

function continues(last: PlacedCharacter, next: PlacedCharacter): boolean {
  const [, , c, d, x] = next.matrix;
  const step = (x - apply(last.matrix, last.width, 0)[0]) / Math.hypot(c, d);
  return last.clip.left === next.clip.left && last.clip.right === next.clip.right && step > -1 && step < LINE_GAP;
}

/** A rectangle in points, to a tenth. */
export function inPoints({ left, top, right, bottom }: Rectangle, pointsPerUnit: number): Rectangle {
  const scaled = (value: number): number => Math.round(value * pointsPerUnit * 10) / 10;
  return { left: scaled(left), top: scaled(top), right: scaled(right), bottom: scaled(bottom) };
}

/** The characters that can be read, in painting order: as a page's text, and as lines with their places. */
export function readable(
  characters: PlacedCharacter[],
  pointsPerUnit: number,
): { text: string } & Pick<PageLayout, "lines" | "clipped"> {
  const lines: PrintedLine[] = [];
  const clipped: PageLayout["clipped"] = [];
  let wasCut = false;
  let text = "";
  let last: PlacedCharacter | undefined;
  for (const one of characters) {
    const share = shareShown(one);
    const isCut = looksCut(one, share);
    const run = wasCut ? clipped.at(-1) : undefined;
    if (isCut && run) run.text += one.character;
    else if (isCut)
      clipped.push({ text: one.character, x: one.matrix[4] * pointsPerUnit, y: one.matrix[5] * pointsPerUnit });
    wasCut = isCut;
    if (share < LEGIBLE_SHARE) continue;
    const gap = gapBetween(last, one);
    text += gap + one.character;
    const box = inPoints(boundsOf(one.matrix, { left: 0, right: one.width, ...LINE }), pointsPerUnit);
    let line = last && gap !== "\n" && continues(last, one) ? lines.at(-1) : undefined;
    if (!line) {
      line = { text: "", starts: [], ...box };
      lines.push(line);
    } else if (gap) {
      line.text += gap;
      line.starts.push(Math.min(line.right, box.left));
    }
    line.text += one.character;
    while (line.starts.length < line.text.length) line.starts.push(box.left);
    line.left = Math.min(line.left, box.left);
    line.top = Math.min(line.top, box.top);
    line.right = Math.max(line.right, box.right);
    line.bottom = Math.max(line.bottom, box.bottom);
    last = one;
  }
  return {
    text: text
      .replace(/ +/g, " ")
      .replace(/ ?\n ?/g, "\n")
      .trim(),
    lines,
    ...(clipped.length > 0 && { clipped }),
  };
}
