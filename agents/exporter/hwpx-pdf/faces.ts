import { outlinedFont } from "../../../formats/fontkit.js";
import { type BundledFont, bundledFont, bundledFontPath } from "../../../formats/fonts.js";
import { codeOf, likenessOf } from "../../../formats/symbols.js";

/** A bundled font in one weight, as a PDF's resources name it. */
export type Face = BundledFont | `${BundledFont}-bold`;

export interface Glyph {
  id: number;
  /** What a search finds in its place. */
  text: string;
}

/** A character as a bundled font can show it. */
export interface Shown {
  face: Face;
  glyphs: Glyph[];
  /** The glyphs as a PDF string, in hex. */
  codes: string;
  /** In ems. */
  width: number;
  /** No font has the character or a likeness of it, so a box stands for it. */
  missing: boolean;
}

const MISSING = "□";
/** Korean forms tick with the root sign. Noto gives it a long bar, and DejaVu none. */
const TICK = "√";
const PRIVATE_USE = /^\p{Co}/u;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;

const known = new Map<string, Shown>();

function partsOf(face: Face): [font: BundledFont, bold: boolean] {
  return [face.replace("-bold", "") as BundledFont, face.endsWith("-bold")];
}

export function pathOf(face: Face): string {
  return bundledFontPath(...partsOf(face));
}

export function fileOf(face: Face): ReturnType<typeof bundledFont> {
  return bundledFont(...partsOf(face));
}

/** Only a cluster, such as an old Hangul syllable, needs the font's substitutions, and so fontkit. */
function shaped(face: Face, text: string): Glyph[] {
  const { glyphs } = outlinedFont(...partsOf(face)).layout(text);
  return glyphs.map(({ id, codePoints }) => ({ id, text: String.fromCodePoint(...codePoints) }));
}

/** Undefined where the face lacks a part of the text. */
export function inFace(face: Face, text: string): Shown | undefined {
  const file = fileOf(face);
  const plain = [...text].map((one) => ({ id: file.glyphOf(one.codePointAt(0) ?? 0), text: one }));
  if (plain.some(({ id }) => id === 0)) return undefined;
  const glyphs = /\p{M}|[\u1100-\u11ff]./u.test(text) ? shaped(face, text) : plain;
  return {
    face,
    glyphs,
    codes: glyphs.map(({ id }) => file.cidOf(id).toString(16).padStart(4, "0")).join(""),
    width: glyphs.reduce((sum, { id }) => sum + file.advanceOf(id), 0) / file.unitsPerEm,
    missing: false,
  };
}

function choose(character: string, serif: boolean, bold: boolean): Shown {
  const plain = character.replace(INVISIBLE, "").normalize("NFC") || " ";
  const likeness = likenessOf(plain) ?? "";
  const usual: BundledFont[] = serif ? ["serif", "sans", "symbols"] : ["sans", "symbols", "serif"];
  const order: BundledFont[] = plain === TICK ? ["symbols"] : usual;
  // A private-use code means something else in each font.
  for (const text of [plain, likeness, plain.normalize("NFKC"), MISSING].filter(
    (one) => one && !PRIVATE_USE.test(one),
  )) {
    for (const name of order) {
      const found = inFace(bold ? `${name}-bold` : name, text);
      if (found) return { ...found, missing: text === MISSING && plain !== MISSING && likeness !== MISSING };
    }
  }
  throw new Error(`the bundled fonts are damaged: they lack U+${codeOf(MISSING)}`);
}

/** Finds a font for a character; failing that, for a character that looks like it. */
export function show(character: string, serif: boolean, bold: boolean): Shown {
  const key = `${+serif}${+bold}${character}`;
  let shown = known.get(key);
  if (!shown) {
    shown = choose(character, serif, bold);
    known.set(key, shown);
  }
  return shown;
}
