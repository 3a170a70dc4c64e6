import type { Known } from "./known.js";
import { bare } from "./vocabulary.js";

const SIDES = /^([^=]+)=([^=]+)$/;
const OTHER_SCRIPT = /(?!\p{Script=Latin})\p{L}/u;

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/\p{L}+/gu) ?? [];
}

/** The sides of a line of working that puts words into another script, such as `한빛로 = Hanbit-ro`. */
export function renderingIn(working: string): { original: string; rendered: string } | undefined {
  const [, original = "", rendered = ""] = SIDES.exec(working) ?? [];
  const areWords = [original, rendered].every((side) => /\p{L}{2}/u.test(side));
  return areWords && OTHER_SCRIPT.test(original) !== OTHER_SCRIPT.test(rendered) ? { original, rendered } : undefined;
}

/** Whether a text has a word of what the line of working renders. */
export function usesRendering(text: string, working: string): boolean {
  return wordsOf(renderingIn(working)?.rendered ?? "").some((word) => word.length > 1 && bare(text).includes(word));
}

/** The names that one answer's working has romanised or translated from a source's words. Their numbers are traced as ever. */
export class Renderings {
  private readonly rendered: string[] = [];

  constructor(private readonly known: Known) {}

  learn(working: string): void {
    const sides = renderingIn(working);
    if (sides && wordsOf(sides.original).every((word) => this.known.hasLetters(word)))
      this.rendered.push(sides.rendered);
  }

  has(name: string): boolean {
    const isRendered = (word: string): boolean =>
      this.rendered.some((side) =>
        OTHER_SCRIPT.test(word) ? bare(side).includes(word) : wordsOf(side).includes(word),
      );
    const words = wordsOf(name);
    return words.some(isRendered) && words.every((word) => isRendered(word) || this.known.hasWord(word));
  }
}
