import type { Pixels } from "../../../formats/units.js";

/** What the engine's SVG leaves out about a character. */
export interface Spacing {
  /** The room up to the next character. */
  advance: Pixels;
  spaceAfter: boolean;
}

export type SpacingAt = (character: string, x: Pixels, baseline: Pixels) => Spacing | undefined;

interface LaidRun {
  text: string;
  x: Pixels;
  y: Pixels;
  h: Pixels;
  charX?: Pixels[];
}

/** The layout is rounded to a tenth of a pixel, twice over. */
const TOLERANCE: Pixels = 0.3;

/** The SVG has no spaces, and without them a PDF cannot be searched for a phrase. The text layout has them. */
export function readSpacing(layoutJson: string): SpacingAt {
  // The engine leaves control characters in its JSON strings.
  const { runs } = JSON.parse(layoutJson.replace(/\p{Cc}/gu, " ")) as { runs: LaidRun[] };
  const places = new Map<string, (Spacing & { x: Pixels; run: LaidRun })[]>();
  let last: Spacing | undefined;
  for (const run of runs) {
    for (const [index, character] of [...run.text].entries()) {
      const [from = 0, to = from] = run.charX?.slice(index, index + 2) ?? [];
      if (/\s/.test(character)) {
        if (last) last.spaceAfter = true;
        continue;
      }
      const place = { x: run.x + from, run, advance: to - from, spaceAfter: false };
      if (!places.get(character)?.push(place)) places.set(character, [place]);
      last = place;
    }
  }
  return (character, x, baseline) =>
    places
      .get(character)
      ?.find(
        ({ x: left, run }) => Math.abs(left - x) < TOLERANCE && baseline >= run.y && baseline <= run.y + run.h + 1,
      );
}
