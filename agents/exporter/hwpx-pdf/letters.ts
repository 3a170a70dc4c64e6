import { isSymbolFont, symbolsIn } from "../../../formats/symbols.js";
import type { XmlElement } from "../../../formats/xml.js";
import { byIdentity, once } from "../../../support/memo.js";
import { compose } from "../geometry.js";
import type { PlacedCharacter } from "../page-text.js";
import { type Shown, show } from "./faces.js";
import type { Mark } from "./scene.js";
import type { SpacingAt } from "./spacing.js";
import type { SvgText } from "./texts.js";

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

const graphemes = once(() => new Intl.Segmenter("ko"));

function charactersOf(text: string): string[] {
  return text.length === 1 ? [text] : [...graphemes().segment(text)].map(({ segment }) => segment);
}

const fontOf = byIdentity((style: XmlElement) => {
  const families = style.get("font-family") ?? "";
  const font = /^'?([^',]*)/.exec(families)?.[1];
  return {
    size: style.number("font-size", 16),
    serif: /(^|,)\s*serif\s*$/.test(families),
    symbols: isSymbolFont(font) ? font : undefined,
    bold: style.get("font-weight") === "bold" || style.number("font-weight") >= 600,
    slant: style.get("font-style") === "italic" ? SLANT : 0,
    anchor: ANCHORS[style.get("text-anchor") ?? ""] ?? 0,
    baseline: BASELINES[style.get("dominant-baseline") ?? ""] ?? 0,
    color: style.get("fill") ?? "#000000",
    hidden: style.number("fill-opacity", 1) === 0,
  };
});

/** The letters of a `text` element. The engine writes one for each character, but for labels and equations. */
export function lettersOf(
  { text, style, place: local, length }: SvgText,
  { matrix: outer, clip }: Mark,
  spacingAt: SpacingAt,
): Letter[] {
  const { size, serif, symbols, bold, slant, anchor, baseline, color, hidden } = fontOf(style);
  const parts = charactersOf(text).map((character) => ({
    character,
    shown: show(symbols ? symbolsIn(symbols, character) : character, serif, bold),
  }));
  const natural = parts.reduce((sum, { shown }) => sum + shown.width * size, 0);

  const spacing = spacingAt([...text][0] ?? "", local[4], local[5]);
  const room = parts.length === 1 && spacing?.advance ? spacing.advance / Math.hypot(local[0], local[1]) : natural;
  // The engine measured with the form's own font. Ours is fitted to the room that it left.
  const fitted = Math.min(natural, Math.max(room, natural * LEAST_SQUEEZE));
  // A wide opening bracket has its stroke in its right half, which is all the room that the engine may give it.
  const overhang = OPENING.test(text) ? Math.max(0, fitted - room) : 0;
  const wanted = symbols ? fitted : (length ?? fitted);
  const scale = natural > 0 ? Math.min(wanted / natural, MOST_STRETCH) : 1;

  // Hangul's typefaces give these signs more room than ours fill, and at its left edge they would look like a word's end.
  const slack = CENTRED.test(text) && room < size * 1.1 ? Math.max(0, room - wanted) : 0;
  let x = (slack + wanted - natural * scale) / 2 - overhang - wanted * anchor;
  const y = size * baseline;
  return parts.map(({ character, shown }, index) => {
    const matrix = compose(compose(outer, local), [size * scale, 0, -slant * size, size, x, y]);
    x += shown.width * size * scale;
    return {
      character,
      shown,
      matrix,
      color,
      hidden,
      spaceAfter: index === parts.length - 1 && spacing?.spaceAfter === true,
      width: shown.width,
      clip,
    };
  });
}
