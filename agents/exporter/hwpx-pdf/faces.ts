import { type Font, openSync } from "fontkit";
import { type BundledFont, bundledFontPath } from "../../../formats/fonts.js";
import { readVocabulary } from "../../../support/knowledge.js";

/** A character as a bundled font can show it. */
export interface Shown {
  text: string;
  fontPath: string;
  /** In ems. */
  width: number;
  /** No font has the character or a likeness of it, so `text` is a box. */
  missing: boolean;
}

const MISSING = "□";
const PRIVATE_USE = /^\p{Co}/u;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;

const fonts = new Map<string, { path: string; font: Font }>();
const known = new Map<string, Shown>();
let likenesses: Record<string, string> | undefined;

function fontOf(name: BundledFont, bold: boolean): { path: string; font: Font } {
  const key = `${name} ${bold}`;
  let opened = fonts.get(key);
  if (!opened) {
    const path = bundledFontPath(name, bold);
    opened = { path, font: openSync(path) as Font };
    fonts.set(key, opened);
  }
  return opened;
}

function inFirstFont(text: string, serif: boolean, bold: boolean): Omit<Shown, "missing"> | undefined {
  // A private-use code means something else in each font.
  if (!text || PRIVATE_USE.test(text)) return undefined;
  const codes = [...text].map((character) => character.codePointAt(0) ?? 0);
  const order: BundledFont[] = serif ? ["serif", "sans", "symbols"] : ["sans", "symbols", "serif"];
  for (const name of order) {
    const { path, font } = fontOf(name, bold);
    if (!codes.every((code) => font.hasGlyphForCodePoint(code))) continue;
    return { text, fontPath: path, width: font.layout(text).advanceWidth / font.unitsPerEm };
  }
  return undefined;
}

/** A character's code point in hex, as in `U+00B7`. */
export function codeOf(character: string): string {
  return (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
}

function choose(character: string, serif: boolean, bold: boolean): Shown {
  likenesses ??= readVocabulary<Record<string, string>>("symbols");
  const plain = character.replace(INVISIBLE, "").normalize("NFC") || " ";
  const likeness = likenesses[codeOf(plain)] ?? "";
  for (const text of [plain, likeness, plain.normalize("NFKC"), MISSING]) {
    const found = inFirstFont(text, serif, bold);
    if (found) return { ...found, missing: text === MISSING && plain !== MISSING && likeness !== MISSING };
  }
  throw new Error("the bundled fonts are damaged");
}

/** Finds a font for a character; failing that, for a character that looks like it. */
export function show(character: string, serif: boolean, bold: boolean): Shown {
  const key = `${serif} ${bold} ${character}`;
  const shown = known.get(key) ?? choose(character, serif, bold);
  known.set(key, shown);
  return shown;
}
