import { isSymbolFont, symbolsIn } from "../../../formats/symbols.js";
import { apply, compose, parseTransform, translation } from "../geometry.js";
import type { PlacedCharacter } from "../page-text.js";
import { type Shown, show } from "./faces.js";
import type { Mark } from "./scene.js";
import type { SpacingAt } from "./spacing.js";

/** One character, ready to be set. */
export interface Letter extends PlacedCharacter {
  shown: Shown;
  color: string;
  /** It is there for searching only: the engine draws its shape. */
  hidden: boolean;
}

const SLANT = 0.2;
/** Tight letter spacing narrows a letter this far at most. Past that, letters touch, as they do in Hangul. */
const LEAST_SQUEEZE = 0.8;
const CENTRED = /^[-–~√✓]$/;
const OPENING = /^[【「『〈《〔（［]$/;
const MOST_STRETCH = 1.1;
const ANCHORS: Record<string, number> = { middle: 0.5, end: 1 };
const BASELINES: Record<string, number> = { central: 0.35, middle: 0.3, hanging: 0.8 };

const graphemes = new Intl.Segmenter("ko");

/** The letters of a `text` element. The engine writes one for each character, but for labels and equations. */
export function lettersOf({ element, matrix: outer, clip }: Mark, spacingAt: SpacingAt): Letter[] {
  const text = element.text();
  const size = element.number("font-size", 16);
  const families = element.get("font-family") ?? "";
  const serif = /(^|,)\s*serif\s*$/.test(families);
  const font = /^'?([^',]*)/.exec(families)?.[1];
  const bold = element.get("font-weight") === "bold" || element.number("font-weight") >= 600;
  const slant = element.get("font-style") === "italic" ? SLANT : 0;
  const characters = text.length === 1 ? [text] : [...graphemes.segment(text)].map(({ segment }) => segment);
  const parts = characters.map((character) => ({
    character,
    shown: show(isSymbolFont(font) ? symbolsIn(font, character) : character, serif, bold),
  }));
  const natural = parts.reduce((sum, { shown }) => sum + shown.width * size, 0);

  const local = compose(
    parseTransform(element.get("transform")),
    translation(element.number("x"), element.number("y")),
  );
  const spacing = spacingAt([...text][0] ?? "", ...apply(local, 0, 0));
  const room = parts.length === 1 && spacing?.advance ? spacing.advance / Math.hypot(local[0], local[1]) : natural;
  // The engine measured with the form's own font. Ours is fitted to the room that it left.
  const fitted = Math.min(natural, Math.max(room, natural * LEAST_SQUEEZE));
  // A wide opening bracket has its stroke in its right half, which is all the room that the engine may give it.
  const overhang = OPENING.test(text) ? Math.max(0, fitted - room) : 0;
  const wanted = isSymbolFont(font) ? fitted : element.number("textLength", fitted);
  const scale = natural > 0 ? Math.min(wanted / natural, MOST_STRETCH) : 1;

  // Hangul's typefaces give these signs more room than ours fill, and at its left edge they would look like a word's end.
  const slack = CENTRED.test(text) && room < size * 1.1 ? Math.max(0, room - wanted) : 0;
  let x = (slack + wanted - natural * scale) / 2 - overhang - wanted * (ANCHORS[element.get("text-anchor") ?? ""] ?? 0);
  const y = size * (BASELINES[element.get("dominant-baseline") ?? ""] ?? 0);
  return parts.map(({ character, shown }, index) => {
    const matrix = compose(compose(outer, local), [size * scale, 0, -slant * size, size, x, y]);
    x += shown.width * size * scale;
    return {
      character,
      shown,
      matrix,
      color: element.get("fill") ?? "#000000",
      hidden: element.number("fill-opacity", 1) === 0,
      spaceAfter: index === parts.length - 1 && spacing?.spaceAfter === true,
      width: shown.width,
      clip,
    };
  });
}
