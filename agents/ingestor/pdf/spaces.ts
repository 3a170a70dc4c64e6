import { squeeze } from "../../../support/text.js";
import { count } from "../lines.js";
import { LOOSE_JOINT, type Run } from "./runs.js";

const KOREAN_SPACE = /[가-힣]\s+(?=[가-힣])/g;
/** How far ahead a run is looked for among the drawn characters, which hold some that extraction leaves out. */
const LOOK_AHEAD = 200;

/**
 * Text extraction guesses spaces from gaps, so it drops the space at a line's end and invents one in the gap that word
 * processors leave between digits and Hangul (`16 조`). On a page that draws its spaces, the drawn ones decide.
 */
export function withDrawnSpaces(runs: Run[], glyphs: string): Run[] {
  const pieces = glyphs.normalize("NFKC").split(/\s+/);
  if (pieces.length < glyphs.length / 30) return runs;
  // PowerPoint draws the spaces of Latin text, and sets each Korean word down by itself.
  if (count(runs.map(({ text }) => text).join(""), KOREAN_SPACE) > 3 * count(glyphs, KOREAN_SPACE)) return runs;
  const drawn = pieces.join("");
  const spaces = new Set<number>();
  let offset = 0;
  for (const piece of pieces.slice(0, -1)) {
    offset += piece.length;
    spaces.add(offset);
  }
  let end = 0;
  return runs.map((run) => {
    const wanted = squeeze(run.text.normalize("NFKC"));
    const skipped = drawn.slice(end, end + LOOK_AHEAD + wanted.length).indexOf(wanted);
    const start = skipped < 0 ? drawn.indexOf(wanted, end) : end + skipped;
    if (start < 0) return run;
    end = start;
    let text = "";
    for (const word of run.text.trim().split(/\s+/)) {
      const invented = !spaces.has(end) && LOOSE_JOINT.test(text.slice(-1) + word.charAt(0));
      text += !text || invented ? word : ` ${word}`;
      end += squeeze(word.normalize("NFKC")).length;
    }
    return { ...run, text, spaceAfter: spaces.has(end) };
  });
}
