import type { Glyph } from "fontkit";
import { outlinedFont } from "../../../formats/fontkit.js";
import { bundledFontPath } from "../../../formats/fonts.js";
import type { Points } from "../../../formats/units.js";
import { tidy } from "../../../support/text.js";

export interface Face {
  size: Points;
  bold?: boolean;
}

export const fontFiles: string[] = [false, true].map((bold) => bundledFontPath("figures", bold));

const regular = outlinedFont("figures", false);
const bold = outlinedFont("figures", true);

/** Signs that the font lacks and that Unicode decomposition does not spell out safely. */
const STAND_INS: Record<string, string> = { "−": "-", "∼": "~", "✓": "○", "✔": "○", "✗": "×", "㎡": "m²", "㎥": "m³" };
/** The font has no raised digits, so plain ones are set small and high. */
const RAISED: Record<string, string> = { "²": "2", "³": "3" };
const RAISED_SIZE = 0.65;

export function canPrint(text: string): boolean {
  return [...text].every(
    (character) => character in RAISED || regular.hasGlyphForCodePoint(character.codePointAt(0) ?? 0),
  );
}

/** Respells what the font lacks: `㈜` as `(주)`, `℃` as `°C`, `é` as `e`. Emoji are dropped. */
export function printable(text: string): string {
  const respell = (character: string): string =>
    STAND_INS[character] ??
    character
      .normalize("NFKD")
      .replace(/\p{M}|\p{Extended_Pictographic}|\p{Cf}/gu, "")
      .normalize("NFC");
  return tidy([...tidy(text.normalize("NFC"))].map((one) => (canPrint(one) ? one : respell(one))).join(""));
}

function glyphsOf(text: string, face: Face): { glyph: Glyph; size: number }[] {
  const characters = [...text];
  const plain = characters.map((one) => RAISED[one] ?? one).join("");
  return (face.bold ? bold : regular)
    .glyphsForString(plain)
    .map((glyph, index) => ({ glyph, size: (characters[index] ?? "") in RAISED ? RAISED_SIZE : 1 }));
}

export function widthOf(text: string, face: Face): Points {
  const advance = glyphsOf(text, face).reduce((sum, { glyph, size }) => sum + glyph.advanceWidth * size, 0);
  return (advance * face.size) / regular.unitsPerEm;
}

export function widest(texts: string[], face: Face): Points {
  return Math.max(0, ...texts.map((text) => widthOf(text, face)));
}

/** Text as SVG outlines, so that the picture depends on no font of the machine. */
export function outline(text: string, x: Points, baseline: Points, face: Face, color: string): string {
  const scale = face.size / regular.unitsPerEm;
  let advance = 0;
  const paths = glyphsOf(text, face).map(({ glyph, size }) => {
    const rise = (1 - size) * regular.unitsPerEm;
    const path = `<path transform="translate(${advance} ${rise}) scale(${size})" d="${glyph.path.toSVG()}"/>`;
    advance += glyph.advanceWidth * size;
    return path;
  });
  return `<g fill="${color}" transform="matrix(${scale} 0 0 ${-scale} ${x} ${baseline})">${paths.join("")}</g>`;
}

function breakLines(text: string, width: Points, face: Face): string[] {
  const lines: string[] = [];
  let line = "";
  // A short word after a number is its unit, and stays with it.
  for (const word of text.match(/\S*\d\S* \S(?= |$)|\S+/g) ?? []) {
    const pieces = widthOf(word, face) > width && /[가-힣]/.test(word) ? [...word] : [word];
    for (const [index, piece] of pieces.entries()) {
      const longer = line && index === 0 ? `${line} ${piece}` : line + piece;
      if (line && widthOf(longer, face) > width) {
        lines.push(line);
        line = piece;
      } else line = longer;
    }
  }
  return line ? [...lines, line] : lines;
}

/** Breaks text into lines of about equal length. Only a Korean word that is wider than a line is split. */
export function wrap(text: string, width: Points, face: Face): string[] {
  const lines = breakLines(text, width, face);
  if (lines.length < 2) return lines;
  const longestWord = widest(text.split(" "), face);
  const narrower = [0.6, 0.7, 0.8, 0.9].map((share) => width * share).filter((one) => one >= longestWord);
  return narrower.map((one) => breakLines(text, one, face)).find((one) => one.length === lines.length) ?? lines;
}
