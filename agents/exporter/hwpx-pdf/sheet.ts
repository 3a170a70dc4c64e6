import { fromPixels, type Pixels } from "../../../formats/units.js";
import { element } from "../../../formats/xml.js";
import type { Rectangle } from "../geometry.js";
import { inPoints, readable, shareShown } from "../page-text.js";
import type { PageLayout } from "../pages.js";
import { type Face, inFace, type Shown } from "./faces.js";
import { type Letter, lettersOf } from "./letters.js";
import { operandsOf, plainShape, rounded } from "./plain-shapes.js";
import { type Mark, picturesIn, readScene, type Scene } from "./scene.js";
import { readSpacing, type SpacingAt } from "./spacing.js";
import { evenOutWords } from "./words.js";

/** A page as the engine gives it. */
export interface Drawing {
  /** Without its pictures' data. */
  svg: string;
  /** JSON. */
  textLayout: string;
  /** Text above this is painted, and does not count as visible. */
  cutOff: Pixels;
}

/** A page that is ready for a PDF, and depends on no other page. */
export interface Sheet {
  text: string;
  layout: PageLayout;
  /** PDF operators in pixels, and between them the shapes that are left to an SVG library. */
  parts: (string | { svg: string })[];
  /** The text of each glyph that is used. */
  glyphs: Map<Face, Map<number, string>>;
  /** The size at which each picture is drawn, by its `href`. */
  pictures: Map<string, { width: Pixels; height: Pixels }>;
  /** Characters that no font has. */
  missing: string[];
}

/** A table's outer border lies on the edge of its clip, and would come out half as thick. */
const BORDER_BLEED: Pixels = 1.5;

const spaces = new Map<Face, Shown | undefined>();

function spaceIn(face: Face): Shown | undefined {
  if (!spaces.has(face)) spaces.set(face, inFace(face, " "));
  return spaces.get(face);
}

function textOperators(letters: Letter[], used: Set<Shown>): string {
  let operators = "BT\n";
  let last: Letter | undefined;
  for (const letter of letters) {
    const { shown, color, hidden } = letter;
    if (color !== last?.color) operators += `${operandsOf(color) ?? "0 0 0"} rg\n`;
    if (shown.face !== last?.shown.face) operators += `/${shown.face} 1 Tf\n`;
    if (hidden !== last?.hidden) operators += hidden ? "3 Tr\n" : "0 Tr\n";
    const space = letter.spaceAfter ? spaceIn(shown.face) : undefined;
    used.add(shown).add(space ?? shown);
    const [a, b, c, d, e, f] = letter.matrix;
    // Glyphs grow upward, and the page's y axis points down.
    operators += `${rounded(a)} ${rounded(b)} ${rounded(-c)} ${rounded(-d)} ${rounded(e)} ${rounded(f)} Tm`;
    operators += ` <${shown.codes}${space?.codes ?? ""}> Tj\n`;
    last = letter;
  }
  return `${operators}ET`;
}

function svgOf({ element: shape, matrix, opacity }: Mark, { width, height, definitions }: Scene): string {
  const body = element("g", { transform: `matrix(${matrix.join(" ")})`, opacity }, shape.clone()).toString();
  const defs = body.includes("url(#") ? `<defs>${definitions.join("")}</defs>` : "";
  return `<svg width="${width}" height="${height}">${defs}${body}</svg>`;
}

/** Splits marks where the clip changes, and between text and shapes. */
function stretchesOf(marks: Mark[]): { clip: Rectangle; isText: boolean; marks: Mark[] }[] {
  const stretches: ReturnType<typeof stretchesOf> = [];
  for (const mark of marks) {
    const isText = mark.texts !== undefined;
    const last = stretches.at(-1);
    if (last?.clip === mark.clip && last.isText === isText) last.marks.push(mark);
    else stretches.push({ clip: mark.clip, isText, marks: [mark] });
  }
  return stretches;
}

function clipOperators({ left, top, right, bottom }: Rectangle, bleed: Pixels): string {
  const box = [left - bleed, top - bleed, right - left + 2 * bleed, bottom - top + 2 * bleed];
  return `${box.map(rounded).join(" ")} re W n`;
}

function pictureSizes({ marks, definitions }: Scene): Sheet["pictures"] {
  const roots = [...marks.map((mark) => mark.element), ...definitions];
  const images = roots.flatMap((root) => (root.name === "image" ? [root] : root.all("image")));
  return new Map(
    images.map((image) => {
      // A cropped picture is measured in the units of the `svg` around it.
      const frame = image.parent?.name === "svg" && image.parent.parent ? image.parent : undefined;
      const [, , across, down] =
        frame
          ?.get("viewBox")
          ?.split(/[\s,]+/)
          .map(Number) ?? [];
      const drawn = (side: string, seen?: number): Pixels =>
        image.number(side) * (frame && seen ? frame.number(side) / seen : 1);
      return [image.get("href") ?? "", { width: drawn("width", across), height: drawn("height", down) }];
    }),
  );
}

/** A letter that is wholly cut off is left out, so that a search finds nothing that a reader cannot see. */
function shownLetters(marks: Mark[], spacingAt: SpacingAt): Letter[] {
  const letters: Letter[] = [];
  for (const mark of marks)
    for (const text of mark.texts ?? [])
      for (const letter of lettersOf(text, mark, spacingAt)) if (shareShown(letter) > 0) letters.push(letter);
  return letters;
}

export function sheetOf({ svg, textLayout, cutOff }: Drawing): Sheet {
  const [scene, spacingAt] = [readScene(svg), readSpacing(textLayout)];
  const parts: Sheet["parts"] = [];
  const add = (part: Sheet["parts"][number]): void => {
    if (typeof part === "string" && typeof parts.at(-1) === "string") parts[parts.length - 1] += `\n${part}`;
    else parts.push(part);
  };
  const used = new Set<Shown>();
  const letters: Letter[] = [];
  const missing = new Set<string>();
  for (const { clip, isText, marks } of stretchesOf(scene.marks)) {
    const set = shownLetters(marks, spacingAt);
    evenOutWords(set);
    add(`q ${clipOperators(clip, isText ? 0 : BORDER_BLEED)}`);
    if (isText) add(textOperators(set, used));
    else for (const mark of marks) add(plainShape(mark) ?? { svg: svgOf(mark, scene) });
    add("Q");
    for (const { shown, character } of set) if (shown.missing) missing.add(character);
    for (const letter of set) if (letter.matrix[5] > cutOff) letters.push(letter);
  }
  const glyphs: Sheet["glyphs"] = new Map();
  for (const shown of used) {
    const texts = glyphs.get(shown.face) ?? new Map<number, string>();
    for (const { id, text } of shown.glyphs) if (!texts.has(id)) texts.set(id, text);
    glyphs.set(shown.face, texts);
  }
  const { text, ...lettering } = readable(letters, fromPixels(1));
  const pictures = picturesIn(scene).map((box) => inPoints(box, fromPixels(1)));
  return {
    text,
    layout: { width: fromPixels(scene.width), height: fromPixels(scene.height), ...lettering, pictures },
    parts,
    glyphs,
    pictures: pictureSizes(scene),
    missing: [...missing],
  };
}
